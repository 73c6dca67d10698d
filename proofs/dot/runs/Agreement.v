(* Two runs of one file agree as far as both go. *)

Require Import Rules Statements Reduction Instances.

Lemma completes_deterministic I R ρ σ : completes I R ρ σ ->
  forall R' ρ' σ', completes I R' ρ' σ' -> outcomes R = outcomes R' /\ ρ = ρ' /\ σ = σ'.
Proof.
  induction 1; intros ? ? ? Other; inversion Other; subst; auto.
  all: edestruct IHcompletes as (Same & ? & ?); [eassumption|]; subst; simpl; rewrite Same; auto.
  all: clear Other; substitute_instances.
  all: match goal with First : evaluates _ _ ?ρ1 _ _, Second : evaluates _ _ ?ρ2 _ _ |- _ =>
    assert_fails (constr_eq ρ1 ρ2);
    now destruct (evaluates_deterministic _ _ _ _ _ _ _ _ First Second) as (<- & <- & <-)
  end.
Qed.

Definition previous I :=
  match I with
  | no_items => no_items
  | then_defined K _ _ _ | then_expression K _ _ | then_typed K _ _ | then_subtype K _ _
  | then_assumed K _ _ | then_skipped K _ _ _ => K
  end.

Lemma begins_previous K I : begins K I -> exists n, K = Nat.iter n previous I.
Proof.
  induction 1; [now exists 0%nat|..].
  all: destruct IHbegins as [n Longer]; exists (Datatypes.S n); simpl; now rewrite <- Longer.
Qed.

Lemma completes_previous I R ρ σ : completes I R ρ σ ->
  exists R0 ρ0 σ0, completes (previous I) R0 ρ0 σ0 /\ continues R0 R.
Proof.
  destruct 1; do 3 eexists; [split; [constructor | now exists nil]|..].
  all: split; [eassumption | now eexists (cons _ nil)].
Qed.

Lemma shorter_run I n m : (n <= m)%nat -> forall R ρ σ, completes (Nat.iter n previous I) R ρ σ ->
  exists R0 ρ0 σ0, completes (Nat.iter m previous I) R0 ρ0 σ0 /\ continues R0 R.
Proof.
  induction 1 as [|m _ IH]; intros R ρ σ Completes.
  - exists R, ρ, σ. split; [assumption | now exists nil].
  - destruct (IH _ _ _ Completes) as (R1 & ? & ? & (R0 & ρ0 & σ0 & ? & last & Last)%completes_previous & later & Later).
    exists R0, ρ0, σ0. split; trivial.
    exists (List.app later last). now rewrite Later, Last, List.app_assoc.
Qed.

Lemma longer_run_continues I n m R ρ σ R' ρ' σ' : (n <= m)%nat ->
  completes (Nat.iter n previous I) R ρ σ -> completes (Nat.iter m previous I) R' ρ' σ' -> continues R' R.
Proof.
  intros Fewer Longer Shorter. destruct (shorter_run _ _ _ Fewer _ _ _ Longer) as (R0 & ? & ? & Same & Continues).
  unfold continues. now destruct (completes_deterministic _ _ _ _ Same _ _ _ Shorter) as [<- _].
Qed.

Lemma run_deterministic : Runs_agree.
Proof.
  intros Γ Γ' I R R' First Second.
  inversion First as [? ? ? ? ? ? _ [n ->]%begins_previous].
  inversion Second as [? ? ? ? ? ? _ [m ->]%begins_previous].
  destruct (Nat.le_ge_cases n m); [right | left]; eapply longer_run_continues; eassumption.
Qed.
