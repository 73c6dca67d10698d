(** The theorems, each of which has its statement in Statements.v or RunStatements.v. *)

Require Import RunStatements Admissible Safety Stuck Runs.
Require Sample.

Theorem admissibility : Admissibility.
Proof. exact admissibility_holds. Qed.

Theorem determinacy : Determinacy.
Proof. exact determinacy_holds. Qed.

Theorem subject_reduction : SubjectReduction.
Proof. exact subject_reduction_holds. Qed.

Theorem progress : Progress.
Proof. exact progress_holds. Qed.

Theorem safety : Safety.
Proof. exact safety_holds. Qed.

Theorem files_are_typed : FilesAreTyped.
Proof. exact files_are_typed_holds. Qed.

Theorem runs_are_true : RunsAreTrue.
Proof. exact runs_are_true_holds. Qed.

Theorem runs_agree : RunsAgree.
Proof. exact runs_agree_holds. Qed.

(** * They are not vacuous *)

(* A claim of a real certificate meets the hypothesis of safety. *)
Example sample_is_safe := safety _ _ _ Sample.line_4.

(* That certificate's run has the result 3, of which it follows that it is an integer. *)
Example sample_result_is_typed : exists Γ, has_type Γ (number 3) Int.
Proof. destruct (runs_are_true _ _ _ 2%nat _ Sample.whole_run eq_refl) as (e & A & [= _ <-] & _ & ?). eauto. Qed.

Example stuck_term_is_stuck Γ : ~ not_stuck Γ (app (number 1) (number 2)).
Proof. apply stuck_is_stuck. Qed.

Example stuck_term_has_no_type Γ A : ~ types Γ (app (number 1) (number 2)) A.
Proof. apply stuck_is_untyped. Qed.
