(* What holds between the items of a file, and how each kind of item keeps it. *)
Require Import Soundness DataCases.

Definition well_formed (r : report) : Prop := match r with Gave v T => has_form v T | _ => True end.

Definition healthy (Γ : ctx) (p : progress) : Prop :=
  List.Forall well_formed (reports p) /\
  match p with
  | Going _ m H => exists Σ σ, env_ok Σ σ Γ H /\ memory_ok Σ m
  | Ended _ reason => reason <> Stuck
  end.

Definition always_sound : Prop := forall fuel, sound (eval fuel).

(* The action leads from a state that fits Γ to one that fits Δ. *)
Definition leads (Γ : ctx) (a : action) (Δ : ctx) : Prop :=
  forall fuel is_run R m H, healthy Γ (Going R m H) -> healthy Δ (perform (eval fuel) is_run a R m H).

Lemma healthy_after Σ σ Γ H Δ R first rest A :
  good Σ first A -> env_ok Σ σ Γ H -> List.Forall well_formed R ->
  (forall Σ' v m, env_ok Σ' σ Γ H -> memory_ok Σ' m -> inhabits Σ' v A -> healthy Δ (rest v m)) ->
  healthy Δ (unless_ended R first rest).
Proof.
  intros Hgood ? ? Hrest. destruct first; try easy.
  - split; [now constructor | easy].
  - destruct Hgood as (Σ' & ? & ? & ?). apply (Hrest Σ'); eauto using env_ok_extends.
Qed.

Lemma inhabitant_form Σ σ v T : inhabits Σ v (den σ T) -> has_form v T.
Proof. intros Hv HT. apply base_form with Σ. now destruct HT. Qed.

Lemma leads_pass Γ : leads Γ Pass Γ.
Proof. intros ? ? R m H [? ?]. split; [now constructor | assumption]. Qed.

Lemma leads_report Γ t T : always_sound -> types Γ t T -> leads Γ (Report t T) Γ.
Proof.
  intros Hsound ? fuel ? R m H (? & Σ & σ & ? & ?). eapply healthy_after; eauto using sound_typed.
  intros. split; [constructor; [eapply inhabitant_form |] |]; eauto.
Qed.

Lemma leads_typed Γ t T : always_sound -> types Γ t T -> leads Γ (Typed t T) Γ.
Proof. intros ? ? fuel []; [now apply (leads_report Γ t T) with (is_run := true) | apply (leads_pass Γ fuel true)]. Qed.

Lemma leads_define Γ t T : always_sound -> types Γ t T -> leads Γ (Define t) (extend Γ (has T)).
Proof.
  intros Hsound Ht fuel ? R m H (? & Σ & σ & ? & ?). eapply healthy_after; eauto using sound_typed.
  intros Σ' v m' HH ? Hv. destruct (env_ok_define _ _ _ _ _ _ _ HH Ht Hv). split; [now constructor | eauto].
Qed.

#[export] Hint Resolve leads_pass leads_report leads_typed leads_define : cases.
