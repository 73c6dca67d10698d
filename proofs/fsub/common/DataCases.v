(* The cases of the soundness theorem that all calculi share. *)
Require Import Soundness Labels.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : sound eval.

  Lemma case_var Γ x T : lookup_ctx Γ x = Some (has T) -> handles eval Γ (var x) T.
  Proof.
    intros Hx Σ σ H m [[Hlength] Hall] Hm. simpl.
    destruct (lookup_env_defined H x) as [b Hb]; [levels |]. rewrite Hb.
    destruct (Hall _ _ _ Hx Hb) as [v V | f V].
    - apply good_done; [assumption | now exists V].
    - eapply good_sub; [eapply fix_good |]; try eassumption. now exists V.
  Qed.

  Lemma case_constant Γ c B : constant c B -> handles eval Γ c B.
  Proof. intros Hc Σ σ H m _ Hm. destruct Hc; apply good_own; auto; repeat constructor. Qed.

  Lemma integer_good Σ n m : memory_ok Σ m -> good Σ (integer n m) (MBase Int).
  Proof. unfold integer. destruct (in_64_bits n); [| easy]. intro. apply good_own; auto; repeat constructor. Qed.

  Lemma truth_good Σ holds m : memory_ok Σ m -> good Σ (Done (truth holds) m) (MBase Bool).
  Proof. intro. destruct holds; apply good_own; auto; repeat constructor. Qed.

  Lemma case_operator Γ op t1 t2 T :
    yields op T -> types Γ t1 Int -> types Γ t2 Int -> handles eval Γ (binary op t1 t2) T.
  Proof.
    intros Hop ? ? Σ σ H m ? ?. cbn [step]. run_part v1 Hv1. run_part v2 Hv2.
    apply integer_form in Hv1 as [a ->], Hv2 as [b ->].
    destruct Hop; first [now apply integer_good | now apply truth_good].
  Qed.

  Lemma case_pred Γ t : types Γ t Int -> handles eval Γ (pred t) Int.
  Proof.
    intros ? Σ σ H m ? ?. cbn [step]. run_part v Hv. destruct (integer_form _ _ Hv) as [n ->].
    destruct (n =? 0); [now apply good_done | now apply integer_good].
  Qed.

  Lemma case_if Γ t yes no T :
    types Γ t Bool -> types Γ yes T -> types Γ no T -> handles eval Γ (if_ t yes no) T.
  Proof.
    intros ? ? ? Σ σ H m ? ?. cbn [step]. run_part v Hv.
    apply boolean_form in Hv as [-> | ->]; eapply sound_typed; eassumption.
  Qed.

  Lemma case_timesfloat Γ t1 t2 :
    types Γ t1 Float -> types Γ t2 Float -> handles eval Γ (timesfloat t1 t2) Float.
  Proof.
    intros ? ? Σ σ H m ? ?. cbn [step]. run_part v1 Hv1. run_part v2 Hv2.
    apply float_form in Hv1 as (a & -> & Ha), Hv2 as (b & -> & Hb).
    assert (Hreal : is_real (timesfloat a b) = true) by (simpl; now rewrite Ha, Hb).
    rewrite Hreal. apply good_own; [assumption | now apply owns_real].
  Qed.

  Lemma env_ok_define Σ σ Γ H t T v :
    env_ok Σ σ Γ H -> types Γ t T -> inhabits Σ v (den σ T) ->
    exists h, env_ok Σ (update σ (length_ctx Γ) h) (extend Γ (has T)) (with_ H (is_ v)).
  Proof.
    intros HH Ht Hv. destruct (held_type _ _ _ Hv) as (h & ? & ?). exists h.
    apply env_ok_extend; auto using fits_limit.
    - apply (types_scoped _ _ _ Ht), HH.
    - intros ? [= <-]. now apply supplies_inhabitant.
  Qed.

  Lemma case_let Γ t1 t2 A T :
    types Γ t1 A -> types (extend Γ (has A)) (open_body (length_ctx Γ) t2) T ->
    within_ty Concrete (length_ctx Γ) T -> handles eval Γ (let_ t1 t2) T.
  Proof.
    intros Ht1 ? ? Σ σ H m HH ?. cbn [step]. run_part v Hv. rewrite (same_length _ _ _ (proj1 HH)).
    edestruct env_ok_define as [h ?]; [| exact Ht1 | exact Hv |]; [eassumption |].
    rewrite <- (den_update σ (length_ctx Γ) h) by assumption. eapply sound_typed; eassumption.
  Qed.

  Lemma case_no_fields Γ : handles eval Γ (record no_inits) (Record no_fields).
  Proof. intros Σ σ H m _ ?. apply good_own; [assumption | constructor]. Qed.

  Lemma case_more_fields Γ l t ts T F :
    types Γ t T -> handles eval Γ (record ts) (Record F) -> all_after l ts ->
    handles eval Γ (record (init l t ts)) (Record (field l T F)).
  Proof.
    intros ? Hrest Hafter Σ σ H m ? ?. cbn [step build]. run_part v Hv.
    match goal with |- good ?Σ1 (bind (build _ ?m1 _ _) _) _ =>
      specialize (Hrest Σ1 σ H m1 ltac:(assumption) ltac:(assumption)); cbn [step] in Hrest;
      destruct (build eval m1 H ts) as [| | | | r m2] eqn:Hbuild; try exact Hrest
    end.
    destruct Hrest as (Σ2 & HΣ2 & ? & (vs & G & -> & Hown & Hsub)%record_form).
    destruct (inhabits_extends _ _ _ _ HΣ2 Hv) as (V & ? & ?).
    exists Σ2. repeat split; try assumption. exists (MRecord (MField l (den σ T) G)). split.
    - eapply owns_slot; eauto using built_labels.
    - intro n. apply sub_to_depth; [apply sub_to_refl | apply Hsub].
  Qed.

  Lemma case_last_field Γ l t T :
    types Γ t T -> handles eval Γ (record (init l t no_inits)) (Record (field l T no_fields)).
  Proof. intro. now apply case_more_fields; [| apply case_no_fields |]. Qed.

  Lemma case_field Γ l t k u ts T F :
    types Γ t T -> types Γ (record (init k u ts)) (Record F) ->
    handles eval Γ (record (init k u ts)) (Record F) -> String.compare l k = Lt ->
    handles eval Γ (record (init l t (init k u ts))) (Record (field l T F)).
  Proof. intros. apply case_more_fields; eauto using typed_labels. Qed.

  Lemma ends_with_member σ l A F G : ends_with F G -> member l A (den_fields σ G) -> member l A (den_fields σ F).
  Proof. induction 1; simpl in *; auto. Qed.

  Lemma case_project Γ t l F G T :
    types Γ t (Record F) -> ends_with F (field l T G) -> handles eval Γ (project t l) T.
  Proof.
    intros ? HF Σ σ H m ? ?. cbn [step]. run_part r Hr.
    destruct (field_form _ _ _ l (den σ T) Hr) as (vs & v & -> & -> & ?); [| now apply good_done].
    apply (ends_with_member _ _ _ _ _ HF). now left.
  Qed.
End Cases.

#[export] Hint Resolve case_var case_constant case_operator case_pred case_if case_timesfloat case_let
  case_no_fields case_last_field case_field case_project : cases.
