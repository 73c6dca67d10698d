(** The step that a weak cast takes survives substitution. *)

Require Export Reduction.

Create HintDb casts.

Section Substitution.
  Variables (n : Z) (f : Z -> tm).
  Hypothesis Into : into n f.
  Hypothesis Values : forall x, value (var 0) -> value (f x).

  Lemma value_subst v : value v -> value (subst_tm f v).
  Proof. induction 1; simpl; solve [constructor; auto with terms | apply Values; constructor]. Qed.

  Lemma reduces_subst e e' : reduces e e' -> reduces (subst_tm f e) (subst_tm f e').
  Proof.
    induction 1; simpl; rewrite ?(subst_open _ _ _ _ Into); try erewrite (computes_subst _ _ _ v) by eassumption.
    all: solve [constructor; auto using value_subst with terms].
  Qed.
End Substitution.

#[export] Hint Resolve value_subst reduces_subst : casts.
