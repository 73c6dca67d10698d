(* Theorems 3 to 5 by the paper's route: the value of a typed term has its type, by the runtime rules. *)
From Coq Require Import Wf_nat.
Require Import Bindings Realization DataKept TypesKept EffectsKept.

Lemma eval_preserving fuel : preserving (eval fuel).
Proof.
  induction fuel as [[| fuel] IH] using lt_wf_ind; [easy |].
  assert (Hless : forall less, (less <= fuel)%nat -> preserving (eval less)) by (intros; apply IH; lia).
  pose proof (Hless fuel (le_n _)) as Heval. clear IH. intros Γ t T. cbn [eval].
  induction 1; subst;
    solve [ eauto 3 with keeping nocore
          | intros ? ? ? ? ?; subtypes_realized; eapply keeps_sub; [apply IHtypes |]; eassumption ].
Qed.

Lemma preserved fuel Σ Γ H m t T v m' :
  types Γ t T -> consistent Σ Γ H -> memory_typed Σ m -> eval fuel m H t = Done v m' ->
  exists Σ', prefix_store_typing Σ Σ' /\ memory_typed Σ' m' /\ value_has_type Σ' H v T.
Proof. intros Ht HH Hm Hrun. pose proof (eval_preserving fuel _ _ _ Ht _ _ _ HH Hm) as Hkeeps. now rewrite Hrun in Hkeeps. Qed.
