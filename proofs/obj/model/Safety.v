(* From the model to the statements: Theorem 4.3.9 for the judgment [erases], and Corollary 4.3.10. *)
Require Import Rules Statements Formed Regularity Admissible Reduction Runs Erasure Erasable.
Require Import Model Behaviour Recursion ObjectTypes Denotation Subtyping Soundness.

Lemma subtyping_holds : Subtyping_holds.
Proof. intros G A B η H%subtyping_in_core. now apply subtype_included. Qed.

Lemma names_length G : length_scope (names G) = length_ctx G.
Proof. induction G as [G IH [] |]; simpl; congruence. Qed.

Lemma names_meanings G x A : lookup_ctx G x = Some (typed A) -> meanings (names G) x = var x.
Proof.
  induction G as [G IH e |]; [| discriminate]. intros [[-> <-] | [? ?]]%lookup_ctx_inv.
  - simpl. now rewrite names_length, update_same.
  - destruct e; simpl; rewrite names_length, update_other by lia; auto.
Qed.

Lemma typing_holds : Typing_holds.
Proof.
  intros G a A e η Ha%typing_in_core ->%erases_erase Hη. destruct (types_formed _ _ _ Ha) as (_ & HA & _).
  split; [apply (denote_semantic _ _ _ HA), Hη |]. intros k f [Hclosed Hf].
  rewrite (proj1 (subst_erase' _ _)) by auto. apply (types_hold _ _ _ Ha); [assumption |]. split.
  - intro. now apply closed_subst_var_in_tm; [apply meanings_closed | |].
  - intros x B Hx. rewrite (names_meanings _ _ _ Hx). now apply Hf.
Qed.

(* Each variable of the context is defined in the scope, by a term of its type. *)
Inductive defined_in : ctx -> scope -> Prop :=
| defined_none : defined_in empty no_names
| defined_more G σ a A : defined_in G σ -> Core.types G a A -> defined_in (extend G (typed A)) (declare σ (defined a)).

Lemma file_defined G I : file G I -> forall σ, defines I σ -> defined_in G σ.
Proof. induction 1; inversion 1; subst; try constructor; auto. now apply typing_in_core. Qed.

Lemma defined_length G σ : defined_in G σ -> length_scope σ = length_ctx G.
Proof. induction 1; simpl; congruence. Qed.

Lemma defined_in_model G σ : defined_in G σ -> satisfies unbound G /\ forall k, agrees k unbound (meanings σ) G.
Proof.
  induction 1 as [| G σ a A Hσ [Hη Hf] Ha]; [easy |]. split; [now apply satisfies_term |].
  intro k. simpl. rewrite (defined_length _ _ Hσ). apply agrees_term; [| apply (types_hold _ _ _ Ha)]; auto.
Qed.

Lemma defined_available G σ : defined_in G σ -> closed_scope 0 σ /\ forall x, declares_term G x -> available σ x.
Proof.
  induction 1 as [| G σ a A Hσ [Hclosed IH] Ha]; [split; [easy | now intros x []] |].
  assert (closed_scope 0 (declare σ (defined a))) by (split; [| eapply types_closed]; eassumption).
  split; [assumption |]. intros x [B [[-> _] | [_ ?]]%lookup_ctx_inv].
  - eexists. apply E_Def with σ a; [eauto using types_erases, defined_length | | assumption].
    simpl. now rewrite (defined_length _ _ Hσ), Z.eqb_refl.
  - apply available_older, IH; [assumption | now exists B].
Qed.

Lemma value_form η A k v : denote η A k v -> has_form_of A v.
Proof.
  destruct A; simpl; try easy.
  - intros (b & ? & _). eauto.
  - intros (M & ? & _)%object_equation. eauto.
  - intros (b & ? & _). eauto.
  - intros (w & ? & _). eauto.
Qed.

Lemma typed_terms_are_safe : Safety.
Proof.
  intros G I σ a A Hfile Hσ%(file_defined _ _ Hfile) Ha%typing_in_core. split.
  { destruct (defined_available _ _ Hσ). eauto using types_erases, defined_length. }
  intros e ->%erases_erase. destruct (defined_in_model _ _ Hσ) as [Hη Hf].
  destruct (types_formed _ _ _ Ha) as (_ & HA & _). pose proof (denote_semantic _ _ _ HA (proj1 Hη)) as Hsemantic.
  pose proof (fun k => types_hold _ _ _ Ha _ k _ Hη (Hf k)) as Hbehaves. split.
  - intro k. exact (behaves_safe k _ _ Hsemantic (Hbehaves k)).
  - intros v (Hv & j & Hsteps)%evaluates_steps.
    destruct (behaviour (S j) _ _ j v Hsemantic (Hbehaves _)) as [? | Hover]; auto using value_irreducible.
    + eapply value_form. eassumption.
    + destruct (overflows_not_final _ Hover). now apply value_final.
Qed.

Lemma admissible_rules : Admissibility.
Proof. repeat apply conj; first [apply subtyping_in_core | apply typing_in_core | apply takes_in_core]. Qed.

Lemma deterministic : Determinism.
Proof.
  repeat apply conj; [| eauto using reduces_unique | exact evaluates_unique].
  now intros σ a e e' ->%erases_erase ->%erases_erase.
Qed.

(* Safety excludes something: an object that lacks a method is stuck when that is invoked. *)
Lemma missing_method_is_stuck m : ~ safe_for 1 (invoke (object no_methods) m).
Proof.
  intro Hsafe. destruct (Hsafe 0%nat _ Nat.lt_0_1 (steps_none _)) as [H | [H | [c H]]]; inversion H; subst.
  - match goal with Hfills : fills _ _ _, Ha : overflows ?a |- _ =>
      is_var a; destruct (overflows_not_final _ Ha); now inversion Hfills
    end.
  - match goal with Hfinds : finds _ _ |- _ => inversion Hfinds end.
  - match goal with Hfills : fills _ ?a (invoke _ _), Ha : reduces ?a _ |- _ =>
      destruct (final_irreducible _ _ Ha); now inversion Hfills
    end.
Qed.

Lemma missing_method_has_no_type m A : ~ types empty (invoke (object no_methods) m) A.
Proof.
  intro Ha. destruct (typed_terms_are_safe _ _ _ _ _ F_Empty defines_none Ha) as [[e He] Hsafe].
  apply (missing_method_is_stuck m). rewrite (erases_erase _ _ _ He) in He. now apply Hsafe.
Qed.
