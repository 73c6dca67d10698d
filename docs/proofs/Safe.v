From Cert.fun_v1 Require Import Rules Statements Theorems.
Require Import Countdown.

Theorem main_never_gets_stuck : forall e, reduces_many main_term e -> not_stuck (empty Fun_term) e.
Proof. intros e run. apply (safety _ _ _ main e run). Qed.

Print Assumptions main_never_gets_stuck.
