(** Transitivity, by induction on the size of the term in the middle (Yang 2019, Section 6.3.2). *)
Require Import Rules Fields Scope Reduction Relation Substitution.

Definition transitive_at (e2 : tm) : Prop :=
  forall Γ e1 e3 A B, sub Γ e1 e2 A -> sub Γ e2 e3 B -> sub Γ e1 e3 B.

(** Composes two derivations by the induction hypothesis for [middle]. *)
Ltac through IH middle := eapply (IH middle); [rewrite ?size_opened; simpl; lia | eassumption ..].

Lemma transitivity_step e2 : (forall e, (size_tm e < size_tm e2)%nat -> transitive_at e) -> transitive_at e2.
Proof.
  intros IH Γ e1 e3 Tleft B H12 H23. remember Any as m in H23 at 1. clear Heqm.
  induction H23; try solve [eapply D_Sub; eauto 2 | eapply D_Top, sub_left; eauto 2];
    last_rule_of H12; try solve [econstructor; eassumption].
  - apply D_Abs; trivial. through IH (opened Γ e0).
  - eapply D_App; [through IH e0 | eassumption ..].
  - eapply D_App; [through IH e0 | eassumption ..].
  - eapply D_AppV; [through IH e0 | eassumption ..].
  - eapply D_AppV; [through IH e0 | eassumption ..].
  - apply D_Prod; trivial; [through IH A1 |].
    eapply (IH (opened Γ B1)); [rewrite size_opened; simpl; lia | | eassumption].
    apply (narrowing Γ A1 A2 _ _ star); simpl; trivial.
  - eapply D_CastUp; [| through IH e0 |]; eassumption.
  - eapply D_CastDn; [through IH e0 | eassumption].
  - apply D_Sigma; trivial. through IH (opened Γ B1).
  - apply D_Pair; trivial. through IH e0.
  - eapply D_Fst. through IH e0.
  - apply D_RecordType; eauto 2 using includes_trans.
    intros l A C HA HC.
    match goal with HF : includes F G |- _ => destruct (HF l C HC) as [B HB] end.
    pose proof (holds_size _ _ _ HB). eapply (IH B); [simpl; lia | eauto 2 ..].
  - eapply D_Select; [exact H23 | assumption].
Qed.

(** Lemma 6.3.7. *)
Lemma sub_trans e2 : transitive_at e2.
Proof. induction e2 using (well_founded_ind (Wf_nat.well_founded_ltof _ size_tm)). now apply transitivity_step. Qed.

Lemma widens_once Γ A B : widens Γ A B -> A = B \/ sub Γ A B star.
Proof. induction 1 as [| B C _ [-> | H]]; auto. right. eapply sub_trans; eassumption. Qed.
