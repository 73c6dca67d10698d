(* What is proved about this rule set. The definitional interpreter is in Interpreter.v. *)
Require Import Interpreter.

(* The run of a well-typed file never gets stuck, whatever the fuel, and each value that it reports has
   the form of its type. It ends with all its results, or in a timeout, an overflow or an exception.
   `is_run` picks which of the terms that are only listed as typed are run as well. *)
Definition safety : Prop :=
  forall Γ I fuel is_run, file Γ I -> assumes_nothing Γ I ->
    let run := run_file fuel is_run Γ I in
    (forall R, run <> Ended R Stuck) /\ (forall v T, List.In (Gave v T) (reports run) -> has_form v T).

(* The same for one closed term. *)
Definition term_safety : Prop :=
  forall t T fuel, types empty t T ->
    let result := eval fuel [] no_bindings t in
    result <> Stuck /\ (forall v m, result = Done v m -> has_form v T).
