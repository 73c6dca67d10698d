(** Unified subtyping, restated for the proof. Equivalence.v shows that it is the rule file's.

    It has no weakening rule, asks only that a context be in scope, and is not mutually recursive.
    One rule stands for both S-Prod and S-ProdF. *)
Require Import Rules Fields Scope Reduction Variant.

(** A [Direct] derivation does not end in subsumption. *)
Inductive ending := Direct | Any.

Inductive derives : ending -> ctx -> tm -> tm -> tm -> Prop :=
| D_Star m Γ : ok Γ -> derives m Γ star star star
| D_Int m Γ : ok Γ -> derives m Γ Int Int star
| D_Bool m Γ : ok Γ -> derives m Γ Bool Bool star
| D_Number m Γ n : ok Γ -> derives m Γ (number n) (number n) Int
| D_True m Γ : ok Γ -> derives m Γ true_ true_ Bool
| D_False m Γ : ok Γ -> derives m Γ false_ false_ Bool
| D_Var m Γ x b A : ok Γ -> lookup_ctx Γ x = Some (bounded b A) -> derives m Γ (var x) (var x) A
| D_Bound m Γ x b e A :
    lookup_ctx Γ x = Some (bounded b A) -> derives Any Γ b e A -> derives m Γ (var x) e A
| D_Top m Γ e A : derives Any Γ e e A -> derives m Γ e top A
| D_TopRefl m Γ A : derives Any Γ A A star -> derives m Γ top top A
| D_Abs m Γ b A e1 e2 B :
    derives Any Γ b b A -> derives Any Γ A A star ->
    derives Any (extend Γ (bounded b A)) (opened Γ e1) (opened Γ e2) (opened Γ B) ->
    derives Any (extend Γ (bounded b A)) (opened Γ B) (opened Γ B) star ->
    scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
    derives m Γ (lam (bounded b A) e1) (lam (bounded b A) e2) (pi (bounded b A) B)
