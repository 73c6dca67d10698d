(** Reduction keeps terms closed, commutes with the substitution of values and is deterministic. *)
Require Import Rules Fields Scope.

Lemma value_closed v : value v -> closed_tm 0 v.
Proof. induction 1; simpl; auto. Qed.

#[export] Hint Resolve value_closed : scope.

Lemma reduces_closed e e' : reduces e e' -> closed_tm 0 e /\ closed_tm 0 e'.
Proof.
  induction 1; try match goal with H : among _ _ |- _ => apply among_closed in H end;
    simpl in *; intuition eauto with scope.
Qed.

Section Substitution.
  Variable f : Z -> tm.
  Hypothesis f_values : forall x, value (f x).

  Let f_closed x : closed_tm 0 (f x) := value_closed _ (f_values x).

  Lemma value_subst v : value v -> value (subst_tm f v).
  Proof. induction 1; simpl; trivial; constructor; auto with scope. Qed.

  Lemma reduces_subst e e' : reduces e e' -> reduces (subst_tm f e) (subst_tm f e').
  Proof.
    induction 1; simpl; try rewrite (subst_open f _ _ f_closed);
      try solve [constructor; auto using value_subst with scope].
    - erewrite computes_subst by eassumption. now constructor.
    - eapply R_Field; [apply (among_subst f f_closed (defines _ _)) | apply ascending_subst]; eassumption.
  Qed.
End Substitution.

Lemma value_irreducible v e : value v -> ~ reduces v e.
Proof. destruct 1; inversion 1. Qed.

(** Refutes a reduction of a value, or of a term that is no elimination. *)
Ltac irreducible :=
  match goal with
  | H : reduces ?v _, Hv : value ?v |- _ => destruct (value_irreducible _ _ Hv H)
  | H : reduces ?v _ |- _ =>
    lazymatch v with
    | var _ => idtac | top => idtac | star => idtac | lam _ _ => idtac | pi _ _ => idtac | bare_castup _ => idtac
    | sigma _ _ => idtac | pair _ _ _ => idtac
    | Int => idtac | Bool => idtac | number _ => idtac | true_ => idtac | false_ => idtac
    | record _ => idtac | record_type _ => idtac
    end;
    solve [inversion H]
  end.

Lemma reduces_deterministic e a b : reduces e a -> reduces e b -> a = b.
Proof.
  intro H. revert b. induction H; inversion 1; subst; try irreducible; try solve [f_equal; auto].
  - eapply computes_deterministic; eassumption.
  - eapply (defined_once E l); [red | eapply among_holds ..]; eauto; reflexivity.
Qed.
