(* Every judgment is kept by a map (Lemmas 11 and 14 to 16). The new derivation has no admissible rule.

   The types of locations are a parameter, so the same induction serves the bootstrap of section 6.6. *)

Require Import Rules Scope Store Maps.

(* What a location needs in order to stand for a variable in a selection. *)
Record value_typing ρ (V : Z -> ty -> Prop) : Prop := {
  value_widens : forall y S U, V y S -> Core.subtype ρ empty S U -> V y U;
  value_unpacks : forall y T, V y (rec T) -> V y (open_ty 0 (loc y) T);
  value_bounds : forall y L S U, V y (typ L S U) ->
    exists T, defines ρ y L (alias T) /\ Core.subtype ρ empty S T /\ Core.subtype ρ empty T U;
}.

(* Uses the induction hypothesis for a premise with one more variable. *)
Ltac under_binder IH Maps :=
  let Closed := fresh in
  lazymatch type of IH with context [maps _ _ _ (extend _ ?T)] =>
    assert (Closed : closed_ty 0 T) by regular;
    specialize (IH ltac:(assumption) _ _ (maps_variable _ _ _ _ _ T Maps Closed))
  end;
  pose proof (image_closed _ _ _ _ _ Maps);
  rewrite ?subst_var_in_ty_fresh, ?subst_var_in_tm_fresh, ?subst_var_in_defs_fresh in IH by easy;
  rewrite ?subst_ty_older in IH by regular.

