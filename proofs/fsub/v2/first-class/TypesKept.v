(* The cases of preservation for first-class types and dependent functions. *)
Require Import Realizers Realization.

Lemma pi_inversion H1 A1 B1 H2 A2 B2 :
  precise_subtype no_abstracts H1 (pi A1 B1) H2 (pi A2 B2) ->
  concrete_subtype H2 A2 H1 A1 /\
  runtime_subtype (suppose no_abstracts (hypothetical H2 A2)) H1 (open_ty 0 (avar 0) B1) H2 (open_ty 0 (avar 0) B2) /\
  within_ty Abstract 0 B1 /\ within_ty Abstract 0 B2.
Proof. inversion 1; subst; easy. Qed.

(* A value of a type that allows recursion is a function or a record. *)
Lemma recursive_typeless Σ H v X : value_has_type Σ H v X -> forall H2 T E x,
  concrete_subtype H X H2 T -> recursive T -> closed_env 0 E -> lookup_env E x = Some (is_ v) -> typeless E (var x).
Proof.
  induction 1; intros H' R E y Hsub HR ? ?; try solve [econstructor; eassumption | eauto 3 using R_Trans].
  all: try match goal with H : constant _ _ |- _ => destruct H end; apply pushback in Hsub; destruct HR; inversion Hsub.
