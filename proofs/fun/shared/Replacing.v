(** Substitutions that respect types. Weakening and the thesis's substitution lemmas are two cases of one
    lemma about them. This is what that lemma needs and gives, for any typing relation. *)

Require Export Reduction.

Definition fits (Γ : ctx) (e : tm) : Prop := closed_tm 0 e /\ scoped_tm Γ e.

Definition entries_fit (Γ : ctx) : Prop := forall x A, lookup_ctx Γ x = Some A -> fits Γ A.

Lemma entries_fit_extend Γ A : entries_fit Γ -> fits Γ A -> entries_fit (extend Γ A).
Proof.
  intros Older Last x B Found.
  assert (fits Γ B) as [] by (destruct (lookup_ctx_inv _ _ _ _ Found) as [[_ ->] | []]; eauto).
  split; simpl; auto using within_next.
Qed.

(* Proves a case of the induction which shows that contexts, terms and types fit. *)
Ltac fitting_case :=
  intros; subst; split_hypotheses;
  lazymatch goal with
  | |- entries_fit (empty _) => discriminate
  | |- entries_fit _ => now apply entries_fit_extend
  | Entries : entries_fit ?Γ, Found : lookup_ctx ?Γ _ = Some _ |- _ =>
    split; [assumption | split; [split; simpl; levels | exact (Entries _ _ Found)]]
  | _ => split; [assumption | unfold fits in *; by_parts; eauto using reduct_closed, reduct_within]
  end.

Record system : Type := {
  formed : ctx -> Prop;
  typed : ctx -> tm -> tm -> Prop;
  (* What may be put for a variable. *)
  allowed : tm -> Prop;
  allowed_var x : allowed (var x);
  allowed_Int : allowed Int;
  formed_extend Γ A s : typed Γ A (sort s) -> formed (extend Γ A);
  formed_fits Γ : formed Γ -> entries_fit Γ;
  typed_var Γ x A : formed Γ -> lookup_ctx Γ x = Some A -> typed Γ (var x) A;
  typed_formed Γ e A : typed Γ e A -> formed Γ;
  typed_fits Γ e A : typed Γ e A -> fits Γ e /\ fits Γ A;
}.

