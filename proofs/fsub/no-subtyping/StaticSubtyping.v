(* This calculus has no static subtyping, so there is nothing to learn from it. *)
Ltac subtypes_closed := idtac.
Ltac subtypes_scoped := idtac.
Ltac subtypes_included := idtac.
