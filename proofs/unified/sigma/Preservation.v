(** Subtype preservation (Yang 2019, Section 6.3.3). *)
Require Import Rules Fields Scope Reduction Relation Transitivity Forms Redexes.

(** * Reduction exists in the middle *)

Lemma above_reducible m Γ e1 e2 A :
  derives m Γ e1 e2 A -> forall e1', reduces e1 e1' -> e2 = top \/ exists e2', reduces e2 e2'.
Proof.
  induction 1; intros e1' Hstep; eauto 3; try irreducible; right; invert Hstep.
  all: try solve [eexists; apply RP_AppR; [eassumption | scope]].
  all: match goal with
    | IH : forall e', reduces ?e e' -> _, Hstep : reduces ?e _ |- _ =>
      destruct (IH _ Hstep) as [-> | []]; [not_top | eexists; constructor; eassumption]
    | _ => idtac
    end.
  - destruct (above_lam _ _ _ _ _ _ H) as [e' ->]. eexists. apply RP_Beta; scope.
  - destruct (above_lam _ _ _ _ _ _ H) as [e' ->]. eexists. apply RP_Beta; scope.
  - destruct (above_castup _ _ _ _ _ H H0) as [e' ->]. eexists. apply RP_CastElim; scope.
  - destruct (above_pair _ _ _ _ _ _ _ H) as [e' ->]. eexists. apply RP_Proj1; scope.
Qed.

(** Lemma 6.3.13. *)
Lemma reduces_between Γ A A' B C C' :
  widens Γ A B -> sub Γ B C star -> reduces A A' -> reduces C C' -> exists B', reduces B B'.
Proof.
  intros [-> | HAB]%widens_once HBC HA HC; [eauto |].
  destruct (above_reducible _ _ _ _ _ HAB _ HA) as [-> |]; [| assumption].
  apply above_top in HBC as ->. irreducible.
Qed.

(** Refutes a term that reduces below a value other than ⊤. *)
Ltac below_value H := edestruct (above_reducible _ _ _ _ _ H) as [| []]; [eassumption | discriminate | irreducible].

(** * Preservation *)

Definition steps_together (Γ : ctx) (e1 e2 A : tm) : Prop :=
  forall e1' e2', reduces e1 e1' -> reduces e2 e2' -> sub Γ e1' e2' A.

Definition unwraps (Γ : ctx) (e1 e2 A : tm) : Prop :=
  forall e1' e2' A', e1 = bare_castup e1' -> e2 = bare_castup e2' -> reduces A A' -> sub Γ e1' e2' A'.

Lemma steps_alone Γ e A : (forall e', reduces e e' -> sub Γ e' e' A) -> steps_together Γ e e A.
Proof. intros H a b Ha Hb. rewrite (reduces_deterministic _ _ _ Hb Ha). auto. Qed.

(** The applications have the type [T], by either rule. *)
Lemma app_steps Γ e1 e2 a A B T :
  sub Γ e1 e2 (pi A B) -> sub Γ a a A -> steps_together Γ e1 e2 (pi A B) -> open_tm 0 a B = T ->
  (forall a', reduces a a' -> sub Γ (app e1 a') (app e2 a') T) ->
  steps_together Γ (app e1 a) (app e2 a) T.
Proof.
  intros H Ha IH <- Hargument e1' e2' H1 H2. invert H1; invert H2; try irreducible.
  - eapply beta; eassumption.
  - destruct (above_lam _ _ _ _ _ _ H) as [? ->]. irreducible.
  - below_value H.
  - eapply D_AppV; eauto.
  - replace e2'1 with e2'0 by eauto using reduces_deterministic. auto.
Qed.

Lemma castdn_steps Γ e1 e2 A B :
  sub Γ e1 e2 A -> reduces A B -> steps_together Γ e1 e2 A -> unwraps Γ e1 e2 A ->
  steps_together Γ (castdn e1) (castdn e2) B.
Proof.
  intros H HA IH Hunwraps e1' e2' H1 H2. invert H1; invert H2.
  - eapply D_CastDn; eauto.
  - below_value H.
  - destruct (above_castup _ _ _ _ _ H HA) as [? ->]. irreducible.
  - eapply Hunwraps; eauto.
Qed.

Lemma first_steps Γ e1 e2 A B :
  sub Γ e1 e2 (sigma A B) -> steps_together Γ e1 e2 (sigma A B) -> steps_together Γ (first e1) (first e2) A.
Proof.
  intros H IH e1' e2' H1 H2. invert H1; invert H2.
  - eapply D_Fst; eauto.
  - below_value H.
  - destruct (above_pair _ _ _ _ _ _ _ H) as [? ->]. irreducible.
  - destruct (above_pair _ _ _ _ _ _ _ H) as [? [= -> _ _ _]]. now apply pair_inversion in H as [_ []].
Qed.

Lemma subsumption_unwraps Γ e1 e2 A B :
  sub Γ e1 e2 A -> sub Γ A B star -> unwraps Γ e1 e2 A -> steps_together Γ A B star -> unwraps Γ e1 e2 B.
Proof.
  intros H HAB Hunwraps Hsteps e1' e2' B' -> -> HB. last_rule_of H.
  assert (exists A', reduces A A') as [A' HA] by (eapply reduces_between; eassumption).
  apply D_Sub with A'; [eapply Hunwraps |]; eauto.
Qed.

(** Lemma 6.3.12. *)
Lemma sub_preserved m Γ e1 e2 A : derives m Γ e1 e2 A -> steps_together Γ e1 e2 A /\ unwraps Γ e1 e2 A.
Proof.
  induction 1; split_hypotheses; split;
    try solve [red; intros; discriminate || irreducible].
  - apply (app_steps _ _ _ _ A B); trivial; [apply open_unused; scope |]. intros. eapply D_App; eauto.
  - apply (app_steps _ _ _ _ A B); trivial. intros. irreducible.
  - intros ? ? A' [= <-] [= <-] HB. now rewrite <- (reduces_deterministic B A A').
  - eapply castdn_steps; eassumption.
  - eapply first_steps; eassumption.
  - apply steps_alone. intros e' Hstep. invert Hstep. apply pair_inversion in H as [-> ?]. now apply projection.
  - apply steps_alone. intros e' Hstep. invert Hstep. apply pair_inversion in H as [-> H].
    apply (two_casts _ _ _ _ _ _ _ _ H); trivial. now apply (opening _ _ _ _ _ _ _ _ H).
  - apply steps_alone. intros e' Hstep. invert Hstep; [| apply D_Op; auto ..].
    apply sub_ok in H0. match goal with Hv : computes _ _ _ _ |- _ => destruct Hv end; invert H; now constructor.
  - apply steps_alone. intros e' Hstep. invert Hstep; auto using D_If.
  - apply steps_alone. intros e' Hstep. invert Hstep; [eapply selection | eapply D_Select]; eauto.
  - red. eauto using D_Sub.
  - eapply subsumption_unwraps; eassumption.
Qed.
