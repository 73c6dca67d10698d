(** Progress, in any context (Yang 2019, Lemma 5.3.18). *)
Require Import Rules Statements Fields Scope Reduction Relation Preservation.

(** What subtyping keeps of a type, unless it reaches ⊤ or starts from a variable. *)
Inductive form := Variable_ | Top | Star | Function | Integer | Boolean | Record_ | Other.

Definition form_of (A : tm) : form :=
  match A with
  | var _ => Variable_ | top => Top | star => Star | pi _ _ => Function
  | Int => Integer | Bool => Boolean | record_type _ => Record_ | _ => Other
  end.

Lemma sub_form m Γ A B T : derives m Γ A B T -> form_of A = Variable_ \/ form_of B = Top \/ form_of B = form_of A.
Proof. induction 1; auto. Qed.

Lemma widens_form Γ A B : widens Γ A B -> form_of A <> Variable_ -> form_of B = Top \/ form_of B = form_of A.
Proof. induction 1 as [| B C _ IH H%sub_form]; intuition congruence. Qed.

Lemma reducible_form A A' : reduces A A' -> form_of A = Other.
Proof. now destruct 1. Qed.

Definition canonical (v : tm) (shape : form) : Prop :=
  match shape with
  | Function => exists D e, v = lam D e
  | Integer => exists n, v = number n
  | Boolean => v = true_ \/ v = false_
  | Record_ => exists E, v = record E
  | Other => exists A e, v = castup A e
  | _ => True
  end.

Lemma canonical_forms Γ v e T : sub Γ v e T -> value v -> inert v \/ canonical v (form_of T).
Proof.
  intros H%sub_left Hv. destruct Hv; auto; right; last_rule_of H; apply widens_form in Hwidens;
    try match goal with H : reduces _ _ |- _ => rewrite (reducible_form _ _ H) in * end;
    try discriminate; destruct Hwidens as [-> | ->]; simpl; eauto.
Qed.

Lemma operation_proceeds op m n : not_stuck (binary op (number m) (number n)).
Proof.
  right. destruct op.
  - destruct (in_64_bits (m + n)) eqn:?; eauto using R_Op, C_Plus, O_Plus.
  - destruct (in_64_bits (m - n)) eqn:?; eauto using R_Op, C_Minus, O_Minus.
  - destruct (in_64_bits (m * n)) eqn:?; eauto using R_Op, C_Times, O_Times.
  - destruct (Z.eq_dec m n) as [-> |]; eauto using R_Op, C_Equal, C_Unequal.
  - destruct (Z.lt_ge_cases m n); eauto using R_Op, C_Below, C_NotBelow.
Qed.

(** Settles the cases in which the operand of [H] is inert, steps or overflows, and leaves its canonical form. *)
Ltac operand H IH :=
  let Hv := fresh in
  destruct IH as [Hv | [[] |]];
  [ destruct (canonical_forms _ _ _ _ H Hv) as [| Hcanonical]; [left; apply V_Inert; now constructor |]
  | right; left; eexists; constructor; eassumption
  | right; right; now constructor ].

Lemma sub_progress m Γ e1 e2 A : derives m Γ e1 e2 A -> not_stuck e1.
Proof.
  induction 1; trivial; unfold signature in *; regularity;
    try solve [left; constructor; simpl; auto using I_Var, I_Top with scope].
  - operand H IHderives1. destruct Hcanonical as (D & e & ->). simpl in *.
    right; left. eexists. apply R_Beta; tauto.
  - operand H0 IHderives2. rewrite (reducible_form _ _ H1) in Hcanonical. destruct Hcanonical as (C & e & ->).
    simpl in *. right; left. eexists. apply R_CastElim; tauto.
  - right; left. eexists. apply R_Mu; auto with scope.
  - operand H0 IHderives1. destruct Hcanonical as [n1 ->].
    operand H1 IHderives2. destruct Hcanonical as [n2 ->]. apply operation_proceeds.
  - operand H IHderives1. right; left. destruct Hcanonical as [-> | ->]; eauto using R_IfTrue, R_IfFalse.
  - operand H IHderives. destruct Hcanonical as [E ->].
    destruct (field_typed _ _ _ _ _ H H0) as ((k & k' & ?) & e & ? & _).
    right; left. eauto using R_Field, holds_among.
Qed.
