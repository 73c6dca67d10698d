(* The rules that are marked admissible derive nothing that the others cannot. *)
Require Import Rules.
Import Core.

Definition R_Weaken : Prop :=
  forall J H1 T1 H2 T2,
    runtime_subtype no_abstracts H1 T1 H2 T2 -> closed_abstracts 0 J -> runtime_subtype J H1 T1 H2 T2.

Definition growth : Prop :=
  forall Σ Σ', prefix_store_typing Σ Σ' -> closed_store_typing 0 Σ' ->
    (* V-Grow *) (forall H v T, value_has_type Σ H v T -> value_has_type Σ' H v T) /\
    (* C-Grow *) (forall Γ H, consistent Σ Γ H -> consistent Σ' Γ H) /\
    (* Cells-Grow *) (forall ρ i j, cells_have_types Σ ρ i j -> cells_have_types Σ' ρ i j).

Definition all_of_them : Prop := R_Weaken /\ growth.
