(** Subtype preservation (Yang 2019, Section 5.3.4). *)
Require Import Rules Fields Scope Reduction Relation Substitution Transitivity.

Lemma above_lam Γ D e f T : sub Γ (lam D e) f T -> f = top \/ exists e', f = lam D e'.
Proof. intro H. last_rule_of H; eauto. Qed.

Lemma above_castup Γ A e f T : sub Γ (castup A e) f T -> f = top \/ exists e', f = castup A e'.
Proof. intro H. last_rule_of H; eauto. Qed.

(** * Reduction exists in the middle *)

(** A term that waits on ⊤. *)
Fixpoint topped (e : tm) : Prop :=
  match e with
  | top => True
  | app f _ | castdn f => topped f
  | _ => False
  end.

Lemma topped_irreducible e e' : reduces e e' -> ~ topped e.
Proof. induction 1; simpl; auto. Qed.

Lemma above_topped m Γ e1 e2 A : derives m Γ e1 e2 A -> topped e1 -> topped e2.
Proof. induction 1; simpl; tauto. Qed.

Lemma above_reducible m Γ e1 e2 A :
  derives m Γ e1 e2 A -> forall e1', reduces e1 e1' -> topped e2 \/ exists e2', reduces e2 e2'.
Proof.
  induction 1; intros e1' Hstep; simpl; eauto 3; try irreducible; invert Hstep.
  - destruct (above_lam _ _ _ _ _ H) as [-> | [e' ->]]; [now left | right].
    eexists. apply R_Beta; scope.
  - edestruct IHderives1 as [| []]; eauto using R_App.
  - edestruct IHderives2 as [| []]; eauto using R_CastDn.
  - destruct (above_castup _ _ _ _ _ H0) as [-> | [e' ->]]; [now left | right].
    eexists. apply R_CastElim; scope.
Qed.

(** Lemma 5.3.16. *)
Lemma reduces_between Γ A A' B C C' :
  widens Γ A B -> sub Γ B C star -> reduces A A' -> reduces C C' -> exists B', reduces B B'.
Proof.
  intros [-> | HAB]%widens_once HBC HA HC; [eauto |].
  destruct (above_reducible _ _ _ _ _ HAB _ HA) as [Htopped |]; [| assumption].
  destruct (topped_irreducible _ _ HC). eapply above_topped; eassumption.
Qed.

(** * The redexes *)

Lemma beta Γ D1 D2 e1 e2 a b A B :
  sub Γ (lam D1 e1) (lam D2 e2) (pi (bounded b A) B) -> sub Γ a b A ->
  sub Γ (open_tm 0 a e1) (open_tm 0 a e2) (open_tm 0 a B).
Proof.
  intros H Ha. last_rule_of H. apply widens_once in Hwidens as [[= -> -> ->] | Hpi].
  - eapply instantiate; eassumption.
  - last_rule_of Hpi. apply D_Sub with (open_tm 0 a B0).
    + apply (instantiate Γ a b0 A0); trivial. eapply (sub_trans b); [apply D_Sub with A |]; eassumption.
    + now apply (instantiate Γ a b A B0 B star).
Qed.

Lemma unfolding Γ A e :
  sub Γ A A star -> sub (extend Γ (bounded top A)) (opened Γ e) (opened Γ e) A -> scoped_tm Γ e ->
  sub Γ (open_tm 0 (mu A e) e) (open_tm 0 (mu A e) e) A.
Proof.
  intros HA He ?. assert (Hsame : forall u, open_tm 0 u A = A) by (intro; apply open_tm_closed with 0; scope).
  rewrite <- (Hsame (mu A e)) at 3. apply (instantiate Γ _ top A); trivial.
  - now rewrite Hsame.
  - now apply D_Top, D_Mu.
  - scope.
Qed.

(** The field of a record that its type promises. *)
Lemma field_typed Γ E F l A :
  sub Γ (record E) (record E) (record_type F) -> holds (declares l A) F ->
  sorted E /\ exists e, holds (defines l e) E /\ sub Γ e e A.
Proof.
  intros H HA. last_rule_of H. split; trivial. apply widens_once in Hwidens as [[= ->] | HF].
  - destruct (mirrors_declared E F l A) as [e ?]; eauto.
  - last_rule_of HF. match goal with H : includes _ _ |- _ => destruct (H l A HA) as [A0 ?] end.
    destruct (mirrors_declared E F0 l A0) as [e ?]; trivial.
    exists e. split; [| apply D_Sub with A0]; eauto 2.
Qed.

Lemma selection Γ E F l e A :
  sub Γ (record E) (record E) (record_type F) -> holds (declares l A) F -> among (defines l e) E -> sub Γ e e A.
Proof.
  intros H HA He. destruct (field_typed _ _ _ _ _ H HA) as (? & e' & ? & ?).
  rewrite (defined_once E l e e'); trivial. now apply among_holds with l.
Qed.

(** * Preservation *)

Definition steps_together (Γ : ctx) (e1 e2 A : tm) : Prop :=
  forall e1' e2', reduces e1 e1' -> reduces e2 e2' -> sub Γ e1' e2' A.

Definition unwraps (Γ : ctx) (e1 e2 A : tm) : Prop :=
  forall B1 B2 e1' e2' A', e1 = castup B1 e1' -> e2 = castup B2 e2' -> reduces A A' -> sub Γ e1' e2' A'.

Lemma steps_alone Γ e A : (forall e', reduces e e' -> sub Γ e' e' A) -> steps_together Γ e e A.
Proof. intros H a b Ha Hb. rewrite (reduces_deterministic _ _ _ Hb Ha). auto. Qed.

Lemma app_steps Γ e1 e2 a b A B :
  sub Γ e1 e2 (pi (bounded b A) B) -> sub Γ a b A -> steps_together Γ e1 e2 (pi (bounded b A) B) ->
  steps_together Γ (app e1 a) (app e2 a) (open_tm 0 a B).
Proof.
  intros H Ha IH e1' e2' H1 H2. invert H1; invert H2.
  - eapply beta; eassumption.
  - destruct (above_lam _ _ _ _ _ H) as [-> | [? ->]]; irreducible.
  - edestruct (above_reducible _ _ _ _ _ H) as [[] | []]; [eassumption | irreducible].
  - eapply D_App; eauto.
Qed.

Lemma castdn_steps Γ e1 e2 A B :
  sub Γ B B star -> sub Γ e1 e2 A -> reduces A B -> steps_together Γ e1 e2 A -> unwraps Γ e1 e2 A ->
  steps_together Γ (castdn e1) (castdn e2) B.
Proof.
  intros HB H HA IH Hunwraps e1' e2' H1 H2. invert H1; invert H2.
  - eapply D_CastDn; eauto.
  - edestruct (above_reducible _ _ _ _ _ H) as [[] | []]; [eassumption | irreducible].
  - destruct (above_castup _ _ _ _ _ H) as [-> | [? ->]]; irreducible.
  - eapply Hunwraps; eauto.
Qed.

Lemma subsumption_unwraps Γ e1 e2 A B :
  sub Γ e1 e2 A -> sub Γ A B star -> unwraps Γ e1 e2 A -> steps_together Γ A B star -> unwraps Γ e1 e2 B.
Proof.
  intros H HAB Hunwraps Hsteps B1 B2 e1' e2' B' -> -> HB. last_rule_of H.
  assert (exists A', reduces A A') as [A' HA] by (eapply reduces_between; eassumption).
  apply D_Sub with A'; [eapply Hunwraps |]; eauto.
Qed.

(** Lemma 5.3.15. *)
Lemma sub_preserved m Γ e1 e2 A : derives m Γ e1 e2 A -> steps_together Γ e1 e2 A /\ unwraps Γ e1 e2 A.
Proof.
  induction 1; split_hypotheses; split;
    try solve [red; intros; discriminate || irreducible].
  - eapply app_steps; eassumption.
  - intros ? ? ? ? A' [= <- <-] [= <- <-] HB. now rewrite <- (reduces_deterministic B A A').
  - eapply castdn_steps; eassumption.
  - apply steps_alone. inversion_clear 1. now apply unfolding.
  - apply steps_alone. intros e' Hstep. invert Hstep; [| apply D_Op; auto ..].
    apply sub_ok in H0. match goal with Hv : computes _ _ _ _ |- _ => destruct Hv end; invert H; now constructor.
  - apply steps_alone. intros e' Hstep. invert Hstep; auto using D_If.
  - apply steps_alone. intros e' Hstep. invert Hstep; [eapply selection | eapply D_Select]; eauto.
  - red. eauto using D_Sub.
  - eapply subsumption_unwraps; eassumption.
Qed.
