(* Whatever is derived without the admissible rules is about well-formed contexts and types. *)
Require Import Rules Formed.

Definition declares_type (G : ctx) (x : Z) : Prop := exists A, lookup_ctx G x = Some (bounded A).

Notation formed_in G := (formed (declares_type G)).

Definition type_of_entry (e : entry) : ty := match e with typed A | bounded A => A end.

Lemma formed_within G k A : formed_in G k A -> scoped_ty_in_ctx G A.
Proof. apply formed_within'. intros x [B H]. levels. Qed.

Lemma formed_prefix G H k A : formed_in G k A -> prefix_ctx G H -> formed_in H k A.
Proof.
  intros HA HG. eapply formed_mono; [exact HA | | lia].
  intros x [B HB]. exists B. eauto using prefix_ctx_lookup.
Qed.

Lemma formed_without_term G B k A : formed_in (extend G (typed B)) k A -> formed_in G k A.
Proof.
  intro HA. eapply formed_mono; [exact HA | | lia].
  intros x [C [[_ [=]] | [_ HC]]%lookup_ctx_inv]. now exists C.
Qed.

Lemma formed_body G H x A :
  formed_in H 0 (open_ty_in_ty 0 (tvar x) A) -> scoped_ty_in_ctx G A -> prefix_ctx G H -> formed_in G 1 A.
