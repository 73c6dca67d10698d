(* Terms that behave as a semantic type for k steps: section 3.1. *)
From Coq Require Export Setoid Morphisms.
Require Import Rules Statements Reduction Model.
Local Open Scope nat_scope.

Lemma behaves_closed k τ a : behaves k τ a -> closed_tm 0 a.
Proof. destruct k; simpl; tauto. Qed.

Lemma behaves_value k (τ : indexed) v : value v -> τ k v -> behaves k τ v.
Proof. intros ?%value_closed. destruct k; simpl; auto. Qed.

Lemma behaves_step k τ a b : reduces a b -> behaves k τ b -> behaves (S k) τ a.
Proof. split; [eapply reduces_closed | right; right]; eauto. Qed.

Lemma behaves_impl k (τ σ : indexed) a :
  behaves k τ a -> (forall j v, j <= k -> τ j v -> σ j v) -> behaves k σ a.
Proof.
  revert a. induction k as [| k IH]; [auto |].
  intros a [? [? | [? | (b & ? & ?)]]] ?; split; auto. right. right. exists b. auto.
Qed.

(* Property 3.1.5 *)
Lemma behaves_down k j τ a : semantic τ -> behaves k τ a -> j <= k -> behaves j τ a.
Proof.
  intro Hτ. revert k a. induction j as [| j IH]; intros k a Ha Hj.
  - split; eauto using behaves_closed.
  - destruct k; [lia |]. destruct Ha as [? [Hv | [? | (b & ? & ?)]]]; split; auto.
    + left. now apply (Hτ _ _ Hv).
    + right. right. exists b. split; [| apply (IH k)]; assumption || lia.
Qed.

(* A term in a reduction context runs first, and the rest sees its value. *)
Lemma behaves_in C k (σ τ : indexed) a :
  closed_frame 0 C -> behaves k σ a ->
  (forall j v, j < k -> σ (S j) v -> behaves (S j) τ (plug C v)) ->
  behaves k τ (plug C a).
Proof.
  intro HC. revert a. induction k as [| k IH]; intros a Ha Hrest.
  - split; eauto using closed_plug, behaves_closed.
  - destruct Ha as [? [? | [? | (b & ? & ?)]]].
    + auto.
    + split; eauto using closed_plug, overflows_inside, fills_plug.
    + apply behaves_step with (plug C b); eauto using reduces_plug, behaves_closed.
Qed.

Lemma behaves_steps j a b τ : semantic τ -> steps j a b -> forall k, behaves (j + k) τ a -> behaves k τ b.
Proof.
  intro Hτ. induction 1 as [| j a b c Hab _ IH]; [auto |].
  intros k [_ [[Hv _]%Hτ | [Hover | (d & Had & Hd)]]].
  - now apply value_irreducible in Hab.
  - now apply overflows_irreducible in Hab.
  - rewrite <- (reduces_unique _ _ Hab _ Had) in Hd. auto.
Qed.

Lemma behaviour : Behaviour.
Proof.
  intros k τ a j b Hτ Ha Hj Hsteps Hfinal. replace k with (j + (k - j)) in Ha by lia.
  apply (behaves_steps _ _ _ _ Hτ Hsteps) in Ha. destruct (k - j) eqn:?; [lia |].
  destruct Ha as [_ [| [| (c & []%Hfinal & _)]]]; auto.
Qed.

(* Lemma 3.1.10 *)
Lemma behaves_safe k τ a : semantic τ -> behaves k τ a -> safe_for k a.
Proof.
  intros Hτ Ha j b Hj Hsteps. apply (behaves_down _ (j + 1)) in Ha; [| assumption | lia].
  destruct (behaves_steps _ _ _ _ Hτ Hsteps _ Ha) as [_ [[? _]%Hτ | [| (c & ? & _)]]]; eauto.
Qed.

(** * Equal sets, and sets that are equal below an index *)

Definition same (τ σ : indexed) : Prop := forall k v, τ k v <-> σ k v.

#[export] Instance same_equivalence : Equivalence same.
Proof. unfold same. split; [easy | easy | intros τ σ ρ H1 H2 k v; now rewrite H1]. Qed.

#[export] Instance included_proper : Proper (same ==> same ==> iff) included.
Proof. intros τ τ' Hτ σ σ' Hσ. split; intros H k v Hv; now apply Hσ, H, Hτ. Qed.

#[export] Instance behaves_proper k : Proper (same ==> eq ==> iff) (behaves k).
Proof. intros τ σ H a ? <-. split; intro Ha; apply (behaves_impl _ _ _ _ Ha); intros; now apply H. Qed.

Definition alike (n : nat) (τ σ : indexed) : Prop := forall k v, k < n -> (τ k v <-> σ k v).

Lemma alike_refl n τ : alike n τ τ.
Proof. easy. Qed.

Lemma alike_sym n τ σ : alike n τ σ -> alike n σ τ.
Proof. intros H k v ?. symmetry. auto. Qed.

Lemma alike_down n m τ σ : alike n τ σ -> m <= n -> alike m τ σ.
Proof. intros H ? k v ?. apply H. lia. Qed.

Lemma alike_same τ σ : (forall n, alike n τ σ) -> same τ σ.
Proof. intros H k v. apply (H (S k)). lia. Qed.

Lemma behaves_alike n k τ σ a : alike n τ σ -> k < n -> behaves k τ a -> behaves k σ a.
Proof. intros H ? Ha. apply (behaves_impl _ _ _ _ Ha). intros j v ?. apply H. lia. Qed.
