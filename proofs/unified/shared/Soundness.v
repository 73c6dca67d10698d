(** The results, carried over to the judgments of the rule file. *)
Require Import Rules Statements Scope ManySteps Relation Equivalence Transitivity Preservation Progress.

Lemma of_subtype Γ e1 e2 A : subtype Γ e1 e2 A -> Core.well_formed Γ /\ sub Γ e1 e2 A.
Proof. intro H. apply from_rules in H. tauto. Qed.

Lemma to_subtype Γ e1 e2 A : Core.well_formed Γ -> sub Γ e1 e2 A -> subtype Γ e1 e2 A.
Proof. eauto using subtype_of_core, to_core. Qed.

Lemma admissible : Admissibility.
Proof.
  repeat split.
  - intros Γ H. now apply from_rules in H.
  - intros Γ e1 e2 A []%of_subtype. eauto using to_core.
  - exact many_to_core.
Qed.

Lemma transitive : Transitivity.
Proof.
  intros Γ e1 e2 e3 A B []%of_subtype []%of_subtype. apply to_subtype; [| eapply (sub_trans e2)]; eassumption.
Qed.

Lemma preserved : Preservation.
Proof. intros Γ e1 e2 A e1' e2' [? [H _]%sub_preserved]%of_subtype ? ?. auto using to_subtype. Qed.

Lemma progresses : Progress.
Proof. intros ? ? ? [Γ e A []%of_subtype]. eapply sub_progress; eassumption. Qed.

Lemma safe : Safety.
Proof.
  intros Γ e A e' Htypes Hrun%many_to_core.
  enough (types Γ e' A) by (split; [| eapply progresses]; eassumption).
  induction Hrun as [| e e1 e' Hstep _ IH]; trivial.
  inversion_clear Htypes. apply IH, Typing. eapply preserved; eassumption.
Qed.

Lemma weakened Γ Δ e A : types Γ e A -> well_formed Δ -> prefix_ctx Γ Δ -> types Δ e A.
Proof. intros [] ? ?. eapply Typing, Weaken; eassumption. Qed.

Lemma number_is_no_function Γ A : ~ types Γ (app (number 1) (number 2)) A.
Proof.
  intro Htypes. inversion_clear Htypes as [? ? ? Hsub]. apply of_subtype in Hsub as [_ Hsub]. last_rule_of Hsub;
    match goal with H : sub _ (number 1) _ _ |- _ => apply canonical_forms in H; [| apply V_Number] end;
    match goal with H : _ \/ _ |- _ => destruct H as [H | (? & ? & H)]; now inversion H end.
Qed.
