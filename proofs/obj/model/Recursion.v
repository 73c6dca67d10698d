(* Recursive types: section 3.5. *)
Require Import Rules Model Behaviour.
Local Open Scope nat_scope.

Definition maps_alike (n : nat) (F G : indexed -> indexed) : Prop :=
  forall τ σ, alike n τ σ -> alike n (F τ) (G σ).

(* Definitions 3.5.7 and 3.5.3 *)
Definition is_nonexpansive (F : indexed -> indexed) : Prop := forall n, maps_alike n F F.
Definition is_contractive (F : indexed -> indexed) : Prop :=
  forall n τ σ, alike n τ σ -> alike (S n) (F τ) (F σ).

Lemma maps_alike_sym n F G : maps_alike n F G -> maps_alike n G F.
Proof. intros H τ σ ?. auto using alike_sym. Qed.

(* Lemma 3.5.11 *)
Lemma recursive_alike n F G : maps_alike n F G -> alike n (recursive F) (recursive G).
Proof.
  intros H k. unfold recursive. generalize (S k) as i. intro i. revert k.
  induction i; simpl; [easy | now apply H].
Qed.

Lemma iterates_alike F : is_contractive F ->
  forall n i j, n <= i -> n <= j -> alike n (Nat.iter i F bottom) (Nat.iter j F bottom).
Proof.
  intro HF. induction n as [| n IH]; intros i j ? ?; [intros k v ?; lia |].
  destruct i, j; try lia. apply HF, IH; lia.
Qed.

(* Lemma 3.5.4 *)
Lemma recursive_unfold F : is_contractive F -> same (recursive F) (F (recursive F)).
Proof.
  intros HF k v. apply (HF k); [| lia]. intros j w ?. apply (iterates_alike F HF (S j)); lia.
Qed.

Lemma bottom_semantic : semantic bottom.
Proof. easy. Qed.

Lemma iterate_semantic F i : (forall τ, semantic (F τ)) -> semantic (Nat.iter i F bottom).
Proof. destruct i; simpl; auto using bottom_semantic. Qed.

Lemma recursive_semantic F : is_contractive F -> (forall τ, semantic (F τ)) -> semantic (recursive F).
Proof.
  intros HF Hsemantic k v [Hv Hdown]%(recursive_unfold F HF)%Hsemantic.
  split; [assumption |]. intros j ?. now apply (recursive_unfold F HF), Hdown.
Qed.

(* Lemma 3.5.6, the Amber rule *)
Lemma recursive_included F G :
  (forall τ, semantic (F τ)) -> (forall τ, semantic (G τ)) ->
  (forall τ σ, semantic τ -> semantic σ -> included τ σ -> included (F τ) (G σ)) ->
  included (recursive F) (recursive G).
Proof.
  intros HF HG H k. unfold recursive. generalize (S k) as i. intro i. revert k.
  induction i; simpl; [easy |]. apply H; auto using iterate_semantic.
Qed.
