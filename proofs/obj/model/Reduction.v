(* Reduction is deterministic, and neither a value nor an overflow reduces. *)
Require Import Rules Statements Methods Objects.

Definition plug (C : frame) (a : tm) : tm :=
  match C with
  | in_invoke m => invoke a m
  | in_update m b => bare_update a m b
  | in_tapp => bare_tapp a
  | in_pack => bare_pack a
  | in_unpack b => bare_unpack a b
  | in_app b => app a b
  | in_left op b => binary op a b
  | in_right op n => binary op (number n) a
  | in_if b c => if_ a b c
  end.

Lemma fills_plug C a : closed_frame 0 C -> closed_tm 0 a -> fills C a (plug C a).
Proof. destruct C; simpl; constructor; tauto. Qed.

Lemma fills_spec C a b : fills C a b -> b = plug C a /\ closed_frame 0 C /\ closed_tm 0 a /\ closed_tm 0 b.
Proof. destruct 1; simpl; tauto. Qed.

Lemma value_closed v : value v -> closed_tm 0 v.
Proof. induction v; intro Hv; first [now apply object_closed | inversion Hv; simpl; now auto]. Qed.

Lemma reduces_closed a b : reduces a b -> closed_tm 0 a.
Proof.
  destruct 1; simpl; auto using value_closed.
  - eapply finds_closed; eassumption.
  - eapply replaces_closed; eassumption.
  - match goal with H : fills _ _ ?a |- closed_tm 0 ?a => now apply fills_spec in H end.
Qed.

Fixpoint looks_final (a : tm) : Prop :=
  match a with
  | object _ | bare_lam _ | bare_tabs _ | number _ | true_ | false_ => True
  | bare_pack v => looks_final v
  | _ => False
  end.

Lemma value_final v : value v -> looks_final v.
Proof. induction 1; simpl; auto. Qed.

Lemma fills_final C a b : fills C a b -> looks_final b -> looks_final a.
Proof. now destruct 1. Qed.

Lemma final_irreducible a b : reduces a b -> ~ looks_final a.
Proof. induction 1; simpl; auto. eauto using fills_final. Qed.

Lemma value_irreducible v b : value v -> ~ reduces v b.
Proof. intros Hv%value_final Hb. exact (final_irreducible _ _ Hb Hv). Qed.

Lemma fills_unique C D a b c :
  fills C a c -> fills D b c -> looks_final a \/ looks_final b \/ (C = D /\ a = b).
Proof. destruct 1; inversion 1; subst; simpl; auto. Qed.

Lemma reduces_in_frame C a a' b' :
  fills C a a' -> reduces a' b' -> looks_final a \/ exists b, reduces a b /\ b' = plug C b.
Proof.
  intros Ha Hstep.
  destruct Hstep as [| | D c c' d d' Hc Hstep Hd | | | | | |];
    try solve [inversion Ha; subst; simpl; auto using value_final].
  destruct (fills_unique _ _ _ _ _ Ha Hc) as [| [Hfinal | [-> ->]]]; [auto | |].
  - now apply final_irreducible in Hstep.
  - right. exists d. now apply fills_spec in Hd.
Qed.

Lemma computes_unique op m n v w : computes op m n v -> computes op m n w -> v = w.
Proof. destruct 1; inversion 1; subst; congruence || lia. Qed.

Lemma reduces_unique a b : reduces a b -> forall c, reduces a c -> b = c.
Proof.
  induction 1 as [| | C a a' b b' Ha Hstep IH Hb | | | | | |]; intros other Hother.
  3: {
    destruct (reduces_in_frame _ _ _ _ Ha Hother) as [Hfinal | (d & <-%IH & ->)].
    - now apply final_irreducible in Hstep.
    - now apply fills_spec in Hb. }
  all: inversion Hother; subst; try reflexivity.
  all: try match goal with
    | Hfills : fills _ ?a _, Hstep : reduces ?a _ |- _ =>
      destruct (final_irreducible _ _ Hstep); inversion Hfills; simpl; auto using value_final
    end.
  - f_equal. eapply finds_unique; eassumption.
  - f_equal. eapply replaces_unique; eassumption.
  - eapply computes_unique; eassumption.
Qed.

Lemma overflows_not_final a : overflows a -> ~ looks_final a.
Proof. induction 1; simpl; eauto using fills_final. Qed.

Lemma overflows_irreducible a : overflows a -> forall b, ~ reduces a b.
Proof.
  induction 1 as [op m n Hnone | C a a' Hfills Ha IH]; intros b Hb.
  - inversion Hb as [| | C c c' d d' Hc Hstep | | | | | |]; subst; [| eapply Hnone; eassumption].
    apply (final_irreducible _ _ Hstep). now inversion Hc.
  - destruct (reduces_in_frame _ _ _ _ Hfills Hb) as [Hfinal | (c & Hc & _)].
    + exact (overflows_not_final _ Ha Hfinal).
    + exact (IH _ Hc).
Qed.

Lemma reduces_plug C a b : closed_frame 0 C -> closed_tm 0 b -> reduces a b -> reduces (plug C a) (plug C b).
Proof. intros. eapply Red_Ctx; eauto using fills_plug, reduces_closed. Qed.

Lemma closed_plug C a : closed_frame 0 C -> closed_tm 0 a -> closed_tm 0 (plug C a).
Proof. destruct C; simpl; tauto. Qed.

Lemma invoke_reduces M m b :
  value (object M) -> finds M (bare_method m b) -> reduces (invoke (object M) m) (open_tm_in_tm 0 (object M) b).
Proof. intros. now apply Red_Inv. Qed.

Lemma update_reduces M m b M' :
  value (object M) -> replaces M (bare_method m b) M' -> reduces (bare_update (object M) m b) (object M').
Proof. intros. now apply Red_Upd. Qed.
