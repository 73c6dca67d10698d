(** What each redex reduces to has the redex's type. *)
Require Import Rules Fields Scope Reduction Relation Substitution Transitivity.

Lemma beta Γ A1 A2 e1 e2 v A B :
  sub Γ (lam A1 e1) (lam A2 e2) (pi A B) -> sub Γ v v A -> value v ->
  sub Γ (open_tm 0 v e1) (open_tm 0 v e2) (open_tm 0 v B).
Proof.
  intros H Hv ?. last_rule_of H. apply widens_once in Hwidens as [[= -> ->] | Hpi].
  - eapply instantiate; eassumption.
  - last_rule_of Hpi. apply D_Sub with (open_tm 0 v B0).
    + apply (instantiate Γ v A2); trivial. now apply D_Sub with A.
    + now apply (instantiate Γ v A B0 B star).
Qed.

(** What is known of a pair [pair v e (sigma A B0)] that has the type [sigma A B]. *)
Record components (Γ : ctx) (v e A B0 B : tm) : Prop := {
  first_value : value v;
  first_typed : sub Γ v v A;
  second_typed : sub Γ e e (open_tm 0 v B0);
  domain_typed : sub Γ A A star;
  family_below : sub (extend Γ A) (opened Γ B0) (opened Γ B) star;
  families_scoped : scoped_tm Γ B0 /\ scoped_tm Γ B
}.

Lemma pair_inversion Γ v e A0 B0 p A B :
  sub Γ (pair v e (sigma A0 B0)) p (sigma A B) -> A0 = A /\ components Γ v e A B0 B.
Proof.
  intros H%sub_left. last_rule_of H.
  apply widens_once in Hwidens as [[= -> ->] | Hsigma]; [| last_rule_of Hsigma]; now repeat split.
Qed.

Lemma family_applied Γ A C a :
  sub Γ A A star -> sub (extend Γ A) (opened Γ C) (opened Γ C) star -> scoped_tm Γ C -> sub Γ a a A ->
  sub Γ (app (lam A C) a) (app (lam A C) a) star.
Proof.
  intros. apply D_App with A; [apply D_Abs | |]; simpl; trivial; eapply D_Star, sub_ok; eassumption.
Qed.

(** The two casts lead from [C] at the first component to [C] at the first projection. *)
Lemma two_casts Γ v e A B0 B C r :
  components Γ v e A B0 B -> sub (extend Γ A) (opened Γ C) (opened Γ C) star -> scoped_tm Γ C ->
  sub Γ r r (open_tm 0 v C) ->
  let cast := bare_castup (bare_castup r) in sub Γ cast cast (app (lam A C) (first (pair v e (sigma A B0)))).
Proof.
  intros [? ? ? ? HB%sub_left []] ? ? ?. apply D_CastUp with (app (lam A C) v).
  - apply family_applied; trivial. now eapply D_Fst, D_Pair.
  - apply D_CastUp with (open_tm 0 v C); [now apply family_applied | trivial | apply RP_Beta; scope].
  - apply RP_AppR; [apply RP_Proj1 | simpl]; scope.
Qed.

Lemma projection Γ v e A B0 B :
  components Γ v e A B0 B ->
  let cast := bare_castup (bare_castup e) in sub Γ cast cast (app (lam A B) (first (pair v e (sigma A B0)))).
Proof.
  intro H. pose proof H as [? ? ? ? HB []]. apply (two_casts _ _ _ _ _ _ _ _ H); eauto 2 using sub_right.
  apply D_Sub with (open_tm 0 v B0); trivial. now apply (instantiate Γ v A B0 B star).
Qed.

(** Applies a function whose body has the type [T], which is given with the variable in it. *)
Lemma abstraction_applied Γ A e T v :
  sub (extend Γ A) (opened Γ e) (opened Γ e) T -> sub (extend Γ A) T T star -> sub Γ A A star ->
  scoped_tm Γ e -> sub Γ v v A -> value v ->
  sub Γ (app (lam A e) v) (app (lam A e) v) (subst_tm (update var (length_ctx Γ) v) T).
Proof.
  intros He HT. intros. set (B := close_tm 0 (length_ctx Γ) T).
  assert (HB : opened Γ B = T) by (apply open_close_tm; scope).
  assert (scoped_tm Γ B) by (apply within_close_tm; scope).
  rewrite <- HB in He, HT |- *. rewrite subst_opened, subst_tm_identity by auto with scope.
  apply D_AppV with A; trivial. now apply D_Abs.
Qed.

Lemma opening Γ v e1 A B0 B C e :
  components Γ v e1 A B0 B ->
  sub (extend (extend Γ A) (opened Γ B)) (opened_twice Γ e) (opened_twice Γ e) (opened Γ C) ->
  sub (extend Γ A) (opened Γ C) (opened Γ C) star -> scoped_tm Γ e -> scoped_tm Γ C ->
  let body := app (app (lam A (lam B0 e)) v) e1 in sub Γ body body (open_tm 0 v C).
Proof.
  intros [? ? ? ? HB []] He HC ? ?. pose proof (sub_left _ _ _ _ _ HB) as HB0.
  assert (Hsame : opened (extend Γ A) (opened Γ C) = opened Γ C) by (apply open_unused; scope).
  assert (HC' : sub (extend (extend Γ A) (opened Γ B0)) (opened Γ C) (opened Γ C) star).
  { apply (sub_weaken _ _ _ _ _ HC); [repeat constructor | apply ok_extend; scope]. }
  apply D_App with (open_tm 0 v B0); [| trivial | now apply (instantiate Γ v A C C star)].
  replace (pi _ _) with (subst_tm (update var (length_ctx Γ) v) (pi (opened Γ B0) (opened Γ C)))
    by (simpl; now rewrite !subst_opened, !subst_tm_identity).
  apply abstraction_applied; [| | | split | ..]; trivial.
  - apply (D_Abs Any (extend Γ A)); rewrite ?Hsame; try apply scoped_half_opened; trivial; [| scope].
    rewrite <- Hsame. apply (narrowing _ _ _ _ _ _ HB); rewrite ?Hsame; try apply scoped_half_opened; trivial. scope.
  - apply D_Prod; rewrite ?Hsame; trivial; scope.
Qed.

(** The field of a record that its type promises. *)
Lemma field_typed Γ E F l A :
  sub Γ (record E) (record E) (record_type F) -> holds (declares l A) F ->
  sorted E /\ exists e, holds (defines l e) E /\ sub Γ e e A.
Proof.
  intros H HA. last_rule_of H. split; trivial. apply widens_once in Hwidens as [[= ->] | HF].
  - destruct (mirrors_declared E F l A) as [e ?]; eauto.
  - last_rule_of HF. match goal with H : includes _ _ |- _ => destruct (H l A HA) as [A0 ?] end.
    destruct (mirrors_declared E F0 l A0) as [e ?]; trivial.
    exists e. split; [| apply D_Sub with A0]; eauto 2.
Qed.

Lemma selection Γ E F l e A :
  sub Γ (record E) (record E) (record_type F) -> holds (declares l A) F -> among (defines l e) E -> sub Γ e e A.
Proof.
  intros H HA He. destruct (field_typed _ _ _ _ _ H HA) as (? & e' & ? & ?).
  rewrite (defined_once E l e e'); trivial. now apply among_holds with l.
Qed.
