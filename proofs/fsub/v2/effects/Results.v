(* The stores and results of the rules, as the interpreter has them. *)
Require Import Interpreter.

Fixpoint contents (ρ : store) : memory :=
  match ρ with
  | no_cells => []
  | cell _ v => [v]
  | cells ρ1 ρ2 => contents ρ1 ++ contents ρ2
  end.

Definition outcome_of (r : result) (ρ : store) : outcome :=
  match r with done v => Done v (contents ρ) | raised => Raised (contents ρ) end.

Fixpoint listed (R : results) : list report :=
  match R with
  | no_results => []
  | then_passed R => Passed :: listed R
  | then_value R v T => Gave v T :: listed R
  | then_raised R => Raises :: listed R
  end.
