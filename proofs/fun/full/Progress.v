(** Progress for erased terms. *)

Require Import Erased.

(* The form of type that a value calls for. *)
Definition former_for (u : tm) : former :=
  match u with
  | lam _ _ => Functions
  | number _ => Integers
  | true_ | false_ => Booleans
  | _ => Sorts
  end.

Lemma value_generation Δ u R :
  erased_types Δ u R -> value u -> exists R', convertible R' R /\ former_of R' = Some (former_for u).
Proof.
  induction 1; intro Value; [invert Value; eexists; (split; [apply convertible_refl | reflexivity]) .. |].
  destruct (IHerased_types1 Value) as (R' & ? & ?). eauto using convertible_trans.
Qed.

Lemma canonical_forms Δ u R form : erased_types Δ u R -> value u -> former_of R = Some form -> former_for u = form.
Proof.
  intros Typed Value ?. destruct (value_generation _ _ _ Typed Value) as (R' & ? & ?). eauto using formers_agree.
Qed.

Ltac goes_on :=
  solve [ left; constructor; assumption
        | right; left; eexists; constructor; eassumption
        | right; right; constructor; (assumption || levels) ].

(* Goes on inside an operand, unless it is a value. What is left is each canonical form. *)
Ltac operand r :=
  match goal with
  | IH : not_stuck _ r, Typed : erased_types _ r _ |- _ =>
    let Value := fresh "Value" in
    destruct IH as [Value | [[? ?] | ?]]; [| goes_on | goes_on];
    pose proof (canonical_forms _ _ _ _ Typed Value eq_refl);
    destruct Value; try discriminate
  end.

Lemma erased_progress Δ r R : erased_types Δ r R -> not_stuck Δ r.
Proof.
  intro Typed. pose proof (proj1 (erased_plain _ _ _ Typed)) as Closed.
  induction Typed; simpl in Closed; split_hypotheses; try goes_on.
  all: repeat match goal with IH : ?P -> not_stuck _ _, Known : ?P |- _ => specialize (IH Known) end.
  - operand r1. goes_on.
  - operand r1. operand r2. destruct (computes_or_overflows op n n0) as [[] |]; goes_on.
  - operand r; goes_on.
  - assumption.
Qed.
