(* Subtyping under an empty J with precise lookup, and no transitivity above the forms of types. It is
   transitive, by induction on the height of the derivations. *)
From Coq Require Import Wf_nat.
Require Export Rigid Lookup.

Definition relation := env -> ty -> env -> ty -> Prop.

(* Between the types of two type values, the bounds are related too. *)
Definition bounds_related (R : relation) : relation := fun H1 T1 H2 T2 =>
  match held_bounds T1, held_bounds T2 with
  | Some (L1, U1), Some (L2, U2) => R H2 L2 H1 L1 /\ R H1 U1 H2 U2
  | _, _ => True
  end.

Inductive layer (R : relation) (H1 : env) (T1 : ty) (H2 : env) (T2 : ty) : Prop :=
| layer_left H T : defined H1 T1 H T -> R H T H2 T2 -> layer R H1 T1 H2 T2
| layer_right H T : defined H2 T2 H T -> R H1 T1 H T -> layer R H1 T1 H2 T2
| layer_twins : twins H1 T1 H2 T2 -> layer R H1 T1 H2 T2
| layer_flat : flat H1 T1 H2 T2 -> bounds_related R H1 T1 H2 T2 -> layer R H1 T1 H2 T2.

Fixpoint layers (n : nat) : relation := match n with O => fun _ _ _ _ => False | S n => layer (layers n) end.

Definition deep : relation := fun H1 T1 H2 T2 => exists n, layers n H1 T1 H2 T2.

Lemma layers_more n : forall k H1 T1 H2 T2, (n <= k)%nat -> layers n H1 T1 H2 T2 -> layers k H1 T1 H2 T2.
Proof.
  induction n as [| n IH]; [easy |]. intros [| k] H1 T1 H2 T2 ?; [lia |]. assert (n <= k)%nat by lia.
  intros [| | | ? Hbounds]; simpl; eauto using layer_left, layer_right, layer_twins.
  apply layer_flat; [assumption |]. unfold bounds_related in *.
  destruct (held_bounds T1) as [[] |], (held_bounds T2) as [[] |]; intuition.
Qed.

Lemma deep_layer H1 T1 H2 T2 : layer deep H1 T1 H2 T2 -> deep H1 T1 H2 T2.
Proof.
  intros [? ? ? [n ?] | ? ? ? [n ?] | | ? Hbounds].
  - exists (S n). eapply layer_left; eassumption.
  - exists (S n). eapply layer_right; eassumption.
  - exists 1%nat. now apply layer_twins.
  - enough (exists n, bounds_related (layers n) H1 T1 H2 T2) as [n ?] by (exists (S n); now apply layer_flat).
    unfold bounds_related in *. destruct (held_bounds T1) as [[] |], (held_bounds T2) as [[] |]; try now exists O.
    destruct Hbounds as [[a Ha] [b Hb]]. exists (a + b)%nat. split; eapply layers_more; try eassumption; lia.
Qed.

Lemma deep_precise H1 T1 H2 T2 : deep H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof.
  intros [n Hn]. revert H1 T1 H2 T2 Hn. induction n; [easy |].
  intros ? ? ? ? [| | | []]; eauto using defined_left, defined_right, twins_precise.
Qed.

Lemma deep_extreme H1 T1 H2 T2 :
  top = Some T2 \/ bottom = Some T1 -> wf no_abstracts H1 T1 -> wf no_abstracts H2 T2 -> deep H1 T1 H2 T2.
Proof.
  intros Hextreme Hwf1 Hwf2. apply deep_layer, layer_flat.
  - destruct Hextreme; [apply flat_top | apply flat_bottom]; try assumption; [apply Hwf2 | apply Hwf1].
  - unfold bounds_related. destruct Hextreme as [Hform | Hform]; inversion Hform; simpl; try easy.
    all: now destruct (held_bounds T1) as [[] |].
Qed.

(* Between two types of type values lies only another. *)
Lemma bounds_between H1 T1 H2 T2 H3 T3 :
  flat H1 T1 H2 T2 -> flat H2 T2 H3 T3 -> held_bounds T2 = None -> held_bounds T1 = None \/ held_bounds T3 = None.
Proof.
  intros [H12 Hform] H23 Hnone. destruct T1; auto. all: right.
  all: assert (Htop : top = Some T2) by
         (destruct Hform as [| [| []]]; try easy; inversion H12; subst; easy).
  all: now injection (above_top _ _ _ _ H23 Htop) as <-.