Proof.
  intros HA Hscope HG.
  apply (formed_open_inv' (declares_type H) (declares_type G) (length_ctx G) x) with (k := 0); try easy.
  intros y Hy [B HB]. exists B. now rewrite <- (prefix_ctx_lookup_eq G H).
Qed.

Lemma formed_opened G B A :
  formed_in G 1 A -> formed_in (extend G (bounded B)) 0 (open_ty_in_ty 0 (tvar (length_ctx G)) A).
Proof.
  intro HA. apply formed_open.
  - eapply formed_prefix; [exact HA | repeat constructor].
  - exists B. apply lookup_ctx_last.
Qed.

#[export] Hint Constructors prefix_ctx : core.

(* Each entry is well formed in the entries before it. *)
Fixpoint formed_ctx (G : ctx) : Prop :=
  match G with
  | empty => True
  | extend G e => formed_ctx G /\ formed_in G 0 (type_of_entry e)
  end.

Lemma core_formed :
  (forall G, Core.well_formed G -> formed_ctx G) /\
  (forall G A, Core.is_type G A -> formed_ctx G /\ formed_in G 0 A) /\
  (forall G D, Core.are_types G D -> formed_ctx G /\ formed_members (declares_type G) 0 D).
Proof.
  apply Core.well_formed_mutind; simpl; intros; subst; split_hypotheses; repeat apply conj;
    eauto 3 using formed_body, guarded_open_inv, contractive_guarded.
  - eexists. eassumption.
  - do 2 eexists. eauto using labels_skeleton.
Qed.

Lemma formed_is_type G A : Core.well_formed G -> formed_in G 0 A -> Core.is_type G A.
Proof.
  revert G. induction A as [A IH] using (induction_ltof1 _ size_ty). unfold ltof in IH. intros G HG HA.
  assert (body : forall B C, (size_ty C < size_ty A)%nat -> Core.is_type G B -> formed_in G 1 C ->
    Core.is_type (extend G (bounded B)) (open_ty_in_ty 0 (tvar (length_ctx G)) C)).
  { intros. apply IH; [now rewrite size_open_ty_in_ty | now constructor | now apply formed_opened]. }
  destruct A as [| | | | A B | D | A | A B | A B | |]; simpl in *; try now constructor.
  - lia.
  - destruct HA. econstructor; eassumption.
  - constructor; apply IH; tauto || lia.
  - destruct HA as (HD & m & n & Hlabels). apply Core.TypeObj with m n.
    + clear Hlabels body. induction D as [| D1 IH1 [l ν A] D2 IH2]; constructor; simpl in *; try assumption.
      * apply IH1; [intros; apply IH |]; tauto || lia.
      * apply IH; tauto || lia.
      * apply IH2; [intros; apply IH |]; tauto || lia.
    + apply skeleton_labels; [assumption | eapply formed_closed', HD].
  - destruct HA as [HA Hguarded]. eapply Core.TypeRec; [| | reflexivity | eauto using formed_within].
    + apply body; [lia | now constructor | assumption].
    + apply guarded_contractive; [now apply guarded_open | eapply formed_closed, (formed_opened G Top), HA].
  - destruct HA. eapply Core.TypeUniv; [| reflexivity | eauto using formed_within].
    apply body; [| apply IH |]; tauto || lia.
  - destruct HA. eapply Core.TypeExist; [| reflexivity | eauto using formed_within].
    apply body; [| apply IH |]; tauto || lia.
Qed.

Lemma well_formed_iff G : Core.well_formed G <-> formed_ctx G.
Proof.
  split; [apply core_formed |].
  induction G as [G IH [A | A] |]; simpl; constructor; apply formed_is_type; tauto.
Qed.

Lemma is_type_iff G A : Core.is_type G A <-> formed_ctx G /\ formed_in G 0 A.
Proof. split; [apply core_formed | intros [?%well_formed_iff ?]; now apply formed_is_type]. Qed.

Lemma formed_lookup G x e : formed_ctx G -> lookup_ctx G x = Some e -> formed_in G 0 (type_of_entry e).
Proof.
  induction G as [G IH last |]; [| discriminate].
  intros [? ?] [[_ ->] | [_ ?]]%lookup_ctx_inv; apply formed_prefix with G; auto.
Qed.

Lemma formed_has G D d :
  has D d -> formed_members (declares_type G) 0 D -> formed_member (declares_type G) 0 d.
Proof. eauto using formed_among, has_among. Qed.

(* Restates the hypotheses about contexts and types in terms of [formed]. *)
Ltac as_formed :=
  repeat match goal with
  | H : Core.well_formed _ |- _ => apply well_formed_iff in H
  | H : Core.is_type _ _ |- _ => apply is_type_iff in H
  end;
  subst; simpl in *; split_hypotheses.

Lemma subtype_formed' :
  (forall G A B, Core.subtype G A B -> formed_ctx G /\ formed_in G 0 A /\ formed_in G 0 B) /\
  (forall G d e, Core.submember G d e -> formed_member (declares_type G) 0 e) /\
  (forall G D E, Core.covers G D E ->
     formed_ctx G /\ formed_in G 0 (object_type D) /\ formed_members (declares_type G) 0 E).
Proof.
  apply Core.subtype_mutind; intros; as_formed; repeat apply conj; eauto 3 using formed_body.
  - eexists. eassumption.
  - eapply (formed_lookup _ _ (bounded _)); eassumption.
  - do 2 eexists. eauto using labels_skeleton.
  - eapply restricts_formed; eassumption.
  - edestruct (restricts_formed (fun _ => True) 0) as [-> _]; eassumption.
Qed.

Lemma subtype_formed G A B : Core.subtype G A B -> formed_ctx G /\ formed_in G 0 A /\ formed_in G 0 B.
Proof. apply subtype_formed'. Qed.

Lemma types_formed' :
  (forall G a A, Core.types G a A -> formed_ctx G /\ formed_in G 0 A /\ scoped_tm_in_ctx G a) /\
  (forall G A M D, Core.implements G A M D -> formed_ctx G /\ formed_in G 0 A /\ scoped_methods_in_ctx G M).
Proof.
  apply Core.types_mutind; intros;
    repeat match goal with
    | H : Core.subtype _ _ _ |- _ => apply subtype_formed in H
    | H : yields _ _ |- _ => destruct H
    | H : lookup_ctx _ _ = Some _ |- _ => learn (lookup_ctx_bound _ _ _ H)
    end;
    as_formed; repeat apply conj; try assumption;
    eauto 2 using formed_within, formed_without_term, within_open_ty_in_tm_inv;
    try solve [eapply (formed_within _ 0 (object_type _)); simpl; eauto].
  - eapply (formed_lookup _ _ (typed _)); eassumption.
  - eapply (formed_has _ _ (member_ _ _ _)); eassumption.
  - now apply formed_open.
  - eauto using formed_body.
  - now apply formed_open.
Qed.

Lemma types_formed G a A : Core.types G a A -> formed_ctx G /\ formed_in G 0 A /\ scoped_tm_in_ctx G a.
Proof. apply types_formed'. Qed.
