(** A number that is applied is stuck, and has no type. *)

Require Import Statements Typing.

Lemma stuck_is_stuck Γ : ~ not_stuck Γ (app (number 1) (number 2)).
Proof.
  intros [Value | [[? Step] | Halts]]; [inversion Value | inversion Step; value_steps | inversion Halts].
  all: match goal with Literal : halts _ (number _) |- _ => inversion Literal end.
Qed.

Lemma stuck_is_untyped Γ A : ~ types Γ (app (number 1) (number 2)) A.
Proof.
  intros Typed%types_core.
  inversion Typed; match goal with Function : Core.types _ _ (pi _ _) |- _ => inversion Function end.
Qed.
