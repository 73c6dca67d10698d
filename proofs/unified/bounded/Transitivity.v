(** Transitivity, with narrowing, by induction on the size of the term in the middle (Yang 2019, Section 5.3.2). *)
Require Import Rules Fields Scope Reduction Relation Substitution.

(** Lemma 5.3.5: a subtyping holds at every type of its left side. *)
Lemma consistency m Γ e1 e2 B : derives m Γ e1 e2 B -> forall A, sub Γ e1 e1 A -> sub Γ e1 e2 A.
Proof.
  induction 1; intros Tleft HT; auto using D_Top;
    last_rule_of HT; apply (sub_widens _ _ _ _ _ Hwidens).
  1-2: replace x0 with A by congruence; eapply D_Bound; eassumption.
  - apply D_Abs; auto.
  - now apply D_Prod.
  - eapply D_App; eauto.
  - eapply D_CastUp; eauto.
  - eapply D_CastDn; [| apply IHderives2 |]; eassumption.
  - now apply D_RecordType.
Qed.

Definition transitive_at (e2 : tm) : Prop :=
  forall Γ e1 e3 A B, sub Γ e1 e2 A -> sub Γ e2 e3 B -> sub Γ e1 e3 A.

(** Lemmas 5.3.6 and 5.3.7 at once. *)
Lemma narrowing Γ b A b' A' B1 B2 :
  transitive_at b -> sub Γ A' A star -> sub Γ b' b A -> sub Γ b' b' A' ->
  scoped_tm Γ B1 -> scoped_tm Γ B2 ->
  sub (extend Γ (bounded b A)) (opened Γ B1) (opened Γ B2) star ->
  sub (extend Γ (bounded b' A')) (opened Γ B1) (opened Γ B2) star.
Proof.
  intros Htrans HA Hb Hb' ? ? HB. apply (consistency _ _ _ _ _ Hb) in Hb'. regularity.
  apply (sub_replace Γ _ _ b A B1 B2 star HB); simpl; trivial.
  - repeat constructor.
  - apply ok_extend; simpl; auto.
  - split; [trivial | levels].
  - intros Δ Hprefix HΔ.
    pose proof (prefix_ctx_lookup _ _ _ _ Hprefix (lookup_ctx_last _ _)).
    apply prefix_ctx_shorter in Hprefix.
    split; intros; apply D_Sub with A'; eauto 3 using sub_weaken, D_Var.
    eapply D_Bound; [| eapply Htrans]; eauto 3 using sub_weaken.
Qed.

Lemma transitivity_step e2 : (forall e, (size_tm e < size_tm e2)%nat -> transitive_at e) -> transitive_at e2.
Proof.
  intros IH Γ e1 e3 A Tright H12. pose proof (sub_left _ _ _ _ _ H12) as Hleft.
  remember Any as m in H12 at 1. clear Heqm. induction H12; intro H23;
    try solve [exact (consistency _ _ _ _ _ H23 _ Hleft)].
  all: try match type of H23 with sub _ top _ _ => apply above_top in H23 as ->; now apply D_Top end.
  1: eapply D_Bound; eauto using sub_left.
  7: eapply D_Sub; eauto using sub_left.
  all: last_rule_of H23; [exact (D_Top _ _ _ _ Hleft) |]; simpl in IH.
  - apply D_Abs; trivial. eapply (IH (opened Γ e2)); [rewrite size_opened; lia | eassumption ..].
  - assert (Hb : transitive_at b') by (apply IH; lia).
    assert (HA : transitive_at A') by (apply IH; lia).
    assert (HB : transitive_at (opened Γ B')) by (apply IH; rewrite size_opened; lia).
    apply D_Prod; eauto 2 using agree_trans.
    + apply D_Sub with A'; eauto 2.
    + eapply HB; [apply (narrowing Γ b' A') |]; eassumption.
  - eapply D_App; [eapply (IH e2); [lia | ..] |]; eassumption.
  - eapply D_CastUp; [| eapply (IH e2); [lia | ..] |]; cycle 1; eassumption.
  - eapply D_CastDn; [| eapply (IH e2); [lia | ..] |]; cycle 1; eassumption.
  - apply D_RecordType; eauto 2 using includes_trans.
    intros l A C HA HC.
    match goal with HG : includes G _ |- _ => destruct (HG l C HC) as [B HB] end.
    pose proof (holds_size _ _ _ HB). eapply (IH B); [lia | eauto 2 ..].
Qed.

(** Lemma 5.3.8. *)
Lemma sub_trans e2 : transitive_at e2.
Proof. induction e2 using (well_founded_ind (Wf_nat.well_founded_ltof _ size_tm)). now apply transitivity_step. Qed.

Lemma widens_once Γ A B : widens Γ A B -> A = B \/ sub Γ A B star.
Proof. induction 1 as [| B C _ [-> | H]]; auto. right. eapply sub_trans; eassumption. Qed.

(** Lemma 5.3.10, for the last variable. *)
Lemma instantiate Γ a b A e1 e2 B :
  sub (extend Γ (bounded b A)) (opened Γ e1) (opened Γ e2) (opened Γ B) -> sub Γ a b A ->
  scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
  sub Γ (open_tm 0 a e1) (open_tm 0 a e2) (open_tm 0 a B).
Proof.
  intros H Ha ? ? ?. regularity. apply (sub_replace Γ Γ a b A _ _ _ H); auto using prefix_ctx_refl.
  intros Δ ? ?. apply sub_weaken with (Δ := Δ) in Ha; trivial.
  split; [eapply sub_left | intros; eapply sub_trans]; eassumption.
Qed.
