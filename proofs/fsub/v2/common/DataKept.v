(* The cases of preservation that all calculi share. *)
Require Import Bindings Records.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : preserving eval.

  Lemma constant_kept Σ Γ H m c B :
    consistent Σ Γ H -> memory_typed Σ m -> constant c B -> keeps Σ (Done (const c) m) H B.
  Proof.
    intros ?%consistent_wf ? Hc. apply keeps_done; [assumption |]. apply V_Sub with no_bindings B; [now apply V_Const |].
    apply from_nowhere; [left; destruct Hc; constructor | easy].
  Qed.

  Ltac by_constant := eapply constant_kept; [eassumption | eassumption | constructor].

  Lemma kept_constant Γ c B : constant c B -> kept_by (step eval) Γ c B.
  Proof. intros [] Σ H m ? ?; by_constant. Qed.

  Lemma kept_operator Γ op t1 t2 T :
    yields op T -> types Γ t1 Int -> types Γ t2 Int -> kept_by (step eval) Γ (binary op t1 t2) T.
  Proof.
    intros Hop ? ? Σ H m ? ?. cbn [step]. run_part v1 Hv1. run_part v2 Hv2.
    destruct v1; try exact I. destruct t; try exact I. destruct v2; try exact I. destruct t; try exact I.
    destruct Hop; unfold operate, integer, truth;
      first [destruct (in_64_bits _) | destruct (_ =? _) | destruct (_ <? _)]; first [exact I | by_constant].
  Qed.

  Lemma kept_pred Γ t1 : types Γ t1 Int -> kept_by (step eval) Γ (pred t1) Int.
  Proof.
    intros ? Σ H m ? ?. cbn [step]. run_part v Hv. destruct v; try exact I. destruct t; try exact I.
    unfold integer. destruct (_ =? _); [| destruct (in_64_bits _)]; first [exact I | by_constant].
  Qed.

  Lemma kept_if Γ t1 yes no T :
    types Γ t1 Bool -> types Γ yes T -> types Γ no T -> kept_by (step eval) Γ (if_ t1 yes no) T.
  Proof.
    intros ? ? ? Σ H m ? ?. cbn [step]. run_part v Hv. destruct v; try exact I. destruct t; try exact I; by_run.
  Qed.

  Lemma is_real_real c : is_real c = true -> real c.
  Proof. induction c; try discriminate; [constructor | intros []%andb_prop; constructor; auto]. Qed.

  Lemma kept_timesfloat Γ t1 t2 :
    types Γ t1 Float -> types Γ t2 Float -> kept_by (step eval) Γ (timesfloat t1 t2) Float.
  Proof.
    intros ? ? Σ H m ? ?. cbn [step]. run_part v1 Hv1. run_part v2 Hv2. apply typed_wf_all in Hv2 as (? & _ & [? _]).
    destruct v1; try exact I. destruct v2; try exact I. destruct (is_real _) eqn:Hreal; [| exact I].
    apply is_real_real in Hreal. apply keeps_done; [assumption |].
    apply V_Sub with no_bindings Float; [now apply V_Product | apply from_nowhere; [repeat constructor | assumption]].
  Qed.

  Lemma kept_let Γ t1 t2 A T :
    types Γ t1 A -> types (extend Γ (has A)) (open_body (length_ctx Γ) t2) T ->
    within_ty Concrete (length_ctx Γ) T -> kept_by (step eval) Γ (let_ t1 t2) T.
  Proof.
    intros ? Hbody HT Σ H m HH ?. cbn [step]. run_part v Hv. rewrite (consistent_length _ _ _ HH).
    eassert (Hinner : consistent _ (extend Γ (has A)) (with_ H (is_ v))) by (apply C_Value; [| exact Hv]; assumption).
    eapply keeps_sub; [by_run |]. pose proof (static_wf _ _ _ _ _ Hinner Hbody) as Hwf.
    rewrite <- (consistent_length _ _ _ HH) in HT. clear - Hwf HT. apply same_later; by_parts.
  Qed.

  Lemma kept_no_fields Γ : kept_by (step eval) Γ (record no_inits) (Record no_fields).
  Proof.
    intros Σ H m ?%consistent_wf ?. apply keeps_done; [assumption |].
    apply V_Sub with no_bindings (Record no_fields); [now apply V_NoFields | apply from_nowhere; tauto].
  Qed.

  Lemma kept_last_field Γ l t T :
    types Γ t T -> kept_by (step eval) Γ (record (init l t no_inits)) (Record (field l T no_fields)).
  Proof. intros ? Σ H m ? ?. cbn [step build]. run_part v Hv. apply keeps_done; [| apply V_LastField]; assumption. Qed.

  Lemma kept_field Γ l t k u ts T F :
    types Γ t T -> kept_by (step eval) Γ (record (init k u ts)) (Record F) -> String.compare l k = Lt ->
    kept_by (step eval) Γ (record (init l t (init k u ts))) (Record (field l T F)).
  Proof.
    intros ? Hrest ? Σ H m ? ?. cbn [step]. remember (init k u ts) as rest. cbn [build]. run_part v Hv.
    eapply keeps_bind; [now apply Hrest | eassumption | after r Hr]. subst rest. cbn [build] in Hrun0.
    destruct (eval _ H u); try discriminate. cbn [bind] in Hrun0.
    destruct (build _ _ H ts) as [| | | | []]; try discriminate. injection Hrun0 as <- <-.
    apply keeps_done; [| apply V_Field]; assumption.
  Qed.

  Lemma kept_project Γ t l F G T :
    types Γ t (Record F) -> ends_with F (field l T G) -> kept_by (step eval) Γ (project t l) T.
  Proof.
    intros ? HF Σ H m ? ?. cbn [step]. run_part r Hr. destruct r; try exact I.
    destruct (typed_field _ _ _ _ Hr _ H F l T eq_refl) as (_ & v & -> & ?); [| | now apply keeps_done].
    - apply same_here, (typed_wf _ _ _ _ Hr).
    - apply (ends_with_field _ _ _ _ HF). now left.
  Qed.
End Cases.

#[export] Hint Resolve kept_constant kept_operator kept_pred kept_if kept_timesfloat kept_let
  kept_no_fields kept_last_field kept_field kept_project : keeping.
