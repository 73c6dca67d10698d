(* Facts that hold with enough fuel. *)
From Coq Require Import Lia.

Definition eventually (P : nat -> Prop) : Prop := exists enough, forall fuel, enough <= fuel -> P fuel.

Lemma always (P : nat -> Prop) : (forall fuel, P fuel) -> eventually P.
Proof. now exists 0. Qed.

Lemma eventually_given (P Q : nat -> Prop) : eventually P -> eventually (fun n => P n -> Q n) -> eventually Q.
Proof. intros [a HP] [b HQ]. exists (a + b). intros. apply HQ, HP; lia. Qed.

Lemma eventually_next (P : nat -> Prop) : eventually (fun n => P (S n)) <-> eventually P.
Proof.
  split; intros [a HP]; exists (S a); [intros [| n] ?; [lia |] | intros n ?]; apply HP; lia.
Qed.

(* Takes an amount of fuel for which all the hypotheses hold. *)
Ltac with_enough fuel :=
  repeat match goal with H : eventually _ |- _ => apply (eventually_given _ _ H); clear H end;
  apply always; intro fuel; intros.
