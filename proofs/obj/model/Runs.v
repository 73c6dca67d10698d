(* The judgments about many steps mean what they say. *)
Require Import Rules Statements Reduction.

Lemma in_64_bits_spec n k : in_64_bits n = Some k <-> k = n /\ - 2 ^ 63 <= n < 2 ^ 63.
Proof.
  unfold in_64_bits. destruct (Z.leb_spec (-9223372036854775808) n), (Z.leb_spec n 9223372036854775807);
    cbn [andb]; split; try discriminate; try lia; [intros [= <-]; lia | now intros [-> _]].
Qed.

Lemma steps_trans i j a b c : steps i a b -> steps j b c -> steps (i + j) a c.
Proof. induction 1; simpl; eauto using steps. Qed.

Lemma steps_closed j a b : steps j a b -> closed_tm 0 b -> closed_tm 0 a.
Proof. destruct 1; eauto using reduces_closed. Qed.

Lemma steps_plug C j a b : closed_frame 0 C -> steps j a b -> closed_tm 0 b -> steps j (plug C a) (plug C b).
Proof. induction 2; econstructor; eauto using reduces_plug, steps_closed. Qed.

Lemma takes_steps a n b :
  takes a n b -> 0 <= n < 2 ^ 63 /\ closed_tm 0 b /\ exists j, n <= Z.of_nat j /\ steps j a b.
Proof.
  induction 1 as [a Ha | a b n c k Hstep _ IH Hk | k a n b _ IH ? ? | C a a' m b b' n c k Ha _ IH1 Hb _ IH2 Hk].
  - repeat split; try easy. exists 0%nat. split; [lia | constructor].
  - destruct IH as (? & ? & j & ? & ?). apply in_64_bits_spec in Hk.
    repeat split; try (assumption || lia). exists (S j). split; [lia | eauto using steps].
  - destruct IH as (? & ? & j & ? & ?). repeat split; try (assumption || lia). exists j. split; [lia | assumption].
  - destruct IH1 as (? & ? & i & ? & ?), IH2 as (? & ? & j & ? & ?). apply in_64_bits_spec in Hk.
    apply fills_spec in Ha as (-> & ? & _), Hb as (-> & _).
    repeat split; try (assumption || lia). exists (i + j)%nat. split; [lia | eauto using steps_trans, steps_plug].
Qed.

Lemma takes_in_core a n b : takes a n b -> Core.takes a n b.
Proof.
  intros (Hn & Hb & j & Hj & Hsteps)%takes_steps. revert n Hn Hj.
  induction Hsteps as [a | j a b c Hstep _ IH]; intros n Hn Hj.
  - replace n with 0 by lia. now constructor.
  - assert (positive : forall n, 0 < n < 2 ^ 63 -> n <= Z.of_nat (S j) -> Core.takes a n c).
    { intros m ? ?. apply Core.M_Step with b (m - 1); [| apply IH | apply in_64_bits_spec]; assumption || lia. }
    destruct (Z.eq_dec n 0) as [-> |]; [apply Core.M_Fewer with 1; [apply positive | |] | apply positive]; lia.
Qed.

Lemma evaluates_steps a v : evaluates a v -> value v /\ exists j, steps j a v.
Proof. destruct 1 as [a n v (_ & _ & j & _ & ?)%takes_steps ?]. eauto. Qed.

Lemma evaluates_unique a v w : evaluates a v -> evaluates a w -> v = w.
Proof.
  intros (Hv & i & Hi)%evaluates_steps (Hw & j & Hj)%evaluates_steps. revert j Hj.
  induction Hi as [| i a b v Hab _ IH]; intros j Hj; destruct Hj as [| j ? c w Hac Hj].
  - reflexivity.
  - now apply value_irreducible in Hac.
  - now apply value_irreducible in Hab.
  - rewrite <- (reduces_unique _ _ Hab _ Hac) in Hj. eauto.
Qed.

(* The term takes at least n steps. *)
Definition lasts (n : Z) (a : tm) : Prop := exists j b, n <= Z.of_nat j /\ steps j a b /\ closed_tm 0 b.

Lemma reaches_lasts a m b : reaches a m b -> closed_tm 0 b /\ forall n, lasts n b -> lasts (m + n) a.
Proof.
  induction 1 as [a m b Hrun | C a a' Ha | a m b n c k _ [_ IH1] _ [? IH2] Hk].
  - apply takes_steps in Hrun as (_ & ? & i & ? & ?). split; [assumption |].
    intros n (j & c & ? & ? & ?). exists (i + j)%nat, c. split; [lia | eauto using steps_trans].
  - apply fills_spec in Ha as (-> & ? & ? & _). split; [assumption |].
    intros n (j & c & ? & ? & ?). exists j, (plug C c). auto using steps_plug, closed_plug.
  - apply in_64_bits_spec in Hk as [-> _]. split; [assumption |].
    intros. rewrite <- Z.add_assoc. auto.
Qed.

Lemma shorter_run_goes_on i a b :
  steps i a b -> forall j c, steps j a c -> (j < i)%nat -> exists d, reduces c d.
Proof.
  induction 1 as [| i a b b' Hab _ IH]; intros j c Hj Hless; [lia |].
  destruct Hj as [| j a d c Had Hj]; [eauto |].
  rewrite <- (reduces_unique _ _ Hab _ Had) in Hj. apply (IH _ _ Hj). lia.
Qed.

Lemma safe_is_safe a k : safe a k -> safe_for (Z.to_nat k) a.
Proof.
  destruct 1 as [k a n b [Hb Hlasts]%reaches_lasts ? ?]. intros j c Hj Hsteps.
  destruct (Hlasts 0) as (i & d & ? & Hlong & _).
  - exists 0%nat, b. split; [lia | eauto using steps].
  - right. right. apply (shorter_run_goes_on _ _ _ Hlong _ _ Hsteps). lia.
Qed.
