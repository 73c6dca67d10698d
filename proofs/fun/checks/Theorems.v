(** The theorems, each of which has its statement in Statements.v. *)

Require Import Statements Admissible Safety Stuck.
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

(** * They are not vacuous *)

(* A claim of a real certificate meets the hypothesis of safety. *)
Example sample_is_safe := safety _ _ _ Sample.line_4.

Example stuck_term_is_stuck Γ : ~ not_stuck Γ (app (number 1) (number 2)).
Proof. apply stuck_is_stuck. Qed.

Example stuck_term_has_no_type Γ A : ~ types Γ (app (number 1) (number 2)) A.
Proof. apply stuck_is_untyped. Qed.
