Lemma inside_binders (binders n k : Z) : under_binders Bound binders n <= k -> n <= k + binders.
Proof. intro H. apply Z.le_sub_le_add_r. exact (Z.max_lub_r _ _ _ H). Qed.

Lemma another_index {A : Set} (u t : A) (n k : Z) :
  reach_of_variable Bound Bound n <= k -> (if n =? k then u else t) = t.
Proof.
  unfold reach_of_variable. destruct (Z.eqb_spec n k) as [-> |]; [| reflexivity].
  destruct (Z.leb_spec 0 k) as [_ | negative]; intro H.
  - destruct (Z.nle_succ_diag_l k H).
  - discriminate (Z.le_lt_trans _ _ _ H negative).
Qed.

Lemma at_most (m n k : Z) : m = n -> (n <=? k) = true -> m <= k.
Proof. intros ->. apply Z.leb_le. Qed.
