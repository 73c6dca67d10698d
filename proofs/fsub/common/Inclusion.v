(* Subtyping between meanings. It has no rule of transitivity and no abstract variables: two function
   types are compared at every argument that meets the bounds. That is circular, so it is defined to a
   depth n of nested functions, and `sub` holds if it does to every depth. *)
From Coq Require Import Wf_nat.
Require Import Outcomes Meanings.

(* A variable of type A can hold the type h. *)
Definition fits (le : meaning -> meaning -> Prop) (h A : meaning) : Prop :=
  match A with
  | MType L U => le L h /\ le h U
  | MBot => False
  | _ => True
  end.

Definition admits le (fl : flavour) (h domain : meaning) : Prop :=
  mclosed 0 h /\ (fl <> Simple -> fits le h domain).

Section Structure.
  Variable bodies : flavour -> meaning -> meaning -> meaning -> Prop.

  Inductive inclusion : meaning -> meaning -> Prop :=
  | inclusion_top A : inclusion A MTop
  | inclusion_bot A : inclusion MBot A
  | inclusion_base B : inclusion (MBase B) (MBase B)
  | inclusion_token Γ : inclusion (MToken Γ) (MToken Γ)
  | inclusion_index i : inclusion (MIndex i) (MIndex i)
  | inclusion_chain l A F : inclusion (MField l A F) (MField l A F)
  | inclusion_fun fl D1 B1 D2 B2 :
      inclusion D2 D1 -> bodies fl D2 B1 B2 -> inclusion (MFun fl D1 B1) (MFun fl D2 B2)
  | inclusion_ref A B : inclusion A B -> inclusion B A -> inclusion (MRef A) (MRef B)
  | inclusion_type L1 U1 L2 U2 : inclusion L2 L1 -> inclusion U1 U2 -> inclusion (MType L1 U1) (MType L2 U2)
  | inclusion_record F G :
      (forall l B, ~ member l B G) -> inclusion (MRecord F) (MRecord G)
  | inclusion_field l A B F G :
      member l A F -> inclusion A B -> inclusion (MRecord F) (MRecord G) ->
      inclusion (MRecord F) (MRecord (MField l B G)).

  Definition covers (F G : meaning) : Prop :=
    forall l B, member l B G -> exists A, member l A F /\ inclusion A B.

  Lemma inclusion_covers F G : inclusion (MRecord F) (MRecord G) <-> covers F G.
  Proof.
    unfold covers. split.
    - induction G; inversion 1 as [| | | | | | | | | ? ? Hnone |]; subst; intros k C Hk;
        try now apply Hnone in Hk.
      destruct Hk as [[<- <-] | Hk]; eauto.
    - induction G; intro Hall; try now apply inclusion_record.
      destruct (Hall l G1) as (A & ? & ?); [now left |].
      apply inclusion_field with A; auto. apply IHG2. simpl in Hall. auto.
  Qed.

  Lemma inclusion_refl : (forall fl D B, bodies fl D B B) -> forall A, inclusion A A.
  Proof.
    intros Hbodies A. induction A as [A IH] using (induction_ltof1 _ msize). unfold ltof in IH.
    destruct A; try solve [constructor; auto; apply IH; simpl; lia].
    apply inclusion_covers. intros l B Hl. exists B. split; [exact Hl |].
    apply IH. apply member_smaller in Hl. simpl. lia.
  Qed.

  Lemma inclusion_trans :
    (forall fl D2 D3 B1 B2 B3,
       inclusion D3 D2 -> bodies fl D2 B1 B2 -> bodies fl D3 B2 B3 -> bodies fl D3 B1 B3) ->
    forall B A C, inclusion A B -> inclusion B C -> inclusion A C.
  Proof.
    intros Hbodies B. induction B as [B IH] using (induction_ltof1 _ msize). unfold ltof in IH.
    intros A C HAB HBC.
    assert (Hrecords : forall F G K, B = MRecord G -> A = MRecord F -> C = MRecord K -> inclusion A C).
    { intros F G K -> -> ->. rewrite inclusion_covers in *. intros l Z HZ.
      destruct (HBC l Z HZ) as (Y & HY & ?). destruct (HAB l Y HY) as (X & ? & ?).
      exists X. split; [assumption |]. apply (IH Y); auto. apply member_smaller in HY. simpl. lia. }
    destruct HAB; try constructor; inversion HBC; subst; try solve [eapply Hrecords; reflexivity];
      constructor; solve [eauto 2 | eapply IH; [| eassumption ..]; simpl; lia].
  Qed.
End Structure.

Fixpoint bodies (n : nat) (fl : flavour) (D B1 B2 : meaning) : Prop :=
  match n with
  | O => True
  | S n =>
    bodies n fl D B1 B2 /\
    forall h, admits (inclusion (bodies n)) fl h D -> inclusion (bodies n) (instance fl B1 h) (instance fl B2 h)
  end.

Definition sub_to (n : nat) : meaning -> meaning -> Prop := inclusion (bodies n).
Definition sub (A B : meaning) : Prop := forall n, sub_to n A B.

