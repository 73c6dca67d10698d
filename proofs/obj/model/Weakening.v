(* Weakening. Free variables are levels, so those that a derivation introduces must move up. *)
Require Import Rules Formed Regularity.

Notation rename_tm f a := (subst_var_in_tm (fun x => var (f x)) (subst_tvar_in_tm (fun x => tvar (f x)) a)).
Notation rename_methods f M :=
  (subst_var_in_methods (fun x => var (f x)) (subst_tvar_in_methods (fun x => tvar (f x)) M)).
Notation rename_entry f := (subst_tvar_in_entry (fun x => tvar (f x))).

(* f takes each entry of G to one of H, and the levels past G to those past H. *)
Record embeds (f : Z -> Z) (G H : ctx) : Prop := {
  embeds_formed : formed_ctx H;
  embeds_lookup : forall x e, lookup_ctx G x = Some e -> lookup_ctx H (f x) = Some (rename_entry f e);
  embeds_fresh : forall x, length_ctx G <= x -> f x = x - length_ctx G + length_ctx H }.

Section Embedding.
  Variables (f : Z -> Z) (G H : ctx).
  Hypothesis embedded : embeds f G H.

  Lemma embeds_next : f (length_ctx G) = length_ctx H.
  Proof. rewrite (embeds_fresh f G H embedded); lia. Qed.

  Lemma embeds_level x : 0 <= x < length_ctx G -> 0 <= f x < length_ctx H.
  Proof. intros [e He]%lookup_ctx_defined. eapply lookup_ctx_bound, embedded, He. Qed.

  Lemma formed_rename k A : formed_in G k A -> formed_in H k (rename_ty f A).
  Proof. apply formed_rename'. intros x [B HB%embedded]. eexists. exact HB. Qed.

  Lemma embeds_extend e : formed_ctx (extend G e) -> embeds f (extend G e) (extend H (rename_entry f e)).
  Proof.
    intros [_ He]. split.
    - split; [apply embedded | destruct e; now apply formed_rename].
    - intros x d [[-> ->] | [_ Hd]]%lookup_ctx_inv.
      + rewrite embeds_next. apply lookup_ctx_last.
      + now apply lookup_ctx_older, embedded.
    - simpl. intros. rewrite (embeds_fresh f G H embedded); lia.
  Qed.

  Lemma well_formed_rename : Core.well_formed H.
  Proof. apply well_formed_iff, embedded. Qed.

  Lemma is_type_rename A : Core.is_type G A -> Core.is_type H (rename_ty f A).
  Proof. intros [_ HA]%is_type_iff. auto using formed_is_type, well_formed_rename, formed_rename. Qed.

  Lemma scoped_rename_ty A : scoped_ty_in_ctx G A -> scoped_ty_in_ctx H (rename_ty f A).
  Proof. intro. eapply within_subst_tvar_in_ty; [eassumption | exact embeds_level]. Qed.

  Lemma scoped_rename_tm a : scoped_tm_in_ctx G a -> scoped_tm_in_ctx H (rename_tm f a).
  Proof.
    induction a using tm_mut with
      (P0 := fun d => scoped_method_in_ctx G d ->
         scoped_method_in_ctx H
           (subst_var_in_method (fun x => var (f x)) (subst_tvar_in_method (fun x => tvar (f x)) d)))
      (P1 := fun M => scoped_methods_in_ctx G M -> scoped_methods_in_ctx H (rename_methods f M));
      simpl; try apply embeds_level; intuition auto using scoped_rename_ty.
  Qed.
End Embedding.

