(** S-Prod relates function types only if their bounds are the same. *)
Require Import Rules.

Definition bounds_agree (b b' : tm) : Prop := b = b'.
