(* Weakening, narrowing (Lemma 10) and substitution (Lemma 5) at once. The first abstract variables J0
   give way to J0', each environment H to `grow H`, and each abstract variable z in it to `θ H z`. *)
Require Export Reflexivity TypedValues.
Require Import Selections.

(* The type X in H has the bounds of the hypothesis h. *)
Definition bounded (J : abstracts) (H : env) (X : ty) (h : hypothesis) : Prop :=
  forall H' T, (above J h H' T -> runtime_subtype J H X H' T) /\ (beneath J h H' T -> runtime_subtype J H' T H X).

Lemma abstract_bounded J z h H :
  lookup_abstracts J z = Some h -> closed_env 0 H -> bounded J H (named (avar z)) h.
Proof.
  intros Hz HH H' T. destruct h. split_bounds.
  split; simpl; intro; try contradiction; apply R_Precise; econstructor; eassumption.
Qed.

Section Transport.
  Variables (J0 J0' : abstracts) (grow : env -> env) (θ : env -> Z -> variable).

  Definition moved (h : hypothesis) : hypothesis :=
    let (H, B) := h in hypothetical (grow H) (rename_head (θ H) B).

  (* What the variable z becomes is one type in all environments, and has the bounds of h. *)
  Definition stands (J : abstracts) (z : Z) (h : hypothesis) : Prop :=
    forall H, closed_env 0 H ->
      bounded J (grow H) (named (θ H z)) (moved h) /\
      forall H', closed_env 0 H' -> runtime_subtype J (grow H) (named (θ H z)) (grow H') (named (θ H' z)).

  Record sensible : Prop := {
    grow_prefix : forall H, prefix_env H (grow H);
    grow_closed : forall H, closed_env 0 H -> closed_env 0 (grow H);
    base_closed : closed_abstracts 0 J0';
    θ_closed : forall H z, closed_variable 0 (θ H z);
    θ_concrete : forall H z, within_variable Concrete (length_env (grow H)) (θ H z);
    θ_base : forall H z, 0 <= z < length_abstracts J0 -> within_variable Abstract (length_abstracts J0') (θ H z);
    θ_later : forall H z, length_abstracts J0 <= z -> θ H z = avar (z - length_abstracts J0 + length_abstracts J0');
    base_stands : forall z h J,
      lookup_abstracts J0 z = Some h -> prefix_abstracts J0' J -> closed_abstracts 0 J -> stands J z h }.

  Hypothesis Hsensible : sensible.

  Inductive becomes : abstracts -> abstracts -> Prop :=
  | becomes_base : becomes J0 J0'
  | becomes_suppose J J' h :
      becomes J J' -> closed_hypothesis 0 (moved h) -> becomes (suppose J h) (suppose J' (moved h)).

  Lemma becomes_facts J J' : becomes J J' ->
    closed_abstracts 0 J' /\ prefix_abstracts J0' J' /\ length_abstracts J0 <= length_abstracts J /\
    length_abstracts J' = length_abstracts J - length_abstracts J0 + length_abstracts J0'.
  Proof.
    induction 1; simpl; split_hypotheses; repeat split; try lia; try now constructor; try assumption.
    all: try assumption. apply Hsensible.
  Qed.

  Lemma θ_fresh J J' H : becomes J J' -> θ H (length_abstracts J) = avar (length_abstracts J').
  Proof. intros (_ & _ & ? & ->)%becomes_facts. now apply Hsensible. Qed.

  Lemma becomes_lookup J J' z h :
    becomes J J' -> lookup_abstracts J z = Some h ->
    forall K, prefix_abstracts J' K -> closed_abstracts 0 K -> stands K z h.
  Proof.
    induction 1 as [| J J' g Hbecomes IH]; intros Hz K HK ?; [now apply Hsensible |].
    apply lookup_abstracts_inv in Hz as [[-> ->] | [_ Hz]]; [| eauto using prefix_abstracts_shorter].
    pose proof (prefix_abstracts_lookup _ _ _ _ HK (lookup_abstracts_last _ _)).
    intros E ?%(grow_closed Hsensible). rewrite (θ_fresh _ _ E Hbecomes). split; [now apply abstract_bounded |].
    intros E' ?%(grow_closed Hsensible). rewrite (θ_fresh _ _ E' Hbecomes).
    eapply R_Precise, P_SameAbstract; eassumption.
  Qed.

  Lemma wf_moved J J' H T : becomes J J' -> wf J H T -> wf J' (grow H) (rename (θ H) T).
  Proof.
    intros (_ & ?%prefix_abstracts_length & ? & ?)%becomes_facts (? & ? & Hconcrete & Habstract). repeat split.
    - now apply Hsensible.
    - apply closed_subst_avar_in_ty; [assumption | apply Hsensible | easy].
    - apply within_subst_avar_in_ty_any; [| apply Hsensible].
      apply (within_ty_mono _ _ _ _ Hconcrete), prefix_env_length, Hsensible.
    - apply (within_subst_avar_in_ty _ _ _ _ Habstract). intros z ?. pose proof (length_abstracts_nonneg J0').
      destruct (Z.lt_ge_cases z (length_abstracts J0)).
      + pose proof (θ_base Hsensible H z ltac:(lia)). eauto with basic.
      + rewrite (θ_later Hsensible) by lia. simpl. lia.
  Qed.

  (* A type without abstract variables stays what it was. *)
  Lemma unmoved J H T : wf no_abstracts H T -> closed_abstracts 0 J ->
    runtime_subtype J H T (grow H) (rename (θ H) T) /\ runtime_subtype J (grow H) (rename (θ H) T) H T.
  Proof.
    intros HT ?. pose proof HT as (? & _ & _ & Hnone). rewrite (subst_avar_in_ty_id _ _ _ Hnone) by (simpl; lia).
    split; apply runtime_refl with H; auto using wf_any, prefix_env_refl, grow_prefix, grow_closed.
  Qed.

  Lemma transport_concrete J H1 T1 H2 T2 :
    wf no_abstracts H1 T1 -> wf no_abstracts H2 T2 -> runtime_subtype J H1 T1 H2 T2 ->
    runtime_subtype J (grow H1) (rename (θ H1) T1) (grow H2) (rename (θ H2) T2).
  Proof.
    intros ? ? Hsub. destruct (related_wf _ _ _ _ _ Hsub) as [? _].
    eapply R_Trans; [now apply unmoved |]. eapply R_Trans; [exact Hsub | now apply unmoved].
  Qed.

  Let carried J H1 T1 H2 T2 :=
    runtime_subtype J H1 T1 H2 T2 -> forall J', becomes J J' ->
    runtime_subtype J' (grow H1) (rename (θ H1) T1) (grow H2) (rename (θ H2) T2).

  (* Puts each premise's hypothesis of induction to use. *)
  Ltac carry_premises Hbecomes :=
    repeat match goal with
    | Hpremise : runtime_subtype ?J ?H1 ?T1 ?H2 ?T2, IH : carried ?J ?H1 ?T1 ?H2 ?T2 |- _ =>
      lazymatch J with
      | suppose _ ?h =>
        let Hh := fresh in
        assert (Hh : closed_hypothesis 0 (moved h)) by (now simpl);
        specialize (IH Hpremise _ (becomes_suppose _ _ h Hbecomes Hh));
        rewrite !rename_open in IH by (apply Hsensible || easy); simpl in IH;
        rewrite !(θ_fresh _ _ _ Hbecomes) in IH
      | _ => specialize (IH Hpremise _ Hbecomes)
      end
    end.

  (* A concrete variable keeps its binding, and so the type of that in its old environment. *)
  Ltac carry_binding J' :=
    repeat match goal with
    | Hx : lookup_env ?H _ = Some _ |- _ =>
      lazymatch H with grow _ => fail | _ => apply (prefix_env_lookup _ _ _ _ (grow_prefix Hsensible H)) in Hx end
    end;
    try match goal with
    | Hx : lookup_env _ _ = Some _, IH : runtime_subtype J' _ _ _ _ |- _ =>
      let Hwf := fresh in
      bound_type_wf Hwf; destruct (unmoved J' _ _ Hwf ltac:(assumption)) as [Hinto Hback];
      first [apply (R_Trans _ _ _ _ _ _ _ Hinto) in IH | pose proof (R_Trans _ _ _ _ _ _ _ IH Hback)]
    end.

  Lemma transport J H1 T1 H2 T2 J' :
    runtime_subtype J H1 T1 H2 T2 -> becomes J J' ->
    runtime_subtype J' (grow H1) (rename (θ H1) T1) (grow H2) (rename (θ H2) T2).
  Proof.
    intro Hsub. enough (Hcarried : carried J H1 T1 H2 T2) by now apply Hcarried.
    revert J H1 T1 H2 T2 Hsub. clear J'. apply (subtype_induction carried carried); intros; subst.
    all: try assumption; intros Hwhole J' Hbecomes.
    all: destruct (becomes_facts _ _ Hbecomes) as [HJ' _]; destruct (related_wf _ _ _ _ _ Hwhole) as (_ & Hwf1 & Hwf2).
    (* The rules for an empty J. *)
    all: try lazymatch type of Hwhole with runtime_subtype no_abstracts _ _ _ _ =>
           apply transport_concrete; try assumption; solve [eapply runtime_refl; try eassumption; now apply wf_any | weakened]
         end.
    all: try match goal with Hclosed : runtime_subtype no_abstracts _ _ _ _ |- _ =>
           destruct (related_wf _ _ _ _ _ Hclosed) as (_ & ? & ?); apply transport_concrete; [assumption .. | weakened]
         end.
    all: apply (wf_moved _ _ _ _ Hbecomes) in Hwf1, Hwf2; clear Hwhole; unfold wf in Hwf1, Hwf2.
    all: try match goal with H : base_type _ |- _ => pose proof H; destruct H end.
    all: simpl in Hwf1, Hwf2; split_hypotheses; carry_premises Hbecomes; carry_binding J'.
    all: lazymatch goal with
    | Hz : lookup_abstracts _ _ = Some _ |- _ =>
      pose proof (becomes_lookup _ _ _ _ Hbecomes Hz _ (prefix_abstracts_refl _) HJ') as Hstands;
      solve [eapply Hstands; eassumption]
    | |- _ =>
      solve [ eapply R_Trans; eassumption
            | by_selection (grow_prefix Hsensible)
            | simpl; apply R_Precise; econstructor; solve [eassumption | reflexivity] ]
    end.
  Qed.
End Transport.
