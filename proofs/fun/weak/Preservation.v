(** Subject reduction, where casts take the same steps as a run. *)

Require Export Typing.

Lemma beta_typed Γ A e A' B u :
  Core.types Γ (lam A e) (pi A' B) -> Core.types Γ u A' -> like_variable u ->
  Core.types Γ (open_tm 0 u e) (open_tm 0 u B).
Proof. inversion 1; subst. now apply (instantiation thesis thesis_substitutive). Qed.

Lemma plain_beta_typed Γ A e A' B u :
  Core.types Γ (lam A e) (pi A' B) -> closed_tm 0 B -> Core.types Γ u A' -> like_variable u ->
  Core.types Γ (open_tm 0 u e) B.
Proof. intros ? Closed ? ?. rewrite <- (open_closed B u Closed). eauto using beta_typed. Qed.

Lemma unfolding_typed Γ A e T : Core.types Γ (mu A e) T -> Core.types Γ (open_tm 0 (mu A e) e) T.
Proof.
  intro Typed. destruct (types_fit _ _ _ Typed) as [[[] _] Fits]. inversion Typed; subst.
  apply (plain_instantiation thesis thesis_substitutive _ T); try assumption.
  intro Variable_. inversion Variable_; now constructor.
Qed.

Lemma cast_elimination_typed Γ C e A B : Core.types Γ (castup C e) A -> reduces A B -> Core.types Γ e B.
Proof.
  inversion 1; subst. intro Step.
  match goal with Other : reduces A _ |- _ => now rewrite (reduces_deterministic _ _ Step _ Other) end.
Qed.

Lemma computes_typed Γ op m n v T : Core.well_formed Γ -> yields op T -> computes op m n v -> Core.types Γ v T.
Proof. destruct 2; inversion 1; now constructor. Qed.

(* Theorems 4.1.2 and 4.2.1 *)
Lemma preservation Γ e A : Core.types Γ e A -> forall e', reduces e e' -> Core.types Γ e' A.
Proof.
  induction 1; intros reduct Step; invert Step; try value_steps; try assumption.
  all: try solve [econstructor; eauto using unfolding_typed].
  all: try solve [apply unfolding_typed; econstructor; eauto].
  all: try solve [eauto using cast_elimination_typed, computes_typed, types_well_formed].
  all: solve [(eapply beta_typed + eapply plain_beta_typed); try eassumption; (now inversion 1) || now intro].
Qed.