Section Replacing.
  Variable T : system.

  (* The last field speaks of every extension of Δ, so that going under a binder needs no weakening. *)
  Record replaces (Γ Δ : ctx) (f : Z -> tm) : Prop := {
    source_formed : formed T Γ;
    target_formed : formed T Δ;
    same_spec : spec_of Γ = spec_of Δ;
    into_target : into (length_ctx Δ) f;
    all_allowed x : allowed T (f x);
    respects x A Δ' :
      lookup_ctx Γ x = Some A -> prefix_ctx Δ Δ' -> formed T Δ' -> typed T Δ' (f x) (subst_tm f A);
  }.

  Lemma replaces_update Γ Δ Δ' f A u :
    replaces Γ Δ f -> formed T (extend Γ A) -> fits Γ A ->
    prefix_ctx Δ Δ' -> formed T Δ' -> allowed T u ->
    (forall Δ'', prefix_ctx Δ' Δ'' -> formed T Δ'' -> typed T Δ'' u (subst_tm f A)) ->
    replaces (extend Γ A) Δ' (update f (length_ctx Γ) u).
  Proof.
    intros [Source _ Spec Into Allowed Respects] Extended [_ Scoped] Prefix Target Allowed_u Typed_u.
    constructor; try assumption.
    - simpl. rewrite Spec. now apply prefix_spec.
    - destruct (typed_fits _ _ _ _ (Typed_u _ (prefix_ctx_refl _) Target)) as [[] _].
      apply into_update; try assumption.
      intro x. destruct (Into x). eauto using within_tm_mono, prefix_ctx_length.
    - now apply update_all.
    - intros x B Δ'' Found ? ?. destruct (lookup_ctx_inv _ _ _ _ Found) as [[-> ->] | [? Older]].
      + rewrite update_same, subst_older; auto.
      + rewrite update_other, subst_older; [eauto using prefix_ctx_trans | | lia].
        apply (formed_fits _ _ Source _ _ Older).
  Qed.

  Lemma replaces_under Γ Δ f A s :
    replaces Γ Δ f -> typed T Γ A (sort s) -> typed T Δ (subst_tm f A) (sort s) ->
    replaces (extend Γ A) (extend Δ (subst_tm f A)) (update f (length_ctx Γ) (var (length_ctx Δ))).
  Proof.
    intros Replaces Domain Domain'.
    apply (replaces_update _ _ _ _ _ _ Replaces); eauto using formed_extend, allowed_var, prefix_ctx.
    - apply (typed_fits _ _ _ _ Domain).
    - eauto using typed_var, prefix_ctx_lookup, lookup_ctx_last.
  Qed.

  Lemma replaces_keep Γ Δ : formed T Γ -> formed T Δ -> prefix_ctx Γ Δ -> replaces Γ Δ (keep (length_ctx Γ)).
  Proof.
    intros Source Target Prefix. constructor; auto using prefix_spec, keep_into, prefix_ctx_length.
    - intro x. destruct (keep_cases (length_ctx Γ) x) as [[_ ->] | [_ ->]]; auto using allowed_var, allowed_Int.
    - intros x A Δ' Found ? ?. rewrite subst_keep by apply (formed_fits _ _ Source _ _ Found).
      destruct (keep_cases (length_ctx Γ) x) as [[_ ->] | [? _]]; [| exfalso; levels].
      eauto using typed_var, prefix_ctx_lookup.
  Qed.

  Definition substitutive : Prop :=
    forall Γ e A, typed T Γ e A -> forall Δ f, replaces Γ Δ f -> typed T Δ (subst_tm f e) (subst_tm f A).

  Hypothesis substitution : substitutive.

  Lemma weakening Γ Δ e A : typed T Γ e A -> formed T Δ -> prefix_ctx Γ Δ -> typed T Δ e A.
  Proof.
    intros Typed Target Prefix. destruct (typed_fits _ _ _ _ Typed) as [[_ Term] [_ Type_]].
    rewrite <- (subst_keep _ _ Term), <- (subst_keep _ _ Type_).
    eauto using replaces_keep, typed_formed.
  Qed.

  (* Lemmas 4.1.3, 4.2.1 and 4.3.1 *)
  Lemma instantiation Γ A e B u :
    typed T (extend Γ A) (open_tm 0 (var (length_ctx Γ)) e) (open_tm 0 (var (length_ctx Γ)) B) ->
    scoped_tm Γ e -> scoped_tm Γ B -> typed T Γ u A -> allowed T u ->
    typed T Γ (open_tm 0 u e) (open_tm 0 u B).
  Proof.
    intros Body Term Type_ Argument Allowed.
    pose proof (typed_formed _ _ _ _ Argument) as Formed.
    destruct (typed_fits _ _ _ _ Argument) as [_ Domain].
    pose proof (replaces_keep _ _ Formed Formed (prefix_ctx_refl _)) as Keep.
    rewrite <- (subst_keep _ _ Term), <- (subst_keep _ _ Type_).
    rewrite <- (subst_fresh _ _ _ u _ (into_target _ _ _ Keep) Term).
    rewrite <- (subst_fresh _ _ _ u _ (into_target _ _ _ Keep) Type_).
    apply (substitution _ _ _ Body), (replaces_update _ _ _ _ _ _ Keep); eauto using typed_formed, prefix_ctx.
    rewrite subst_keep by apply Domain. eauto using weakening.
  Qed.

  (* The same, where the body's type does not mention the variable. *)
  Lemma plain_instantiation Γ A e B u :
    typed T (extend Γ A) (open_tm 0 (var (length_ctx Γ)) e) B ->
    scoped_tm Γ e -> fits Γ B -> typed T Γ u A -> allowed T u ->
    typed T Γ (open_tm 0 u e) B.
  Proof.
    intros Body ? [Closed ?] ? ?. rewrite <- (open_closed B u Closed).
    apply (instantiation _ A); try assumption. now rewrite (open_closed B).
  Qed.
End Replacing.

(* In a case of the proof of [substitutive T], applies each induction hypothesis: those about the same
   context to the substitution itself, and those under a binder to the substitution that keeps its variable. *)
Ltac substitute_premises T Replaces :=
  lazymatch type of Replaces with
  | replaces _ ?Γ ?Δ ?f =>
    pose proof (into_target _ _ _ _ Replaces) as Into;
    repeat match goal with
    | IH : forall Δ f, replaces _ Γ Δ f -> _ |- _ => specialize (IH _ _ Replaces); simpl in IH
    end;
    repeat match goal with
    | IH : forall Δ f, replaces _ (extend Γ ?A) Δ f -> _,
      Domain : _ Γ ?A (sort ?s), Domain' : _ Δ (subst_tm f ?A) (sort ?s) |- _ =>
      specialize (IH _ _ (replaces_under T _ _ _ _ _ Replaces Domain Domain'));
      rewrite ?(subst_fresh _ _ _ _ _ Into) in IH by assumption;
      rewrite ?(subst_older _ _ _ A) in IH by apply (typed_fits T _ _ _ Domain);
      simpl in IH
    end;
    pose proof (target_formed _ _ _ _ Replaces : _ Δ) as Target;
    pose proof (same_spec _ _ _ _ Replaces) as Spec;
    pose proof (all_allowed _ _ _ _ Replaces) as Allowed;
    simpl in Target, Allowed;
    simpl subst_tm;
    rewrite ?(subst_open _ _ _ _ Into);
    try match goal with
    | Yields : yields _ _ |- _ => rewrite (yields_subst _ _ f Yields)
    | Found : lookup_ctx Γ _ = Some _ |- _ => exact (respects _ _ _ _ Replaces _ _ _ Found (prefix_ctx_refl _) Target)
    end
  end.

#[export] Hint Extern 1 (prefix_ctx (empty _) _) => eapply same_root; eassumption : terms.
