(* The bounds of a type variable. *)
Require Import Rules.

Definition lower_bound (B : bounds) : option ty := match B with unbounded => None end.
Definition upper_bound (B : bounds) : option ty := match B with unbounded => None end.

(* What a run takes an assumed type to be. *)
Definition stand_in (B : bounds) : ty := match B with unbounded => Unit end.
