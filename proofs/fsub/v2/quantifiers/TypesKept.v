(* The cases of preservation for type abstraction. *)
Require Export ArrowsKept.
Require Import Realizers Realization StaticSubtyping.

Lemma generic_typed Σ H Hc B t T :
  value_has_type Σ H (closure Hc (tlam B t)) T ->
  exists Γ U, consistent Σ Γ Hc /\
    types (extend Γ (ranges B)) (open_ty_in_tm 0 (tvar (length_ctx Γ)) t) (open_ty_in_ty 0 (tvar (length_ctx Γ)) U) /\
    concrete_subtype Hc (all B U) H T.
Proof. gather_subsumptions (closure Hc (tlam B t)). Qed.

(* Lemma 9. *)
Lemma all_inversion H1 B1 T1 H2 B2 T2 :
  precise_subtype no_abstracts H1 (all B1 T1) H2 (all B2 T2) ->
  (forall Ht T, meets Ht T H2 B2 -> meets Ht T H1 B1) /\
  runtime_subtype (suppose no_abstracts (hypothetical H2 B2))
    H1 (open_ty_in_ty 0 (avar 0) T1) H2 (open_ty_in_ty 0 (avar 0) T2) /\
  within_ty Abstract 0 T1 /\ within_ty Abstract 0 T2.
Proof.
  inversion 1; subst; try easy.
  all: split; [intros Ht T (? & ? & ?); split; [assumption |] | easy].
  all: simpl in *; split; solve [exact I | eapply R_Trans; eassumption].
Qed.

Lemma consistent_type Σ Γ H Ht T B :
  consistent Σ Γ H -> meets Ht T H B -> consistent Σ (extend Γ (ranges B)) (with_ H (is_ (type_closure Ht T))).
Proof. intros ? ((? & ? & ? & ?) & ? & ?). destruct B. now apply C_Type. Qed.

Lemma alike_argument H U :
  wf no_abstracts H U -> alike (with_ H (is_ (type_closure H U))) (tvar (length_env H)) H U.
Proof.
  intro HU. pose proof HU as (? & ? & ? & ?). repeat split; [assumption | eapply P_ConcreteLeft | eapply P_ConcreteRight].
  all: try apply lookup_env_last; try easy. all: apply weakening; [now apply same_here | assumption].
Qed.

Lemma kept_tabs eval Γ t B T :
  types (extend Γ (ranges B)) (open_ty_in_tm 0 (tvar (length_ctx Γ)) t) (open_ty_in_ty 0 (tvar (length_ctx Γ)) T) ->
  entry_in_scope (length_ctx Γ) (ranges B) -> within_tm Concrete (length_ctx Γ) t ->
  within_ty Concrete (length_ctx Γ) T -> kept_by (step eval) Γ (tlam B t) (all B T).
Proof.
  intros Ht [Hconcrete Habstract] ? ? Σ H m HH ?. apply keeps_done; [assumption |].
  destruct (types_scoped _ _ _ Ht) as [_ ?%within_open_ty_in_ty_inv]; [now apply consistent_wf in HH |].
  eapply V_TAbs; eassumption || reflexivity.
Qed.

Definition fulfils (Γ : ctx) (U : ty) (B : bounds) : Prop := forall Σ H, consistent Σ Γ H -> meets H U H B.

Lemma kept_tapp eval Γ t1 B T U :
  preserving eval -> types Γ t1 (all B T) -> fulfils Γ U B ->
  kept_by (step eval) Γ (tapp t1 U) (open_ty_in_ty 0 U T).
Proof.
  intros Heval Ht1 Hfulfils Σ H m HH ?. pose proof (Hfulfils _ _ HH) as Hmeets. pose proof (proj1 Hmeets) as HU.
  pose proof (static_wf _ _ _ _ _ HH Ht1) as HT. cbn [step]. unfold step_effects, step_types. run_part f Hf.
  destruct f; try exact I. destruct t; try exact I.
  apply generic_typed in Hf as (Δ & T' & HΔ & ? & (Hbounds & Hbodies & Hnone1 & Hnone2)%pushback%all_inversion).
  pose proof (consistent_type _ _ _ _ _ _ HΔ (Hbounds _ _ Hmeets)).
  assert (Hclosed : closed_env 0 (with_ H (is_ (type_closure H U)))) by (clear - HU; by_parts).
  apply (substitution (is_ (type_closure H U))) in Hbodies; try assumption; [| apply Hclosed |].
  - rewrite (consistent_length _ _ _ HΔ) in *. eapply keeps_sub; [by_run |]. apply (R_Trans _ _ _ _ _ _ _ Hbodies).
    apply renamed_back; [now apply alike_argument | | apply (related_wf _ _ _ _ _ Hbodies) |]; clear - HU HT; by_parts.
  - intro θ. rewrite (proj1 (meets_unchanged _ _ _ _ Hmeets)). now apply meets_realizes, meets_later.
Qed.

Ltac by_bounds :=
  let HH := fresh "Hconsistent" in
  let Hlength := fresh "Hlength" in
  intros ? ? HH; subtypes_realized; split; [| easy];
  apply consistent_wf in HH as (_ & Hlength & ? & _); related_facts; try rewrite Hlength in *; easy.

#[export] Hint Resolve kept_tabs kept_tapp : keeping.
#[export] Hint Extern 1 (entry_in_scope _ _) => now split; simpl : keeping.
#[export] Hint Extern 1 (fulfils _ _ _) => by_bounds : keeping.
