(* The rules that are marked admissible derive nothing that the others cannot. *)
Require Import Rules.
Import Core.

Definition R_Weaken : Prop :=
  forall J H1 T1 H2 T2,
    runtime_subtype no_abstracts H1 T1 H2 T2 -> closed_abstracts 0 J -> runtime_subtype J H1 T1 H2 T2.

Definition all_of_them : Prop := R_Weaken.