Qed.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : preserving eval.

  Lemma call_keeps Σ m H f b A B :
    memory_typed Σ m -> value_has_type Σ H f (pi A B) -> supplied Σ H b A ->
    keeps Σ (call eval m f b) (with_ H b) (open_ty 0 (var (length_env H)) B).
  Proof.
    intros ? Hf Hb. destruct f; try exact I. destruct t; try exact I.
    apply closure_typed in Hf as (Γ & B' & HΓ & ? & (Hdomain & Hbodies & ? & ?)%pushback%pi_inversion).
    pose proof (consistent_bind _ _ _ _ _ HΓ (supplied_sub _ _ _ _ _ _ Hb Hdomain)).
    destruct (supplied_wf _ _ _ _ Hb) as (? & ? & _ & _ & Hnone).
    apply (substitution b) in Hbodies; try assumption.
    - simpl. rewrite (consistent_length _ _ _ HΓ) in *. eapply keeps_sub; [by_run | exact Hbodies].
    - intro θ. rewrite (subst_avar_in_ty_id _ _ _ Hnone) by (simpl; lia).
      apply supplied_realizes with Σ. now apply supplied_later.
  Qed.

  Lemma independent_keeps Σ m H f b A B :
    memory_typed Σ m -> value_has_type Σ H f (pi A B) -> supplied Σ H b A -> closed_ty 0 B ->
    keeps Σ (call eval m f b) H B.
  Proof.
    intros ? Hf Hb HB. eapply keeps_sub; [eapply call_keeps; eassumption |]. rewrite (open_ty_closed _ _ _ _ HB) by easy.
    apply typed_wf in Hf. apply supplied_wf in Hb. apply same_later; by_parts.
  Qed.

  Lemma fix_keeps Σ m H f T :
    memory_typed Σ m -> value_has_type Σ H f (pi T T) -> recursive T -> keeps Σ (call eval m f (fixes f)) H T.
  Proof.
    intros ? Hf ?. pose proof (typed_wf _ _ _ _ Hf). apply independent_keeps with T; try assumption; [| by_parts].
    exists H, T. repeat split; try assumption. apply same_here. by_parts.
  Qed.

  Lemma kept_var Γ x T : lookup_ctx Γ x = Some (has T) -> kept_by (step eval) Γ (var x) T.
  Proof.
    intros Hx Σ H m HH ?. cbn [step]. destruct (consistent_lookup _ _ _ _ _ HH Hx) as ([v | f |] & -> & Hb).
    - now apply keeps_done.
    - destruct Hb as (? & ? & ? & ? & ?). eapply keeps_sub; [apply fix_keeps |]; eassumption.
    - exact I.
  Qed.

  (* A variable and one that is bound to its value name one type. For the variable of `fix`, neither holds any. *)
  Lemma variable_alike Σ Γ H x m v m' :
    consistent Σ Γ H -> 0 <= x < length_ctx Γ -> step eval m H (var x) = Done v m' -> closed_val 0 v ->
    alike (with_ H (is_ v)) (var (length_env H)) H (var x).
  Proof.
    intros HH [[T] Hx]%lookup_ctx_defined Hrun ?. pose proof (consistent_closed _ _ _ HH).
    pose proof (lookup_env_last H (is_ v)). assert (closed_env 0 (with_ H (is_ v))) by now split.
    cbn [step] in Hrun. destruct (consistent_lookup _ _ _ _ _ HH Hx) as ([w | f |] & Hb & Hsupplied);
      rewrite Hb in Hrun; [| | discriminate].
    - injection Hrun as -> _. repeat split; eapply P_SameConcrete; eassumption.
    - destruct Hsupplied as (H1' & T1 & Hf & _ & HT1). pose proof (fix_keeps _ m _ _ _ I Hf HT1) as Hkeeps.
      rewrite Hrun in Hkeeps. destruct Hkeeps as (? & _ & _ & Hv).
      assert (typeless (with_ H (is_ v)) (var (length_env H))).
      { eapply (recursive_typeless _ _ _ _ Hv); try eassumption. apply same_here, (typed_wf _ _ _ _ Hv). }
      assert (typeless H (var x)) by (eapply Typeless_Fix; eassumption).
      repeat split; now apply P_SameTypeless.
  Qed.

  Lemma kept_type Γ T : types Γ (type T) (Type_ T T) -> within_ty Abstract 0 T -> kept_by (step eval) Γ (type T) (Type_ T T).
  Proof. intros ? ? Σ H m ? ?. apply keeps_done; [| apply V_Type with Γ]; assumption. Qed.

  Lemma kept_abs Γ t A B :
    types (extend Γ (has A)) (open_body (length_ctx Γ) t) (open_ty 0 (var (length_ctx Γ)) B) ->
    within_tm Concrete (length_ctx Γ) t -> within_ty Concrete (length_ctx Γ) A -> within_ty Abstract 0 A ->
    within_ty Concrete (length_ctx Γ) B -> kept_by (step eval) Γ (lam A t) (pi A B).
  Proof.
    intros Ht ? ? ? ? Σ H m HH ?. apply keeps_done; [assumption |].
    destruct (types_scoped _ _ _ Ht) as [_ ?%within_open_ty_inv]; [now apply consistent_wf in HH |].
    eapply V_Abs; eassumption || reflexivity.
  Qed.

  Lemma kept_app Γ t1 t2 A B :
    types Γ t1 (pi A B) -> types Γ t2 A -> closed_ty 0 B -> kept_by (step eval) Γ (app t1 t2) B.
  Proof. intros ? ? ? Σ H m ? ?. cbn [step]. run_part f Hf. run_part v Hv. now apply independent_keeps with A. Qed.

  Lemma kept_fix Γ t T : types Γ t (pi T T) -> recursive T -> kept_by (step eval) Γ (fix_ t) T.
  Proof. intros ? ? Σ H m ? ?. cbn [step]. run_part f Hf. now apply fix_keeps. Qed.
End Cases.

Lemma kept_app_variable fuel Γ t x A B :
  (forall less, (less <= fuel)%nat -> preserving (eval less)) -> types Γ t (pi A B) -> types Γ (var x) A ->
  kept_by (step (eval fuel)) Γ (app t (var x)) (open_ty 0 (var x) B).
Proof.
  intros Hall Ht Hx Σ H m HH ?. pose proof (Hall fuel (le_n _)) as Heval.
  pose proof (static_wf _ _ _ _ _ HH (T_AppVar _ _ _ _ _ Ht Hx)) as Hresult. pose proof (static_wf _ _ _ _ _ HH Ht) as HB.
  cbn [step]. run_part f Hf. run_part v Hv. eapply keeps_sub; [now apply (call_keeps _ Heval _ _ H f (is_ v) A B) |].
  apply typed_wf_all in Hv as (_ & Hclosed & _). destruct fuel as [| less]; [discriminate |].
  apply renamed_back; [| apply HB | | assumption].
  - apply (variable_alike (eval less) (Hall less ltac:(lia)) _ _ _ _ _ _ _ HH (typed_variable _ _ _ Hx) Hrun0 Hclosed).
  - clear - HB Hclosed. destruct HB as (? & [_ ?] & [_ HB] & [_ ?]). pose proof (length_env_nonneg H).
    repeat split; try assumption; [now apply closed_instance | | now apply within_open_ty].
    apply within_open_ty; simpl; [apply (within_ty_mono _ _ _ _ HB) |]; lia.
Qed.

#[export] Hint Resolve kept_var kept_type kept_abs kept_app kept_app_variable kept_fix T_Type : keeping.
