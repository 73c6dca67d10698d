(* The cases of preservation for variables and functions of type S → T. *)
Require Import Bindings.

(* Lemma 8. *)
Lemma arrow_inversion H1 A1 B1 H2 A2 B2 :
  precise_subtype no_abstracts H1 (arrow A1 B1) H2 (arrow A2 B2) ->
  concrete_subtype H2 A2 H1 A1 /\ concrete_subtype H1 B1 H2 B2.
Proof. inversion 1; subst; easy. Qed.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : preserving eval.

  Lemma call_keeps Σ m H f b A B :
    memory_typed Σ m -> value_has_type Σ H f (arrow A B) -> supplied Σ H b A -> keeps Σ (call eval m f b) H B.
  Proof.
    intros ? Hf Hb. destruct f; try exact I. destruct t; try exact I.
    apply closure_typed in Hf as (Γ & B' & HΓ & ? & Hsub%pushback).
    apply arrow_inversion in Hsub as [Hdomain Hrange].
    pose proof (consistent_bind _ _ _ _ _ HΓ (supplied_sub _ _ _ _ _ _ Hb Hdomain)) as Hinner.
    simpl. rewrite (consistent_length _ _ _ HΓ). eapply keeps_sub; [by_run |].
    eapply R_Trans; [| exact Hrange].
    apply same_later; [apply (related_wf _ _ _ _ _ Hrange) | apply (consistent_closed _ _ _ Hinner)].
  Qed.

  Lemma fix_keeps Σ m H f T :
    memory_typed Σ m -> value_has_type Σ H f (arrow T T) -> keeps Σ (call eval m f (fixes f)) H T.
  Proof.
    intros ? Hf. apply call_keeps with T; try assumption. exists H, T. repeat split; [assumption |].
    apply same_here. apply typed_wf in Hf. by_parts.
  Qed.

  Lemma kept_var Γ x T : lookup_ctx Γ x = Some (has T) -> kept_by (step eval) Γ (var x) T.
  Proof.
    intros Hx Σ H m HH ?. cbn [step]. destruct (consistent_lookup _ _ _ _ _ HH Hx) as ([v | f |] & -> & Hb).
    - now apply keeps_done.
    - destruct Hb as (? & ? & ? & ? & _). eapply keeps_sub; [apply fix_keeps |]; eassumption.
    - exact I.
  Qed.

  Lemma kept_abs Γ t A B :
    types (extend Γ (has A)) (open_body (length_ctx Γ) t) B -> within_tm Concrete (length_ctx Γ) t ->
    within_ty Concrete (length_ctx Γ) A -> within_ty Abstract 0 A -> within_ty Concrete (length_ctx Γ) B ->
    kept_by (step eval) Γ (lam A t) (arrow A B).
  Proof.
    intros Ht ? ? ? ? Σ H m HH ?. apply keeps_done; [assumption |].
    destruct (types_scoped _ _ _ Ht); [now apply consistent_wf in HH |]. eapply V_Abs; eassumption || reflexivity.
  Qed.

  Lemma kept_app Γ t1 t2 A B : types Γ t1 (arrow A B) -> types Γ t2 A -> kept_by (step eval) Γ (app t1 t2) B.
  Proof. intros ? ? Σ H m ? ?. cbn [step]. run_part f Hf. run_part v Hv. now apply call_keeps with A. Qed.

  Lemma kept_fix Γ t T : types Γ t (arrow T T) -> kept_by (step eval) Γ (fix_ t) T.
  Proof. intros ? Σ H m ? ?. cbn [step]. run_part f Hf. now apply fix_keeps. Qed.
End Cases.

#[export] Hint Resolve kept_var kept_abs kept_app kept_fix : keeping.
