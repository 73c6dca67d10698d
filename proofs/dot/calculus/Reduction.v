(* Reduction is deterministic from any store, and its congruences for many steps are admissible. *)

Require Import Rules Statements Scope Store.

Lemma reduces_grows ρ t ρ' t' : reduces ρ t ρ' t' -> prefix_store ρ ρ'.
Proof. induction 1; trivial; repeat constructor. Qed.

Lemma reduces_closed ρ t ρ' t' : reduces ρ t ρ' t' -> closed_store 0 ρ'.
Proof.
  induction 1 as [| | | |? ? ? ? []| | | | | |]; trivial; scope.
Qed.

Lemma reduces_many_grows ρ t ρ' t' : reduces_many ρ t ρ' t' -> prefix_store ρ ρ'.
Proof. induction 1; eauto using prefix_store_refl, prefix_store_trans, reduces_grows. Qed.

(** * Many steps *)

(* A frame F passes on the steps of its hole, in ρ0 and in every longer store. *)
Lemma reduces_many_in_frame (F : tm -> tm) ρ0 :
  (forall t, closed_tm 0 t -> closed_tm 0 (F t)) ->
  (forall ρ t ρ' t', prefix_store ρ0 ρ -> reduces ρ t ρ' t' -> reduces ρ (F t) ρ' (F t')) ->
  forall ρ t ρ' t', Core.reduces_many ρ t ρ' t' -> prefix_store ρ0 ρ -> Core.reduces_many ρ (F t) ρ' (F t').
Proof.
  intros Closed Step. induction 1 as [| |? ? ? ? ? ? First%reduces_many_of_core%reduces_many_grows]; intros.
  - auto using Core.M_Refl.
  - auto using Core.M_One.
  - eapply Core.M_Trans; eauto using prefix_store_trans.
Qed.

Lemma reduces_many_core ρ t ρ' t' : reduces_many ρ t ρ' t' -> Core.reduces_many ρ t ρ' t'.
Proof.
  induction 1;
    [ now apply Core.M_Refl | now apply Core.M_One | eapply Core.M_Trans; eassumption
    | apply (reduces_many_in_frame (fun hole => call hole m t2) ρ)
    | apply (reduces_many_in_frame (call (ref (loc y)) m) ρ)
    | apply (reduces_many_in_frame (fun hole => binary op hole t2) ρ)
    | apply (reduces_many_in_frame (binary op (ref (loc y))) ρ)
    | apply (reduces_many_in_frame (fun hole => if_ hole t1 t2) ρ) ].
  all: trivial using prefix_store_refl; intros; try scope.
  - apply R_Receiver; scope.
  - eapply R_Argument; eauto using prefix_store_lookup.
  - apply R_OpLeft; scope.
  - eapply R_OpRight; eauto using prefix_store_lookup.
  - apply R_If; scope.
Qed.

Lemma evaluates_core ρ t ρ' y c : evaluates ρ t ρ' y c -> Core.evaluates ρ t ρ' y c.
Proof. destruct 1. constructor; auto using reduces_many_core. Qed.

(** * Determinism *)

Lemma location_is_normal ρ p ρ' t' : ~ reduces ρ (ref p) ρ' t'.
Proof. inversion 1 as [| | | |? ? ? ? Literal| | | | | |]. inversion Literal. Qed.

(* Closes the cases in which a location steps or overflows, or a compound term is a literal. *)
Ltac impossible_step :=
  match goal with
  | H : reduces _ (ref _) _ _ |- _ => destruct (location_is_normal _ _ _ _ H)
  | H : overflows _ (ref _) |- _ => inversion H
  | H : literal _ _ |- _ => solve [inversion H]
  end.

Lemma computes_deterministic op m n c c' : computes op m n c -> computes op m n c' -> c = c'.
Proof. destruct 1; inversion 1; first [congruence | lia]. Qed.

Lemma reduces_deterministic ρ t ρ1 t1 : reduces ρ t ρ1 t1 ->
  forall ρ2 t2, reduces ρ t ρ2 t2 -> ρ1 = ρ2 /\ t1 = t2.
Proof.
  induction 1; intros ? ? Other; inversion Other; subst; try impossible_step; try (split; congruence).
  all: try match goal with IH : forall _ _, _ -> _ /\ _, Inner : reduces _ _ _ _ |- _ =>
    destruct (IH _ _ Inner); split; congruence
  end.
  - (* R-Call *)
    match goal with |- _ /\ open_tm _ _ ?t = open_tm _ _ ?t' =>
      now assert (method t = method t') as [= <-] by eauto using defines_unique, defines_intro
    end.
  - (* R-Op *) split; trivial. eapply computes_deterministic; [eassumption | congruence].
Qed.

Lemma overflow_is_normal ρ t : overflows ρ t -> forall ρ' t', ~ reduces ρ t ρ' t'.
Proof.
  unfold not. induction 1; intros ? ? Step; inversion Step; subst; try impossible_step; eauto.
  match goal with H : computes _ _ _ _ |- _ => destruct H end; simpl in *; congruence.
Qed.

(* The steps of a run, one by one, up to its value. *)
Inductive ends_in : store -> tm -> store -> Z -> Prop :=
| ends_here ρ y : ends_in ρ (ref (loc y)) ρ y
| ends_later ρ t ρ1 t1 ρ' y : reduces ρ t ρ1 t1 -> ends_in ρ1 t1 ρ' y -> ends_in ρ t ρ' y.

Lemma ends_in_deterministic ρ t ρ1 y1 : ends_in ρ t ρ1 y1 ->
  forall ρ2 y2, ends_in ρ t ρ2 y2 -> ρ1 = ρ2 /\ y1 = y2.
Proof.
  induction 1 as [|? ? ? ? ? ? Step _ IH]; inversion 1 as [|? ? ? ? ? ? Other]; subst; try impossible_step; auto.
  destruct (reduces_deterministic _ _ _ _ Step _ _ Other) as [<- <-]. auto.
Qed.

Lemma ends_in_earlier ρ t ρ1 t1 ρ' y :
  reduces_many ρ t ρ1 t1 -> ends_in ρ1 t1 ρ' y -> ends_in ρ t ρ' y.
Proof. intros Steps%reduces_many_core. induction Steps; eauto using ends_later. Qed.

Lemma evaluates_deterministic : Evaluation_is_deterministic.
Proof.
  intros ρ t ρ1 y1 c1 ρ2 y2 c2 First Second.
  inversion First as [? ? ? x1 ? Steps1]. inversion Second as [? ? ? x2 ? Steps2]. subst.
  assert (ρ1 = ρ2 /\ x1 = x2) as [<- <-].
  { apply (ends_in_deterministic ρ t);
      [apply (ends_in_earlier _ _ _ _ _ _ Steps1) | apply (ends_in_earlier _ _ _ _ _ _ Steps2)].
    all: constructor. }
  repeat split; congruence.
Qed.
