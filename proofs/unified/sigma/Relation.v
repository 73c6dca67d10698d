(** Unified subtyping, restated for the proof. Equivalence.v shows that it is the rule file's.

    It has no weakening rule, asks only that a context be in scope, and is not mutually recursive. *)
Require Import Rules Fields Scope Reduction.

(** A body under two binders, opened with the next two variables of [Γ]. *)
Notation opened_twice Γ e := (open_tm 0 (var (length_ctx Γ + 1)) (open_tm 1 (var (length_ctx Γ)) e)).

(** A [Direct] derivation does not end in subsumption. *)
Inductive ending := Direct | Any.

Inductive derives : ending -> ctx -> tm -> tm -> tm -> Prop :=
| D_Star m Γ : ok Γ -> derives m Γ star star star
| D_Int m Γ : ok Γ -> derives m Γ Int Int star
| D_Bool m Γ : ok Γ -> derives m Γ Bool Bool star
| D_Number m Γ n : ok Γ -> derives m Γ (number n) (number n) Int
| D_True m Γ : ok Γ -> derives m Γ true_ true_ Bool
| D_False m Γ : ok Γ -> derives m Γ false_ false_ Bool
| D_Var m Γ x A : ok Γ -> lookup_ctx Γ x = Some A -> derives m Γ (var x) (var x) A
| D_Top m Γ e : derives Any Γ e e star -> derives m Γ e top star
| D_TopRefl m Γ : ok Γ -> derives m Γ top top star
| D_Abs m Γ A e1 e2 B :
    derives Any Γ A A star ->
    derives Any (extend Γ A) (opened Γ e1) (opened Γ e2) (opened Γ B) ->
    derives Any (extend Γ A) (opened Γ B) (opened Γ B) star ->
    scoped_tm Γ e1 -> scoped_tm Γ e2 -> scoped_tm Γ B ->
    derives m Γ (lam A e1) (lam A e2) (pi A B)
| D_App m Γ e1 e2 a A B :
    derives Any Γ e1 e2 (pi A B) -> derives Any Γ a a A -> derives Any Γ B B star ->
    derives m Γ (app e1 a) (app e2 a) B
| D_AppV m Γ e1 e2 v A B :
    derives Any Γ e1 e2 (pi A B) -> derives Any Γ v v A -> value v ->
    derives m Γ (app e1 v) (app e2 v) (open_tm 0 v B)
| D_Prod m Γ A1 B1 A2 B2 :
    derives Any Γ A2 A1 star -> derives Any (extend Γ A2) (opened Γ B1) (opened Γ B2) star ->
    derives Any Γ A1 A1 star -> derives Any Γ A2 A2 star ->
    derives Any (extend Γ A1) (opened Γ B1) (opened Γ B1) star ->
    scoped_tm Γ B1 -> scoped_tm Γ B2 ->
    derives m Γ (pi A1 B1) (pi A2 B2) star
| D_CastUp m Γ e1 e2 A B :
    derives Any Γ B B star -> derives Any Γ e1 e2 A -> reduces B A ->
    derives m Γ (bare_castup e1) (bare_castup e2) B
| D_CastDn m Γ e1 e2 A B : derives Any Γ e1 e2 A -> reduces A B -> derives m Γ (castdn e1) (castdn e2) B
| D_Sigma m Γ A B1 B2 :
    derives Any Γ A A star -> derives Any (extend Γ A) (opened Γ B1) (opened Γ B2) star ->
    scoped_tm Γ B1 -> scoped_tm Γ B2 ->
    derives m Γ (sigma A B1) (sigma A B2) star
| D_Pair m Γ v e1 e2 A B :
    derives Any Γ v v A -> derives Any Γ e1 e2 (open_tm 0 v B) ->
    derives Any Γ A A star -> derives Any (extend Γ A) (opened Γ B) (opened Γ B) star ->
    value v -> scoped_tm Γ B ->
    derives m Γ (pair v e1 (sigma A B)) (pair v e2 (sigma A B)) (sigma A B)
| D_Fst m Γ e1 e2 A B : derives Any Γ e1 e2 (sigma A B) -> derives m Γ (first e1) (first e2) A
| D_Snd m Γ v A B :
    derives Any Γ v v (sigma A B) -> value v ->
    derives m Γ (second v) (second v) (app (lam A B) (first v))
| D_Open m Γ v e A B C :
    derives Any Γ v v (sigma A B) ->
    derives Any (extend (extend Γ A) (opened Γ B)) (opened_twice Γ e) (opened_twice Γ e) (opened Γ C) ->
    derives Any Γ A A star ->
    derives Any (extend Γ A) (opened Γ B) (opened Γ B) star ->
    derives Any (extend Γ A) (opened Γ C) (opened Γ C) star ->
    value v -> scoped_tm Γ e -> scoped_tm Γ B -> scoped_tm Γ C ->
    derives m Γ (open_pair v e) (open_pair v e) (app (lam A C) (first v))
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

Lemma reduces_within e e' n : reduces e e' -> within_tm Concrete n e -> within_tm Concrete n e'.
Proof.
  induction 1; simpl; try solve [intuition auto with scope].
  - now destruct H.
  - exact (holds_within _ _ n (among_holds _ _ l H eq_refl)).
Qed.

Lemma closed_bodies e x y : closed_tm 0 (open_tm 0 y (open_tm 1 x e)) -> closed_tm 2 e.
Proof. intros H%closed_body. now apply closed_open_tm_inv in H. Qed.

#[export] Hint Extern 1 (closed_tm 2 _) => eapply closed_bodies; eassumption : scope.

Lemma sub_scope m Γ e1 e2 A : derives m Γ e1 e2 A -> ok Γ /\ regular Γ e1 /\ regular Γ e2 /\ regular Γ A.
Proof.
  induction 1; unfold signature in *; split_hypotheses;
    try match goal with
    | HΓ : ok _, H : lookup_ctx _ _ = _ |- _ => pose proof (HΓ _ _ H); apply lookup_ctx_bound in H
    | H : yields _ _ |- _ => apply (yields_regular _ _ (length_ctx Γ)) in H
    | H : holds _ _ |- _ => pose proof (holds_closed _ _ H); pose proof (holds_within _ _ (length_ctx Γ) H)
    | H : reduces _ _ |- _ => pose proof (reduces_closed _ _ H); pose proof (reduces_within _ _ (length_ctx Γ) H)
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

(** Yang 2019, Lemma 6.3.1. *)
Lemma sub_sides m Γ e1 e2 A : derives m Γ e1 e2 A -> sub Γ e1 e1 A /\ sub Γ e2 e2 A.
Proof.
  induction 1; split_hypotheses; split; try solve [assumption | econstructor; eassumption].
  - eapply D_TopRefl, sub_ok; eassumption.
  - apply D_RecordType; auto using includes_refl.
    intros l A B HA HB. rewrite (declared_once F l B A); eauto. apply H0.
  - apply D_RecordType; auto using includes_refl.
    intros l A B HA HB. rewrite (declared_once G l B A); eauto. apply H1.
Qed.

Lemma sub_left m Γ e1 e2 A : derives m Γ e1 e2 A -> sub Γ e1 e1 A.
Proof. apply sub_sides. Qed.

Lemma sub_right m Γ e1 e2 A : derives m Γ e1 e2 A -> sub Γ e2 e2 A.
Proof. apply sub_sides. Qed.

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
