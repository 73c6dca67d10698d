(* The interpreter's case for first-class types (Section 5.2). *)
Require Import Outcomes.

(* The body t, with the variable of level x for its own. *)
Definition open_body (x : Z) (t : tm) : tm := open_tm 0 (var x) t.

Definition step_types (eval : evaluator) : evaluator := fun m H t =>
  match t with
  | type T => Done (type_closure H T) m
  | _ => Stuck
  end.
