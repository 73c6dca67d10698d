(* Two runs of one file agree as far as both go. *)

Require Import Rules Statements Reduction Instances.

Lemma item_deterministic σ t t1 t2 ρ ρ1 ρ2 y1 y2 c1 c2 :
  term_instance σ t t1 -> evaluates ρ t1 ρ1 y1 c1 -> term_instance σ t t2 -> evaluates ρ t2 ρ2 y2 c2 ->
  ρ1 = ρ2 /\ y1 = y2 /\ c1 = c2.
Proof.
  intros Instance1 First Instance2 Second. eapply evaluates_deterministic.
  - exact (evaluates_instance _ _ _ _ _ _ _ Instance1 First).
  - exact (evaluates_instance _ _ _ _ _ _ _ Instance2 Second).
Qed.

Lemma completes_deterministic I R ρ σ : completes I R ρ σ ->
  forall R' ρ' σ', completes I R' ρ' σ' -> outcomes R = outcomes R' /\ ρ = ρ' /\ σ = σ'.
Proof.
  induction 1; intros ? ? ? Other; inversion Other; subst; auto.
  all: edestruct IHcompletes as (Same & ? & ?); [eassumption|]; subst; simpl; rewrite Same; auto.
  all: match goal with
    Instance : term_instance _ _ ?t, First : evaluates _ ?t _ _ _,
    Instance' : term_instance _ _ ?t', Second : evaluates _ ?t' _ _ _ |- _ =>
    assert_fails (constr_eq t t');
    destruct (item_deterministic _ _ _ _ _ _ _ _ _ _ _ Instance First Instance' Second) as (<- & <- & <-)
  end; auto.
  repeat match goal with Instance : type_instance _ _ ?T, Precise : precise_subtype _ _ ?T |- _ =>
    apply (precise_instance _ _ _ _ _ Instance) in Precise
  end.
  now subst.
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
