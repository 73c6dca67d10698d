(* What the interpreter does to the list of cells, the rules can do to any tree that has a size. *)
Require Import Derived Locations Stores.

Lemma empty_store_formed : formed_store no_cells.
Proof. repeat econstructor. Qed.

Lemma formed_store_closed ρ : formed_store ρ -> closed_store 0 ρ.
Proof.
  intros [_ Hall]. induction ρ; simpl in *; [exact I | | apply List.Forall_app in Hall; tauto].
  now apply formed_val_closed, (List.Forall_inv Hall).
Qed.
#[export] Hint Resolve formed_store_closed : formed.

Lemma spans_facts ρ i j : spans ρ i j -> closed_store 0 ρ /\ i < j <= 9223372036854775807.
Proof. induction 1 as [? ? ? [-> ?]%fits_64 |]; simpl; intuition lia. Qed.

(** * A tree keeps its size *)

Lemma allocates_spans ρ v k ρ' n :
  allocates ρ v k ρ' -> in_64_bits (k + 1) = Some n -> forall i, spans ρ i k -> spans ρ' i n.
Proof.
  induction 1; intros Hfits first Hspan; eauto using spans; inversion Hspan; subst; eauto using spans.
Qed.

Lemma writes_spans ρ x v ρ' : writes ρ x v ρ' -> forall i j, spans ρ i j -> spans ρ' i j.
Proof. induction 1; inversion 1; subst; eauto using spans. Qed.

Lemma allocates_list ρ v k ρ' n : size ρ k -> allocates ρ v k ρ' -> in_64_bits (k + 1) = Some n -> is_list ρ'.
Proof.
  intros [] Hnew Hfits; exists n; constructor; [inversion Hnew; now constructor | eauto using allocates_spans].
Qed.

Lemma writes_list ρ n x v ρ' : size ρ n -> writes ρ x v ρ' -> is_list ρ'.
Proof. intros [] Hwrites; [inversion Hwrites | eexists; eauto using Size_Cells, writes_spans]. Qed.

Lemma evaluates_keeps_list ρ H t r ρ' : evaluates ρ H t r ρ' -> is_list ρ -> is_list ρ'.
Proof. induction 1; auto; eauto 2 using allocates_list, writes_list; intros; eapply allocates_list; eassumption. Qed.

(** * The operations have derivations *)

Lemma can_allocate ρ i k v : spans ρ i k -> 0 <= i -> closed_val 0 v -> exists ρ', allocates ρ v k ρ'.
Proof.
  induction 1 as [| ρ1 i j ρ2 k Hleft _ Hright IH]; intros Hi Hv; [eauto using Store_Next |].
  pose proof (spans_facts _ _ _ Hleft) as [_ ?]. pose proof (spans_facts _ _ _ Hright) as [_ ?].
  assert (in_64_bits (j - i) = Some (j - i)) by (apply fits_64; lia).
  destruct (Z.eq_dec (j - i) (k - j)); [| destruct IH as [? ?]; [lia | assumption |]]; eexists.
  - eapply Store_Beside; try eassumption. apply fits_64; lia.
  - eapply Store_Right; try eassumption. apply fits_64; lia.
Qed.

Lemma can_reach ρ i j x :
  spans ρ i j -> i <= x < j ->
  (exists v, reads ρ x v) /\ forall w, closed_val 0 w -> exists ρ', writes ρ x w ρ'.
Proof.
  induction 1 as [i ? ? [-> _]%fits_64 | ρ1 i j ρ2 k [? _]%spans_facts IH1 [? _]%spans_facts IH2]; intro Hx.
  - replace x with i by lia. split; eexists; now constructor.
  - destruct (Z.lt_ge_cases x j); [destruct IH1 as [[] Hwrite] | destruct IH2 as [[] Hwrite]]; try lia.
    all: split; [| intros ? []%Hwrite]; eauto using reads, writes.
Qed.

Lemma can_touch ρ n x v :
  size ρ n -> read (contents ρ) x = Some v ->
  reads ρ x v /\ forall w, closed_val 0 w -> exists ρ', writes ρ x w ρ'.
