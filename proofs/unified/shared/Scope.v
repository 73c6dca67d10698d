(** Terms and contexts whose variables are all declared. *)
Require Import Rules Entries Fields.

(** A body, opened with the next variable of [Γ]. *)
Notation opened Γ e := (open_tm 0 (var (length_ctx Γ)) e).
Notation regular Γ e := (closed_tm 0 e /\ scoped_tm Γ e).

Definition ok (Γ : ctx) : Prop :=
  forall x D, lookup_ctx Γ x = Some D -> closed_entry 0 D /\ within_entry Concrete (length_ctx Γ) D.

Lemma ok_empty : ok empty.
Proof. discriminate. Qed.

Lemma ok_extend Γ D : ok Γ -> closed_entry 0 D -> within_entry Concrete (length_ctx Γ) D -> ok (extend Γ D).
Proof.
  intros HΓ ? ? x D' [[_ ->] | [_ []%HΓ]]%lookup_ctx_inv; simpl;
    eauto using within_entry_mono with arithmetic.
Qed.

Lemma closed_open e u : closed_tm 1 e -> closed_tm 0 u -> closed_tm 0 (open_tm 0 u e).
Proof. intros. now apply closed_open_tm. Qed.

Lemma closed_body e u : closed_tm 0 (open_tm 0 u e) -> closed_tm 1 e.
Proof. intro H. now apply closed_open_tm_inv in H. Qed.

Lemma open_unused e u : closed_tm 0 e -> open_tm 0 u e = e.
Proof. intro. now apply open_tm_closed with 0. Qed.

Lemma closed_subst k f e : closed_tm k e -> (forall x, closed_tm 0 (f x)) -> 0 <= k -> closed_tm k (subst_tm f e).
Proof. apply closed_subst_tm. Qed.

Lemma subst_open f u e :
  (forall x, closed_tm 0 (f x)) -> subst_tm f (open_tm 0 u e) = open_tm 0 (subst_tm f u) (subst_tm f e).
Proof. intro. now apply subst_tm_open_tm. Qed.

Lemma subst_opened f n u e :
  within_tm Concrete n e -> (forall x, closed_tm 0 (f x)) ->
  subst_tm (update f n u) (open_tm 0 (var n) e) = open_tm 0 u (subst_tm f e).
Proof. intros. now apply subst_tm_fresh. Qed.

Lemma subst_unused f n u e : within_tm Concrete n e -> subst_tm (update f n u) e = subst_tm f e.
Proof. intro H. apply (subst_tm_ext _ _ _ _ H). intros. apply update_other. lia. Qed.

Lemma closed_var x : closed_tm 0 (var x).
Proof. exact I. Qed.

Lemma size_opened x e : size_tm (open_tm 0 (var x) e) = size_tm e.
Proof. now apply size_open_tm. Qed.

Lemma yields_regular op T n : yields op T -> closed_tm 0 T /\ within_tm Concrete n T.
Proof. now destruct 1. Qed.

Lemma yields_subst op T f : yields op T -> subst_tm f T = T.
Proof. now destruct 1. Qed.

Lemma computes_closed op m n v : computes op m n v -> closed_tm 0 v.
Proof. now destruct 1. Qed.

Lemma computes_subst op m n v f : computes op m n v -> subst_tm f v = v.
Proof. now destruct 1. Qed.

Lemma computes_deterministic op m n v w : computes op m n v -> computes op m n w -> v = w.
Proof. destruct 1; inversion 1; subst; congruence || lia. Qed.

Create HintDb scope.
#[export] Hint Resolve closed_open closed_var within_open_tm sorted_closed computes_closed : scope.
#[export] Hint Resolve closed_subst closed_subst_fields within_subst_tm within_subst_fields : scope.
#[export] Hint Extern 1 (closed_tm 1 _) => eapply closed_body; eassumption : scope.
#[export] Hint Extern 1 (0 <= _) => discriminate : scope.

Ltac invert H := inversion H; subst; clear H.
