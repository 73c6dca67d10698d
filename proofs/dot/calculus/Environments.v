(* Between two items of a file, each variable stands for a location of its type. *)

Require Import Rules Statements Scope Maps Weakening Values Reduction Progress.

Definition satisfies ρ f Γ := closed_store 0 ρ /\ maps (typed ρ) ρ f Γ empty.

Lemma satisfies_empty : satisfies no_store var empty.
Proof. split; [|apply maps_weaken]; constructor. Qed.

Lemma instance_typed ρ f Γ t T :
  satisfies ρ f Γ -> types no_store Γ t T -> types ρ empty (subst_tm f t) (subst_ty f T).
Proof.
  intros [Closed Maps] Typing. apply types_of_core.
  apply (proj1 (typing_substitution ρ Closed) _ _ _ _ Typing); trivial.
  clear. induction ρ; constructor; assumption.
Qed.

Lemma satisfies_after ρ f Γ t T ρ' t' : satisfies ρ f Γ -> types no_store Γ t T ->
  reduces_many ρ (subst_tm f t) ρ' t' -> satisfies ρ' f Γ.
Proof.
  intros Satisfies Typing Steps.
  pose proof (steps_keep_type _ _ _ _ _ Steps (instance_typed _ _ _ _ _ Satisfies Typing)).
  assert (Closed : closed_store 0 ρ') by regular. split; trivial.
  apply reduces_many_grows in Steps. apply (maps_mono _ _ _ _ _ _ _ (proj2 Satisfies) Steps).
  intros y U Typed%types_of_core. apply (types_weaken ρ ρ' empty empty); [exact Steps | constructor | scope | exact Typed].
Qed.

Lemma satisfies_define ρ f Γ t T ρ' y : satisfies ρ f Γ -> types no_store Γ t T ->
  reduces_many ρ (subst_tm f t) ρ' (ref (loc y)) -> satisfies ρ' (update f (length_ctx Γ) (loc y)) (extend Γ T).
Proof.
  intros Satisfies Typing Steps. destruct (satisfies_after _ _ _ _ _ _ _ Satisfies Typing Steps).
  pose proof (types_core _ _ _ _ (steps_keep_type _ _ _ _ _ Steps (instance_typed _ _ _ _ _ Satisfies Typing))).
  split; trivial. apply maps_location; trivial; [eapply typed_stored; eassumption|].
  now rewrite subst_ty_older by regular.
Qed.

Lemma locations_aligned ρ f Γ :
  (forall x U, lookup_ctx Γ x = Some U -> types ρ empty (ref (f x)) (subst_ty f U)) ->
  aligned (typed ρ) f Γ empty.
Proof.
  induction Γ as [Γ IH U|]; intros Typed; [|constructor].
  pose proof (types_core _ _ _ _ (Typed _ _ (lookup_ctx_last _ _))) as Last.
  destruct (path_is_value _ _ _ Last) as [y Location]. rewrite Location in Last.
  apply aligned_location with y; auto using lookup_ctx_older.
Qed.

Lemma instance_safe : Open_terms_are_safe.
Proof.
  intros Γ t T ρ f Typing Closed Typed.
  (* A map has to be well behaved outside Γ too. *)
  set (g x := if lookup_ctx Γ x then f x else var x).
  assert (Agree : forall x, 0 <= x < length_ctx Γ -> f x = g x).
  { intros x [U Entry]%lookup_ctx_defined. unfold g. now rewrite Entry. }
  assert (Image : forall x, closed_path 0 (g x) /\ scoped_path_in_store ρ (g x)).
  { intros x. unfold g. destruct (lookup_ctx Γ x) eqn:Entry; [|easy].
    destruct (types_regular _ _ _ _ (Typed _ _ Entry)) as (_ & _ & ? & ? & _). easy. }
  destruct (types_regular _ _ _ _ Typing) as (_ & (_ & _ & ScopedType) & _ & _ & ScopedTerm).
  rewrite (subst_var_in_tm_ext _ _ f g ScopedTerm Agree), (subst_var_in_ty_ext _ _ f g ScopedType Agree).
  apply typed_safe, instance_typed with Γ; trivial. repeat split; trivial; try apply Image.
  exists empty. split; [|constructor]. apply (aligned_agree (typed ρ) f); auto using locations_aligned.
Qed.
