(* The parts of the terms for references and exceptions, and the stores that their rules touch. *)
Require Import Interpreter TypeParts.

Definition effect_operands (t : tm) : list tm :=
  match t with
  | ref t1 | deref t1 => [t1]
  | assign t1 t2 | try t1 t2 => [t1; t2]
  | _ => type_operands t
  end.

(* The cells are numbered from 0. The tree need not be balanced. *)
Definition is_list (ρ : store) : Prop := exists n, size ρ n.
