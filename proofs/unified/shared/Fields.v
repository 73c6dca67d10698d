(** The fields of records and record types, as the leaves of a tree. *)
From Coq Require Import OrderedTypeEx.
Require Import Rules.

Fixpoint holds (leaf F : fields) : Prop :=
  match F with
  | both F G => holds leaf F \/ holds leaf G
  | _ => F = leaf
  end.

Definition label (leaf : fields) : option string :=
  match leaf with
  | declares l _ | defines l _ => Some l
  | _ => None
  end.

Definition sorted (F : fields) : Prop := exists k l, ascending F k l.

Fixpoint only_declares (F : fields) : Prop :=
  match F with
  | both F G => only_declares F /\ only_declares G
  | defines _ _ => False
  | _ => True
  end.

(** The fields of a record type, but for the typing of each. *)
Definition signature (Γ : ctx) (F : fields) : Prop := sorted F /\ only_declares F /\ scoped_fields Γ F.

(** Each label of [G] is one of [F]. *)
Definition includes (F G : fields) : Prop :=
  forall l B, holds (declares l B) G -> exists A, holds (declares l A) F.

(** The fields of a record, and those of its type, have the same labels in the same places. *)
Inductive mirrors : fields -> fields -> Prop :=
| mirrors_none : mirrors no_fields no_fields
| mirrors_one l e A : mirrors (defines l e) (declares l A)
| mirrors_both E1 F1 E2 F2 : mirrors E1 F1 -> mirrors E2 F2 -> mirrors (both E1 E2) (both F1 F2).

(** * Membership *)

Lemma among_closed leaf F : among leaf F -> closed_fields 0 leaf /\ closed_fields 0 F.
Proof. induction 1; simpl; tauto. Qed.

Lemma among_holds leaf F l : among leaf F -> label leaf = Some l -> holds leaf F.
Proof. induction 1 as [[] | |]; simpl; auto; discriminate. Qed.

Lemma holds_among leaf F : holds leaf F -> closed_fields 0 F -> among leaf F.
Proof.
  induction F; simpl; try (intros <-; now constructor).
  intros [] []; auto using In_Left, In_Right.
Qed.

Lemma holds_closed leaf F : holds leaf F -> closed_fields 0 F -> closed_fields 0 leaf.
Proof. induction F; simpl; try (now intros <-). tauto. Qed.

Lemma holds_within leaf F n : holds leaf F -> within_fields Concrete n F -> within_fields Concrete n leaf.
Proof. induction F; simpl; try (now intros <-). tauto. Qed.

Lemma holds_size l A F : holds (declares l A) F -> (size_tm A < size_fields F)%nat.
Proof. induction F; simpl; try discriminate; [injection 1 as -> -> | ]; intuition lia. Qed.

(** * Labels ascend, so each has one field *)

Definition before (k l : string) : Prop := String.compare k l = Lt.
Definition upto (k l : string) : Prop := k = l \/ before k l.

Lemma before_trans k l m : before k l -> before l m -> before k m.
Proof.
  unfold before. change String.compare with String_as_OT.cmp.
  rewrite !String_as_OT.cmp_lt. apply String_as_OT.lt_trans.
Qed.

Lemma before_irreflexive l : ~ before l l.
Proof. intro H. apply String_as_OT.cmp_lt in H. exact (String_as_OT.lt_not_eq _ _ H eq_refl). Qed.

Lemma before_widen j k l m : upto j k -> before k l -> upto l m -> before j m.
Proof. intros [-> |] ? [-> |]; eauto using before_trans. Qed.

Lemma ascending_ends F k m : ascending F k m -> upto k m.
Proof. induction 1; try (now left). right. eapply before_widen; eauto. Qed.

Lemma ascending_range F k m leaf l :
  ascending F k m -> holds leaf F -> label leaf = Some l -> upto k l /\ upto l m.
Proof.
  induction 1 as [| | | F k1 k2 G m1 m2 HF IHF HG IHG Hless]; simpl.
  1-3: intros <- [= <-]; split; now left.
  apply ascending_ends in HF, HG.
  intros [Hleaf | Hleaf] Hl; [destruct (IHF Hleaf Hl) | destruct (IHG Hleaf Hl)];
    split; trivial; right; eapply before_widen; eauto.
Qed.

Lemma sorted_unique F a b l :
  sorted F -> holds a F -> holds b F -> label a = Some l -> label b = Some l -> a = b.
Proof.
  intros (k & m & H) Ha Hb La Lb.
  induction H as [| | | F k1 k2 G m1 m2 HF IHF HG IHG Hless]; simpl in *; try congruence.
  assert (apart : forall a b, holds a F -> holds b G -> label a = Some l -> label b = Some l -> False).
  { intros a' b' Ha' Hb' La' Lb'. apply (before_irreflexive l), (before_widen l k2 m1 l); trivial.
    - apply (ascending_range _ _ _ _ _ HF Ha' La').
    - apply (ascending_range _ _ _ _ _ HG Hb' Lb'). }
  destruct Ha, Hb; auto; exfalso; eauto.
