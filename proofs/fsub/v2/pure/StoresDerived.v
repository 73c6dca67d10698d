(* No rule of this calculus touches the store. *)
Require Import Derived.

Lemma empty_store_formed : formed_store no_cells.
Proof. repeat constructor. Qed.

Lemma evaluates_keeps_list ρ H t r ρ' : evaluates ρ H t r ρ' -> is_list ρ -> is_list ρ'.
Proof. constructor. Qed.

Ltac store_step := fail.
