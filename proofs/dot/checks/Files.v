(* The items of a checked file are safe. *)

Require Import Rules Statements Weakening Progress Environments.

Lemma leaves_satisfies Γ I : file Γ I -> forall ρ f, leaves I ρ f -> satisfies ρ f Γ.
Proof.
  induction 1; intros ρ f Leaves; subst; inversion Leaves; subst.
  - exact satisfies_empty.
  - eapply satisfies_define; eauto.
  - eapply satisfies_after; eauto.
  - auto.
Qed.

Lemma item_safe Γ K t T : file Γ K -> types no_store Γ t T -> safe_after K t T.
Proof. intros File Typing ρ f Leaves. eapply typed_safe, instance_typed; eauto using leaves_satisfies. Qed.

Lemma file_safe : Safety.
Proof. induction 1; simpl; eauto using item_safe. Qed.

Lemma file_core Γ I : file Γ I -> assumes_nothing I -> Core.file Γ I.
Proof. induction 1; simpl; intros; [constructor; auto using types_core, subtype_core.. | contradiction]. Qed.
