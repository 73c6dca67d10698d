(* The bounds of a type variable. *)
Require Import Rules.

Definition lower_bound (B : bounds) : option ty := match B with under U => None end.
Definition upper_bound (B : bounds) : option ty := match B with under U => Some U end.

(* What a run takes an assumed type to be. *)
Definition stand_in (B : bounds) : ty := match B with under U => U end.
