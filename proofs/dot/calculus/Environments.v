(* Between two items of a file, each variable stands for a location of its type. *)

Require Import Rules Statements Scope Maps Weakening Values Reduction Progress.

Definition satisfies ρ f Γ := closed_store 0 ρ /\ maps ρ (typed ρ) f Γ empty.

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
