(* Maps from one context to another. They cover weakening, renaming and substitution at once.

   A map replaces the first variables by locations, and the others by variables in the same order.
   So it takes the context that is cut off after x to the one that is cut off after the image of x, or to
   the empty one. That is what Sel1 and Sel2 need. *)

Require Import Rules Scope.

Section Maps.
  (* The types that a location may stand for. *)
  Variable V : Z -> ty -> Prop.

  (* The last variable of Δ is the image of the last one of Γ. Nothing is asked of an ill-scoped entry,
     since no rule can use it. *)
  Inductive aligned (f : Z -> path) : ctx -> ctx -> Prop :=
  | aligned_empty : aligned f empty empty
  | aligned_variable Γ T Δ0 Δ T' :
      aligned f Γ Δ0 -> prefix_ctx Δ0 Δ -> f (length_ctx Γ) = var (length_ctx Δ) ->
      (scoped_ty_in_ctx (extend Γ T) T -> T' = subst_ty f T) ->
      aligned f (extend Γ T) (extend Δ T')
  | aligned_location Γ T y :
      aligned f Γ empty -> f (length_ctx Γ) = loc y ->
      (scoped_ty_in_ctx (extend Γ T) T -> V y (subst_ty f T)) ->
      aligned f (extend Γ T) empty.

  Lemma aligned_scope f Γ Δ : aligned f Γ Δ ->
    forall x, 0 <= x < length_ctx Γ -> scoped_path_in_ctx Δ (f x).
  Proof.
    induction 1 as [|Γ T Δ0 Δ T' _ IH Prefix Last _|Γ T y _ IH Last _]; simpl; intros x Bound; [lia|..].
    all: destruct (Z.eq_dec x (length_ctx Γ)) as [->|]; [rewrite Last; scope|].
    all: eapply within_path_mono; [apply IH|]; levels.
  Qed.

  Lemma aligned_agree f g Γ Δ : aligned f Γ Δ ->
    (forall x, 0 <= x < length_ctx Γ -> f x = g x) -> aligned g Γ Δ.
  Proof.
    induction 1 as [|Γ T Δ0 Δ T' _ IH Prefix Last Entry|Γ T y _ IH Last Entry]; simpl; intros Agree.
    - constructor.
    - apply aligned_variable with Δ0; auto with arithmetic.
      + rewrite <- Agree by levels. exact Last.
      + intros Scoped. rewrite <- (subst_var_in_ty_ext T _ f g Scoped); auto.
    - apply aligned_location with y; auto with arithmetic.
      + rewrite <- Agree by levels. exact Last.
      + intros Scoped. rewrite <- (subst_var_in_ty_ext T _ f g Scoped); auto.
  Qed.

  Lemma aligned_update f Γ Δ p : aligned f Γ Δ -> aligned (update f (length_ctx Γ) p) Γ Δ.
  Proof. intros Aligned. apply (aligned_agree f); trivial. intros. now rewrite update_other by lia. Qed.

  Lemma aligned_prefix f Γ0 Γ : prefix_ctx Γ0 Γ ->
    forall Δ, aligned f Γ Δ -> exists Δ0, aligned f Γ0 Δ0 /\ prefix_ctx Δ0 Δ.
  Proof.
    induction 1 as [|Γ T _ IH]; intros Δ Aligned; [eauto using prefix_ctx_refl|].
    inversion Aligned as [|? ? ? ? ? Earlier|? ? ? Earlier]; subst; [|auto].
    destruct (IH _ Earlier) as (Δ' & ? & ?). exists Δ'.
    split; [|constructor; eapply prefix_ctx_trans]; eassumption.
  Qed.

  (* What becomes of the last variable. *)
  Lemma aligned_last f Γ T Δ : aligned f (extend Γ T) Δ -> scoped_ty_in_ctx (extend Γ T) T ->
    (exists Δ', Δ = extend Δ' (subst_ty f T) /\ f (length_ctx Γ) = var (length_ctx Δ')) \/
    (exists y, Δ = empty /\ f (length_ctx Γ) = loc y /\ V y (subst_ty f T)).
  Proof.
    intros Aligned Scoped. inversion Aligned as [|? ? ? ? ? ? ? ? Entry|]; subst.
    - rewrite (Entry Scoped). eauto.
    - right. eauto.
  Qed.

  Variable ρ : store.

  Record maps f Γ Δ : Prop := {
    image_closed : forall x, closed_path 0 (f x);
    image_stored : forall x, scoped_path_in_store ρ (f x);
    target_closed : closed_ctx 0 Δ;
    target_aligned : exists Δ0, aligned f Γ Δ0 /\ prefix_ctx Δ0 Δ;
  }.

  Lemma maps_prefix_aligned f Γ0 Γ Δ : maps f Γ Δ -> prefix_ctx Γ0 Γ ->
    exists Δ0, aligned f Γ0 Δ0 /\ maps f Γ0 Δ0 /\ prefix_ctx Δ0 Δ.
  Proof.
    intros [? ? ? (Δ1 & Aligned & ?)] Prefix.
    destruct (aligned_prefix f _ _ Prefix _ Aligned) as (Δ0 & ? & ?). exists Δ0.
    assert (prefix_ctx Δ0 Δ) by (eapply prefix_ctx_trans; eassumption).
    repeat split; eauto using closed_prefix, prefix_ctx_refl.
  Qed.

  Lemma maps_prefix f Γ0 Γ Δ : maps f Γ Δ -> prefix_ctx Γ0 Γ -> maps f Γ0 Δ.
  Proof.
    intros Maps Prefix. destruct (maps_prefix_aligned _ _ _ _ Maps Prefix) as (Δ0 & ? & _ & ?).
    destruct Maps. constructor; eauto.
  Qed.

  Lemma maps_weaken Γ Δ : prefix_ctx Γ Δ -> closed_ctx 0 Δ -> maps var Γ Δ.
  Proof.
    intros Prefix Closed. constructor; simpl; trivial. exists Γ. split; trivial. clear.
    induction Γ as [Γ IH T|]; [|constructor].
    apply aligned_variable with Γ; auto using prefix_ctx_refl, eq_sym, subst_var_in_ty_identity.
  Qed.

  Lemma maps_variable f Γ Δ T : maps f Γ Δ -> closed_ty 0 T ->
    let g := update f (length_ctx Γ) (var (length_ctx Δ)) in
    maps g (extend Γ T) (extend Δ (subst_ty g T)).
  Proof.
    intros [? ? ? (Δ0 & ? & ?)] Closed g.
    assert (forall x, closed_path 0 (g x)) by now apply update_all.
    constructor; trivial.
    - now apply update_all.
    - split; trivial. now apply closed_subst_var_in_ty.
    - eexists. split; [|constructor].
      apply aligned_variable with Δ0; trivial; [now apply aligned_update | apply update_same].
  Qed.

  Lemma maps_location f Γ T y : maps f Γ empty -> 0 <= y < length_store ρ ->
    let g := update f (length_ctx Γ) (loc y) in
    V y (subst_ty g T) -> maps g (extend Γ T) empty.
  Proof.
    intros [? ? ? (Δ0 & ? & Prefix)] Stored g Value. inversion Prefix; subst.
    constructor; trivial; try now apply update_all.
    exists empty. split; trivial.
    apply aligned_location with y; trivial; [now apply aligned_update | apply update_same].
  Qed.

  Lemma maps_scope f Γ Δ : maps f Γ Δ -> forall x, 0 <= x < length_ctx Γ -> scoped_path_in_ctx Δ (f x).
  Proof.
    intros [_ _ _ (Δ0 & Aligned & ?)] x Bound.
    apply (within_path_mono _ _ _ _ (aligned_scope _ _ _ Aligned x Bound)). levels.
  Qed.
End Maps.

Lemma maps_mono ρ ρ' (V V' : Z -> ty -> Prop) f Γ Δ :
  maps V ρ f Γ Δ -> prefix_store ρ ρ' -> (forall y T, V y T -> V' y T) -> maps V' ρ' f Γ Δ.
Proof.
  intros [? Stored ? (Δ0 & Aligned & Prefix)] Grows Implies. constructor; trivial.
  - intros x. apply (within_path_mono _ _ _ _ (Stored x)). levels.
  - exists Δ0. split; trivial. clear Prefix. induction Aligned; econstructor; eauto.
Qed.

(* Proves that the image of something is closed or scoped. *)
Ltac image_scope :=
  match goal with Maps : maps _ _ ?f _ _ |- _ =>
    first
    [ exact (target_closed _ _ _ _ _ Maps)
    | first [eapply closed_subst_var_in_ty | eapply closed_subst_var_in_path];
      [| exact (image_closed _ _ _ _ _ Maps) | lia]; scope
    | first [ eapply within_subst_var_in_ty | eapply within_subst_var_in_path
            | eapply within_subst_var_in_tm | eapply within_subst_var_in_defs ];
      [| exact (maps_scope _ _ _ _ _ Maps)]; scope
    | first [eapply within_subst_var_in_ty_any | eapply within_subst_var_in_path_any];
      [| exact (image_stored _ _ _ _ _ Maps)];
      first [scope | eapply within_path_mono; [eassumption | levels]] ]
  end.

Lemma subst_ty_older f n p T : within_ty Abstract n T -> subst_ty (update f n p) T = subst_ty f T.
Proof. intros Scoped. apply (subst_var_in_ty_ext _ _ _ _ Scoped). intros. apply update_other. lia. Qed.

Lemma subst_ty_unused f T : within_ty Abstract 0 T -> subst_ty f T = T.
Proof. intros Scoped. apply (subst_var_in_ty_id _ _ _ Scoped). lia. Qed.

Lemma subst_tm_unused f t : within_tm Abstract 0 t -> subst_tm f t = t.
Proof. intros Scoped. apply (subst_var_in_tm_id _ _ _ Scoped). lia. Qed.

Lemma subst_defs_unused f ds : within_defs Abstract 0 ds -> subst_defs f ds = ds.
Proof. intros Scoped. apply (subst_var_in_defs_id _ _ _ Scoped). lia. Qed.
