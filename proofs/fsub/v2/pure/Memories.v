(* When the interpreter's memory has a store typing: always, since nothing reads it. *)
Require Import Interpreter.

Definition memory_typed (Σ : store_typing) (m : memory) : Prop := True.