Section Renaming.
  Variable f : Z -> Z.

  Lemma rename_open_ty C A :
    rename_ty f (open_ty_in_ty 0 C A) = open_ty_in_ty 0 (rename_ty f C) (rename_ty f A).
  Proof. now apply subst_tvar_in_ty_open_ty_in_ty. Qed.

  Lemma rename_open_term u a :
    rename_tm f (open_tm_in_tm 0 u a) = open_tm_in_tm 0 (rename_tm f u) (rename_tm f a).
  Proof. now rewrite subst_tvar_in_tm_open_tm_in_tm, subst_var_in_tm_open_tm_in_tm. Qed.

  Lemma rename_open_type k C a : 0 <= k ->
    rename_tm f (open_ty_in_tm k C a) = open_ty_in_tm k (rename_ty f C) (rename_tm f a).
  Proof. intro. now rewrite subst_tvar_in_tm_open_ty_in_tm, subst_var_in_tm_open_ty_in_tm. Qed.

  Lemma closed_rename_tm a : closed_tm 1 a -> closed_tm 1 (rename_tm f a).
  Proof. intro. now apply closed_subst_var_in_tm; [apply closed_subst_tvar_in_tm | |]. Qed.

  Lemma labels_rename D l m n : labels D l m n -> labels (rename_members f D) l m n.
  Proof. induction 1; simpl; econstructor; eauto. now apply closed_subst_tvar_in_ty. Qed.

  Lemma has_rename D d : has D d -> has (rename_members f D) (rename_member f d).
  Proof.
    assert (inside : forall D E, contains D E -> contains (rename_members f D) (rename_members f E)).
    { induction 1; [| eapply InLeft | eapply InRight]; try eassumption.
      now apply InWhole, closed_subst_tvar_in_members. }
    destruct 1 as [D D1 e D2 Hd%inside]. econstructor. exact Hd.
  Qed.

  Lemma restricts_rename D E : restricts D E -> restricts (rename_members f D) (rename_members f E).
  Proof.
    induction 1; simpl.
    - now apply SubObj2Same, closed_subst_tvar_in_members.
    - now apply SubObj2Keep, closed_subst_tvar_in_member.
    - now apply SubObj2Change, closed_subst_tvar_in_ty.
  Qed.
End Renaming.

(* Uses the induction hypothesis of a premise whose context has one or two more entries. *)
Ltac under_binders :=
  match goal with
  | E : embeds ?f ?G _, HG : formed_ctx (extend (extend ?G ?d) ?e), IH : forall H, embeds ?f (extend (extend ?G ?d) ?e) H -> _ |- _ =>
    let E1 := fresh in
    pose proof (embeds_extend _ _ _ E d (proj1 HG)) as E1;
    specialize (IH _ (embeds_extend _ _ _ E1 e HG));
    rewrite ?rename_open_term, ?rename_open_type, ?rename_open_ty in IH by lia;
    cbn [subst_tvar_in_ty subst_tvar_in_entry subst_tvar_in_tm subst_var_in_tm] in IH;
    rewrite ?rename_open_ty in IH;
    cbn [subst_tvar_in_ty] in IH;
    rewrite ?(embeds_next _ _ _ E1) in IH;
    cbn [subst_tvar_in_ty subst_tvar_in_entry] in IH;
    rewrite ?(embeds_next _ _ _ E) in IH
  | E : embeds ?f ?G _, HG : formed_ctx (extend ?G ?e), IH : forall H, embeds ?f (extend ?G ?e) H -> _ |- _ =>
    specialize (IH _ (embeds_extend _ _ _ E e HG));
    rewrite ?rename_open_term, ?rename_open_type, ?rename_open_ty in IH by lia;
    simpl in IH;
    rewrite ?(embeds_next _ _ _ E) in IH
  end.

Ltac renaming_case :=
  intros; subst;
  repeat match goal with
  | H : Core.subtype (extend _ _) _ _ |- _ => apply subtype_formed, proj1 in H
  | H : Core.types (extend _ _) _ _ |- _ => apply types_formed, proj1 in H
  end;
  try under_binders;
  repeat match goal with
  | E : embeds ?f ?G _, IH : forall H, embeds ?f ?G H -> _ |- _ => specialize (IH _ E)
  | E : embeds _ ?G _, H : Core.is_type ?G _ |- _ => apply (is_type_rename _ _ _ E) in H
  | E : embeds _ ?G _, H : lookup_ctx ?G _ = _ |- _ => apply (embeds_lookup _ _ _ E) in H
  | E : embeds _ ?G _, H : Core.well_formed ?G |- _ => clear H; pose proof (well_formed_rename _ _ _ E)
  end;
  simpl in *; rewrite ?rename_open_ty, ?rename_open_type in * by lia.

Lemma subtype_rename f :
  (forall G A B, Core.subtype G A B ->
     forall H, embeds f G H -> Core.subtype H (rename_ty f A) (rename_ty f B)) /\
  (forall G d e, Core.submember G d e ->
     forall H, embeds f G H -> Core.submember H (rename_member f d) (rename_member f e)) /\
  (forall G D E, Core.covers G D E ->
     forall H, embeds f G H -> Core.covers H (rename_members f D) (rename_members f E)).
Proof.
  apply Core.subtype_mutind; renaming_case; try now constructor.
  - eapply Core.SynSubTrans; eassumption.
  - eapply Core.SynSubObj1; eauto using labels_rename.
  - apply Core.SynSubObj2; auto using restricts_rename.
  - eapply Core.SynSubRec; try eassumption; eauto using scoped_rename_ty.
  - eapply Core.SynSubUniv; eauto using scoped_rename_ty.
  - eapply Core.SynSubExist; eauto using scoped_rename_ty.
  - eapply Core.SubObj1Node; eauto using has_rename.
