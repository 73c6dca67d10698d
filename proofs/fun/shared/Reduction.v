(** Reduction is deterministic, and the congruences over many steps are admissible. *)

Require Export Terms.

Lemma value_closed v : value v -> closed_tm 0 v.
Proof. induction 1; by_parts. Qed.

#[export] Hint Immediate value_closed : terms.

Lemma reduces_closed e e' : reduces e e' -> closed_tm 0 e /\ closed_tm 0 e'.
Proof. induction 1; by_parts. Qed.

Lemma reduct_closed e e' : reduces e e' -> closed_tm 0 e'.
Proof. apply reduces_closed. Qed.

Lemma reduct_within n e e' : reduces e e' -> within n e -> within n e'.
Proof. induction 1; intro; by_parts. Qed.

Lemma value_irreducible v : value v -> forall e, ~ reduces v e.
Proof. induction 1; inversion 1; subst; eapply IHvalue; eassumption. Qed.

(* Closes a goal in which a value takes a step. *)
Ltac value_steps :=
  match goal with
  | Step : reduces ?v _ |- _ => exfalso; refine (value_irreducible v _ _ Step); solve [auto using value]
  end.

(* Lemmas 4.1.2 and 4.2.2 *)
Lemma reduces_deterministic e e1 : reduces e e1 -> forall e2, reduces e e2 -> e1 = e2.
Proof.
  induction 1; inversion 1; subst; try reflexivity; try value_steps.
  all: try solve [f_equal; auto].
  eauto using computes_deterministic.
Qed.

(** * Many steps *)

Lemma many_closed e v : Core.reduces_many e v -> closed_tm 0 e.
Proof. destruct 1 as [| ? ? ? Step]; [assumption | apply (reduces_closed _ _ Step)]. Qed.

(* A run goes on in any place where each of its steps does. *)
Lemma many_in (place : tm -> tm) e e' w :
  Core.reduces_many e e' ->
  (forall a b, reduces a b -> reduces (place a) (place b)) ->
  Core.reduces_many (place e') w ->
  Core.reduces_many (place e) w.
Proof. induction 1; eauto using Core.M_Step. Qed.

Lemma many_end_closed e v : Core.reduces_many e v -> closed_tm 0 v.
Proof. now induction 1. Qed.

(* Takes the steps of an operand's run inside the term. *)
Ltac run_operand :=
  match goal with
  | Operand : Core.reduces_many ?e _ |- Core.reduces_many ?whole _ =>
    lazymatch eval pattern e in whole with
    | ?place _ =>
      apply (many_in place _ _ _ Operand); [solve [auto using reduces] | clear Operand; cbv beta]
    end
  end.

Lemma many_core e v : reduces_many e v -> Core.reduces_many e v.
Proof.
  induction 1; [now constructor | econstructor; eassumption | ..].
  all: repeat match goal with
       | Run : Core.reduces_many _ _ |- _ => learn (conj (many_closed _ _ Run) (many_end_closed _ _ Run))
       end.
  all: simpl in *; split_hypotheses; repeat first [assumption | run_operand].
  all: eapply Core.M_Step; [solve [constructor; eassumption] |].
  all: eauto using Core.M_Refl with terms.
Qed.

Lemma many_deterministic e v :
  Core.reduces_many e v -> value v -> forall w, Core.reduces_many e w -> value w -> v = w.
Proof.
  induction 1 as [| e e' v Step]; intros ? w Other ?; inversion Other as [| ? ? ? Step']; subst;
    try value_steps; [reflexivity |].
  rewrite (reduces_deterministic _ _ Step' _ Step) in *. auto.
Qed.

Lemma evaluates_deterministic e v w : evaluates e v -> evaluates e w -> v = w.
Proof. destruct 1, 1. eauto using many_deterministic, many_core. Qed.

Lemma many_preserves (P : tm -> Prop) e v :
  (forall a b, P a -> reduces a b -> P b) -> reduces_many e v -> P e -> P v.
Proof. intros Preserved Run. apply many_core in Run. induction Run; eauto. Qed.
