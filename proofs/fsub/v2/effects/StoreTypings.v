(* The entries of a closed store typing are closed. *)
Require Import Outcomes.

Lemma closed_cell_of Σ i c : closed_store_typing 0 Σ -> lookup_store_typing Σ i = Some c -> closed_cell_type 0 c.
Proof. induction Σ; simpl; try discriminate. compare_levels; intuition congruence. Qed.

Ltac location_facts :=
  try match goal with H : lookup_store_typing _ _ = Some _ |- _ => apply closed_cell_of in H; [| assumption] end.