| D_Prod m Γ b A B b' A' B' :
    derives Any Γ A' A star -> derives Any Γ b' b A ->
    derives Any (extend Γ (bounded b' A')) (opened Γ B) (opened Γ B') star ->
    derives Any Γ b b A -> derives Any Γ A A star ->
    derives Any Γ b' b' A' -> derives Any Γ A' A' star ->
    derives Any (extend Γ (bounded b A)) (opened Γ B) (opened Γ B) star ->
    scoped_tm Γ B -> scoped_tm Γ B' -> bounds_agree b b' ->
    derives m Γ (pi (bounded b A) B) (pi (bounded b' A') B') star
| D_App m Γ e1 e2 a b A B :
    derives Any Γ e1 e2 (pi (bounded b A) B) -> derives Any Γ a b A ->
    derives m Γ (app e1 a) (app e2 a) (open_tm 0 a B)
| D_CastUp m Γ e1 e2 A B :
    derives Any Γ B B star -> derives Any Γ e1 e2 A -> reduces B A ->
    derives m Γ (castup B e1) (castup B e2) B
| D_CastDn m Γ e1 e2 A B :
    derives Any Γ B B star -> derives Any Γ e1 e2 A -> reduces A B ->
    derives m Γ (castdn e1) (castdn e2) B
| D_Mu m Γ A e :
    derives Any Γ A A star -> derives Any (extend Γ (bounded top A)) (opened Γ e) (opened Γ e) A ->
    scoped_tm Γ e ->
    derives m Γ (mu A e) (mu A e) A
| D_Op m Γ op e1 e2 T :
    yields op T -> derives Any Γ e1 e1 Int -> derives Any Γ e2 e2 Int ->
    derives m Γ (binary op e1 e2) (binary op e1 e2) T
| D_If m Γ e e1 e2 T :
    derives Any Γ e e Bool -> derives Any Γ e1 e1 T -> derives Any Γ e2 e2 T ->
    derives m Γ (if_ e e1 e2) (if_ e e1 e2) T
| D_RecordType m Γ F G :
    ok Γ -> signature Γ F -> signature Γ G -> includes F G ->
    (forall l A, holds (declares l A) F -> derives Any Γ A A star) ->
    (forall l B, holds (declares l B) G -> derives Any Γ B B star) ->
    (forall l A B, holds (declares l A) F -> holds (declares l B) G -> derives Any Γ A B star) ->
    derives m Γ (record_type F) (record_type G) star
| D_Record m Γ E F :
    ok Γ -> mirrors E F -> sorted E -> sorted F -> scoped_fields Γ E -> scoped_fields Γ F ->
    (forall l e A, holds (defines l e) E -> holds (declares l A) F -> derives Any Γ e e A) ->
    derives m Γ (record E) (record E) (record_type F)
| D_Select m Γ e F l A :
    derives Any Γ e e (record_type F) -> holds (declares l A) F ->
    derives m Γ (select e l) (select e l) A
| D_Sub Γ e1 e2 A B : derives Any Γ e1 e2 A -> derives Any Γ A B star -> derives Any Γ e1 e2 B.

Notation sub := (derives Any).

Lemma agree_refl b : bounds_agree b b.
Proof. now red. Qed.

Lemma agree_trans a b c : bounds_agree a b -> bounds_agree b c -> bounds_agree a c.
Proof. unfold bounds_agree. congruence || trivial. Qed.

Lemma agree_subst f a b : bounds_agree a b -> bounds_agree (subst_tm f a) (subst_tm f b).
Proof. unfold bounds_agree. congruence || trivial. Qed.

Lemma sub_scope m Γ e1 e2 A : derives m Γ e1 e2 A -> ok Γ /\ regular Γ e1 /\ regular Γ e2 /\ regular Γ A.
Proof.
  induction 1; unfold signature in *; split_hypotheses;
    try match goal with
    | HΓ : ok _, H : lookup_ctx _ _ = _ |- _ => pose proof (HΓ _ _ H); apply lookup_ctx_bound in H
    | H : yields _ _ |- _ => apply (yields_regular _ _ (length_ctx Γ)) in H
    | H : holds _ _ |- _ => pose proof (holds_closed _ _ H); pose proof (holds_within _ _ (length_ctx Γ) H)
    end;
    simpl in *; split_hypotheses; repeat apply conj; auto with scope.
Qed.

(** Adds what the derivations at hand say about scope. *)
Ltac regularity :=
  repeat match goal with H : derives _ _ _ _ _ |- _ => learn (sub_scope _ _ _ _ _ H) end;
  simpl in *; split_hypotheses.

Ltac scope := regularity; repeat apply conj; solve [auto with scope].

Lemma sub_ok m Γ e1 e2 A : derives m Γ e1 e2 A -> ok Γ.
Proof. apply sub_scope. Qed.

Lemma sub_left m Γ e1 e2 A : derives m Γ e1 e2 A -> sub Γ e1 e1 A.
Proof.
  induction 1; try solve [assumption | econstructor; eauto using sub_ok, agree_refl].
  apply D_RecordType; auto using includes_refl.
  intros l A B HA HB. rewrite (declared_once F l B A); eauto. apply H0.
Qed.

(** Subsumption, any number of times. *)
Inductive widens (Γ : ctx) (A : tm) : tm -> Prop :=
| widens_refl : widens Γ A A
| widens_step B C : widens Γ A B -> sub Γ B C star -> widens Γ A C.

Lemma sub_widens Γ e1 e2 A B : widens Γ A B -> sub Γ e1 e2 A -> sub Γ e1 e2 B.
Proof. induction 1; eauto using D_Sub. Qed.

Lemma last_rule m Γ e1 e2 B : derives m Γ e1 e2 B -> exists A, derives Direct Γ e1 e2 A /\ widens Γ A B.
Proof.
  induction 1; try solve [eexists; split; [| apply widens_refl]; econstructor; eassumption].
  destruct IHderives1 as (? & ? & ?). eauto using widens_step.
Qed.

(** Finds the rule that comes before the last subsumptions of [H]. *)
Ltac last_rule_of H :=
  let W := fresh "Hwidens" in
  apply last_rule in H as (? & H & W); invert H.

Lemma above_top m Γ e A : derives m Γ top e A -> e = top.
Proof. intro H. now last_rule_of H. Qed.
