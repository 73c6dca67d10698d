(* The rules that replace variables compute a substitution. *)

Require Import Rules Statements Scope Maps.

Lemma value_of_closed σ : closed_env 0 σ -> forall x, closed_path 0 (value_of σ x).
Proof. induction σ; simpl; trivial. intros []. apply update_all; auto. Qed.

Lemma value_of_cut σ n σ' p : cut_env σ n = Some (assign σ' p) -> value_of σ (length_env σ') = p.
Proof.
  intros (? & ? & [= <- <-] & -> & _ & Entry)%cut_env_spec.
  induction σ; simpl in *; [|discriminate]. unfold update. compare_levels; [congruence | auto].
Qed.

Lemma term_instance_keeps σ t t' : term_instance σ t t' ->
  closed_env 0 σ /\ subst_tm (value_of σ) t' = subst_tm (value_of σ) t.
Proof.
  induction 1 as [|? ? ? ? ? ? ? _ [Closed <-] Value%value_of_cut ->]; split; trivial.
  rewrite !subst_var_in_tm_open_tm by (auto using value_of_closed with arithmetic).
  simpl. now rewrite Value.
Qed.

Lemma type_instance_keeps σ T T' : type_instance σ T T' ->
  closed_env 0 σ /\ subst_ty (value_of σ) T' = subst_ty (value_of σ) T.
Proof.
  induction 1 as [|? ? ? ? ? ? ? _ [Closed <-] Value%value_of_cut ->]; split; trivial.
  rewrite !subst_var_in_ty_open_ty by (auto using value_of_closed with arithmetic).
  simpl. now rewrite Value.
Qed.

(* Only a term without variables evaluates. *)
Lemma evaluates_instance σ t t' ρ ρ' y c : term_instance σ t t' -> evaluates ρ t' ρ' y c ->
  evaluates ρ (subst_tm (value_of σ) t) ρ' y c.
Proof.
  intros [_ <-]%term_instance_keeps Evaluates. rewrite subst_tm_unused; now destruct Evaluates.
Qed.

(* Only a type without variables is a precise supertype. *)
Lemma precise_instance σ T T' ρ S : type_instance σ T T' -> precise_subtype ρ S T' ->
  T' = subst_ty (value_of σ) T.
Proof.
  intros [_ <-]%type_instance_keeps Precise. symmetry. apply subst_ty_unused.
  destruct Precise; regular.
Qed.

(** * Every variable that has a value can be replaced *)

Section Replacing.
  Variable σ : env.
  Hypothesis Closed : closed_env 0 σ.
  Hypothesis Values : forall x, 0 <= x < length_env σ -> scoped_path_in_ctx empty (value_of σ x).

  Lemma last_is_location σ0 p : prefix_env (assign σ0 p) σ ->
    exists y, cut_env σ (length_env σ0) = Some (assign σ0 (loc y)).
  Proof.
    intros Prefix.
    assert (Cut : cut_env σ (length_env σ0) = Some (assign σ0 p)).
    { rewrite (prefix_env_cut_eq _ _ _ Prefix) by levels. simpl. now rewrite Z.eqb_refl. }
    pose proof (value_of_closed _ Closed (length_env σ0)) as NotBound.
    pose proof (Values (length_env σ0) ltac:(levels)) as NoVariable.
    rewrite (value_of_cut _ _ _ _ Cut) in *. destruct p; simpl in *; [lia | lia | eauto].
  Qed.

  Lemma replace_in_term t σ0 : prefix_env σ0 σ ->
    forall u, term_instance σ t u -> closed_tm 0 u -> scoped_tm_in_env σ0 u ->
    term_instance σ t (subst_tm (value_of σ) t).
  Proof.
    induction σ0 as [σ0 IH p|]; intros Prefix u Instance ? ?.
    - destruct (last_is_location _ _ Prefix) as [y Cut].
      rewrite <- (open_close_var_in_tm u 0 (length_env σ0)) in Instance by assumption.
      assert (scoped_tm_in_env σ0 (close_var_in_tm 0 (length_env σ0) u)) by now apply within_close_var_in_tm.
      eapply (IH (prefix_env_shorter _ _ _ Prefix)); [eapply I_TermVar; eauto | | now apply within_open_tm].
      apply closed_open_tm; [apply closed_close_var_in_tm|..]; easy.
    - destruct (term_instance_keeps _ _ _ Instance) as [_ <-]. now rewrite subst_tm_unused.
  Qed.

  Lemma replace_in_type T σ0 : prefix_env σ0 σ ->
    forall U, type_instance σ T U -> closed_ty 0 U -> scoped_ty_in_env σ0 U ->
    type_instance σ T (subst_ty (value_of σ) T).
  Proof.
    induction σ0 as [σ0 IH p|]; intros Prefix U Instance ? ?.
    - destruct (last_is_location _ _ Prefix) as [y Cut].
      rewrite <- (open_close_var_in_ty U 0 (length_env σ0)) in Instance by assumption.
      assert (scoped_ty_in_env σ0 (close_var_in_ty 0 (length_env σ0) U)) by now apply within_close_var_in_ty.
      eapply (IH (prefix_env_shorter _ _ _ Prefix)); [eapply I_TypeVar; eauto | | now apply within_open_ty].
      apply closed_open_ty; [apply closed_close_var_in_ty|..]; easy.
    - destruct (type_instance_keeps _ _ _ Instance) as [_ <-]. now rewrite subst_ty_unused.
  Qed.
End Replacing.
