(* The cases of preservation for references and exceptions (Section 4). *)
Require Import Bindings DataKept Locations.

Lemma location_typed Σ H i T :
  value_has_type Σ H (loc i) T ->
  exists Hi A, lookup_store_typing Σ i = Some (holding Hi A) /\ concrete_subtype Hi (Ref A) H T.
Proof. gather_subsumptions (loc i). Qed.

(* Lemma 12. *)
Lemma reference_typed Σ H i T :
  value_has_type Σ H (loc i) (Ref T) ->
  exists Hi A, lookup_store_typing Σ i = Some (holding Hi A) /\ concrete_subtype Hi A H T /\ concrete_subtype H T Hi A.
Proof. intros (Hi & A & ? & Hsub%pushback)%location_typed. exists Hi, A. inversion Hsub; subst; easy. Qed.

Lemma count_write m w : forall i, count (write m i w) = count m.
Proof. induction m; simpl; intro; [reflexivity |]. destruct (_ =? _); rewrite !count_cons; congruence. Qed.

Lemma read_write m w : forall i j v, read m j = Some v -> read (write m i w) j = Some (if j =? i then w else v).
Proof.
  induction m as [| a m IH]; simpl; intros i j v Hj; [discriminate |].
  destruct (Z.eqb_spec i 0); simpl; destruct (Z.eqb_spec j 0); rewrite ?(IH _ _ _ Hj); compare_levels; lia || congruence.
Qed.

Section Cases.
  Variable eval : evaluator.
  Hypothesis Heval : preserving eval.

  Lemma allocation_keeps Σ H m v T :
    memory_typed Σ m -> value_has_type Σ H v T -> keeps Σ (Done (loc (count m)) (m ++ [v])) H (Ref T).
  Proof.
    intros (? & Hcount & Hall) Hv. destruct (typed_wf _ _ _ _ Hv) as (? & ? & ? & ?). set (Σ' := allot Σ (holding H T)).
    assert (Hclosed : closed_store_typing 0 Σ') by now repeat split.
    assert (HΣ : prefix_store_typing Σ Σ') by repeat constructor. destruct (growth _ Hclosed) as [_ Hgrow].
    exists Σ'. split; [assumption |]. split.
    - split; [assumption |]. split; [rewrite count_app, Hcount; reflexivity |].
      intros i E A [[-> [= -> ->]] | [_ (w & ? & ?)%Hall]]%lookup_store_typing_inv.
      + rewrite <- Hcount. eauto using read_last.
      + eauto using read_left.
    - apply V_Loc; try assumption. rewrite Hcount. apply lookup_store_typing_last.
  Qed.

  Lemma kept_ref Γ t T : types Γ t T -> kept_by (step eval) Γ (ref t) (Ref T).
  Proof.
    intros ? Σ H m ? ?. cbn [step step_effects]. run_part v Hv.
    destruct (in_64_bits _); [now apply allocation_keeps | exact I].
  Qed.

  Lemma read_keeps Σ H m i v T :
    memory_typed Σ m -> value_has_type Σ H (loc i) (Ref T) -> read m i = Some v -> value_has_type Σ H v T.
  Proof.
    intros (_ & _ & Hall) (? & ? & (w & -> & ?)%Hall & ? & _)%reference_typed [= <-]. eapply V_Sub; eassumption.
  Qed.

  Lemma kept_deref Γ t T : types Γ t (Ref T) -> kept_by (step eval) Γ (deref t) T.
  Proof.
    intros ? Σ H m ? ?. cbn [step step_effects]. run_part r Hr. destruct r; try exact I.
    destruct (read _ _) eqn:Hread; [| exact I]. apply keeps_done; [| eapply read_keeps]; eassumption.
  Qed.

  Lemma write_keeps Σ H m i v T :
    memory_typed Σ m -> value_has_type Σ H (loc i) (Ref T) -> value_has_type Σ H v T -> memory_typed Σ (write m i v).
  Proof.
    intros (? & ? & Hall) (Hi & A & Hcell & _ & ?)%reference_typed Hv.
    split; [assumption |]. split; [now rewrite count_write |]. intros j E B Hj.
    destruct (Hall _ _ _ Hj) as (w & Hw & ?). rewrite (read_write _ _ _ _ _ Hw). eexists. split; [reflexivity |].
    destruct (Z.eqb_spec j i) as [-> |]; [| assumption]. rewrite Hcell in Hj. injection Hj as <- <-.
    apply (V_Sub _ _ _ _ _ _ Hv). assumption.
  Qed.

  Lemma kept_assign Γ t1 t2 T : types Γ t1 (Ref T) -> types Γ t2 T -> kept_by (step eval) Γ (assign t1 t2) Unit.
  Proof.
    intros ? ? Σ H m ? ?. cbn [step step_effects]. run_part r Hr. run_part v Hv. destruct r; try exact I.
    destruct (read _ _); [| exact I].
    eapply constant_kept; [eassumption | eapply write_keeps; eassumption | constructor].
  Qed.

  Lemma kept_raise Γ T : kept_by (step eval) Γ raise T.
  Proof. intros Σ H m _ ?. exists Σ. auto using prefix_store_typing_refl. Qed.

  Lemma kept_try Γ t1 t2 T : types Γ t1 T -> types Γ t2 T -> kept_by (step eval) Γ (try t1 t2) T.
  Proof.
    intros Ht1 Ht2 Σ H m HH Hm. cbn [step step_effects]. pose proof (Heval _ _ _ Ht1 _ _ _ HH Hm) as Hfirst.
    destruct (eval m H t1); try assumption. destruct Hfirst as (Σ' & HΣ & Hm').
    apply keeps_earlier with Σ'; [assumption |]. apply (Heval _ _ _ Ht2); [now apply (grown _ _ _ HΣ Hm') | assumption].
  Qed.
End Cases.

#[export] Hint Resolve kept_ref kept_deref kept_assign kept_raise kept_try : keeping.
