
Lemma $length_nonneg G : 0 <= $length G.
Proof. induction G; simpl; lia. Qed.

Lemma $lookup_bound G x t : $lookup G x = Some t -> 0 <= x < $length G.
Proof.
  induction G; simpl; try discriminate.
  pose proof ($length_nonneg G). compare_levels; intuition lia.
Qed.

Lemma $lookup_defined G x : 0 <= x < $length G -> exists t, $lookup G x = Some t.
Proof. induction G; simpl; try lia. compare_levels; eauto with arithmetic. Qed.

Lemma $lookup_last G t : $lookup ($extend G t) ($length G) = Some t.
Proof. simpl. now rewrite Z.eqb_refl. Qed.

Lemma $lookup_older G u x t : $lookup G x = Some t -> $lookup ($extend G u) x = Some t.
Proof. intro H. pose proof ($lookup_bound _ _ _ H). simpl. compare_levels; [lia | exact H]. Qed.

Lemma $lookup_inv G u x t :
  $lookup ($extend G u) x = Some t ->
  (x = $length G /\ t = u) \/ (0 <= x < $length G /\ $lookup G x = Some t).
Proof. simpl. compare_levels; intro H; [left; split; congruence | eauto using $lookup_bound]. Qed.

Lemma $prefix_trans G H H' : $prefix G H -> $prefix H H' -> $prefix G H'.
Proof. induction 2; auto using $prefix_extend. Qed.

Lemma $prefix_shorter G t H : $prefix ($extend G t) H -> $prefix G H.
Proof. apply $prefix_trans. repeat constructor. Qed.

Lemma $prefix_length G H : $prefix G H -> $length G <= $length H.
Proof. induction 1; simpl; lia. Qed.

Lemma $prefix_same G H : $prefix G H -> $length H <= $length G -> G = H.
Proof. destruct 1 as [| H t H']; [reflexivity |]. apply $prefix_length in H'. simpl. lia. Qed.

Lemma $prefix_total G G' H : $prefix G H -> $prefix G' H -> $length G <= $length G' -> $prefix G G'.
Proof.
  intros H1 H2. induction H2 as [| H t H2]; [auto |].
  apply $prefix_length in H2. inversion H1; subst; [simpl; lia | auto].
Qed.

Lemma $prefix_lookup G H x t : $prefix G H -> $lookup G x = Some t -> $lookup H x = Some t.
Proof. induction 1; auto using $lookup_older. Qed.

Lemma $prefix_lookup_eq G H x : $prefix G H -> x < $length G -> $lookup H x = $lookup G x.
Proof.
  induction 1 as [| H t H']; [reflexivity |].
  apply $prefix_length in H'. simpl. compare_levels; [lia | auto].
Qed.

Lemma $prefix_cut_eq G H x : $prefix G H -> x < $length G -> $cut H x = $cut G x.
Proof.
  induction 1 as [| H t H']; [reflexivity |].
  apply $prefix_length in H'. simpl. compare_levels; [lia | auto].
Qed.

Lemma $cut_spec G x H :
  $cut G x = Some H ->
  exists G' t, H = $extend G' t /\ $length G' = x /\ $prefix H G /\ $lookup G x = Some t.
Proof.
  induction G; simpl; try discriminate. compare_levels; intro H'.
  - injection H' as <-. eauto 7 using $prefix_refl.
  - destruct (IHG H') as (G' & u & ? & ? & ? & ?). eauto 8 using $prefix_extend.
Qed.

Lemma $lookup_cut G x t :
  $lookup G x = Some t ->
  exists H, $cut G x = Some ($extend H t) /\ $length H = x /\ $prefix ($extend H t) G.
Proof.
  induction G; simpl; try discriminate. compare_levels; intro H'.
  - injection H' as <-. eauto using $prefix_refl.
  - destruct (IHG H') as (G' & ? & ? & ?). eauto using $prefix_extend.
Qed.

Ltac $length_facts :=
  repeat match goal with
  | H : $lookup _ _ = Some _ |- _ => learn ($lookup_bound _ _ _ H)
  | H : $prefix _ _ |- _ => learn ($prefix_length _ _ H)
  | G : $context |- _ => learn ($length_nonneg G)
  end.