Lemma bodies_intro n fl D B1 B2 :
  (forall k h, (k <= n)%nat -> admits (sub_to k) fl h D -> sub_to k (instance fl B1 h) (instance fl B2 h)) ->
  bodies n fl D B1 B2.
Proof. unfold sub_to. induction n; simpl; auto 7. Qed.

Lemma sub_to_less n k A B : (k <= n)%nat -> sub_to n A B -> sub_to k A B.
Proof.
  induction 1 as [| n _ IH]; [auto |]. intro HAB. apply IH. clear IH.
  induction HAB; try solve [econstructor; eassumption]. simpl in *. now constructor.
Qed.

Lemma sub_to_refl n : forall A, sub_to n A A.
Proof.
  enough (forall fl D B, bodies n fl D B B) by now apply inclusion_refl.
  induction n; simpl; auto using inclusion_refl.
Qed.

Lemma fits_inclusion n h A B :
  (forall X Y Z, sub_to n X Y -> sub_to n Y Z -> sub_to n X Z) ->
  fits (sub_to n) h A -> sub_to n A B -> fits (sub_to n) h B.
Proof. intros Htrans Hh HAB. destruct HAB; simpl in *; intuition eauto. Qed.

Lemma bodies_trans n : forall fl D2 D3 B1 B2 B3,
  sub_to n D3 D2 -> bodies n fl D2 B1 B2 -> bodies n fl D3 B2 B3 -> bodies n fl D3 B1 B3.
Proof.
  induction n as [| n IH]; [constructor |]. pose proof (inclusion_trans _ IH) as Htrans.
  intros fl D2 D3 B1 B2 B3 HD [Hless12 H12] [Hless23 H23].
  apply (sub_to_less _ n) in HD; [| lia]. split; [eauto |].
  intros h Hh. apply Htrans with (instance fl B2 h); [apply H12 | now apply H23].
  destruct Hh as [? Hfits]. split; [assumption |]. intro. apply fits_inclusion with D3; eauto.
  intros X Y Z. apply Htrans.
Qed.

Lemma sub_to_trans n A B C : sub_to n A B -> sub_to n B C -> sub_to n A C.
Proof. apply inclusion_trans, bodies_trans. Qed.

Lemma fits_sub_to n h A B : fits (sub_to n) h A -> sub_to n A B -> fits (sub_to n) h B.
Proof. apply fits_inclusion, sub_to_trans. Qed.

Lemma fits_less n k h A : (k <= n)%nat -> fits (sub_to n) h A -> fits (sub_to k) h A.
Proof. destruct A; simpl; intuition eauto using sub_to_less. Qed.

(** * To every depth *)

Lemma sub_refl A : sub A A.
Proof. intro. apply sub_to_refl. Qed.

Lemma sub_trans A B C : sub A B -> sub B C -> sub A C.
Proof. intros HAB HBC n. eapply sub_to_trans; eauto. Qed.

Lemma fits_all h A : fits sub h A <-> forall n, fits (sub_to n) h A.
Proof.
  destruct A; simpl; try tauto.
  - split; [easy | intro Hall; exact (Hall O)].
  - split; [intros [] n; auto | intro Hall; split; intro n; apply Hall].
Qed.

Lemma fits_sub h A B : fits sub h A -> sub A B -> fits sub h B.
Proof. rewrite !fits_all. eauto using fits_sub_to. Qed.

(* Lemmas 8 and 9 of the paper. *)
Lemma sub_fun fl fl' D1 B1 D2 B2 :
  sub (MFun fl D1 B1) (MFun fl' D2 B2) ->
  fl = fl' /\ sub D2 D1 /\ forall h, admits sub fl h D2 -> sub (instance fl B1 h) (instance fl B2 h).
Proof.
  intro Hsub. repeat split.
  - specialize (Hsub O). now inversion Hsub.
  - intro n. specialize (Hsub n). now inversion Hsub.
  - intros h [? Hfits] n. specialize (Hsub (S n)).
    inversion Hsub as [| | | | | | ? ? ? ? ? _ [_ Hbodies] | | | |]; subst.
    apply Hbodies. split; [assumption |]. intro. now apply fits_all, Hfits.
Qed.

(* Lemma 12. *)
Lemma sub_ref A B : sub (MRef A) (MRef B) -> sub A B /\ sub B A.
Proof. intro Hsub. split; intro n; specialize (Hsub n); now inversion Hsub. Qed.

Lemma sub_to_depth n l A B F G :
  sub_to n A B -> sub_to n (MRecord F) (MRecord G) ->
  sub_to n (MRecord (MField l A F)) (MRecord (MField l B G)).
Proof.
  unfold sub_to. rewrite !inclusion_covers. intros HAB HFG k C [[<- <-] | HC]; simpl; [eauto |].
  destruct (HFG k C HC) as (? & ? & ?). eauto.
Qed.

Lemma sub_to_width n l A F G :
  sub_to n (MRecord F) (MRecord G) -> sub_to n (MRecord (MField l A F)) (MRecord G).
Proof.
  unfold sub_to. rewrite !inclusion_covers. intros HFG k C HC.
  destruct (HFG k C HC) as (? & ? & ?). simpl. eauto.
Qed.
