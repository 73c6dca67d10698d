(* This calculus has no effects, and so no cases for them. *)
