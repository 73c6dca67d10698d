(* This calculus has only the empty store typing. *)
Require Import Outcomes.

Definition closed_store_typing (k : Z) (Σ : store_typing) : Prop := True.

Ltac location_facts := idtac.
