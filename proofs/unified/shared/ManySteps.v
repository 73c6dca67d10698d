(** The congruences over many steps are admissible, and evaluation has at most one result. *)
Require Import Rules Scope Reduction.

Lemma many_closed e e' : Core.reduces_many e e' -> closed_tm 0 e /\ closed_tm 0 e'.
Proof. induction 1 as [| ? ? ? Hstep%reduces_closed]; tauto. Qed.

Lemma many_inside (around : tm -> tm) e e' w :
  Core.reduces_many e e' -> (forall a b, reduces a b -> reduces (around a) (around b)) ->
  Core.reduces_many (around e') w -> Core.reduces_many (around e) w.
Proof. induction 1; eauto using Core.M_Step. Qed.

(** Takes the run of a part of the term that the goal starts from. *)
Ltac run_part :=
  match goal with
  | H : Core.reduces_many ?e ?e' |- Core.reduces_many ?whole _ =>
    lazymatch eval pattern e in whole with
    | ?around _ => apply (many_inside around e e' _ H); [intros; constructor; assumption | clear H]
    end
  end.

Lemma many_to_core e e' : reduces_many e e' -> Core.reduces_many e e'.
Proof.
  induction 1; [now constructor | econstructor; eassumption | ..];
    repeat match goal with H : Core.reduces_many _ _ |- _ => learn (many_closed _ _ H) end;
    simpl in *; split_hypotheses; repeat (assumption || run_part).
  all: eapply Core.M_Step; [constructor; eassumption | eauto using Core.M_Refl with scope].
Qed.

Lemma evaluates_deterministic e v w : evaluates e v -> evaluates e w -> v = w.
Proof.
  intros [e0 v0 Hv%many_to_core Hvalue] Hw. inversion_clear Hw as [? ? Hrun%many_to_core Hvalue'].
  induction Hv as [| e1 e1' v1 Hstep _ IH]; destruct Hrun as [| ? e2' ? Hstep' Hrun].
  - reflexivity.
  - now apply value_irreducible in Hstep'.
  - now apply value_irreducible in Hstep.
  - apply IH; trivial. now rewrite (reduces_deterministic _ _ _ Hstep Hstep').
Qed.
