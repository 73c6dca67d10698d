(* What is proved about this rule set. The definitional interpreter is in Interpreter.v. *)
Require Import Interpreter Results Memories Formed.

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

(* What `evaluates` derives, the interpreter computes, once it has enough fuel. *)
Definition evaluation_agrees : Prop :=
  forall ρ H t r ρ', evaluates ρ H t r ρ' ->
    exists enough, forall fuel, (enough <= fuel)%nat -> eval fuel (contents ρ) H t = outcome_of r ρ'.

(* So from any store and environment, a term has at most one result. *)
Definition evaluation_is_deterministic : Prop :=
  forall ρ H t r1 ρ1 r2 ρ2, evaluates ρ H t r1 ρ1 -> evaluates ρ H t r2 ρ2 ->
    r1 = r2 /\ contents ρ1 = contents ρ2.

(* The converse: a value or an exception that the interpreter gives, `evaluates` derives. Formed.v says what
   is well formed. It asks for no types, but cannot be left out: no rule builds {b = unit, a = unit}. *)
Definition evaluation_is_complete : Prop :=
  forall fuel ρ H t, well_formed ρ H t ->
    let result := eval fuel (contents ρ) H t in
    (exists v m, result = Done v m) \/ (exists m, result = Raised m) ->
    exists r ρ', evaluates ρ H t r ρ' /\ result = outcome_of r ρ'.

(* It applies to each typed term, in the store and environment that the first items K of a file leave. *)
Definition runs_are_well_formed : Prop :=
  forall Γ Δ K R ρ H t T, file Δ K -> ran Γ K R ρ H -> types Δ t T -> well_formed ρ H t.

(* The results of a `run` claim are the first reports of the interpreter's run of the file. *)
Definition run_agrees : Prop :=
  forall Γ I R, run Γ I R ->
    exists enough, forall fuel, (enough <= fuel)%nat ->
      exists later, reports (run_file fuel (fun _ => false) Γ I) = later ++ listed R.

(* So of two `run` claims about one file, one continues the other. *)
Definition run_is_determined : Prop :=
  forall Γ I R1 R2, run Γ I R1 -> run Γ I R2 ->
    (exists later, listed R2 = later ++ listed R1) \/ (exists later, listed R1 = later ++ listed R2).

(* The rest is about the runtime rules of Figures 4 and 6, without those that are admissible or assume. *)

(* Lemma 11: under an empty J, transitivity pushes back. *)
Definition pushback : Prop :=
  forall H1 T1 H2 T2, Core.runtime_subtype no_abstracts H1 T1 H2 T2 -> Core.precise_subtype no_abstracts H1 T1 H2 T2.

(* Theorems 3 to 5: in a consistent environment, the value of a term has the term's type. *)
Definition preservation : Prop :=
  forall fuel Σ Γ H m t T v m',
    types Γ t T -> Core.consistent Σ Γ H -> memory_typed Σ m -> eval fuel m H t = Done v m' ->
    exists Σ', prefix_store_typing Σ Σ' /\ memory_typed Σ' m' /\ Core.value_has_type Σ' H v T.
