(* The instances of the lemma of transport. *)
Require Export Transport.

(* R-Weaken. *)
Lemma weakening J H1 T1 H2 T2 :
  runtime_subtype no_abstracts H1 T1 H2 T2 -> closed_abstracts 0 J -> runtime_subtype J H1 T1 H2 T2.
Proof.
  intros Hsub HJ. destruct (related_wf _ _ _ _ _ Hsub) as (_ & (_ & _ & _ & Hnone1) & (_ & _ & _ & Hnone2)).
  set (θ (_ : env) z := avar (z - 0 + length_abstracts J)).
  rewrite <- (subst_avar_in_ty_id _ _ (θ H1) Hnone1), <- (subst_avar_in_ty_id _ _ (θ H2) Hnone2) by (simpl; lia).
  apply (transport no_abstracts J (fun H => H) θ) with no_abstracts; [| assumption | constructor].
  split; simpl; auto using prefix_env_refl; [lia | discriminate].
Qed.

Lemma weakened_left J H1 T1 H2 T2 H3 T3 :
  runtime_subtype no_abstracts H1 T1 H2 T2 -> runtime_subtype J H2 T2 H3 T3 -> runtime_subtype J H1 T1 H3 T3.
Proof. intros ? Hsub. eapply R_Trans; [apply weakening |]; try eassumption. apply (related_wf _ _ _ _ _ Hsub). Qed.

Lemma weakened_right J H1 T1 H2 T2 H3 T3 :
  runtime_subtype no_abstracts H2 T2 H3 T3 -> runtime_subtype J H1 T1 H2 T2 -> runtime_subtype J H1 T1 H3 T3.
Proof. intros ? Hsub. eapply R_Trans; [| apply weakening]; try eassumption. apply (related_wf _ _ _ _ _ Hsub). Qed.

(* Whatever has the bounds of h has those of g. *)
Definition tighter (h g : hypothesis) : Prop :=
  forall J H T, (above J g H T -> above J h H T) /\ (beneath J g H T -> beneath J h H T).

Lemma bounded_tighter J H X h g : bounded J H X h -> tighter h g -> bounded J H X g.
Proof. intros Hh Hg H' T. split; intro; now apply Hh, Hg. Qed.

(* Proves `tighter` from the subtypings between the bounds. *)
Ltac by_tighter_bounds :=
  intros ? ? ?; simpl; split; try contradiction; (apply weakened_left; eassumption) || (apply weakened_right; eassumption).

(* Lemma 10. *)
Lemma narrowing h g H1 T1 H2 T2 :
  runtime_subtype (suppose no_abstracts g) H1 T1 H2 T2 -> tighter h g -> closed_hypothesis 0 h ->
  runtime_subtype (suppose no_abstracts h) H1 T1 H2 T2.
Proof.
  intros Hsub Htighter Hh. rewrite <- (subst_avar_in_ty_identity T1), <- (subst_avar_in_ty_identity T2).
  apply (transport (suppose no_abstracts g) (suppose no_abstracts h) (fun H => H) (fun _ => avar))
    with (suppose no_abstracts g); [| assumption | constructor].
  split; simpl; auto using prefix_env_refl; [intros; f_equal; lia |].
  intros z g' J Hz HJ ? H ?. compare_levels; [injection Hz as <- | discriminate]. subst.
  pose proof (prefix_abstracts_lookup _ _ _ _ HJ (lookup_abstracts_last _ _)).
  split; [| intros; eapply R_Precise, P_SameAbstract; eassumption].
  apply bounded_tighter with h; [now apply abstract_bounded |].
  destruct g. split_bounds; simpl; now rewrite ?subst_avar_in_ty_identity.
Qed.
