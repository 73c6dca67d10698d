(* The items of a file are safe in its run. *)

Require Import Rules Statements Scope Weakening Values Reduction Progress Pushback Environments Instances.

(** * Safety *)

Lemma completes_satisfies Γ I : file Γ I -> assumes_nothing I ->
  forall R ρ σ, completes I R ρ σ -> length_env σ = length_ctx Γ /\ satisfies ρ (value_of σ) Γ.
Proof.
  induction 1; simpl; try contradiction; intros Nothing R ρ σ Completes; inversion Completes; subst.
  1: exact (conj eq_refl satisfies_empty).
  all: edestruct IHfile as [Length Satisfies]; [eassumption..|]; auto.
  all: clear Completes; substitute_instances; simpl; rewrite Length.
  all: match goal with Evaluates : evaluates _ _ _ _ _ |- _ => inversion Evaluates; subst end.
  all: eauto using satisfies_define, satisfies_after.
Qed.

Lemma item_safe Γ K t T : file Γ K -> types no_store Γ t T -> safe_after K t T.
Proof.
  intros File Typing R ρ σ Nothing Completes.
  eapply typed_safe, instance_typed; [eapply completes_satisfies|]; eassumption.
Qed.

Lemma file_safe : Safety.
Proof. induction 1; simpl; eauto using item_safe. Qed.

Lemma run_goes_on : Runs_go_on.
Proof.
  intros Γ K R ρ σ t T ρ' y File Nothing Completes Typing Steps.
  destruct (completes_satisfies _ _ File Nothing _ _ _ Completes) as [Length Satisfies].
  pose proof (completes_plain _ _ _ _ Completes) as Plain.
  destruct (types_regular _ _ _ _ Typing) as (_ & (? & _ & ?) & ? & _ & ?). rewrite <- Length in *.
  pose proof (instance_typed _ _ _ _ _ Satisfies Typing) as Before.
  pose proof (steps_keep_type _ _ _ _ _ Steps Before) as After.
  destruct (typed_content _ _ _ (types_core _ _ _ _ After)) as [c Content].
  assert (evaluates ρ (subst_tm (value_of σ) t) ρ' (loc y) c) by (constructor; regular).
  assert (term_instance σ t (subst_tm (value_of σ) t)) by now apply term_instance_complete.
  split; [eapply Run_Define; eauto|].
  do 3 eexists. eapply Run_Expression; try eassumption.
  - now apply type_instance_complete.
  - constructor. exact After.
  - apply pushback, subtype_of_core, subtype_refl; regular.
Qed.

(** * Admissibility *)

Lemma file_core Γ I : file Γ I -> assumes_nothing I -> Core.file Γ I.
Proof. induction 1; simpl; intros; try contradiction; constructor; auto using types_core, subtype_core. Qed.

Lemma completes_core I R ρ σ : completes I R ρ σ -> Core.completes I R ρ σ.
Proof. induction 1; econstructor; eauto using evaluates_core, value_has_type_core, precise_subtype_core. Qed.

Lemma run_core Γ I R : run Γ I R -> assumes_nothing I -> Core.run Γ I R.
Proof. destruct 1. econstructor; eauto using file_core, completes_core. Qed.
