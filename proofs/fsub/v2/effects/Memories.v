(* When the interpreter's memory has a store typing. *)
Require Import Interpreter.

Definition memory_typed (Σ : store_typing) (m : memory) : Prop :=
  closed_store_typing 0 Σ /\ count m = length_store_typing Σ /\
  forall i H T, lookup_store_typing Σ i = Some (holding H T) ->
    exists v, read m i = Some v /\ Core.value_has_type Σ H v T.
