(* This calculus has no effects, and only the empty store. *)
Require Import Interpreter TypeParts.

Definition effect_operands (t : tm) : list tm := type_operands t.

Definition is_list (ρ : store) : Prop := True.
