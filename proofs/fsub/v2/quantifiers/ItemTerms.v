(* The rules and the interpreter open a package by the same term, and run an assumed type as the same one. *)
Require Import Interpreter Bounds.

Lemma opens_opening Γ H t u : opens Γ H t u -> u = opening Γ t H.
Proof.
  destruct 1 as [t Γ ? ? ? H m n B T X _ <- Hn HB HT -> Hscope _]. unfold opening, in_64_bits in *.
  destruct (_ && _)%bool; [injection Hn as <- | discriminate]. now rewrite HB, HT, close_tvar_in_ty_open.
Qed.

Lemma stands_for_stand_in B T : stands_for B T -> T = stand_in B.
Proof. now destruct 1. Qed.

Ltac item_terms :=
  try match goal with
  | H : opens _ _ _ _ |- _ => apply opens_opening in H
  | H : stands_for _ _ |- _ => apply stands_for_stand_in in H
  end.