Qed.

Lemma layers_trans total : forall a b H1 T1 H2 T2 H3 T3,
  (a + b <= total)%nat -> layers a H1 T1 H2 T2 -> layers b H2 T2 H3 T3 -> deep H1 T1 H3 T3.
Proof.
  induction total as [| total IH]; intros [| a] [| b] H1 T1 H2 T2 H3 T3 Htotal H12 H23; try easy; try lia.
  destruct (precise_wf _ _ _ _ (deep_precise _ _ _ _ (ex_intro _ (S a) H12))) as [Hwf1 _].
  destruct (precise_wf _ _ _ _ (deep_precise _ _ _ _ (ex_intro _ (S b) H23))) as [_ Hwf3].
  pose proof H12 as Hfirst. pose proof H23 as Hsecond.
  destruct Hfirst as [H T Hdefined Hrest | H T Hdefined Hrest | Htwins | Hflat Hbounds].
  { apply deep_layer, layer_left with H T; [assumption |]. apply (IH a (S b)) with H2 T2; easy || lia. }
  all: destruct Hsecond as [H' T' Hdefined' Hrest' | H' T' Hdefined' Hrest' | Htwins' | Hflat' Hbounds'].
  all: try solve [apply deep_layer, layer_right with H' T'; [assumption |]; apply (IH (S a) b) with H2 T2; easy || lia].
  (* A variable in the middle is related by a flat derivation only to ⊤ and ⊥. *)
  all: try solve [ apply deep_extreme; try assumption;
                   assert (~ rigid T2) by eauto using defined_variable, twins_variable, twins_sym;
                   first [destruct Hflat as [_ [Hform | [Hform | []]]] | destruct Hflat' as [_ [Hform | [Hform | []]]]];
                   try tauto; inversion Hform; subst; simpl in *; tauto ].
  - destruct (defined_once _ _ _ _ _ _ Hdefined Hdefined') as [<- <-]. apply (IH a b) with H T; easy || lia.
  - exists (S a). apply layer_right with H T; eauto using twins_defined, twins_sym.
  - exists (S b). apply layer_left with H' T'; eauto using twins_defined.
  - apply deep_layer, layer_twins. eauto using twins_trans.
  - apply deep_layer, layer_flat; [eauto using flat_trans |].
    pose proof (bounds_between _ _ _ _ _ _ Hflat Hflat') as Hbetween. unfold bounds_related in *.
    destruct (held_bounds T1) as [[L1 U1] |], (held_bounds T3) as [[L3 U3] |]; try exact I.
    destruct (held_bounds T2) as [[L2 U2] |]; [| now destruct Hbetween].
    split; [apply (IH b a) with H2 L2 | apply (IH a b) with H2 U2]; tauto || lia.
Qed.

Lemma deep_trans H1 T1 H2 T2 H3 T3 : deep H1 T1 H2 T2 -> deep H2 T2 H3 T3 -> deep H1 T1 H3 T3.
Proof. intros [a ?] [b ?]. eapply (layers_trans (a + b) a b); eauto. Qed.

Lemma deep_refl H T : forall H1 H2,
  wf no_abstracts H T -> prefix_env H H1 -> prefix_env H H2 -> closed_env 0 H1 -> closed_env 0 H2 -> deep H1 T H2 T.
Proof.
  induction T as [T IH] using (induction_ltof1 _ size_ty). unfold ltof in IH. intros H1 H2 HT ? ? ? ?.
  apply deep_layer. destruct (Leaves.rigid_or_named T) as [Hrigid | (t & -> & ?)].
  - apply layer_flat; [split; [now apply precise_refl with H | auto] |].
    unfold bounds_related. destruct T; simpl; try exact I. all: split; apply IH; try easy; simpl; try lia; by_parts.
  - now apply layer_twins, twins_refl with H.
Qed.

(* The case of a rule that needs no lookup. *)
Ltac by_flat_rule :=
  apply deep_layer, layer_flat;
  [ split; [econstructor; solve [eassumption | reflexivity] | try match goal with H : base_type _ |- _ => destruct H end; simpl; tauto]
  | try match goal with H : base_type _ |- _ => destruct H end; unfold bounds_related; simpl;
    try destruct (held_bounds _) as [[] |]; auto ].
