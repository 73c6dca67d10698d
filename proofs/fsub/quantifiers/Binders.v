(* The generated lemmas about opening, in the form that the shared proofs use. *)
Require Import Outcomes.

Lemma closed_instance U T : closed_ty 1 T -> closed_ty 0 U -> closed_ty 0 (open_ty_in_ty 0 U T).
Proof. intros. now apply closed_open_ty_in_ty. Qed.

Create HintDb binders.
#[export] Hint Resolve closed_instance within_open_ty_in_ty : binders.

(* What a fact about an opened body says about the body. *)
Ltac under_binders :=
  repeat match goal with
  | H : closed_tm 0 (open_tm_in_tm 0 _ _) |- _ => apply closed_open_tm_in_tm_inv in H; [| easy]
  | H : closed_tm 0 (open_ty_in_tm 0 _ _) |- _ => apply closed_open_ty_in_tm_inv in H; [| easy]
  | H : closed_ty 0 (open_ty_in_ty 0 _ _) |- _ => apply closed_open_ty_in_ty_inv in H; [| easy]
  | H : within_ty _ _ (open_ty_in_ty 0 _ _) |- _ => apply within_open_ty_in_ty_inv in H
  end.
