(* The interpreter's cases for effects: this calculus has none. *)
Require Import Outcomes TypeForms.

Definition step_effects (eval : evaluator) : evaluator := step_types eval.
