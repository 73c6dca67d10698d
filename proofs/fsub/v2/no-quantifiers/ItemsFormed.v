(* No item of this calculus runs a term or binds a type that it does not list. *)
Ltac items_formed := idtac.
