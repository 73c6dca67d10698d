(* The interpreter's cases for types: the simply typed calculus has none. *)
Require Import Outcomes.

(* The body t, with the variable of level x for its own. *)
Definition open_body (x : Z) (t : tm) : tm := open_tm 0 (var x) t.

Definition step_types (eval : evaluator) : evaluator := fun m H t => Stuck.
