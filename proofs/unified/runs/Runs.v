(** The run of a file is determined, and its values have their types. *)
Require Import Rules Statements RunStatements Scope ManySteps Soundness.

Lemma run_completes Γ I R : run Γ I R -> file Γ I /\ exists taken, opens taken I /\ completes taken R.
Proof.
  induction 1; split; trivial; [eauto using opens_same | ..];
    destruct IHrun as (_ & taken & ? & ?); eauto using opens.
Qed.

Lemma completes_deterministic I R R' : completes I R -> completes I R' -> R = R'.
Proof.
  intro H. revert R'. induction H; inversion_clear 1; f_equal; eauto using evaluates_deterministic.
Qed.

Lemma opens_total I1 I2 I : opens I1 I -> opens I2 I -> opens I1 I2 \/ opens I2 I1.
Proof. induction 1; auto; inversion_clear 1; auto using opens. Qed.

Lemma completes_more I I' R R' : opens I I' -> completes I R -> completes I' R' -> begins R R'.
Proof.
  intros H HR. revert R'. induction H; [| inversion_clear 1; auto using begins ..].
  intros R' HR'. rewrite (completes_deterministic _ _ _ HR HR'). constructor.
Qed.

Lemma determined : Determinism.
Proof.
  intros Γ Δ I R R' (_ & I1 & H1 & ?)%run_completes (_ & I2 & H2 & ?)%run_completes.
  destruct (opens_total _ _ _ H1 H2); eauto using completes_more.
Qed.

Lemma file_expression Γ I I0 e A : file Γ I -> opens (then_expression I0 e A) I -> types Γ e A.
Proof.
  induction 1; inversion 1; subst; auto.
  eapply weakened; eauto using prefix_ctx_refl, prefix_ctx_extend.
Qed.

Lemma opens_trans I1 I2 I3 : opens I1 I2 -> opens I2 I3 -> opens I1 I3.
Proof. induction 2; auto using opens. Qed.

Lemma completes_accounts Γ I taken R : file Γ I -> completes taken R -> opens taken I -> accounts Γ taken R.
Proof.
  intros Hfile H. induction H; intro Hopens; constructor; trivial;
    try (apply IHcompletes; eapply opens_trans; [| exact Hopens]; auto using opens).
  match goal with H : evaluates _ _ |- _ => destruct H end.
  eapply safe; [eapply file_expression |]; eassumption.
Qed.

Lemma runs_safely : RunSafety.
Proof. intros Γ I R (? & taken & ? & ?)%run_completes. eauto using completes_accounts. Qed.
