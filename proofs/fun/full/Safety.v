(** The statements, for the variant with full casts. *)

Require Export Statements Preservation.
Require Import Progress.

Lemma erases_deterministic e r1 r2 : erases e r1 -> erases e r2 -> r1 = r2.
Proof. now intros ->%erases_erase ->%erases_erase. Qed.

Lemma determinacy_holds : Determinacy.
Proof. split; [exact erases_deterministic | split; [eauto using reduces_deterministic | exact evaluates_deterministic]]. Qed.

Lemma subject_reduction_holds : SubjectReduction.
Proof. intros Δ r R r' Typed. now apply preservation. Qed.

Lemma progress_holds : Progress.
Proof. exact erased_progress. Qed.

Lemma safety_holds : Safety.
Proof.
  intros Γ e A Typed%types_core. destruct (types_fit _ _ _ Typed) as [Term Type_].
  exists (erase e). split; [exact (fitting_erases _ _ Term) |]. intros r' Run.
  assert (Preserved : erased_types (erase_ctx Γ) r' (erase A)).
  { apply (many_preserves (fun r => erased_types (erase_ctx Γ) r (erase A)) (erase e)); eauto using preservation.
    now apply erasure_sound. }
  split.
  - exists (erase_ctx Γ), (erase A). repeat split; eauto using context_erases, types_well_formed, fitting_erases.
  - unfold not_stuck. rewrite <- erase_ctx_length. exact (erased_progress _ _ _ Preserved).
Qed.

Lemma results_are_typed Γ e A u : types Γ e A -> runs_to e u -> has_type Γ u A.
Proof.
  intros (r & Erases & Safe)%safety_holds (r' & Erases' & Evaluation).
  destruct (erases_deterministic _ _ _ Erases Erases'). apply Safe. now destruct Evaluation.
Qed.

Lemma results_are_unique e u w : runs_to e u -> runs_to e w -> u = w.
Proof. intros (? & ->%erases_erase & ?) (? & ->%erases_erase & ?). eauto using evaluates_deterministic. Qed.
