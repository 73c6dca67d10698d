(* The greatest and the least type, where the calculus has them. *)
Require Import Outcomes.

Definition top : option ty := Some Top.
Definition bottom : option ty := Some Bot.
