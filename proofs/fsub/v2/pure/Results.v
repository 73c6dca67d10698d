(* The stores and results of the rules, as the interpreter has them. *)
Require Import Interpreter.

Definition contents (ρ : store) : memory := [].

Definition outcome_of (r : result) (ρ : store) : outcome := match r with done v => Done v (contents ρ) end.

Fixpoint listed (R : results) : list report :=
  match R with
  | no_results => []
  | then_passed R => Passed :: listed R
  | then_value R v T => Gave v T :: listed R
  end.
