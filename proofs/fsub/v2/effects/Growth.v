(* V-Grow, C-Grow and Cells-Grow are admissible. *)
Require Import Outcomes Memories.
Import Core.

Lemma growth Σ' : closed_store_typing 0 Σ' ->
  (forall Σ Γ H, consistent Σ Γ H -> prefix_store_typing Σ Σ' -> consistent Σ' Γ H) /\
  (forall Σ H v T, value_has_type Σ H v T -> prefix_store_typing Σ Σ' -> value_has_type Σ' H v T).
Proof.
  intro. apply consistent_mutind; intros.
  all: repeat match goal with IH : ?P -> _, H : ?P |- _ => specialize (IH H) end.
  all: try match goal with H : lookup_store_typing _ _ = _, Hprefix : prefix_store_typing _ _ |- _ =>
         apply (prefix_store_typing_lookup _ _ _ _ Hprefix) in H
       end.
  all: solve [econstructor; eassumption].
Qed.

Lemma cells_growth Σ Σ' ρ i j :
  cells_have_types Σ ρ i j -> prefix_store_typing Σ Σ' -> closed_store_typing 0 Σ' -> cells_have_types Σ' ρ i j.
Proof.
  induction 1; intros Hprefix Hclosed; econstructor; eauto 2 using prefix_store_typing_lookup.
  eapply (growth _ Hclosed); eassumption.
Qed.

Lemma grown Σ Σ' m : prefix_store_typing Σ Σ' -> memory_typed Σ' m ->
  (forall Γ H, consistent Σ Γ H -> consistent Σ' Γ H) /\
  (forall H v T, value_has_type Σ H v T -> value_has_type Σ' H v T).
Proof. intros ? [Hclosed _]. split; intros; eapply (growth _ Hclosed); eassumption. Qed.
