(** One lemma on the substitution of values, of which weakening, narrowing and instantiation are cases. *)
Require Import Rules Fields Scope Reduction Relation.

(** It types each value in every extension of [Δ], so that going under a binder needs no weakening. *)
Record maps (f : Z -> tm) (Γ Δ : ctx) : Prop := {
  maps_ok : ok Δ;
  maps_values : forall x, value (f x);
  maps_scoped : forall x, 0 <= x < length_ctx Γ -> scoped_tm Δ (f x);
  maps_typed : forall Δ' x A, prefix_ctx Δ Δ' -> ok Δ' -> lookup_ctx Γ x = Some A ->
    sub Δ' (f x) (f x) (subst_tm f A)
}.

Lemma maps_closed f Γ Δ : maps f Γ Δ -> forall x, closed_tm 0 (f x).
Proof. intros []. auto with scope. Qed.

Lemma maps_prefix Γ Δ : prefix_ctx Γ Δ -> ok Δ -> maps var Γ Δ.
Proof.
  split; simpl; intros; trivial using V_Var; [levels |].
  rewrite subst_tm_identity. eauto using D_Var, prefix_ctx_lookup.
Qed.

Lemma maps_update f Γ Δ Δ1 u A :
  maps f Γ Δ -> ok Γ -> scoped_tm Γ A -> prefix_ctx Δ Δ1 -> ok Δ1 -> value u ->
  (forall Δ', prefix_ctx Δ1 Δ' -> ok Δ' -> sub Δ' u u (subst_tm f A)) ->
  maps (update f (length_ctx Γ) u) (extend Γ A) Δ1.
Proof.
  intros [? ? Hscoped Htyped] HΓ ? ? HΔ1 ? Hu. split; trivial.
  - now apply update_all.
  - simpl. intros. unfold update. compare_levels.
    + apply (sub_scope _ _ _ _ _ (Hu _ (prefix_ctx_refl _) HΔ1)).
    + eapply within_tm_mono; [apply Hscoped |]; levels.
  - intros Δ' x A' ? ? [[-> ->] | [? Hx]]%lookup_ctx_inv.
    + rewrite update_same, subst_unused; auto.
    + destruct (HΓ _ _ Hx). rewrite update_other, subst_unused by (trivial; lia).
      eauto using prefix_ctx_trans.
Qed.

Lemma maps_binder f Γ Δ A :
  maps f Γ Δ -> ok Γ -> regular Γ A ->
  maps (update f (length_ctx Γ) (var (length_ctx Δ))) (extend Γ A) (extend Δ (subst_tm f A)).
Proof.
  intros Hf ? []. pose proof Hf as []. apply (maps_update f Γ Δ); trivial using V_Var.
  - repeat constructor.
  - apply ok_extend; eauto with scope.
  - eauto using D_Var, prefix_ctx_lookup, lookup_ctx_last.
Qed.

Lemma within_half_opened n e : within_tm Concrete n e -> 0 <= n -> within_tm Concrete (n + 1) (open_tm 1 (var n) e).
Proof. intros. apply within_open_tm; simpl; eauto using within_tm_mono with arithmetic. Qed.

Lemma scoped_half_opened Γ e :
  scoped_tm Γ e -> within_tm Concrete (length_ctx Γ + 1) (open_tm 1 (var (length_ctx Γ)) e).
Proof. auto using within_half_opened, length_ctx_nonneg. Qed.

Definition substitutes (Γ : ctx) (e1 e2 A : tm) : Prop :=
  forall f Δ, maps f Γ Δ -> sub Δ (subst_tm f e1) (subst_tm f e2) (subst_tm f A).

Lemma under_two_binders f Γ Δ A B C e :
  substitutes (extend (extend Γ A) (opened Γ B)) (opened_twice Γ e) (opened_twice Γ e) (opened Γ C) ->
  maps f Γ Δ -> ok Γ -> regular Γ A -> regular (extend Γ A) (opened Γ B) -> scoped_tm (extend Γ A) (opened Γ C) ->
  scoped_tm Γ e -> scoped_tm Γ B -> scoped_tm Γ C ->
  let body := opened_twice Δ (subst_tm f e) in
  sub (extend (extend Δ (subst_tm f A)) (opened Δ (subst_tm f B))) body body (opened Δ (subst_tm f C)).
