(** Terms, operators and substitutions, in all three variants. *)

Require Export Rules.

Notation within := (within_tm Concrete).

Ltac invert H := inversion H; subst; clear H.

Create HintDb terms.

(** * Opening *)

Lemma closed_open e u : closed_tm 1 e -> closed_tm 0 u -> closed_tm 0 (open_tm 0 u e).
Proof. intros. now apply closed_open_tm. Qed.

Lemma closed_body e u : closed_tm 0 (open_tm 0 u e) -> closed_tm 1 e.
Proof. intro H. now apply closed_open_tm_inv in H. Qed.

Lemma open_closed e u : closed_tm 0 e -> open_tm 0 u e = e.
Proof. intro H. now apply (open_tm_closed e 0). Qed.

Lemma within_next n e : within n e -> within (n + 1) e.
Proof. intro H. apply (within_tm_mono _ _ _ _ H). lia. Qed.

Lemma within_opened n e : 0 <= n -> within n e -> within (n + 1) (open_tm 0 (var n) e).
Proof. intros. apply within_open_tm; [now apply within_next | simpl; lia]. Qed.

#[export] Hint Resolve closed_open within_open_tm length_ctx_nonneg : terms.
#[export] Hint Immediate closed_body : terms.
#[export] Hint Extern 2 (closed_tm _ _) => progress simpl : terms.
#[export] Hint Extern 2 (within _ _) => progress simpl : terms.

(* Proves that terms are closed or in scope, from the same facts about their parts. *)
Ltac by_parts := simpl in *; split_hypotheses; repeat split; eauto 5 with terms.

(** * The specification at the root of a context *)

Fixpoint spec_of (Γ : ctx) : spec :=
  match Γ with
  | extend Γ _ => spec_of Γ
  | empty S0 => S0
  end.

Lemma prefix_spec Γ Δ : prefix_ctx Γ Δ -> spec_of Γ = spec_of Δ.
Proof. now induction 1. Qed.

Lemma same_root S0 Γ Δ : prefix_ctx (empty S0) Γ -> spec_of Γ = spec_of Δ -> prefix_ctx (empty S0) Δ.
Proof.
  intros Root Same. apply prefix_spec in Root. simpl in Root. rewrite Root, Same. clear.
  induction Δ; now constructor.
Qed.

(** * Operators *)

Lemma computes_closed op m n v : computes op m n v -> closed_tm 0 v.
Proof. now destruct 1. Qed.

Lemma computes_within op m n v k : computes op m n v -> within k v.
Proof. now destruct 1. Qed.

Lemma computes_subst op m n v f : computes op m n v -> subst_tm f v = v.
Proof. now destruct 1. Qed.

Lemma computes_deterministic op m n v w : computes op m n v -> computes op m n w -> v = w.
Proof. destruct 1; inversion 1; congruence || lia. Qed.

Lemma computes_or_overflows op m n : (exists v, computes op m n v) \/ (forall v, ~ computes op m n v).
Proof.
  destruct op.
  - destruct (in_64_bits (m + n)) eqn:Sum; [eauto using computes | right; inversion 1; congruence].
  - destruct (in_64_bits (m - n)) eqn:Difference; [eauto using computes | right; inversion 1; congruence].
  - destruct (in_64_bits (m * n)) eqn:Product; [eauto using computes | right; inversion 1; congruence].
  - destruct (Z.eq_dec m n); subst; eauto using computes.
  - destruct (Z_lt_le_dec m n); eauto using computes.
Qed.

Lemma yields_closed op T : yields op T -> closed_tm 0 T.
Proof. now destruct 1. Qed.

Lemma yields_within op T k : yields op T -> within k T.
Proof. now destruct 1. Qed.

Lemma yields_subst op T f : yields op T -> subst_tm f T = T.
Proof. now destruct 1. Qed.

#[export] Hint Immediate computes_closed computes_within yields_closed yields_within : terms.

(** * Substitutions *)

(* Whatever f puts for a variable is closed, and needs only the first n variables. *)
Definition into (n : Z) (f : Z -> tm) : Prop := forall x, closed_tm 0 (f x) /\ within n (f x).

Lemma into_closed n f : into n f -> forall x, closed_tm 0 (f x).
Proof. intros H x. apply H. Qed.

Lemma into_update n f x u : into n f -> closed_tm 0 u -> within n u -> into n (update f x u).
Proof. intros H ? ? y. unfold update. destruct (y =? x); auto. Qed.

Lemma into_under n f x : 0 <= n -> into n f -> into (n + 1) (update f x (var n)).
Proof.
  intros ? H. apply into_update; simpl; [| exact I | lia].
  intro y. destruct (H y). auto using within_next.
Qed.

Lemma subst_closed n f k e : into n f -> closed_tm k e -> 0 <= k -> closed_tm k (subst_tm f e).
Proof. eauto using closed_subst_tm, into_closed. Qed.

Lemma subst_within n f e : into n f -> within n (subst_tm f e).
Proof. intro H. induction e; simpl; auto. apply H. Qed.

Lemma subst_open n f u e : into n f -> subst_tm f (open_tm 0 u e) = open_tm 0 (subst_tm f u) (subst_tm f e).
Proof. intro H. apply subst_tm_open_tm; [exact (into_closed _ _ H) | lia]. Qed.

Lemma subst_fresh n f x u e :
  into n f -> within x e -> subst_tm (update f x u) (open_tm 0 (var x) e) = open_tm 0 u (subst_tm f e).
Proof. intros H ?. apply subst_tm_fresh; [assumption | intros; apply H | lia]. Qed.

Lemma subst_older f x u e : within x e -> subst_tm (update f x u) e = subst_tm f e.
Proof. intro H. apply (subst_tm_ext _ _ _ _ H). intros. apply update_other. lia. Qed.

#[export] Hint Extern 1 (closed_tm _ (subst_tm _ _)) =>
  eapply subst_closed; [eassumption | | discriminate] : terms.
#[export] Hint Resolve subst_within : terms.

(* The identity on the first n variables. What it does with the others is of no account. *)
Definition keep (n x : Z) : tm := if ((0 <=? x) && (x <? n))%bool then var x else Int.

Lemma keep_cases n x : (0 <= x < n /\ keep n x = var x) \/ (~ 0 <= x < n /\ keep n x = Int).
Proof. unfold keep. destruct (Z.leb_spec 0 x), (Z.ltb_spec x n); simpl; intuition lia. Qed.

Lemma keep_into n m : n <= m -> into m (keep n).
Proof. intros ? x. destruct (keep_cases n x) as [[? ->] | [? ->]]; simpl; intuition lia. Qed.

Lemma subst_keep n e : within n e -> subst_tm (keep n) e = e.
Proof. intro H. apply (subst_tm_id _ _ _ H). intros x ?. now destruct (keep_cases n x) as [[] | []]. Qed.
