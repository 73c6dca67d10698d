(* Bounded quantified types (section 3.6), and procedure types. *)
Require Import Rules Model Behaviour Recursion.
Local Open Scope nat_scope.

Lemma candidate_intro k α τ : semantic τ -> included τ α -> candidate k α τ.
Proof.
  intros Hτ Hα. split; intros j v [Hj Hv]; [| split; auto].
  destruct (Hτ _ _ Hv). split; [assumption |]. split; [lia | auto].
Qed.

Lemma candidate_elim k α τ : candidate k α τ -> exists σ, semantic σ /\ included σ α /\ alike k σ τ.
Proof.
  intros [Hτ Hα]. exists (approximation k τ). split; [assumption |]. split.
  - now intros j v [_ ?]%Hα.
  - intros j v ?. unfold approximation. tauto.
Qed.

Lemma candidate_alike n k α β τ : alike n α β -> k <= n -> candidate k α τ -> candidate k β τ.
Proof.
  intros H ? [Hτ Hα]. split; [assumption |]. intros j v [? ?]%Hα.
  split; [| apply H]; assumption || lia.
Qed.

(* Lemma 3.6.10 *)
Lemma universal_alike n α β F G :
  alike n α β -> maps_alike n F G -> alike (S n) (universal α F) (universal β G).
Proof.
  assert (half : forall α β F G k v,
    alike n α β -> maps_alike n F G -> k <= n -> universal α F k v -> universal β G k v).
  { clear. intros α β F G k v Hαβ HFG Hk (a & -> & Hv & Ha). exists a. do 2 (split; [easy |]).
    intros τ Hτ j Hj. apply (behaves_alike n j (F τ)); [apply HFG, alike_refl | lia |].
    eauto using candidate_alike, alike_sym. }
  intros ? ? k v ?. split; apply half; auto using alike_sym, maps_alike_sym; lia.
Qed.

Lemma existential_alike n α β F G :
  alike n α β -> maps_alike n F G -> alike (S n) (existential α F) (existential β G).
Proof.
  assert (half : forall α β F G k v,
    alike n α β -> maps_alike n F G -> k <= n -> existential α F k v -> existential β G k v).
  { clear. intros α β F G k v Hαβ HFG Hk (w & -> & Hv & τ & Hτ & Hw). exists w. do 2 (split; [easy |]).
    exists τ. split; [eauto using candidate_alike |].
    intros j Hj. apply (HFG τ τ (alike_refl _ _)); [lia | auto]. }
  intros ? ? k v ?. split; apply half; auto using alike_sym, maps_alike_sym; lia.
Qed.

(* For a non-expansive F it is enough to think of the semantic types below α. *)
Lemma universal_intro α F k a :
  is_nonexpansive F -> value (bare_tabs a) ->
  (forall τ j, semantic τ -> included τ α -> j < k -> behaves j (F τ) a) ->
  universal α F k (bare_tabs a).
Proof.
  intros HF Hv Ha. exists a. do 2 (split; [easy |]). intros τ (σ & ? & ? & Hστ)%candidate_elim j Hj.
  apply (behaves_alike k j (F σ)); auto. now apply HF.
Qed.

Lemma existential_elim α F k v :
  is_nonexpansive F -> existential α F k v ->
  exists w τ, v = bare_pack w /\ value v /\ semantic τ /\ included τ α /\ forall j, j < k -> F τ j w.
Proof.
  intros HF (w & -> & Hv & τ & (σ & ? & ? & Hστ)%candidate_elim & Hw). exists w, σ.
  do 4 (split; [easy |]). intros j Hj. apply (HF k σ τ Hστ); auto.
Qed.

(* Lemma 3.6.3 *)
Lemma universal_semantic α F : is_nonexpansive F -> semantic (universal α F).
Proof.
  intros HF k v (a & -> & Hv & Ha). split; [assumption |]. intros j Hj.
  apply universal_intro; try assumption. intros. apply Ha; [now apply candidate_intro | lia].
Qed.

Lemma existential_semantic α F : is_nonexpansive F -> semantic (existential α F).
Proof.
  intros HF k v (w & τ & -> & Hv & ? & ? & Hw)%existential_elim; [| assumption].
  split; [assumption |]. intros j Hj. exists w. do 2 (split; [easy |]).
  exists τ. split; [now apply candidate_intro |]. intros. apply Hw. lia.
Qed.

(* Lemma 3.6.8 *)
Lemma universal_included α β F G :
  is_nonexpansive G -> included β α -> (forall τ, semantic τ -> included τ β -> included (F τ) (G τ)) ->
  included (universal α F) (universal β G).
Proof.
  intros HG Hβα HFG k v (a & -> & Hv & Ha). apply universal_intro; try assumption.
  intros τ j Hτ Hτβ Hj. apply behaves_impl with (F τ); [| intros; now apply HFG].
  apply Ha; [apply candidate_intro |]; unfold included; auto.
Qed.

(* Lemma 3.6.9 *)
Lemma existential_included α β F G :
  is_nonexpansive F -> included α β -> (forall τ, semantic τ -> included τ α -> included (F τ) (G τ)) ->
  included (existential α F) (existential β G).
Proof.
  intros HF Hαβ HFG k v (w & τ & -> & Hv & Hτ & Hτα & Hw)%existential_elim; [| assumption].
  exists w. do 2 (split; [easy |]). exists τ. split.
  - apply candidate_intro; unfold included; auto.
  - intros. apply HFG; auto.
Qed.

(** * Procedures *)

Lemma procedures_alike n α α' β β' :
  alike n α α' -> alike n β β' -> alike (S n) (procedures α β) (procedures α' β').
Proof.
  assert (half : forall α α' β β' k v,
    alike n α α' -> alike n β β' -> k <= n -> procedures α β k v -> procedures α' β' k v).
  { clear. intros α α' β β' k v Hα Hβ Hk (b & -> & Hv & Hb). exists b. do 2 (split; [easy |]).
    intros j a Hj Ha. assert (j < n) by lia. eauto using behaves_alike, alike_sym. }
  intros ? ? k v ?. split; apply half; auto using alike_sym; lia.
Qed.

Lemma procedures_semantic α β : semantic (procedures α β).
Proof.
  intros k v (b & -> & Hv & Hb). split; [assumption |]. intros j Hj. exists b. do 2 (split; [easy |]).
  intros i a ?. apply Hb. lia.
Qed.

Lemma procedures_included α α' β β' :
  included α' α -> included β β' -> included (procedures α β) (procedures α' β').
Proof.
  intros Hα Hβ k v (b & -> & Hv & Hb). exists b. do 2 (split; [easy |]).
  intros j a Hj Ha. apply behaves_impl with β; [| auto]. apply Hb; [| apply behaves_impl with α']; auto.
Qed.