Proof.
  intros IH Hf HΓ HA HB HC ? ? ?. pose proof (maps_binder _ _ _ _ Hf HΓ HA) as Hf'.
  specialize (IH _ _ (maps_binder _ _ _ _ Hf' ltac:(now apply ok_extend) HB)). simpl in IH, HC.
  pose proof (maps_closed _ _ _ Hf). pose proof (maps_closed _ _ _ Hf').
  rewrite (subst_unused _ _ _ _ HC), !subst_opened in IH by auto using scoped_half_opened.
  now rewrite subst_tm_fresh in IH.
Qed.

(** Applies each induction hypothesis to [Hf], or to its extension under a binder. *)
Ltac specialize_to Hf :=
  repeat match goal with
  | IH : substitutes (extend ?Γ ?A) _ _ _ |- _ =>
    specialize (IH _ _ (maps_binder _ Γ _ A Hf ltac:(assumption) ltac:(now split)));
    rewrite ?subst_opened in IH by assumption
  | IH : substitutes _ _ _ _ |- _ => specialize (IH _ _ Hf)
  end.

Lemma sub_subst m Γ e1 e2 A : derives m Γ e1 e2 A -> substitutes Γ e1 e2 A.
Proof.
  induction 1; intros f Δ Hf; pose proof Hf as [HΔ Hvalues Hscoped Htyped];
    pose proof (maps_closed _ _ _ Hf) as Hclosed;
    regularity; specialize_to Hf; simpl in *; try rewrite (subst_open f _ _ Hclosed) in *.
  1-6: now constructor.
  - eauto using prefix_ctx_refl.
  - now apply D_Top.
  - now apply D_TopRefl.
  - apply D_Abs; eauto using within_subst_tm.
  - eapply D_App; eassumption.
  - eapply D_AppV; eauto using value_subst.
  - apply D_Prod; eauto using within_subst_tm.
  - eapply D_CastUp; eauto using reduces_subst.
  - eapply D_CastDn; eauto using reduces_subst.
  - apply D_Sigma; eauto using within_subst_tm.
  - apply D_Pair; eauto using within_subst_tm, value_subst.
  - eapply D_Fst; eassumption.
  - apply D_Snd; auto using value_subst.
  - apply D_Open with (subst_tm f B); eauto 2 using within_subst_tm, value_subst.
    now apply (under_two_binders f Γ).
  - erewrite (yields_subst op T) by assumption. now apply D_Op.
  - now apply D_If.
  - unfold substitutes in *.
    apply D_RecordType; eauto using signature_subst, includes_subst; intros; unsubstitute; eauto.
  - unfold substitutes in *.
    apply D_Record; eauto using mirrors_subst, sorted_subst, within_subst_fields. intros; unsubstitute; eauto.
  - eapply D_Select; [eassumption | now apply (holds_subst f (declares l A))].
  - eapply D_Sub; eassumption.
Qed.

Lemma sub_weaken Γ Δ e1 e2 A : sub Γ e1 e2 A -> prefix_ctx Γ Δ -> ok Δ -> sub Δ e1 e2 A.
Proof.
  intros H%sub_subst ? ?. specialize (H var Δ ltac:(now apply maps_prefix)). now rewrite !subst_tm_identity in H.
Qed.

(** Puts [u], which lives in an extension of [Γ], for the last variable. *)
Lemma sub_replace Γ Δ u A e1 e2 B :
  sub (extend Γ A) (opened Γ e1) (opened Γ e2) (opened Γ B) ->
  scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
  ok Γ -> scoped_tm Γ A -> prefix_ctx Γ Δ -> value u -> sub Δ u u A ->
  sub Δ (open_tm 0 u e1) (open_tm 0 u e2) (open_tm 0 u B).
Proof.
  intros H%sub_subst. intros. specialize (H (update var (length_ctx Γ) u) Δ).
  rewrite !subst_opened, !subst_tm_identity in H by auto with scope.
  apply H, (maps_update var Γ Γ); rewrite ?subst_tm_identity;
    eauto using maps_prefix, prefix_ctx_refl, sub_ok, sub_weaken.
Qed.

(** Yang 2019, Lemma 6.3.4, for the last variable. *)
Lemma instantiate Γ v A e1 e2 B :
  sub (extend Γ A) (opened Γ e1) (opened Γ e2) (opened Γ B) -> sub Γ v v A -> value v ->
  scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
  sub Γ (open_tm 0 v e1) (open_tm 0 v e2) (open_tm 0 v B).
Proof. intros H. intros. apply (sub_replace Γ Γ v A _ _ _ H); trivial using prefix_ctx_refl; scope. Qed.

(** Lemma 6.3.3, for the last variable. *)
Lemma narrowing Γ A A' e1 e2 B :
  sub Γ A' A star -> scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
  sub (extend Γ A) (opened Γ e1) (opened Γ e2) (opened Γ B) ->
  sub (extend Γ A') (opened Γ e1) (opened Γ e2) (opened Γ B).
Proof.
  intros HA ? ? ? H. assert (ok (extend Γ A')) by (apply ok_extend; scope).
  assert (prefix_ctx Γ (extend Γ A')) by repeat constructor.
  apply (sub_replace Γ _ _ A _ _ _ H); trivial using V_Var; [scope | scope |].
  apply D_Sub with A'; eauto using D_Var, lookup_ctx_last, sub_weaken.
Qed.
