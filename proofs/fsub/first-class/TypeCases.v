(* The cases of the soundness theorem for first-class types and dependent functions. *)
Require Import Soundness.

Lemma variable_fits σ Γ x T :
  types Γ (var x) T -> ground σ -> scoped_context Γ -> valid sub σ Γ -> fits sub (σ x) (den σ T).
Proof.
  remember (var x) as t eqn:Ht. intros Htyped Hσ HΓ Hvalid. induction Htyped; try discriminate.
  - injection Ht as <-. now apply (Hvalid _ (has T)).
  - subtypes_included. eauto using fits_sub.
  - subst. match goal with H : constant _ _ |- _ => inversion H end.
Qed.

Lemma independent σ T h : ground σ -> closed_ty 0 T -> instance Dependent (den σ T) h = den σ T.
Proof. intros Hσ ?. apply mopen_closed with 0; [now apply (den_closed σ Hσ) | easy]. Qed.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : sound eval.

  Lemma case_type Γ T : closed_ty 0 T -> handles eval Γ (type T) (Type_ T T).
  Proof.
    intros ? Σ σ H m [[_ Hσ] _] ?. apply good_own; [assumption |]. now apply owns_type, (den_closed σ Hσ).
  Qed.

  Lemma case_abs Γ t A B :
    types (extend Γ (has A)) (open_body (length_ctx Γ) t) (open_ty 0 (var (length_ctx Γ)) B) ->
    within_ty Concrete (length_ctx Γ) A -> within_ty Abstract 0 A -> within_ty Concrete (length_ctx Γ) B ->
    handles eval Γ (lam A t) (pi A B).
  Proof.
    intros Ht ? ? ? Σ σ H m [Hframe ?] ?. apply good_own; [assumption |]. eapply owns_closure; try eassumption.
    eapply abstraction_fun with (e := has A); try easy.
    - now intros ? [= <-].
    - intros h [_ Hfits]. now apply Hfits.
    - intros h [? _]. simpl. rewrite <- (den_fresh σ (length_ctx Γ)) by (assumption || apply Hframe).
      now constructor.
  Qed.

  Lemma case_app Γ t1 t2 A B :
    types Γ t1 (pi A B) -> types Γ t2 A -> closed_ty 0 B -> handles eval Γ (app t1 t2) B.
  Proof.
    intros ? ? ? Σ σ H m HH ?. cbn [step]. run_part f Hf. run_part v Hv.
    destruct (held_type _ _ _ Hv) as (h & ? & ?). rewrite <- (independent σ B h) by (assumption || apply HH).
    eapply call_good; eauto using supplies_inhabitant; easy.
  Qed.

  Lemma case_app_variable Γ t x A B :
    types Γ t (pi A B) -> types Γ (var x) A -> handles eval Γ (app t (var x)) (open_ty 0 (var x) B).
  Proof.
    intros ? ? Σ σ H m HH ?. pose proof HH as [[_ Hσ ? ?] _]. cbn [step]. run_part f Hf. run_part v Hv.
    rewrite den_instance by assumption.
    eapply (call_good _ _ _ Dependent); eauto using supplies_inhabitant; [easy |].
    split; eauto using variable_fits.
  Qed.

  Lemma case_fix Γ t T : types Γ t (pi T T) -> recursive T -> handles eval Γ (fix_ t) T.
  Proof.
    intros Ht HT Σ σ H m HH ?. cbn [step]. run_part f Hf. eapply fix_good; try eassumption.
    repeat split; [easy | now destruct HT |]. apply independent; [apply HH | apply (types_closed _ _ _ Ht)].
  Qed.
End Cases.

#[export] Hint Resolve case_type case_abs case_app case_app_variable case_fix : cases.
