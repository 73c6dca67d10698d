(* The cases of the soundness theorem for references and exceptions (Section 4). *)
Require Import Soundness.

Section Cells.
  Variable P : val -> meaning -> Prop.

  Lemma same_count m Σ : List.Forall2 P m Σ -> count m = count Σ.
  Proof. induction 1; [reflexivity | rewrite !count_cons; lia]. Qed.

  Lemma read_typed m Σ : List.Forall2 P m Σ -> forall i A, read Σ i = Some A -> exists v, read m i = Some v /\ P v A.
  Proof. induction 1; simpl; intros i A Hi; [discriminate |]. compare_levels; [injection Hi as <- |]; eauto. Qed.

  Lemma write_typed m Σ v A :
    List.Forall2 P m Σ -> P v A -> forall i, read Σ i = Some A -> List.Forall2 P (write m i v) Σ.
  Proof. induction 1; simpl; intros Hv i Hi; [discriminate |]. compare_levels; [injection Hi as -> |]; auto. Qed.

  Lemma cells_mono (Q : val -> meaning -> Prop) m Σ :
    (forall v A, P v A -> Q v A) -> List.Forall2 P m Σ -> List.Forall2 Q m Σ.
  Proof. induction 2; auto. Qed.
End Cells.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : sound eval.

  Lemma allocation_good Σ m v A :
    memory_ok Σ m -> inhabits Σ v A -> good Σ (Done (loc (count m)) (m ++ [v])) (MRef A).
  Proof.
    intros Hm Hv. assert (HΣ : extends Σ (Σ ++ [A])) by now exists [A].
    exists (Σ ++ [A]). repeat split; [assumption | |].
    - apply cells_mono with (inhabits Σ); [eauto using inhabits_extends |]. apply List.Forall2_app; auto.
    - apply inhabits_own, owns_location. simpl. rewrite (same_count _ _ _ Hm). apply read_last.
  Qed.

  Lemma case_ref Γ t T : types Γ t T -> handles eval Γ (ref t) (Ref T).
  Proof.
    intros ? Σ σ H m ? ?. cbn [step step_effects]. run_part v Hv.
    destruct (in_64_bits _); [now apply allocation_good | easy].
  Qed.

  Lemma case_deref Γ t T : types Γ t (Ref T) -> handles eval Γ (deref t) T.
  Proof.
    intros ? Σ σ H m ? ?. cbn [step step_effects]. run_part r Hr.
    apply reference_form in Hr as (A & Hcontent & ? & _). destruct r; try discriminate.
    edestruct read_typed as (v & -> & ?); try eassumption. apply good_done; eauto using inhabits_sub.
  Qed.

  Lemma case_assign Γ t1 t2 T : types Γ t1 (Ref T) -> types Γ t2 T -> handles eval Γ (assign t1 t2) Unit.
  Proof.
    intros ? ? Σ σ H m ? ?. cbn [step step_effects]. run_part r Hr. run_part v Hv.
    apply reference_form in Hr as (A & Hcontent & _ & ?). destruct r; try discriminate.
    edestruct read_typed as (old & -> & _); try eassumption.
    apply good_own; [| repeat constructor]. apply write_typed with A; eauto using inhabits_sub.
  Qed.

  Lemma case_raise Γ T : handles eval Γ raise T.
  Proof. intros Σ σ H m _ ?. exists Σ. auto using extends_refl. Qed.

  Lemma case_try Γ t1 t2 T : types Γ t1 T -> types Γ t2 T -> handles eval Γ (try t1 t2) T.
  Proof.
    intros Ht1 ? Σ σ H m HH Hm. cbn [step step_effects].
    pose proof (sound_typed _ _ _ _ _ _ _ _ Heval Ht1 HH Hm) as Hfirst.
    destruct (eval m H t1); try assumption. destruct Hfirst as (Σ' & ? & ?).
    apply good_earlier with Σ'; [| eapply sound_typed]; eauto using env_ok_extends.
  Qed.
End Cases.

#[export] Hint Resolve case_ref case_deref case_assign case_raise case_try : cases.
