(** Progress (Yang 2019, Lemma 6.3.15). *)
Require Import Rules Statements Fields Scope Reduction Relation Redexes.
Require Export Forms.

Lemma operation_proceeds Γ op m n : not_stuck Γ (binary op (number m) (number n)).
Proof.
  right. destruct op.
  - destruct (in_64_bits (m + n)) eqn:?; eauto using R_Op, C_Plus, N_Here, O_Plus.
  - destruct (in_64_bits (m - n)) eqn:?; eauto using R_Op, C_Minus, N_Here, O_Minus.
  - destruct (in_64_bits (m * n)) eqn:?; eauto using R_Op, C_Times, N_Here, O_Times.
  - destruct (Z.eq_dec m n) as [-> |]; eauto using R_Op, C_Equal, C_Unequal.
  - destruct (Z.lt_ge_cases m n); eauto using R_Op, C_Below, C_NotBelow.
Qed.

(** Settles the cases in which the part that [IH] is about is no value. *)
Ltac unless_value IH :=
  let x := fresh "x" in
  destruct IH as [? | [[] | [| (x & ? & ?)]]];
  [
  | right; left; eexists; constructor; eassumption
  | right; right; left; constructor; assumption
  | right; right; right; exists x; split; [assumption | constructor; assumption] ].

(** Settles the case in which the value that [H] types is a variable, and leaves its canonical form. *)
Ltac unless_variable H :=
  let x := fresh "x" in
  destruct (canonical_forms _ _ _ _ H ltac:(assumption)) as [(x & -> & ?) | Hcanonical];
  [right; right; right; exists x; split; [assumption | apply N_Here; now constructor] |].

Ltac steps_by rule := right; left; eexists; apply rule; scope.

Lemma app_proceeds Γ e1 e2 a A B :
  sub Γ e1 e2 (pi A B) -> not_stuck Γ e1 -> not_stuck Γ a -> not_stuck Γ (app e1 a).
Proof.
  intros H IH IHa. assert (closed_tm 0 e1) by scope.
  unless_value IHa. unless_value IH. unless_variable H. destruct Hcanonical as (? & ? & ->). steps_by RP_Beta.
Qed.

Lemma sub_progress m Γ e1 e2 A : derives m Γ e1 e2 A -> not_stuck Γ e1.
Proof.
  induction 1; eauto 2 using app_proceeds; unfold signature in *; regularity;
    try solve [left; constructor; auto with scope].
  - unless_value IHderives. unless_variable H. rewrite (reducible_form _ _ H0) in Hcanonical.
    destruct Hcanonical as [? ->]. steps_by RP_CastElim.
  - unless_value IHderives. unless_variable H. destruct Hcanonical as (? & ? & ? & ? & -> & ?). steps_by RP_Proj1.
  - unless_variable H. destruct Hcanonical as (? & ? & ? & ? & -> & ?). steps_by RP_Proj2.
  - unless_variable H. destruct Hcanonical as (? & ? & ? & ? & -> & ?). steps_by RP_Open.
  - unless_value IHderives1. unless_variable H0. destruct Hcanonical as [n1 ->].
    unless_value IHderives2. unless_variable H1. destruct Hcanonical as [n2 ->]. apply operation_proceeds.
  - unless_value IHderives1. unless_variable H.
    destruct Hcanonical as [-> | ->]; [steps_by R_IfTrue | steps_by R_IfFalse].
  - unless_value IHderives. unless_variable H. destruct Hcanonical as [E ->].
    destruct (field_typed _ _ _ _ _ H H0) as ((k & k' & ?) & e & ? & _).
    right; left. eauto using R_Field, holds_among.
Qed.
