(* A tree that has a size behaves as the list of its contents. *)
Require Import Interpreter Locations Results.

Lemma fits_64 n k : in_64_bits n = Some k <-> k = n /\ -9223372036854775808 <= n <= 9223372036854775807.
Proof.
  unfold in_64_bits. destruct (Z.leb_spec (-9223372036854775808) n), (Z.leb_spec n 9223372036854775807); simpl;
    split; try discriminate; try lia; [intros [= <-]; lia | now intros [-> _]].
Qed.

Lemma spans_count ρ i j : spans ρ i j -> count (contents ρ) = j - i.
Proof.
  induction 1 as [? ? ? [-> _]%fits_64 |]; simpl; [unfold count; simpl | rewrite count_app]; lia.
Qed.

Lemma size_count ρ n : size ρ n -> count (contents ρ) = n.
Proof. destruct 1 as [| ? ? ->%spans_count]; [reflexivity | lia]. Qed.

Lemma allocates_contents ρ v i ρ' : allocates ρ v i ρ' -> contents ρ' = contents ρ ++ [v].
Proof. induction 1; simpl; try reflexivity. now rewrite IHallocates, List.app_assoc. Qed.

Lemma write_left m more w : forall i v, read m i = Some v -> write (m ++ more) i w = write m i w ++ more.
Proof. induction m; simpl; intros; compare_levels; try discriminate; simpl; f_equal; eauto. Qed.

Lemma write_right m more w i : 0 <= i -> write (m ++ more) (count m + i) w = m ++ write more i w.
Proof.
  intro. induction m as [| a m IH]; [reflexivity |]. rewrite count_cons. pose proof (count_nonneg m).
  simpl. rewrite <- IH. compare_levels; [| do 2 f_equal]; lia.
Qed.

Lemma reads_from ρ x v : reads ρ x v -> forall i j, spans ρ i j -> read (contents ρ) (x - i) = Some v.
Proof.
  induction 1; intros first last Hspan; inversion Hspan as [| ? ? middle ? ? Hleft Hright]; subst; simpl.
  - now rewrite Z.sub_diag.
  - eauto using read_left.
  - apply IHreads in Hright. rewrite <- Hright, <- (read_right (contents ρ1) _ (i - middle)) by apply (read_bound _ _ _ Hright).
    rewrite (spans_count _ _ _ Hleft). f_equal. lia.
Qed.

Lemma writes_reads ρ x v ρ' : writes ρ x v ρ' -> exists old, reads ρ x old.
Proof. induction 1; simpl in *; try destruct IHwrites; eauto using reads. Qed.

Lemma writes_from ρ x v ρ' :
  writes ρ x v ρ' -> forall i j, spans ρ i j -> contents ρ' = write (contents ρ) (x - i) v.
Proof.
  induction 1 as [| ? ? ? ? ? Hpart IH | ? ? ? ? ? Hpart IH]; intros first last Hspan;
    inversion Hspan as [| ? ? middle ? ? Hleft Hright]; subst; simpl.
  - now rewrite Z.sub_diag.
  - apply writes_reads in Hpart as [old Hold].
    rewrite (write_left _ _ _ _ _ (reads_from _ _ _ Hold _ _ Hleft)). f_equal. eauto.
  - apply writes_reads in Hpart as [old Hold]. pose proof (read_bound _ _ _ (reads_from _ _ _ Hold _ _ Hright)).
    rewrite (IH _ _ Hright), <- write_right, (spans_count _ _ _ Hleft) by lia. f_equal. lia.
Qed.

Lemma reads_contents ρ n x v : size ρ n -> reads ρ x v -> read (contents ρ) x = Some v.
Proof.
  intros [| ? ? Hspan] Hreads; [inversion Hreads |].
  rewrite <- (Z.sub_0_r x). exact (reads_from _ _ _ Hreads _ _ Hspan).
Qed.

Lemma writes_contents ρ n x v ρ' : size ρ n -> writes ρ x v ρ' -> contents ρ' = write (contents ρ) x v.
Proof.
  intros [| ? ? Hspan] Hwrites; [inversion Hwrites |].
  rewrite <- (Z.sub_0_r x). exact (writes_from _ _ _ _ Hwrites _ _ Hspan).
Qed.

(* The last step of E-Ref, E-Deref or E-Assign. *)
Ltac by_store :=
  lazymatch goal with
  | Hsize : size _ _, H : allocates _ _ _ _, Hfits : in_64_bits _ = _ |- _ =>
    now rewrite (size_count _ _ Hsize), Hfits, (allocates_contents _ _ _ _ H)
  | Hsize : size _ _, H : reads _ _ _ |- _ => now rewrite (reads_contents _ _ _ _ Hsize H)
  | Hsize : size _ _, H : writes _ _ _ _ |- _ =>
    let Hold := fresh in
    destruct (writes_reads _ _ _ _ H) as [? Hold];
    now rewrite (reads_contents _ _ _ _ Hsize Hold), (writes_contents _ _ _ _ _ Hsize H)
  end.
