(* The run of a file that assumes nothing never gets stuck. *)
Require Import TermSafety Progress.

Lemma healthy_next Γ Δ fuel is_run a earlier :
  healthy Γ (run_actions fuel is_run earlier) -> leads Γ a Δ -> healthy Δ (run_actions fuel is_run (a :: earlier)).
Proof. simpl. destruct (run_actions fuel is_run earlier); auto. Qed.

Lemma file_healthy whole fuel is_run Γ I :
  file Γ I -> prefix_ctx Γ whole -> assumes_nothing whole I -> healthy Γ (run_file fuel is_run whole I).
Proof.
  pose proof (eval_sound : always_sound). unfold assumes_nothing, run_file.
  induction 1; intros Hwhole Hnone; subst; try discriminate; cbn [actions].
  1: { split; [constructor |]. exists [], (fun _ => MTop). split; [apply env_ok_empty | constructor]. }
  all: eapply healthy_next; [apply IHfile; eauto 3 using prefix_ctx_shorter | eauto 3 with cases nocore].
Qed.

Lemma file_safe Γ I fuel is_run :
  file Γ I -> assumes_nothing Γ I ->
  let run := run_file fuel is_run Γ I in
  (forall R, run <> Ended R Stuck) /\ (forall v T, List.In (Gave v T) (reports run) -> has_form v T).
Proof.
  intros Hfile Hnone. destruct (file_healthy Γ fuel is_run Γ I Hfile (prefix_ctx_refl _) Hnone) as [Hall Hend].
  split.
  - intros R Hrun. now rewrite Hrun in Hend.
  - intros v T Hin. rewrite List.Forall_forall in Hall. apply (Hall _ Hin).
Qed.

Lemma term_safe t T fuel :
  types empty t T ->
  let result := eval fuel [] no_bindings t in
  result <> Stuck /\ forall v m, result = Done v m -> has_form v T.
Proof.
  intro Ht.
  pose proof (sound_typed _ [] _ _ _ [] _ _ (eval_sound fuel) Ht (env_ok_empty _) (List.Forall2_nil _)) as Hgood.
  simpl. split; [intro Hrun | intros v m Hrun]; rewrite Hrun in Hgood; [easy |].
  destruct Hgood as (? & _ & _ & Hv). exact (inhabitant_form _ _ _ _ Hv).
Qed.
