(* A file determines the results of its run. *)
Require Import Rules Statements Erasure Runs.

Lemma ran_unique G I R σ : ran G I R σ -> forall G' R' σ', ran G' I R' σ' -> R = R' /\ σ = σ'.
Proof.
  induction 1; inversion 1; subst; auto;
    match goal with IH : forall _ _ _, ran _ ?I _ _ -> _, H : ran _ ?I _ _ |- _ => destruct (IH _ _ _ H) as [<- <-] end;
    auto.
  repeat match goal with H : erases _ _ _ |- _ => apply erases_erase in H; subst end.
  split; [f_equal; eapply evaluates_unique; eassumption | reflexivity].
Qed.

Lemma whole_run_continues G I R : run G I R -> forall G' R' σ, ran G' I R' σ -> continues R R'.
Proof.
  induction 1 as [G I R σ Hran | | | | | |]; intros G' R' σ' Hwhole.
  1: { destruct (ran_unique _ _ _ _ Hran _ _ _ Hwhole) as [-> _]. constructor. }
  all: inversion Hwhole; subst; constructor; eauto.
Qed.

Lemma one_run_continues G I R : run G I R -> forall G' R', run G' I R' -> continues R R' \/ continues R' R.
Proof.
  intro Hrun. pose proof (whole_run_continues _ _ _ Hrun) as Hwhole. revert Hwhole.
  induction Hrun; intros Hwhole G' R' Hother.
  1: { right. eapply whole_run_continues; eassumption. }
  all: inversion Hother; subst; [left; eauto | eapply IHHrun; eauto using whole_run_continues].
Qed.

Lemma ran_defines G I R σ : ran G I R σ -> forall σ', defines I σ' -> σ = σ'.
Proof. induction 1; inversion 1; subst; f_equal; auto. Qed.
