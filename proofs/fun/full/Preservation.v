(** Subject reduction for erased terms, by the usual lemmas on pure type systems. *)

Require Export Erased.

Lemma product_generation Δ A B R :
  erased_types Δ (pi A B) R -> exists s, erased_types (extend Δ A) (opened Δ B) (sort s) /\ scoped_tm Δ B.
Proof. remember (pi A B) as r eqn:Form. induction 1; invert Form; eauto. Qed.

Lemma function_generation Δ A r R :
  erased_types Δ (lam A r) R ->
  exists B s s', convertible (pi A B) R /\ erased_types Δ A (sort s) /\ erased_types Δ (pi A B) (sort s') /\
    erased_types (extend Δ A) (opened Δ r) (opened Δ B) /\ scoped_tm Δ r /\ scoped_tm Δ B.
Proof.
  remember (lam A r) as function eqn:Form. induction 1; invert Form.
  - exists R2, s1, s3. repeat split; eauto using convertible_refl, TE_Prod.
  - destruct (IHerased_types1 eq_refl) as (B & s1 & s2 & ? & ?). exists B, s1, s2. eauto using convertible_trans.
Qed.

Lemma entry_typed Δ x R : erased_formed Δ -> lookup_ctx Δ x = Some R -> exists s, erased_types Δ R (sort s).
Proof.
  induction Δ as [Δ IH A |]; [| easy]. intros Formed Found. inversion Formed as [| ? ? s Last]; subst.
  assert (exists s, erased_types Δ R (sort s)) as [s' Typed].
  { destruct (lookup_ctx_inv _ _ _ _ Found) as [[_ ->] | []]; eauto using erased_types_formed. }
  exists s'. apply (weakening _ erased_substitutive Δ); [assumption .. | repeat constructor].
Qed.

Lemma codomain_typed Δ A B R u :
  erased_types Δ (pi A B) R -> erased_types Δ u A -> exists s, erased_types Δ (open_tm 0 u B) (sort s).
Proof.
  intros (s & ? & ?)%product_generation ?. exists s. now apply (erased_instantiation _ A _ (sort s)).
Qed.

Lemma type_correctness Δ r R : erased_types Δ r R -> exists s, R = sort s \/ erased_types Δ R (sort s).
Proof.
  induction 1; try solve [eauto 4 using TE_Int, TE_Bool].
  - destruct (entry_typed Δ x R); eauto.
  - eauto using TE_Prod.
  - destruct IHerased_types1 as [s [| Product]]; [discriminate |].
    destruct (codomain_typed _ _ _ _ r2 Product); eauto.
  - exists star. right. destruct H; constructor; eauto using erased_types_formed.
Qed.

Lemma beta_typed Δ A r A' B' u :
  erased_types Δ (lam A r) (pi A' B') -> erased_types Δ u A' -> erased_types Δ (open_tm 0 u r) (open_tm 0 u B').
Proof.
  intros Function Argument.
  destruct (type_correctness _ _ _ Function) as [? [| Product']]; [discriminate |].
  destruct (codomain_typed _ _ _ _ _ Product' Argument) as [? Result].
  destruct (function_generation _ _ _ _ Function) as (B & ? & ? & Convertible & Domain & Product & Body & ? & ?).
  destruct (product_injective (length_ctx Δ) _ _ _ _ u (length_ctx_nonneg _) Convertible) as [Domains Codomains];
    eauto using erased_plain.
  refine (TE_Conv _ _ _ _ _ _ Result Codomains). apply (erased_instantiation _ A); try assumption.
  exact (TE_Conv _ _ _ _ _ Argument Domain (convertible_sym _ _ Domains)).
Qed.

Lemma computes_typed Δ op a b v R : erased_formed Δ -> yields op R -> computes op a b v -> erased_types Δ v R.
Proof. destruct 2; inversion 1; now constructor. Qed.

Lemma preservation Δ r R : erased_types Δ r R -> forall r', reduces r r' -> erased_types Δ r' R.
Proof.
  induction 1; intros reduct Step; [invert Step .. | eauto using TE_Conv]; try assumption.
  - eauto using beta_typed.
  - eauto using TE_App.
  - assert (Recursion : erased_types Δ (mu R r) R) by eauto using TE_Mu.
    apply (plain_instantiation _ erased_substitutive _ R); try assumption.
    + apply (erased_fit _ _ _ Recursion).
    + exact (erased_has_no_casts _ _ _ Recursion).
  - eauto using computes_typed, erased_types_formed.
  - auto using TE_Op.
  - auto using TE_Op.
  - auto using TE_If.
Qed.