Proof.
  intros Hsize Hread. pose proof (read_bound _ _ _ Hread) as Hx. rewrite (size_count _ _ Hsize) in Hx.
  assert (Hspan : spans ρ 0 n) by (destruct Hsize; [lia | assumption]).
  destruct (can_reach _ _ _ _ Hspan Hx) as [[found Hreads] ?].
  rewrite (reads_contents _ _ _ _ Hsize Hreads) in Hread. now injection Hread as <-.
Qed.

Lemma read_formed m v : List.Forall formed_val m -> forall i, read m i = Some v -> formed_val v.
Proof. induction 1; simpl; intro; [discriminate |]. compare_levels; [congruence | eauto]. Qed.

Lemma write_formed m v : formed_val v -> List.Forall formed_val m -> forall i, List.Forall formed_val (write m i v).
Proof. induction 2; simpl; intro; compare_levels; auto. Qed.

Lemma ref_derived ρ H t v ρ1 :
  evaluates ρ H t (done v) ρ1 -> formed_store ρ1 -> formed_val v ->
  derived ρ H (ref t)
    (if in_64_bits (count (contents ρ1) + 1) then Done (loc (count (contents ρ1))) (contents ρ1 ++ [v]) else Overflow).
Proof.
  intros Ht [[n Hsize] Hall] Hv. rewrite (size_count _ _ Hsize). destruct (in_64_bits _) eqn:Hfits; [| constructor].
  assert (exists ρ2, allocates ρ1 v n ρ2) as [ρ2 Hnew].
  { apply formed_val_closed in Hv. destruct Hsize; [eauto using Store_First | now apply can_allocate with 0]. }
  rewrite <- (allocates_contents _ _ _ _ Hnew). apply derived_value; [eauto using E_Ref | split | exact I].
  - eauto using allocates_list.
  - rewrite (allocates_contents _ _ _ _ Hnew). apply List.Forall_app. auto.
Qed.

Lemma deref_derived ρ H t i ρ1 :
  evaluates ρ H t (done (loc i)) ρ1 -> formed_store ρ1 ->
  derived ρ H (deref t) (match read (contents ρ1) i with Some v => Done v (contents ρ1) | None => Stuck end).
Proof.
  intros Ht Hstore. pose proof Hstore as [[n Hsize] Hall]. destruct (read _ i) eqn:Hread; [| constructor].
  destruct (can_touch _ _ _ _ Hsize Hread). apply derived_value; eauto using E_Deref, read_formed.
Qed.

Lemma assign_derived ρ H t1 t2 i v ρ1 ρ2 :
  evaluates ρ H t1 (done (loc i)) ρ1 -> evaluates ρ1 H t2 (done v) ρ2 -> formed_store ρ2 -> formed_val v ->
  derived ρ H (assign t1 t2) (if read (contents ρ2) i then Done (const unit) (write (contents ρ2) i v) else Stuck).
Proof.
  intros Ht1 Ht2 [[n Hsize] Hall] Hv. destruct (read _ i) eqn:Hread; [| constructor].
  destruct (proj2 (can_touch _ _ _ _ Hsize Hread) v (formed_val_closed _ Hv)) as [ρ3 Hwrites].
  pose proof (writes_contents _ _ _ _ _ Hsize Hwrites) as Hcontents.
  rewrite <- Hcontents. apply derived_value; [eauto using E_Assign | split | exact I].
  - eauto using writes_list.
  - rewrite Hcontents. now apply write_formed.
Qed.

(* The last step of E-Ref, E-Deref or E-Assign, or the rule for an exception. *)
Ltac store_step :=
  lazymatch goal with
  | |- derived _ _ _ (Raised (contents ?ρ)) => apply (derived_result _ _ _ raised ρ)
  | |- derived _ _ (ref _) _ => eapply ref_derived; eassumption
  | |- derived _ _ (deref _) _ => eapply deref_derived; eassumption
  | |- derived _ _ (assign _ _) _ => eapply assign_derived; eassumption
  end.
