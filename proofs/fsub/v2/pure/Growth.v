(* The only store typing of this calculus is the empty one. *)
Require Import Outcomes Memories.
Import Core.

Lemma grown Σ Σ' m : prefix_store_typing Σ Σ' -> memory_typed Σ' m ->
  (forall Γ H, consistent Σ Γ H -> consistent Σ' Γ H) /\
  (forall H v T, value_has_type Σ H v T -> value_has_type Σ' H v T).
Proof. now destruct 1 as [| ? []]. Qed.
