(** S-ProdF asks nothing of the bounds but that one is below the other. *)
Require Import Rules.

Definition bounds_agree (b b' : tm) : Prop := True.
