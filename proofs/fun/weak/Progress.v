(** Progress, where casts take the same steps as a run. *)

Require Import Statements Typing.

(* Shows that a term whose operands are known is a value, takes a step or halts. *)
Ltac goes_on :=
  solve [ left; constructor; assumption
        | right; left; eexists; constructor; eassumption
        | right; right; constructor; (assumption || levels) ].

(* Goes on inside an operand, unless it is a value. *)
Ltac operand e :=
  let Value := fresh "Value" in
  match goal with
  | IH : not_stuck _ e |- _ => destruct IH as [Value | [[? ?] | ?]]; [| goes_on | goes_on]
  end.

(* Canonical forms: leaves a case for each form of value that can have the operand's type. *)
Ltac inspect e :=
  match goal with
  | Value : value e, Typed : Core.types _ e _ |- _ => inversion Value; subst; invert Typed
  end;
  try match goal with Step : reduces _ _ |- _ => solve [inversion Step] end.

(* Theorems 4.1.3 and 4.2.2 *)
Lemma core_progress Γ e A : Core.types Γ e A -> not_stuck Γ e.
Proof.
  intro Typed. pose proof (types_closed _ _ _ Typed) as Closed.
  induction Typed; simpl in Closed; split_hypotheses; try goes_on.
  all: repeat match goal with IH : ?P -> not_stuck _ _, Known : ?P |- _ => specialize (IH Known) end.
  all: lazymatch goal with
       | |- not_stuck _ (app ?f ?a) =>
         operand f; first [solve [inspect f; goes_on] | operand a; inspect f; goes_on]
       | |- not_stuck _ (castup _ ?e) => operand e; goes_on
       | |- not_stuck _ (castdn ?e) => operand e; inspect e; goes_on
       | |- not_stuck _ (if_ ?e _ _) => operand e; inspect e; goes_on
       | |- not_stuck _ (binary _ ?a ?b) => operand a; inspect a; try goes_on; operand b; inspect b; try goes_on
       end.
  match goal with
  | |- not_stuck _ (binary ?op (number ?a) (number ?b)) => destruct (computes_or_overflows op a b) as [[] |]
  end; goes_on.
Qed.
