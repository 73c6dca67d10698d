(* This calculus has no static subtyping to carry over to run time. *)
Ltac subtypes_realized := idtac.
