(** Erasure is a function, and what a full cast asks of two types survives substitution. *)

From Coq Require Import Wf_nat.
Require Export Parallel.

Fixpoint erase (e : tm) : tm :=
  match e with
  | app e1 e2 => app (erase e1) (erase e2)
  | lam A e => lam (erase A) (erase e)
  | pi A B => pi (erase A) (erase B)
  | mu A e => mu (erase A) (erase e)
  | binary op e1 e2 => binary op (erase e1) (erase e2)
  | if_ e e1 e2 => if_ (erase e) (erase e1) (erase e2)
  | castup _ e | castdn_to _ e => erase e
  | _ => e
  end.

Lemma erase_open u e : forall k, erase (open_tm k u e) = open_tm k (erase u) (erase e).
Proof. induction e; intro k; simpl; try congruence. now compare_levels. Qed.

Lemma erase_subst f e : erase (subst_tm f e) = subst_tm (fun x => erase (f x)) (erase e).
Proof. induction e; simpl; congruence. Qed.

Lemma erase_within n e : within n e -> within n (erase e).
Proof. induction e; simpl; tauto. Qed.

Lemma erase_closed e : forall k, closed_tm k e -> closed_tm k (erase e).
Proof. induction e; simpl; intuition. Qed.

#[export] Hint Resolve erase_within : terms.

Lemma open_injective n r r' :
  open_tm 0 (var n) r = open_tm 0 (var n) r' -> within n r -> within n r' -> r = r'.
Proof. intros Same ? ?. rewrite <- (close_tm_open r 0 n), Same; auto using close_tm_open. Qed.

Lemma erases_erase e r : erases e r -> r = erase e.
Proof.
  induction 1; subst; simpl; try reflexivity; [.. | now destruct H].
  all: rewrite erase_open in IHerases2; f_equal; eauto using open_injective with terms.
Qed.

Lemma erases_closed e r : erases e r -> closed_tm 0 e.
Proof. induction 1; try match goal with Constant : constant _ |- _ => destruct Constant end; by_parts. Qed.

Lemma erases_parallel e r : erases e r -> parallel r r.
Proof. induction 1; solve [assumption | econstructor; eassumption]. Qed.

(* Induction on terms that are closed and in scope, in which each body is opened. *)
Lemma scoped_induction (P : Z -> tm -> Prop) :
  (forall n e, 0 <= n -> closed_tm 0 e -> within n e ->
     (forall part, (size_tm part < size_tm e)%nat -> closed_tm 0 part -> within n part -> P n part) ->
     (forall body, (size_tm body < size_tm e)%nat -> closed_tm 1 body -> within n body ->
        P (n + 1) (open_tm 0 (var n) body)) ->
     P n e) ->
  forall e n, 0 <= n -> closed_tm 0 e -> within n e -> P n e.
Proof.
  intros Case e. induction e as [e IH] using (induction_ltof1 _ size_tm). unfold ltof in IH.
  intros. apply Case; auto. intros.
  apply IH; auto using within_opened with terms arithmetic. now rewrite size_open_tm.
Qed.

Lemma erases_total e n : 0 <= n -> closed_tm 0 e -> within n e -> erases e (erase e).
Proof.
  revert e n. apply (scoped_induction (fun _ e => erases e (erase e))).
  intros n e (Γ & <- & Supply)%supply Closed Within Part Body. setoid_rewrite erase_open in Body.
  destruct e; simpl in *; split_hypotheses; try lia; try solve [repeat constructor].
  all: first [ apply (E_Abs Γ) with (var (length_ctx Γ))
             | apply (E_Prod Γ) with (var (length_ctx Γ))
             | apply (E_Mu Γ) with (var (length_ctx Γ))
             | constructor ].
  all: solve [auto with terms | (apply Part + apply Body); (assumption || lia)].
Qed.

Lemma erases_subst n f e r :
  erases e r -> into n f -> 0 <= n -> erases (subst_tm f e) (subst_tm (fun x => erase (f x)) r).
Proof.
  intros Erases ? ?. rewrite (erases_erase _ _ Erases), <- erase_subst.
  apply (erases_total _ n); eauto using erases_closed with terms.
Qed.

Lemma parallel_erased_subst n f r r' :
  parallel r r' -> into n f -> 0 <= n ->
  parallel (subst_tm (fun x => erase (f x)) r) (subst_tm (fun x => erase (f x)) r').
Proof.
  intros Step Into ?. apply (parallel_subst _ _ Step n); [assumption | ..]; intro x; destruct (Into x).
  - auto using erase_closed, erase_within.
  - eauto using erases_parallel, erases_total.
Qed.

Create HintDb casts.
#[export] Hint Resolve erases_subst parallel_erased_subst : casts.