Qed.

Lemma types_rename f :
  (forall G a A, Core.types G a A ->
     forall H, embeds f G H -> Core.types H (rename_tm f a) (rename_ty f A)) /\
  (forall G A M D, Core.implements G A M D ->
     forall H, embeds f G H -> Core.implements H (rename_ty f A) (rename_methods f M) (rename_members f D)).
Proof.
  pose proof (proj1 (subtype_rename f)) as subtypes.
  pose proof (fun D m ν A => has_rename f D (member_ m ν A)) as members.
  apply Core.types_mutind; renaming_case; try now constructor.
  - eapply Core.SynSub; eauto.
  - eapply Core.SynLam; eauto using scoped_rename_tm.
  - eapply Core.SynApp; eassumption.
  - eapply Core.SynInv; eauto.
  - eapply Core.SynUpd; eauto using scoped_rename_tm.
  - eapply Core.SynTAbs; eauto using scoped_rename_tm, scoped_rename_ty.
  - eapply Core.SynTApp; eauto.
  - eapply Core.SynPack; eauto using closed_rename_tm.
  - eapply Core.SynOpen; try eassumption; eauto using scoped_rename_tm, scoped_rename_ty.
    apply within_open_ty_in_tm; [| simpl; levels].
    match goal with E : embeds f ?G ?H, Hb : scoped_tm_in_ctx ?G _ |- _ =>
      eapply within_tm_mono; [exact (scoped_rename_tm _ _ _ E _ Hb) | simpl; lia]
    end.
  - match goal with H : yields _ _ |- _ => destruct H end; simpl; apply Core.T_Op; assumption || constructor.
  - eapply Core.ObjNode; eauto using scoped_rename_tm.
Qed.

(** * Entries added at the end *)

Definition shift (G H : ctx) (x : Z) : Z := if x <? length_ctx G then x else x - length_ctx G + length_ctx H.

Lemma shift_old G H x : x < length_ctx G -> shift G H x = x.
Proof. unfold shift. destruct (Z.ltb_spec x (length_ctx G)); lia. Qed.

Lemma shift_ty G H k A : formed_in G k A -> rename_ty (shift G H) A = A.
Proof.
  intro HA. eapply subst_tvar_in_ty_id; [eapply formed_within, HA |]. intros. now rewrite shift_old.
Qed.

Lemma shift_tm G H a : scoped_tm_in_ctx G a -> rename_tm (shift G H) a = a.
Proof.
  intro Ha. rewrite (subst_tvar_in_tm_id a _ _ Ha), (subst_var_in_tm_id a _ _ Ha);
    intros; now rewrite ?shift_old.
Qed.

Lemma prefix_embeds G H : formed_ctx G -> Core.well_formed H -> prefix_ctx G H -> embeds (shift G H) G H.
Proof.
  intros HG HH Hprefix. split.
  - now apply well_formed_iff.
  - intros x e He. rewrite shift_old by levels. rewrite (prefix_ctx_lookup _ _ _ _ Hprefix He).
    apply formed_lookup in He; [| assumption]. destruct e; simpl; now rewrite (shift_ty G H 0).
  - intros. unfold shift. destruct (Z.ltb_spec x (length_ctx G)); lia.
Qed.

Lemma weaken_type G A H : Core.is_type G A -> Core.well_formed H -> prefix_ctx G H -> Core.is_type H A.
Proof. intros [_ HA]%is_type_iff HH Hprefix. eauto using formed_is_type, formed_prefix. Qed.

Lemma weaken_subtype G A B H :
  Core.subtype G A B -> Core.well_formed H -> prefix_ctx G H -> Core.subtype H A B.
Proof.
  intros Hsub HH Hprefix. destruct (subtype_formed _ _ _ Hsub) as (HG & HA & HB).
  rewrite <- (shift_ty G H 0 A HA), <- (shift_ty G H 0 B HB).
  eapply subtype_rename; eauto using prefix_embeds.
Qed.

Lemma weaken_types G a A H : Core.types G a A -> Core.well_formed H -> prefix_ctx G H -> Core.types H a A.
Proof.
  intros Htypes HH Hprefix. destruct (types_formed _ _ _ Htypes) as (HG & HA & Ha).
  rewrite <- (shift_ty G H 0 A HA), <- (shift_tm G H a Ha).
  eapply types_rename; eauto using prefix_embeds.
Qed.
