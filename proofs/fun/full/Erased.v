(** The typing of erased terms: substitution, and the soundness of erasure. *)

Require Export Conversion Typing.

Scheme erased_formed_mut := Minimality for erased_formed Sort Prop
with erased_types_mut := Minimality for erased_types Sort Prop.
Combined Scheme erased_mutind from erased_formed_mut, erased_types_mut.

Lemma erased_typing_fits :
  (forall Δ, erased_formed Δ -> entries_fit Δ) /\
  (forall Δ r R, erased_types Δ r R -> entries_fit Δ /\ fits Δ r /\ fits Δ R).
Proof. apply erased_mutind; fitting_case. Qed.

Lemma erased_fit Δ r R : erased_types Δ r R -> fits Δ r /\ fits Δ R.
Proof. apply erased_typing_fits. Qed.

Lemma erased_types_formed Δ r R : erased_types Δ r R -> erased_formed Δ.
Proof. now induction 1. Qed.

Definition erased_system : system := {|
  formed := erased_formed;
  typed := erased_types;
  allowed r := erase r = r;
  allowed_var x := eq_refl;
  allowed_Int := eq_refl;
  formed_extend := WE_Cons;
  formed_fits := proj1 erased_typing_fits;
  typed_var := TE_Var;
  typed_formed := erased_types_formed;
  typed_fits := erased_fit;
|}.

Lemma erased_substitutive : substitutive erased_system.
Proof.
  unfold substitutive. simpl. induction 1; intros Δ' f Replaces.
  all: substitute_premises erased_system Replaces.
  all: solve [econstructor; try eassumption; eauto 3 using convertible_subst with terms].
Qed.

Lemma erased_has_no_casts Δ r R : erased_types Δ r R -> erase r = r.
Proof. induction 1; simpl; f_equal; eauto using erased_body. Qed.

Lemma erased_plain Δ r R : erased_types Δ r R -> plain 0 (length_ctx Δ) r.
Proof. intro Typed. destruct (erased_fit _ _ _ Typed) as [[] _]. repeat split; eauto using erased_has_no_casts. Qed.

Lemma erased_instantiation Δ A r B u :
  erased_types (extend Δ A) (opened Δ r) (opened Δ B) -> scoped_tm Δ r -> scoped_tm Δ B -> erased_types Δ u A ->
  erased_types Δ (open_tm 0 u r) (open_tm 0 u B).
Proof. intros. apply (instantiation _ erased_substitutive _ A); simpl; eauto using erased_has_no_casts. Qed.

(** * Erasure *)

Fixpoint erase_ctx (Γ : ctx) : ctx :=
  match Γ with
  | extend Γ A => extend (erase_ctx Γ) (erase A)
  | empty S0 => empty S0
  end.

Lemma erase_ctx_length Γ : length_ctx (erase_ctx Γ) = length_ctx Γ.
Proof. induction Γ; simpl; congruence. Qed.

Lemma erase_ctx_lookup Γ x A : lookup_ctx Γ x = Some A -> lookup_ctx (erase_ctx Γ) x = Some (erase A).
Proof. induction Γ; simpl; [| easy]. rewrite erase_ctx_length. destruct (x =? _); [congruence | auto]. Qed.

Lemma erase_ctx_root S0 Γ : prefix_ctx (empty S0) Γ -> prefix_ctx (empty S0) (erase_ctx Γ).
Proof. induction 1; now constructor. Qed.

Lemma yields_erased op T : yields op T -> yields op (erase T).
Proof. destruct 1; constructor. Qed.

(* Lemma 4.3.4 *)
Lemma erasure_sound :
  (forall Γ, Core.well_formed Γ -> erased_formed (erase_ctx Γ)) /\
  (forall Γ e A, Core.types Γ e A -> erased_types (erase_ctx Γ) (erase e) (erase A)).
Proof.
  apply Core.types_mutind; intros; subst; rewrite ?erase_open in *; simpl in *.
  all: repeat match goal with Erases : erases _ _ |- _ => apply erases_erase in Erases; subst end.
  all: try solve [econstructor; rewrite ?erase_ctx_length;
                  eauto 2 using erase_ctx_lookup, erase_ctx_root, yields_erased, erase_within].
  - eapply TE_Conv; [eassumption .. | now apply rst_sym, rst_step].
  - eapply TE_Conv; [eassumption .. | now apply rst_step].
Qed.

Lemma fitting_erases Γ e : fits Γ e -> erases e (erase e).
Proof. intros []. eauto using erases_total with terms. Qed.

Lemma context_erases Γ : Core.well_formed Γ -> erases_ctx Γ (erase_ctx Γ).
Proof.
  induction Γ as [Γ IH A |]; inversion 1 as [| ? ? ? Typed]; constructor.
  - eauto using types_well_formed.
  - apply (fitting_erases Γ), (types_fit _ _ _ Typed).
Qed.
