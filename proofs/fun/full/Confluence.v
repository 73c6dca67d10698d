(** The Church-Rosser property, by the method of Tait and Martin-Löf. *)

From Coq Require Export Relations.
Require Export Step.

Definition joins (R : tm -> tm -> Prop) (a b : tm) : Prop := exists d, R a d /\ R b d.

Lemma computes_step n op a b v : computes op a b v -> step n v v.
Proof. destruct 1; constructor. Qed.

Lemma body_step_close n r d :
  0 <= n -> within n r -> step (n + 1) (open_tm 0 (var n) r) d -> body_step n r (close_tm 0 n d).
Proof.
  intros ? ? Step. destruct (step_plain _ _ _ Step) as [_ (? & ? & _)].
  constructor; auto using within_close_tm. now rewrite open_close_tm.
Qed.

(* The induction hypothesis about the step from a to b. Its own premise is hidden in it, so that it is
   not taken for the other step from a. *)
Definition met (R : tm -> tm -> Prop) (a b : tm) : Prop := R a b /\ forall c, R a c -> joins R b c.

Ltac join_parts :=
  repeat match goal with
  | Met : met ?R ?a _, Other : ?R ?a _ |- _ =>
    let First := fresh "First" in
    let Joins := fresh "Joins" in
    destruct Met as [First Joins]; destruct (Joins _ Other) as (? & ? & ?); clear Joins Other; revert First
  | Met : met _ _ _ |- _ => apply proj1 in Met; revert Met
  end;
  intros.

(* A function steps only to a function, and a literal only to itself. *)
Ltac keep_forms :=
  repeat match goal with
  | Step : step _ (lam _ _) ?b |- _ => is_var b; inversion Step; subst
  | Step : step _ (number _) _ |- _ => invert Step
  | Step : step _ true_ _ |- _ => invert Step
  | Step : step _ false_ _ |- _ => invert Step
  end.

Lemma function_body_step n R r R' r' : step n (lam R r) (lam R' r') -> body_step n r r'.
Proof. now inversion 1. Qed.

Lemma diamond n a b : step n a b -> met (step n) a b.
Proof.
  revert n a b. apply (step_mut (fun n => met (step n)) (fun n => met (body_step n))); intros.
  all: split; [solve [econstructor; eassumption] | intros other Other].
  all: repeat match goal with Premise : ?R ?a ?b, _ : met ?R ?a ?b |- _ => clear Premise end.
  all: invert Other; keep_forms; join_parts; keep_forms.
  all: try solve [eexists; split; econstructor; eassumption].
  (* One step contracts a redex, and the other does too or only reduces its parts. *)
  all: try solve [eexists; split; (eapply S_Beta + apply S_Unfold + apply step_open);
                  eauto using function_body_step, S_Mu].
  all: try solve [eexists; split; eauto 2 using S_IfTrue, S_IfFalse, S_Compute, computes_step].
  - match goal with
    | One : computes _ _ _ ?v, Two : computes _ _ _ ?w |- _ =>
      destruct (computes_deterministic _ _ _ _ _ One Two); exists v
    end.
    eauto using computes_step.
  - eexists. split; apply body_step_close; eassumption.
Qed.

Definition steps (n : Z) : tm -> tm -> Prop := clos_refl_trans_1n tm (step n).

Lemma steps_trans n a b c : steps n a b -> steps n b c -> steps n a c.
Proof. induction 1; [auto | econstructor; eauto]. now apply IHclos_refl_trans_1n. Qed.

Lemma strip n a b : steps n a b -> forall c, step n a c -> exists d, step n b d /\ steps n c d.
Proof.
  induction 1 as [| a a' b Step _ IH]; intros c Other; [exists c; split; [assumption | constructor] |].
  destruct (proj2 (diamond _ _ _ Step) _ Other) as (d & Left & Right). destruct (IH _ Left) as (d' & ? & ?).
  exists d'. split; [| econstructor]; eassumption.
Qed.

Lemma confluence n a b : steps n a b -> forall c, steps n a c -> joins (steps n) b c.
Proof.
  induction 1 as [| a a' b Step _ IH]; intros c Other; [exists c; split; [assumption | constructor] |].
  destruct (strip _ _ _ Other _ Step) as (d & Right & Left). destruct (IH _ Left) as (d' & ? & ?).
  exists d'. split; [| econstructor]; eassumption.
Qed.

Lemma joins_trans n a b c : joins (steps n) a b -> joins (steps n) b c -> joins (steps n) a c.
Proof.
  intros (d & ? & Left) (d' & Right & ?). destruct (confluence _ _ _ Left _ Right) as (e & ? & ?).
  exists e. eauto using steps_trans.
Qed.
