(* Value typing and consistency hold only of what is well formed. *)
Require Export Related StoreTypings.
Require Import Regularity.

Scheme consistent_only := Minimality for consistent Sort Prop
  with value_only := Minimality for value_has_type Sort Prop.
Combined Scheme value_induction from consistent_only, value_only.

Ltac related_facts := repeat match goal with H : runtime_subtype _ _ _ _ _ |- _ => apply related_wf in H end.

Lemma real_closed c : real c -> closed_tm 0 c.
Proof. induction 1; simpl; auto. Qed.

Lemma typed_wf_all :
  (forall Σ Γ H, consistent Σ Γ H ->
     closed_store_typing 0 Σ /\ length_ctx Γ = length_env H /\ closed_env 0 H /\ scoped_context Γ) /\
  (forall Σ H v T, value_has_type Σ H v T -> closed_store_typing 0 Σ /\ closed_val 0 v /\ wf no_abstracts H T).
Proof.
  apply value_induction; intros; subst; related_facts; location_facts; split_hypotheses.
  all: try match goal with
       | H : constant _ _ |- _ => destruct H
       | H : real _ |- _ => apply real_closed in H
       | H : types ?Γ _ _, HΓ : scoped_context ?Γ |- _ => pose proof (types_scoped _ _ _ H HΓ); apply types_closed in H
       | H : types _ _ _ |- _ => apply types_closed in H
       end.
  all: simpl; try match goal with H : length_ctx _ = _ |- _ => rewrite H in * end.
  all: by_parts.
Qed.

Lemma typed_wf Σ H v T : value_has_type Σ H v T -> wf no_abstracts H T.
Proof. apply typed_wf_all. Qed.

Lemma consistent_wf Σ Γ H :
  consistent Σ Γ H -> closed_store_typing 0 Σ /\ length_ctx Γ = length_env H /\ closed_env 0 H /\ scoped_context Γ.
Proof. apply typed_wf_all. Qed.
