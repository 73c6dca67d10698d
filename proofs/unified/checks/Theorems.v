(** The theorems about a rule set of `cert check`. Statements.v says what they mean. *)
Require Import Rules Statements Soundness.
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

(** A real certificate meets the hypothesis of [safety], and a stuck term does not. *)
Example sample_is_safe : forall e, reduces_many Sample.answer_term e -> types empty e Int.
Proof. intros e H. exact (proj1 (safety _ _ _ _ Sample.answer H)). Qed.

Example stuck_term_has_no_type : forall Γ A, ~ types Γ (app (number 1) (number 2)) A.
Proof. exact number_is_no_function. Qed.
