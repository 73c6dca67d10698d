(* The theorems of Statements.v and Admissible.v. *)
Require Import Interpreter Results FileSafety Agreement Runs.
Require Formed Completeness Reached Disorder.
Require Statements Sample Pushback Preservation Admissible Admissibility.

Theorem safety : Statements.safety.
Proof. exact file_safe. Qed.

Theorem term_safety : Statements.term_safety.
Proof. exact term_safe. Qed.

Theorem evaluation_agrees : Statements.evaluation_agrees.
Proof. exact evaluates_computed. Qed.

Theorem evaluation_is_deterministic : Statements.evaluation_is_deterministic.
Proof. exact evaluates_once. Qed.

Theorem evaluation_is_complete : Statements.evaluation_is_complete.
Proof. exact Completeness.computed_evaluates. Qed.

Theorem runs_are_well_formed : Statements.runs_are_well_formed.
Proof. exact Reached.reached_formed. Qed.

Theorem run_agrees : Statements.run_agrees.
Proof. exact run_computed. Qed.

Theorem run_is_determined : Statements.run_is_determined.
Proof. exact runs_agree. Qed.

Theorem pushback : Statements.pushback.
Proof. exact Pushback.pushback. Qed.

Theorem preservation : Statements.preservation.
Proof. exact Preservation.preserved. Qed.

Theorem admissibility : Admissible.all_of_them.
Proof. exact Admissibility.admissible. Qed.

(** * The theorems are not vacuous *)

Example a_stuck_term_has_no_type : forall T, ~ types empty (app true_ true_) T.
Proof. intros T Htyped. now apply (term_safety _ _ 2%nat Htyped). Qed.

Example the_sample_is_safe : exists Γ I,
  file Γ I /\ assumes_nothing Γ I /\
  exists T, List.hd Passed (reports (run_file 100 (fun _ => true) Γ I)) = Gave (const (number 42)) T.
Proof. do 2 eexists. split; [exact Sample.whole_file |]. vm_compute. eauto. Qed.

Example the_sample_has_a_run : exists Γ I R T, run Γ I R /\ List.hd Passed (listed R) = Gave (const (number 42)) T.
Proof. do 4 eexists. split; [exact Sample.whole_run | reflexivity]. Qed.

Example the_sample_is_well_formed : exists Γ I R T K t ρ H fuel m,
  begins_with I (then_expression K t T) /\ ran Γ K R ρ H /\ Formed.well_formed ρ H t /\
  eval fuel (contents ρ) H t = Done (const (number 42)) m.
Proof. do 4 eexists. exact (Reached.last_expression _ _ _ _ _ Sample.whole_run). Qed.

(* So `evaluation_is_complete` is false without its hypothesis. Such a record has no type. *)
Example labels_out_of_order_have_no_rule :
  let t := record (init "b" unit (init "a" unit no_inits)) in
  (exists v, eval 2 [] no_bindings t = Done v []) /\ forall r ρ, ~ evaluates no_cells no_bindings t r ρ.
Proof. exact Disorder.out_of_order. Qed.
