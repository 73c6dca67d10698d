(* The parts of type abstractions and their applications. *)
Require Import Interpreter.

Definition type_operands (t : tm) : list tm := match t with tapp t1 _ => [t1] | _ => [] end.

Definition type_body (x : Z) (t : tm) : option (tm * tm) :=
  match t with tlam _ body => Some (body, open_ty_in_tm 0 (tvar x) body) | _ => None end.
