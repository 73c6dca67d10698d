(* The bounds of a type variable. *)
Require Import Rules.

Definition lower_bound (B : bounds) : option ty := match B with between L U => Some L end.
Definition upper_bound (B : bounds) : option ty := match B with between L U => Some U end.

(* What a run takes an assumed type to be. *)
Definition stand_in (B : bounds) : ty := match B with between L U => U end.
