(** The theorems about a rule set of `cert run`. Statements.v and RunStatements.v say what they mean. *)
Require Import Rules Statements RunStatements Soundness Runs.
Require Sample.

Theorem admissibility : Admissibility.
Proof. exact admissible. Qed.

Theorem transitivity : Transitivity.
Proof. exact transitive. Qed.

Theorem preservation : Preservation.
Proof. exact preserved. Qed.

Theorem progress : Progress.
Proof. exact progresses. Qed.

Theorem safety : Safety.
Proof. exact safe. Qed.

Theorem determinism : Determinism.
Proof. exact determined. Qed.

Theorem run_safety : RunSafety.
Proof. exact runs_safely. Qed.

(** A real certificate meets the hypotheses, and a stuck term does not. *)
Example sample_run_is_accounted_for : exists taken R v, accounts empty taken (then_value R v).
Proof. destruct (run_safety _ _ _ Sample.whole_run) as (taken & _ & H). do 3 eexists. exact H. Qed.

Example sample_is_safe : forall e, reduces_many Sample.answer_term e -> types empty e Int.
Proof. intros e H. exact (proj1 (safety _ _ _ _ Sample.answer H)). Qed.

Example stuck_term_has_no_type : forall Γ A, ~ types Γ (app (number 1) (number 2)) A.
Proof. exact number_is_no_function. Qed.
