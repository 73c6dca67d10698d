(* The cases of the soundness theorem for functions of type S → T. *)
Require Import Soundness.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : sound eval.

  Lemma case_abs Γ t A B :
    types (extend Γ (has A)) (open_body (length_ctx Γ) t) B ->
    within_ty Concrete (length_ctx Γ) A -> within_ty Abstract 0 A -> within_ty Concrete (length_ctx Γ) B ->
    handles eval Γ (lam A t) (arrow A B).
  Proof.
    intros Ht ? ? ? Σ σ H m [? ?] ?. apply good_own; [assumption |]. eapply owns_closure; try eassumption.
    cbn [den]. eapply abstraction_fun with (e := has A); try easy.
    - now intros ? [= <-].
    - intros h _. simpl. rewrite <- (den_update σ (length_ctx Γ) h B) by assumption. now constructor.
  Qed.

  Lemma case_app Γ t1 t2 A B : types Γ t1 (arrow A B) -> types Γ t2 A -> handles eval Γ (app t1 t2) B.
  Proof.
    intros ? ? Σ σ H m ? ?. cbn [step]. run_part f Hf. run_part v Hv.
    eapply (call_good _ _ _ Simple _ _ MTop); eauto using admits_simple, supplies_inhabitant. discriminate.
  Qed.

  Lemma case_fix Γ t T : types Γ t (arrow T T) -> handles eval Γ (fix_ t) T.
  Proof. intros ? Σ σ H m ? ?. cbn [step]. run_part f Hf. eapply fix_good; try eassumption. now repeat split. Qed.
End Cases.

#[export] Hint Resolve case_abs case_app case_fix : cases.
