(** Reduction keeps terms closed, commutes with substitution and is deterministic. *)
Require Import Rules Fields Scope.

Lemma reduces_closed e e' : reduces e e' -> closed_tm 0 e /\ closed_tm 0 e'.
Proof.
  induction 1; try match goal with H : among _ _ |- _ => apply among_closed in H end;
    simpl in *; intuition eauto with scope.
  apply closed_open; simpl; auto.
Qed.

Lemma reduces_subst f e e' :
  (forall x, closed_tm 0 (f x)) -> reduces e e' -> reduces (subst_tm f e) (subst_tm f e').
Proof.
  intro Hf. induction 1; simpl; rewrite ?subst_open by exact Hf;
    try solve [constructor; auto using closed_subst_decl with scope].
  - erewrite computes_subst by eassumption. now constructor.
  - eapply R_Field; [apply (among_subst f Hf (defines _ _)) | apply ascending_subst]; eassumption.
Qed.

Lemma inert_irreducible u e : inert u -> ~ reduces u e.
Proof.
  intro H. revert e. induction H; inversion 1; subst;
    solve [eapply IHinert; eassumption | inversion H | match goal with H : reduces (number _) _ |- _ => inversion H end].
Qed.

Lemma value_irreducible v e : value v -> ~ reduces v e.
Proof. destruct 1; try (now apply inert_irreducible); inversion 1. Qed.

(** Refutes a reduction of a term that is no elimination. *)
Ltac irreducible :=
  match goal with
  | H : reduces ?v _ |- _ =>
    lazymatch v with
    | var _ => idtac | top => idtac | star => idtac | lam _ _ => idtac | pi _ _ => idtac | castup _ _ => idtac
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
