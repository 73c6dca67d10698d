(* Theorems 3 to 5: the interpreter is sound, by induction on its fuel. *)
Require Export Soundness DataCases TypeCases EffectCases.

Lemma step_handles eval Γ t T : sound eval -> types Γ t T -> handles eval Γ t T.
Proof.
  intro Heval. induction 1; subst; solve [eauto 3 with cases nocore | by_subsumption IHtypes].
Qed.

Lemma eval_sound fuel : sound (eval fuel).
Proof.
  induction fuel as [| fuel IH]; [easy |]. intros Σ σ Γ H m t A [T Ht | B Hstep ?] HH Hm; cbn [eval].
  - now apply (step_handles _ Γ).
  - rewrite Hstep. destruct HH. apply good_own; [| eapply owns_closure]; eassumption.
Qed.