Section Substitution.
  Variables (ρ : store) (V : Z -> ty -> Prop).
  Hypothesis store_closed : closed_store 0 ρ.
  Hypothesis values : value_typing ρ V.

  Definition path_has Δ p T :=
    match p with
    | loc y => Δ = empty /\ V y T
    | _ => Core.path_types ρ Δ p T
    end.

  (* Sel1 and Sel2 stay for a variable, and become SSel1 and SSel2 for a location. *)
  Lemma select Δx Δ p L S U : path_has Δx p (typ L S U) -> prefix_ctx Δx Δ -> closed_ctx 0 Δ ->
    (U = top -> Core.subtype ρ Δ S (sel p L)) /\ (S = bot -> Core.subtype ρ Δ (sel p L) U).
  Proof.
    intros Has Prefix Closed. destruct p as [i|x|y].
    - destruct (path_regular _ _ _ _ (path_types_of_core _ _ _ _ Has)) as (_ & _ & ? & [=] & _).
    - destruct (path_regular _ _ _ _ (path_types_of_core _ _ _ _ Has)) as (_ & _ & ? & [= <-] & Cut).
      split; intros ->; [eapply Core.Sel2 | eapply Core.Sel1]; eauto using cut_longer.
    - destruct Has as [_ (T & (ds & rest & ? & ?) & ? & ?)%(value_bounds _ _ values)].
      split; intros _; [eapply Core.SSel2 | eapply Core.SSel1]; eassumption.
  Qed.

  Lemma subtyping_maps :
    (forall ρ0 Γ S U, subtype ρ0 Γ S U -> prefix_store ρ0 ρ ->
       forall f Δ, maps V ρ f Γ Δ -> Core.subtype ρ Δ (subst_ty f S) (subst_ty f U)) /\
    (forall ρ0 Γ p T, path_types ρ0 Γ p T -> prefix_store ρ0 ρ ->
       forall f Δ, maps V ρ f Γ Δ -> aligned V f Γ Δ -> path_has Δ (subst_path f p) (subst_ty f T)).
  Proof.
    assert (Empty : maps V ρ var empty empty) by (apply maps_weaken; constructor).
    apply subtype_mutind; cbn [subst_ty].
    - intros. clear Empty. apply Core.Bot; trivial; image_scope.
    - intros. clear Empty. apply Core.Top; trivial; image_scope.
    - intros. clear Empty. apply Core.And11; auto; image_scope.
    - intros. clear Empty. apply Core.And12; auto; image_scope.
    - auto using Core.And2.
    - intros. clear Empty. apply Core.Or21; auto; image_scope.
    - intros. clear Empty. apply Core.Or22; auto; image_scope.
    - auto using Core.Or1.
    - auto using Core.Typ.
    - intros * ? ? ? IH -> ? ? ? f Δ Maps. under_binder IH Maps.
      eapply Core.Fun; [auto | exact IH | reflexivity | image_scope..].
    - intros. apply Core.SelX; trivial; image_scope.
    - intros * _ IH Cut%cut_prefix _ ? f Δ Maps.
      destruct (maps_prefix_aligned _ _ _ _ _ _ Maps Cut) as (Δx & ? & MapsX & Prefix).
      eapply select; [apply (IH ltac:(assumption) _ _ MapsX) | | apply Maps |]; trivial.
    - intros * _ IH Cut%cut_prefix _ ? f Δ Maps.
      destruct (maps_prefix_aligned _ _ _ _ _ _ Maps Cut) as (Δx & ? & MapsX & Prefix).
      eapply select; [apply (IH ltac:(assumption) _ _ MapsX) | | apply Maps |]; trivial.
    - intros * ? IH -> ? ? ? f Δ Maps. under_binder IH Maps.
      eapply Core.BindX; [exact IH | reflexivity | image_scope..].
    - intros * ? IH -> ? ? ? f Δ Maps. under_binder IH Maps.
      eapply Core.Bind1; [exact IH | reflexivity | image_scope..].
    - intros. eapply Core.Trans; eauto.
    - intros * ? ? ? IH _ Grows f Δ Maps. specialize (IH Grows _ _ Empty).
      rewrite !subst_var_in_ty_identity in IH. rewrite subst_ty_unused by regular.
      eapply Core.SSel2; eauto using prefix_store_lookup, target_closed.
    - intros * ? ? ? IH _ Grows f Δ Maps. specialize (IH Grows _ _ Empty).
      rewrite !subst_var_in_ty_identity in IH. rewrite subst_ty_unused by regular.
      eapply Core.SSel1; eauto using prefix_store_lookup, target_closed.
    - intros * _ IH ? ? _ _ ? f Δ Maps.
      apply IH; [eapply prefix_store_trans | eapply maps_prefix]; eassumption.
    - intros. apply Core.IntX; trivial; image_scope.
    - intros. apply Core.BoolX; trivial; image_scope.
    - intros * Entry (Γ' & T' & -> & <- & _ & Entry')%cut_ctx_spec ? Scoped _ ? ? f Δ Maps Aligned.
      replace T' with T in * by congruence. cbn [subst_path].
      destruct (aligned_last _ _ _ _ _ Aligned Scoped) as [(Δ' & -> & ->)|(y & -> & -> & ?)]; [|easy].
      eapply Core.Var_Path; [apply lookup_ctx_last | apply cut_last | trivial; image_scope..].
    - intros * _ IH Grows f Δ Maps Aligned. specialize (IH Grows _ _ Maps Aligned).
      rewrite subst_var_in_ty_open_ty by (apply Maps || lia).
      destruct (subst_path f x); try exact (Core.VarUnpack_Path _ _ _ _ IH).
      split; [|apply values]; apply IH.
    - intros * _ IH _ Widening Grows f Δ Maps Aligned.
      specialize (IH Grows _ _ Maps Aligned). specialize (Widening Grows _ _ Maps).
      destruct (subst_path f x); try exact (Core.Sub_Path _ _ _ _ _ IH Widening).
      destruct IH as [-> ?]. split; [reflexivity | eapply value_widens; eassumption].
  Qed.

  Definition subtype_maps := proj1 subtyping_maps.

  Hypothesis values_typed : forall y T Δ, V y T -> closed_ctx 0 Δ -> Core.types ρ Δ (ref (loc y)) T.

  Lemma typing_maps :
    (forall ρ0 Γ t T, types ρ0 Γ t T -> prefix_store ρ0 ρ ->
       forall f Δ, maps V ρ f Γ Δ -> Core.types ρ Δ (subst_tm f t) (subst_ty f T)) /\
    (forall ρ0 Γ l d T, member ρ0 Γ l d T -> prefix_store ρ0 ρ ->
       forall f Δ, maps V ρ f Γ Δ -> Core.member ρ Δ l (subst_def f d) (subst_ty f T)) /\
    (forall ρ0 Γ ds T, members ρ0 Γ ds T -> prefix_store ρ0 ρ ->
       forall f Δ, maps V ρ f Γ Δ -> Core.members ρ Δ (subst_defs f ds) (subst_ty f T)).
  Proof.
    apply types_mutind; cbn [subst_ty subst_tm subst_def subst_defs].
    - intros * Entry (Γ' & T' & -> & <- & Cut & Entry')%cut_ctx_spec ? Scoped _ _ ? f Δ Maps.
      replace T' with T in * by congruence. cbn [subst_path].
      destruct (maps_prefix_aligned _ _ _ _ _ _ Maps Cut) as (Δx & Aligned & MapsX & Prefix).
      apply target_closed in Maps.
      destruct (aligned_last _ _ _ _ _ Aligned Scoped) as [(Δ' & -> & ->)|(y & -> & -> & ?)]; [|auto].
      eapply Core.Var;
        [ exact (prefix_ctx_lookup _ _ _ _ Prefix (lookup_ctx_last _ _))
        | exact (cut_longer _ _ _ _ (cut_last _ _) Prefix)
        | trivial; image_scope.. ].
    - intros * _ IH ? Grows f Δ Maps. apply Core.VarPack; [|image_scope].
      rewrite <- subst_var_in_ty_open_ty by (apply Maps || lia). auto.
    - intros * _ IH Grows f Δ Maps.
      rewrite subst_var_in_ty_open_ty by (apply Maps || lia). apply Core.VarUnpack. auto.
    - intros. eapply Core.Sub; [auto | eapply subtype_maps; eassumption].
    - intros * _ ? _ ? Grows f Δ Maps.
      rewrite subst_var_in_ty_open_ty by (apply Maps || lia). eapply Core.TAppVar; auto.
    - intros. eapply Core.TApp; auto. image_scope.
    - intros * ? IH -> ? ? ? f Δ Maps. under_binder IH Maps.
      eapply Core.TNew; [exact IH | reflexivity | image_scope..].
    - intros * ? IH -> ? ? ? _ Grows f Δ Maps.
      assert (Closed : closed_ctx 0 (extend empty (open_ty 0 (var (length_ctx empty)) T))) by regular.
      specialize (IH Grows var _ (maps_weaken _ _ _ _ (prefix_ctx_refl _) Closed)).
      rewrite subst_var_in_ty_identity, subst_var_in_defs_identity in IH.
      rewrite subst_ty_unused by scope.
      eapply Core.TLoc; eauto using prefix_store_lookup, target_closed.
    - intros * _ IH ? ? _ _ ? f Δ Maps.
      apply IH; [eapply prefix_store_trans | eapply maps_prefix]; eassumption.
    - intros * Literal _ _ _ f Δ Maps.
      apply Core.T_Literal; [destruct Literal; constructor | trivial | apply Maps].
    - intros * ? Literal _ _ ? f Δ Maps.
      apply Core.T_Constant with c; eauto using prefix_store_lookup, target_closed.
      destruct Literal; constructor.
    - intros * Yields; intros. apply Core.T_Op; auto. destruct Yields; constructor.
    - auto using Core.T_If.
    - intros. eapply Core.DTyp, subtype_maps; eassumption.
    - intros * ? IH -> ? ? ? ? ? f Δ Maps. under_binder IH Maps.
      eapply Core.DFun; [exact IH | reflexivity | image_scope..].
    - intros. apply Core.DNone; trivial; image_scope.
    - auto using Core.DLast.
    - auto using Core.DMore.
    - intros * _ IH ? ? _ _ ? f Δ Maps.
      apply IH; [eapply prefix_store_trans | eapply maps_prefix]; eassumption.
  Qed.
End Substitution.
