(** The admissible rules are admissible. *)

Require Import Statements Typing.

Lemma admissibility_holds : Admissibility.
Proof. repeat split; [apply typing_core | exact types_core | exact many_core]. Qed.
