(* No rule of this calculus touches the store. *)
Ltac by_store := fail.
