(** The results of a run are those of the file's own expressions. *)

From Coq Require Import List.
Require Import RunStatements Safety.

Lemma files_are_typed_holds : FilesAreTyped.
Proof.
  intros Γ I e A File. induction File; simpl; [easy | ..].
  all: intro Listed; apply in_app_or in Listed as [Earlier | [Last | []]]; try congruence; auto.
  eapply Weaken; [auto | econstructor; eassumption | repeat constructor].
Qed.

Definition accounts_for (item : option (tm * tm)) (cell : option tm) : Prop :=
  match item, cell with
  | None, None => True
  | Some (e, _), Some v => runs_to e v
  | _, _ => False
  end.

Lemma completes_accounts I R : completes I R -> Forall2 accounts_for (expressions I) (cells R).
Proof.
  induction 1; simpl; [constructor | ..]; apply Forall2_app; try assumption.
  all: constructor; [unfold accounts_for, runs_to; eauto | constructor].
Qed.

Lemma run_accounts Γ I R k cell :
  run Γ I R -> nth_error (cells R) k = Some cell ->
  exists item, nth_error (expressions I) k = Some item /\ accounts_for item cell.
Proof.
  induction 1 as [I R Γ Completes _ | | |]; intro Found.
  1: { apply completes_accounts in Completes. revert k Found.
       induction Completes; intros [| k]; simpl; try discriminate; [intros [= <-] |]; eauto. }
  all: destruct (IHrun Found) as (item & Item & Accounts); exists item; split; [| assumption].
  all: simpl; rewrite nth_error_app1; [assumption | apply nth_error_Some; congruence].
Qed.

Lemma run_file Γ I R : run Γ I R -> file Γ I.
Proof. now destruct 1. Qed.

Lemma runs_are_true_holds : RunsAreTrue.
Proof.
  intros Γ I R k cell Ran Found. destruct (run_accounts _ _ _ _ _ Ran Found) as (item & Item & Accounts).
  destruct item as [[e A] |], cell as [v |]; try easy.
  exists e, A. split; [assumption |]. split; [assumption |]. apply (results_are_typed _ e); [| assumption].
  exact (files_are_typed_holds _ _ _ _ (run_file _ _ _ Ran) (nth_error_In _ _ Item)).
Qed.

Lemma runs_agree_holds : RunsAgree.
Proof.
  intros Γ Γ' I R R' k cell cell' Ran Ran' Found Found'.
  destruct (run_accounts _ _ _ _ _ Ran Found) as (item & Item & Accounts).
  destruct (run_accounts _ _ _ _ _ Ran' Found') as (item' & Item' & Accounts').
  replace item' with item in * by congruence.
  destruct item as [[e A] |], cell, cell'; try easy. f_equal. now apply (results_are_unique e).
Qed.
