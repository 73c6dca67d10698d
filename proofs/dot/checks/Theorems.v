Require Import Rules Statements Weakening Reduction Progress Environments Pushback Files.
Require Sample.

Theorem progress : Progress.
Proof. exact typed_not_stuck. Qed.

Theorem preservation : Preservation.
Proof. exact step_keeps_type. Qed.

Theorem closed_terms_are_safe : Closed_terms_are_safe.
Proof. exact typed_safe. Qed.

Theorem open_terms_are_safe : Open_terms_are_safe.
Proof. exact instance_safe. Qed.

Theorem safety : Safety.
Proof. exact file_safe. Qed.

Theorem evaluation_is_deterministic : Evaluation_is_deterministic.
Proof. exact evaluates_deterministic. Qed.

Theorem transitivity_pushes_back : Transitivity_pushes_back.
Proof. exact pushback. Qed.

Theorem admissibility : Admissibility.
Proof.
  exact (conj subtype_core (conj path_types_core (conj precise_subtype_core (conj types_core
    (conj member_core (conj members_core (conj value_has_type_core (conj reduces_many_core
    (conj evaluates_core file_core))))))))).
Qed.

(** * The theorems are not vacuous *)

(* The sample's definition is run, and then its expression is safe at a type that selects from the store. *)
Example the_sample_is_safe : exists ρ, safe ρ (call (ref (loc 0)) "content" (new no_defs)) (sel (loc 0) "T").
Proof.
  destruct (safety _ _ Sample.whole_file) as [_ Expression].
  eexists. apply (Expression _ (update var 0 (loc 0))).
  eapply leaves_defined; [constructor|]. apply M_One, (R_New no_store); easy.
Qed.

Example a_stuck_term_has_no_type T : ~ types no_store empty (if_ (number 1) true_ true_) T.
Proof. apply stuck_has_no_type. Qed.
