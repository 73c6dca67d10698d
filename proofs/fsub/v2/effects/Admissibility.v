(* The proof of Admissible.v. *)
Require Import Narrowing Growth.
Require Admissible.

Lemma admissible : Admissible.all_of_them.
Proof.
  split; [exact weakening |]. intros Σ Σ' Hprefix Hclosed. destruct (growth _ Hclosed) as [Hconsistent Hvalues].
  repeat split; intros; [eapply Hvalues | eapply Hconsistent | eapply cells_growth]; eassumption.
Qed.