Qed.

Lemma declared_once F l A B : sorted F -> holds (declares l A) F -> holds (declares l B) F -> A = B.
Proof. intros HF HA HB. now injection (sorted_unique F _ _ l HF HA HB eq_refl eq_refl). Qed.

Lemma defined_once E l a b : sorted E -> holds (defines l a) E -> holds (defines l b) E -> a = b.
Proof. intros HE Ha Hb. now injection (sorted_unique E _ _ l HE Ha Hb eq_refl eq_refl). Qed.

Lemma sorted_closed F : sorted F -> closed_fields 0 F.
Proof. intros (k & l & H). induction H; simpl; auto. Qed.

(** * Records beside their types *)

Lemma mirrors_sorted E F : mirrors E F -> sorted F -> closed_fields 0 E -> sorted E.
Proof.
  intros HE (k & l & HF) Hclosed. exists k, l. revert k l HF.
  induction HE; simpl in *; inversion_clear 1; split_hypotheses; econstructor; eauto.
Qed.

Lemma mirrors_declared E F l A : mirrors E F -> holds (declares l A) F -> exists e, holds (defines l e) E.
Proof.
  induction 1 as [| | ? ? ? ? _ IH1 _ IH2]; simpl; [discriminate | injection 1 as -> ->; eauto |].
  intros [H | H]; [destruct (IH1 H) | destruct (IH2 H)]; eauto.
Qed.

Lemma includes_refl F : includes F F.
Proof. red. eauto. Qed.

Lemma includes_trans F G H : includes F G -> includes G H -> includes F H.
Proof. intros HF HG l C HC. destruct (HG l C HC) as [B HB]. exact (HF l B HB). Qed.

(** * Substitution *)

Section Substitution.
  Variable f : Z -> tm.
  Hypothesis f_closed : forall x, closed_tm 0 (f x).

  Lemma holds_subst leaf F : holds leaf F -> holds (subst_fields f leaf) (subst_fields f F).
  Proof. induction F; simpl; try (now intros <-). tauto. Qed.

  Lemma declared_subst_inv l B F :
    holds (declares l B) (subst_fields f F) -> exists A, holds (declares l A) F /\ B = subst_tm f A.
  Proof.
    induction F as [| | | F IHF G IHG]; simpl; try discriminate; [injection 1 as -> <-; eauto |].
    intros [H | H]; [destruct (IHF H) as (? & ? & ?) | destruct (IHG H) as (? & ? & ?)]; eauto.
  Qed.

  Lemma defined_subst_inv l b F :
    holds (defines l b) (subst_fields f F) -> exists a, holds (defines l a) F /\ b = subst_tm f a.
  Proof.
    induction F as [| | | F IHF G IHG]; simpl; try discriminate; [injection 1 as -> <-; eauto |].
    intros [H | H]; [destruct (IHF H) as (? & ? & ?) | destruct (IHG H) as (? & ? & ?)]; eauto.
  Qed.

  Lemma among_subst leaf F : among leaf F -> among (subst_fields f leaf) (subst_fields f F).
  Proof. induction 1; simpl; auto using among, closed_subst_fields with arithmetic. Qed.

  Lemma ascending_subst F k l : ascending F k l -> ascending (subst_fields f F) k l.
  Proof. induction 1; simpl; econstructor; eauto using closed_subst_tm with arithmetic. Qed.

  Lemma sorted_subst F : sorted F -> sorted (subst_fields f F).
  Proof. intros (k & l & H). exists k, l. now apply ascending_subst. Qed.

  Lemma signature_subst Γ Δ F :
    signature Γ F -> (forall x, 0 <= x < length_ctx Γ -> scoped_tm Δ (f x)) -> signature Δ (subst_fields f F).
  Proof.
    intros (? & Hdeclares & ?) ?. repeat split; eauto using sorted_subst, within_subst_fields.
    clear - Hdeclares. induction F; simpl in *; tauto.
  Qed.

  Lemma includes_subst F G : includes F G -> includes (subst_fields f F) (subst_fields f G).
  Proof.
    intros H l B' (B & HB & ->)%declared_subst_inv. destruct (H l B HB) as [A HA].
    exists (subst_tm f A). exact (holds_subst _ _ HA).
  Qed.

  Lemma mirrors_subst E F : mirrors E F -> mirrors (subst_fields f E) (subst_fields f F).
  Proof. induction 1; simpl; now constructor. Qed.
End Substitution.

(** Finds the field that each field of a substituted tree comes from. *)
Ltac unsubstitute :=
  repeat match goal with
  | H : holds (declares _ _) (subst_fields _ _) |- _ => apply declared_subst_inv in H as (? & H & ->)
  | H : holds (defines _ _) (subst_fields _ _) |- _ => apply defined_subst_inv in H as (? & H & ->)
  end.
