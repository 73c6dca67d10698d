(** The outermost form of a type tells that of its values. *)
Require Import Rules Scope Reduction Relation.

(** What subtyping keeps of a type, unless it reaches ⊤. *)
Inductive form := Top | Star | Function | Sum | Integer | Boolean | Record_ | Other.

Definition form_of (A : tm) : form :=
  match A with
  | top => Top | star => Star | pi _ _ => Function | sigma _ _ => Sum
  | Int => Integer | Bool => Boolean | record_type _ => Record_ | _ => Other
  end.

Lemma sub_form m Γ A B T : derives m Γ A B T -> form_of B = Top \/ form_of B = form_of A.
Proof. induction 1; auto. Qed.

Lemma widens_form Γ A B : widens Γ A B -> form_of B = Top \/ form_of B = form_of A.
Proof. induction 1 as [| B C _ IH H%sub_form]; intuition congruence. Qed.

Lemma reducible_form A A' : reduces A A' -> form_of A = Other.
Proof. now destruct 1. Qed.

Lemma top_form Γ e T : sub Γ e top T -> form_of T = Top \/ form_of T = Star.
Proof. intro H. last_rule_of H; exact (widens_form _ _ _ Hwidens). Qed.

(** Refutes that ⊤ is a function, a pair or a cast. *)
Ltac not_top :=
  match goal with
  | H : sub _ _ top _ |- _ =>
    apply top_form in H; try erewrite reducible_form in H by eassumption; destruct H; discriminate
  end.

Lemma above_lam Γ A e f A' B : sub Γ (lam A e) f (pi A' B) -> exists e', f = lam A e'.
Proof. intro H. pose proof H as H'. last_rule_of H'; [not_top | eauto]. Qed.

Lemma above_castup Γ e f T T' : sub Γ (bare_castup e) f T -> reduces T T' -> exists e', f = bare_castup e'.
Proof. intros H ?. pose proof H as H'. last_rule_of H'; [not_top | eauto]. Qed.

Lemma above_pair Γ v e T f A B : sub Γ (pair v e T) f (sigma A B) -> exists e', f = pair v e' T.
Proof. intro H. pose proof H as H'. last_rule_of H'; [not_top | eauto]. Qed.

Definition canonical (v : tm) (shape : form) : Prop :=
  match shape with
  | Function => exists A e, v = lam A e
  | Sum => exists v1 e A B, v = pair v1 e (sigma A B) /\ value v1
  | Integer => exists n, v = number n
  | Boolean => v = true_ \/ v = false_
  | Record_ => exists E, v = record E
  | Other => exists e, v = bare_castup e
  | _ => True
  end.

Lemma canonical_forms Γ v e T :
  sub Γ v e T -> value v -> (exists x, v = var x /\ 0 <= x < length_ctx Γ) \/ canonical v (form_of T).
Proof.
  intros H%sub_left Hv. destruct Hv; try solve [left; eexists; split; [reflexivity | scope]];
    right; last_rule_of H; apply widens_form in Hwidens;
    try match goal with H : reduces _ _ |- _ => rewrite (reducible_form _ _ H) in * end;
    destruct Hwidens as [-> | ->]; simpl; eauto 7.
Qed.
