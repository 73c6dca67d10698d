(* The generated lemmas about opening, in the form that the shared proofs use. *)
Require Import Outcomes.

Lemma closed_instance u T : closed_ty 1 T -> closed_tm 0 u -> closed_ty 0 (open_ty 0 u T).
Proof. intros. now apply closed_open_ty. Qed.

Lemma typed_variable Γ x T : types Γ (var x) T -> 0 <= x < length_ctx Γ.
Proof.
  remember (var x) as t eqn:Ht. induction 1; try discriminate; auto.
  - injection Ht as <-. levels.
  - subst. match goal with H : constant _ _ |- _ => inversion H end.
Qed.

Create HintDb binders.
#[export] Hint Resolve closed_instance within_open_ty : binders.
#[export] Hint Extern 1 (closed_tm _ (var _)) => exact I : binders.
#[export] Hint Extern 1 (within_tm _ _ (var _)) => simpl; first [exact I | eapply typed_variable; eassumption] : binders.

(* What a fact about an opened body says about the body. *)
Ltac under_binders :=
  repeat match goal with
  | H : closed_tm 0 (open_tm 0 _ _) |- _ => apply closed_open_tm_inv in H; [| easy]
  | H : closed_ty 0 (open_ty 0 _ _) |- _ => apply closed_open_ty_inv in H; [| easy]
  | H : within_ty _ _ (open_ty 0 _ _) |- _ => apply within_open_ty_inv in H
  end.
