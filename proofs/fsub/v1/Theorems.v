(* The theorems of Statements.v. *)
Require Import Interpreter FileSafety.
Require Statements Sample.

Theorem safety : Statements.safety.
Proof. exact file_safe. Qed.

Theorem term_safety : Statements.term_safety.
Proof. exact term_safe. Qed.

(** * The theorems are not vacuous *)

Example a_stuck_term_has_no_type : forall T, ~ types empty (app true_ true_) T.
Proof. intros T Htyped. now apply (term_safety _ _ 2%nat Htyped). Qed.

Example the_sample_is_safe : exists Γ I,
  file Γ I /\ assumes_nothing Γ I /\
  exists T, List.hd Passed (reports (run_file 100 (fun _ => true) Γ I)) = Gave (const (number 42)) T.
Proof. do 2 eexists. split; [exact Sample.whole_file |]. vm_compute. eauto. Qed.
