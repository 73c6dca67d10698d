(* The parts of type abstractions and their applications: this calculus has neither. *)
Require Import Interpreter.

Definition type_operands (t : tm) : list tm := [].

Definition type_body (x : Z) (t : tm) : option (tm * tm) := None.
