(** The parallel reduction of Figure 4.5 has no diamond property, since it leaves the parts of a redex
    alone. This one reduces them too. *)

Require Export Casts.

(* A step between erased terms that have the first n variables. *)
Inductive step (n : Z) : tm -> tm -> Prop :=
| S_Var x : 0 <= x < n -> step n (var x) (var x)
| S_Sort s : step n (sort s) (sort s)
| S_Int : step n Int Int
| S_Bool : step n Bool Bool
| S_Number a : step n (number a) (number a)
| S_True : step n true_ true_
| S_False : step n false_ false_
| S_App f f' a a' : step n f f' -> step n a a' -> step n (app f a) (app f' a')
| S_Abs R R' r r' : step n R R' -> body_step n r r' -> step n (lam R r) (lam R' r')
| S_Prod R R' r r' : step n R R' -> body_step n r r' -> step n (pi R r) (pi R' r')
| S_Mu R R' r r' : step n R R' -> body_step n r r' -> step n (mu R r) (mu R' r')
| S_Op op a a' b b' : step n a a' -> step n b b' -> step n (binary op a b) (binary op a' b')
| S_If c c' a a' b b' : step n c c' -> step n a a' -> step n b b' -> step n (if_ c a b) (if_ c' a' b')
| S_Beta R R' r r' a a' :
    step n (lam R r) (lam R' r') -> step n a a' -> step n (app (lam R r) a) (open_tm 0 a' r')
| S_Unfold R R' r r' : step n R R' -> body_step n r r' -> step n (mu R r) (open_tm 0 (mu R' r') r')
| S_Compute op a b v : computes op a b v -> step n (binary op (number a) (number b)) v
| S_IfTrue a a' b b' : step n a a' -> step n b b' -> step n (if_ true_ a b) a'
| S_IfFalse a a' b b' : step n a a' -> step n b b' -> step n (if_ false_ a b) b'
with body_step (n : Z) : tm -> tm -> Prop :=
| S_Body r r' :
    step (n + 1) (open_tm 0 (var n) r) (open_tm 0 (var n) r') ->
    0 <= n -> within n r -> within n r' -> body_step n r r'.

Scheme step_mut := Minimality for step Sort Prop
with body_step_mut := Minimality for body_step Sort Prop.
Combined Scheme step_mutind from step_mut, body_step_mut.

(** * Both sides of a step are closed, in scope and without casts *)

Definition plain (k n : Z) (r : tm) : Prop := closed_tm k r /\ within n r /\ erase r = r.

Lemma erased_body n r : erase (open_tm 0 (var n) r) = open_tm 0 (var n) r -> within n r -> erase r = r.
Proof. rewrite erase_open. eauto using open_injective with terms. Qed.

Lemma computes_erased op a b v : computes op a b v -> erase v = v.
Proof. now destruct 1. Qed.

Lemma steps_plain n :
  (forall r r', step n r r' -> plain 0 n r /\ plain 0 n r') /\
  (forall r r', body_step n r r' -> plain 1 n r /\ plain 1 n r').
Proof.
  revert n. apply (step_mutind (fun n r r' => plain 0 n r /\ plain 0 n r')
                               (fun n r r' => plain 1 n r /\ plain 1 n r')).
  all: unfold plain; intros; by_parts; rewrite ?erase_open; simpl; try congruence.
  all: eauto using erased_body, computes_erased.
Qed.

Lemma step_plain n r r' : step n r r' -> plain 0 n r /\ plain 0 n r'.
Proof. apply steps_plain. Qed.

Lemma step_reflexive e n : 0 <= n -> closed_tm 0 e -> within n e -> step n (erase e) (erase e).
Proof.
  revert e n. apply (scoped_induction (fun n e => step n (erase e) (erase e))).
  intros n e ? ? ? Part Body. setoid_rewrite erase_open in Body.
  destruct e; simpl in *; split_hypotheses; try lia; try (apply Part; (assumption || lia)).
  all: constructor; try apply S_Body.
  all: solve [auto with terms | (apply Part + apply Body); (assumption || lia)].
Qed.

(** * Substitution *)

(* As for typing, this speaks of every larger scope, so that going under a binder needs no weakening. *)
Definition steps_to (m : Z) (f g : Z -> tm) : Prop := forall x k, m <= k -> step k (f x) (g x).

Lemma steps_to_into m f g : steps_to m f g -> into m f /\ into m g.
Proof.
  intro Steps. split; intro x; destruct (step_plain _ _ _ (Steps x m (Z.le_refl m))) as [(? & ? & _) (? & ? & _)]; auto.
Qed.

Lemma steps_to_update m m' f g x u u' :
  steps_to m f g -> m <= m' -> (forall k, m' <= k -> step k u u') -> steps_to m' (update f x u) (update g x u').
Proof. intros Steps ? ? y k ?. unfold update. destruct (y =? x); [auto | apply Steps; lia]. Qed.

Lemma steps_to_keep n m : n <= m -> steps_to m (keep n) (keep n).
Proof. intros ? x k ?. destruct (keep_cases n x) as [[? ->] | [_ ->]]; constructor. lia. Qed.

Lemma step_subst n r r' :
  step n r r' -> forall m f g, 0 <= m -> steps_to m f g -> step m (subst_tm f r) (subst_tm g r').
Proof.
  revert n r r'.
  apply (step_mut (fun _ r r' => forall m f g, 0 <= m -> steps_to m f g -> step m (subst_tm f r) (subst_tm g r'))
           (fun _ r r' => forall m f g, 0 <= m -> steps_to m f g -> body_step m (subst_tm f r) (subst_tm g r')));
    intros; simpl in *.
  all: match goal with Steps : steps_to _ _ _ |- _ => destruct (steps_to_into _ _ _ Steps) as [From To] end.
  all: rewrite ?(subst_open _ _ _ _ To); try erewrite (computes_subst _ _ _ v) by eassumption; simpl.
  all: try solve [auto using Z.le_refl | econstructor; eauto 2].
  constructor; auto with terms.
  rewrite <- (subst_fresh _ _ n _ _ From), <- (subst_fresh _ _ n _ _ To) by assumption.
  match goal with IH : forall m f g, _ |- _ => apply IH; [lia |] end.
  apply (steps_to_update m); [assumption | lia | constructor; lia].
Qed.

Lemma step_weaken n m r r' : step n r r' -> 0 <= n <= m -> step m r r'.
Proof.
  intros Step ?. destruct (step_plain _ _ _ Step) as [(_ & From & _) (_ & To & _)].
  rewrite <- (subst_keep _ _ From), <- (subst_keep _ _ To).
  apply (step_subst _ _ _ Step); [| apply steps_to_keep]; lia.
Qed.

Lemma step_open n r r' u u' : body_step n r r' -> step n u u' -> step n (open_tm 0 u r) (open_tm 0 u' r').
Proof.
  destruct 1 as [r r' Body Positive From To]. intro Argument. pose proof (keep_into n n (Z.le_refl n)) as Keep.
  rewrite <- (subst_keep _ _ From), <- (subst_keep _ _ To), <- !(subst_fresh _ _ n _ _ Keep) by assumption.
  apply (step_subst _ _ _ Body _ _ _ Positive), (steps_to_update n); auto using steps_to_keep, Z.le_refl.
  intros. now apply (step_weaken n).
Qed.
