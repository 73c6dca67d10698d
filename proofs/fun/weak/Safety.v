(** The statements, for the two variants with weak casts. *)

Require Export Statements Preservation.
Require Import Progress.

Lemma determinacy_holds : Determinacy.
Proof. split; [eauto using reduces_deterministic | exact evaluates_deterministic]. Qed.

Lemma subject_reduction_holds : SubjectReduction.
Proof. intros Γ e A e' Typed Step. eauto using types_of_core, preservation, types_core. Qed.

Lemma progress_holds : Progress.
Proof. intros Γ e A Typed. eauto using core_progress, types_core. Qed.

Lemma safety_holds : Safety.
Proof.
  intros Γ e A Typed e' Run.
  assert (types Γ e' A) by (apply (many_preserves (fun e => types Γ e A) e); eauto using subject_reduction_holds).
  split; [assumption | eapply progress_holds; eassumption].
Qed.

Lemma results_are_typed Γ e A v : types Γ e A -> runs_to e v -> has_type Γ v A.
Proof. intros Typed Evaluation. destruct Evaluation as [e v Run _]. apply (safety_holds _ _ _ Typed _ Run). Qed.

Lemma results_are_unique e v w : runs_to e v -> runs_to e w -> v = w.
Proof. apply evaluates_deterministic. Qed.
