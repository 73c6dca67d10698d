(** The rule file's rules for records, from premises about each field. *)
Require Import Rules Fields.

Section Records.
  Variable Γ : ctx.
  Hypothesis Γ_well_formed : Core.well_formed Γ.

  Lemma core_covers F G :
    signature Γ F -> only_declares G ->
    (forall l B, holds (declares l B) G -> exists A, holds (declares l A) F /\ Core.subtype Γ A B star) ->
    Core.covers Γ F G.
  Proof.
    intros (?%sorted_closed & _ & ?). induction G as [| l B | |]; simpl; intros HG Hfields.
    - now apply Core.Cov_None.
    - destruct (Hfields l B eq_refl) as (A & ? & ?). eauto using Core.Cov_One, holds_among.
    - contradiction.
    - destruct HG. apply Core.Cov_Both; auto.
  Qed.

  Lemma core_record_type_alone F :
    signature Γ F -> (forall l A, holds (declares l A) F -> Core.subtype Γ A A star) ->
    Core.subtype Γ (record_type F) (record_type F) star.
  Proof.
    intros HF ?. pose proof HF as ((k & l & ?) & ? & _).
    apply Core.T_RecordType with k l; [| apply core_covers]; eauto.
  Qed.

  Lemma core_record_type F G :
    signature Γ F -> signature Γ G -> includes F G ->
    (forall l A, holds (declares l A) F -> Core.subtype Γ A A star) ->
    (forall l B, holds (declares l B) G -> Core.subtype Γ B B star) ->
    (forall l A B, holds (declares l A) F -> holds (declares l B) G -> Core.subtype Γ A B star) ->
    Core.subtype Γ (record_type F) (record_type G) star.
  Proof.
    intros HF HG Hincludes ? ? ?. apply Core.S_RecordType; auto using core_record_type_alone.
    apply core_covers; [trivial | apply HG |]. intros l B HB. destruct (Hincludes l B HB). eauto.
  Qed.

  Lemma core_record E F :
    mirrors E F -> sorted F ->
    (forall l e A, holds (defines l e) E -> holds (declares l A) F -> Core.subtype Γ e e A) ->
    Core.subtype Γ (record E) (record E) (record_type F).
  Proof.
    intros HE (k & l & HF) Hfields. apply Core.T_Record with k l; trivial. clear HF.
    induction HE; simpl in *; constructor; eauto 6.
  Qed.
End Records.

(** * What [covers] and [fills] say of each field, for any relation *)

Definition covered (R : tm -> tm -> Prop) (Γ : ctx) (F G : fields) : Prop :=
  scoped_fields Γ F /\ only_declares G /\
  forall l B, holds (declares l B) G -> exists A, holds (declares l A) F /\ R A B.

Definition filled (R : tm -> tm -> Prop) (Γ : ctx) (E F : fields) : Prop :=
  mirrors E F /\ closed_fields 0 E /\ scoped_fields Γ E /\ scoped_fields Γ F /\
  forall l A, holds (declares l A) F -> exists e, holds (defines l e) E /\ R e A.

Section Fieldwise.
  Variables (R : tm -> tm -> Prop) (Γ : ctx).

  Lemma covered_none F : scoped_fields Γ F -> covered R Γ F no_fields.
  Proof. now repeat split. Qed.

  Lemma covered_one F l A B : among (declares l A) F -> R A B -> scoped_fields Γ F -> covered R Γ F (declares l B).
  Proof. repeat split; trivial. intros ? ? [= <- <-]. exists A. split; [apply among_holds with l |]; trivial. Qed.

  Lemma covered_both F G1 G2 : covered R Γ F G1 -> covered R Γ F G2 -> covered R Γ F (both G1 G2).
  Proof. intros (? & ? & ?) (? & ? & ?). repeat split; trivial. intros ? ? []; auto. Qed.

  Lemma covered_includes F G : covered R Γ F G -> includes F G.
  Proof. intros (_ & _ & H) l B HB. destruct (H l B HB) as (A & ? & _). eauto. Qed.

  Lemma covered_fields F G l A B :
    covered R Γ F G -> sorted F -> holds (declares l A) F -> holds (declares l B) G -> R A B.
  Proof.
    intros (_ & _ & H) ? ? HB. destruct (H l B HB) as (A' & ? & ?). now rewrite (declared_once F l A A').
  Qed.

  Lemma filled_none : filled R Γ no_fields no_fields.
  Proof. now repeat constructor. Qed.

  Lemma filled_one l e A :
    R e A -> closed_tm 0 e -> scoped_tm Γ e -> scoped_tm Γ A -> filled R Γ (defines l e) (declares l A).
  Proof. repeat constructor; trivial. intros ? ? [= <- <-]. simpl. eauto. Qed.

  Lemma filled_both E1 F1 E2 F2 : filled R Γ E1 F1 -> filled R Γ E2 F2 -> filled R Γ (both E1 E2) (both F1 F2).
  Proof.
    intros (? & ? & ? & ? & Hleft) (? & ? & ? & ? & Hright). repeat constructor; trivial.
    intros l A [(e & ? & ?)%Hleft | (e & ? & ?)%Hright]; simpl; eauto.
  Qed.

  Lemma filled_fields E F l e A :
    filled R Γ E F -> sorted E -> holds (defines l e) E -> holds (declares l A) F -> R e A.
  Proof.
    intros (_ & _ & _ & _ & H) ? ? HA. destruct (H l A HA) as (e' & ? & ?). now rewrite (defined_once E l e e').
  Qed.
End Fieldwise.
