(** Substitution in the thesis's own typing rules, and with it the admissibility of Weaken. *)

Require Export Replacing Casts.

Lemma typing_fits :
  (forall Γ, Core.well_formed Γ -> entries_fit Γ) /\
  (forall Γ e A, Core.types Γ e A -> entries_fit Γ /\ fits Γ e /\ fits Γ A).
Proof. apply Core.types_mutind; fitting_case. Qed.

Lemma types_fit Γ e A : Core.types Γ e A -> fits Γ e /\ fits Γ A.
Proof. apply typing_fits. Qed.

Lemma types_closed Γ e A : Core.types Γ e A -> closed_tm 0 e.
Proof. apply types_fit. Qed.

Lemma types_well_formed Γ e A : Core.types Γ e A -> Core.well_formed Γ.
Proof. now induction 1. Qed.

(* Where variables are values, only a value may be put for one. *)
Definition like_variable (u : tm) : Prop := value (var 0) -> value u.

Definition thesis : system.
Proof.
  refine {| formed := Core.well_formed; typed := Core.types; allowed := like_variable;
            typed_formed := types_well_formed; typed_fits := types_fit |}.
  - intros x Variable_. inversion Variable_; constructor.
  - constructor.
  - econstructor; eassumption.
  - apply typing_fits.
  - now constructor.
Defined.

Lemma thesis_substitutive : substitutive thesis.
Proof.
  unfold substitutive. simpl. induction 1; intros Δ f Replaces; subst.
  all: substitute_premises thesis Replaces.
  all: solve [econstructor; first [eassumption | eauto 3 with terms casts]].
Qed.

Lemma typing_core :
  (forall Γ, well_formed Γ -> Core.well_formed Γ) /\ (forall Γ e A, types Γ e A -> Core.types Γ e A).
Proof.
  apply types_mutind; intros; try solve [econstructor; eassumption].
  eapply (weakening thesis thesis_substitutive); eassumption.
Qed.

Lemma types_core Γ e A : types Γ e A -> Core.types Γ e A.
Proof. apply typing_core. Qed.
