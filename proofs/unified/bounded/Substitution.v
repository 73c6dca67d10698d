(** One lemma on substitution, of which weakening, narrowing and instantiation are cases. *)
Require Import Rules Fields Scope Reduction Relation.

(** [u] can do in [Δ] whatever a variable with this bound and type can. *)
Definition acts_as (Δ : ctx) (u b A : tm) : Prop :=
  sub Δ u u A /\ forall e, sub Δ b e A -> sub Δ u e A.

(** It asks for this in every extension of [Δ], so that going under a binder needs no weakening. *)
Record maps (f : Z -> tm) (Γ Δ : ctx) : Prop := {
  maps_ok : ok Δ;
  maps_closed : forall x, closed_tm 0 (f x);
  maps_scoped : forall x, 0 <= x < length_ctx Γ -> scoped_tm Δ (f x);
  maps_acts : forall Δ' x b A, prefix_ctx Δ Δ' -> ok Δ' -> lookup_ctx Γ x = Some (bounded b A) ->
    acts_as Δ' (f x) (subst_tm f b) (subst_tm f A)
}.

Lemma variable_acts Δ x b A : ok Δ -> lookup_ctx Δ x = Some (bounded b A) -> acts_as Δ (var x) b A.
Proof. split; eauto using D_Var, D_Bound. Qed.

Lemma maps_prefix Γ Δ : prefix_ctx Γ Δ -> ok Δ -> maps var Γ Δ.
Proof.
  split; simpl; intros; trivial; [levels |].
  rewrite !subst_tm_identity. eauto using variable_acts, prefix_ctx_lookup.
Qed.

Lemma maps_update f Γ Δ Δ1 u b A :
  maps f Γ Δ -> ok Γ -> scoped_tm Γ b -> scoped_tm Γ A -> prefix_ctx Δ Δ1 -> ok Δ1 -> regular Δ1 u ->
  (forall Δ', prefix_ctx Δ1 Δ' -> ok Δ' -> acts_as Δ' u (subst_tm f b) (subst_tm f A)) ->
  maps (update f (length_ctx Γ) u) (extend Γ (bounded b A)) Δ1.
Proof.
  intros [? ? Hscoped Hacts] HΓ ? ? ? ? [] ?. split; trivial.
  - now apply update_all.
  - simpl. intros. unfold update. compare_levels; trivial.
    eapply within_tm_mono; [apply Hscoped |]; levels.
  - intros Δ' x b' A' ? ? [[-> [= -> ->]] | [? Hx]]%lookup_ctx_inv.
    + rewrite update_same, !subst_unused; auto.
    + destruct (HΓ _ _ Hx) as [_ []]. rewrite update_other, !subst_unused by (trivial; lia).
      eauto using prefix_ctx_trans.
Qed.

Lemma maps_binder f Γ Δ b A :
  maps f Γ Δ -> ok Γ -> regular Γ b -> regular Γ A ->
  maps (update f (length_ctx Γ) (var (length_ctx Δ)))
    (extend Γ (bounded b A)) (extend Δ (bounded (subst_tm f b) (subst_tm f A))).
Proof.
  intros Hf ? [] []. pose proof Hf as []. apply (maps_update f Γ Δ); trivial.
  - repeat constructor.
  - apply ok_extend; simpl; eauto 6 with scope.
  - simpl. split; [trivial | levels].
  - eauto using variable_acts, prefix_ctx_lookup, lookup_ctx_last.
Qed.

(** Applies each induction hypothesis to [Hf], or to its extension under a binder. *)
Ltac specialize_to Hf :=
  repeat match goal with
  | IH : forall f Δ, maps f (extend ?Γ (bounded ?b ?A)) Δ -> _ |- _ =>
    specialize (IH _ _ (maps_binder _ Γ _ b A Hf ltac:(assumption) ltac:(now split) ltac:(now split)));
    rewrite ?subst_opened, ?subst_unused in IH by assumption
  | IH : forall f Δ, maps f _ Δ -> _ |- _ => specialize (IH _ _ Hf)
  end.

Lemma sub_subst m Γ e1 e2 A :
  derives m Γ e1 e2 A -> forall f Δ, maps f Γ Δ -> sub Δ (subst_tm f e1) (subst_tm f e2) (subst_tm f A).
Proof.
  induction 1; intros f Δ Hf; pose proof Hf as [HΔ Hclosed Hscoped Hacts];
    regularity; specialize_to Hf; simpl in *; try rewrite (subst_open f _ _ Hclosed).
  1-6: now constructor.
  - exact (proj1 (Hacts Δ x b A (prefix_ctx_refl _) HΔ H0)).
  - apply (Hacts Δ x b A); auto using prefix_ctx_refl.
  - now apply D_Top.
  - now apply D_TopRefl.
  - apply D_Abs; eauto using within_subst_tm.
  - apply D_Prod; eauto using within_subst_tm, agree_subst.
  - eapply D_App; eassumption.
  - eapply D_CastUp; eauto using reduces_subst.
  - eapply D_CastDn; eauto using reduces_subst.
  - apply D_Mu; eauto using within_subst_tm.
  - erewrite (yields_subst op T) by assumption. now apply D_Op.
  - now apply D_If.
  - apply D_RecordType; eauto using signature_subst, includes_subst; intros; unsubstitute; eauto.
  - apply D_Record; eauto using mirrors_subst, sorted_subst, within_subst_fields. intros; unsubstitute; eauto.
  - eapply D_Select; [eassumption | now apply (holds_subst f (declares l A))].
  - eapply D_Sub; eassumption.
Qed.

Lemma sub_weaken Γ Δ e1 e2 A : sub Γ e1 e2 A -> prefix_ctx Γ Δ -> ok Δ -> sub Δ e1 e2 A.
Proof.
  intros H ? ?. apply sub_subst with (f := var) (Δ := Δ) in H; [| now apply maps_prefix].
  now rewrite !subst_tm_identity in H.
Qed.

(** Puts [u], which lives in an extension of [Γ], for the last variable. *)
Lemma sub_replace Γ Δ u b A e1 e2 B :
  sub (extend Γ (bounded b A)) (opened Γ e1) (opened Γ e2) (opened Γ B) ->
  ok Γ -> scoped_tm Γ b -> scoped_tm Γ A -> scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
  prefix_ctx Γ Δ -> ok Δ -> regular Δ u -> (forall Δ', prefix_ctx Δ Δ' -> ok Δ' -> acts_as Δ' u b A) ->
  sub Δ (open_tm 0 u e1) (open_tm 0 u e2) (open_tm 0 u B).
Proof.
  intros H. intros. apply sub_subst with (f := update var (length_ctx Γ) u) (Δ := Δ) in H.
  - now rewrite !subst_opened, !subst_tm_identity in H.
  - apply (maps_update var Γ Γ); rewrite ?subst_tm_identity; auto using maps_prefix, prefix_ctx_refl.
Qed.
