(* The admissible rules of the type system derive nothing new. *)
Require Import Rules Formed Regularity Weakening.

Lemma regular_left G A B : Core.subtype G A B -> Core.is_type G A.
Proof. intros H%subtype_formed. apply is_type_iff. tauto. Qed.

Lemma regular_right G A B : Core.subtype G A B -> Core.is_type G B.
Proof. intros H%subtype_formed. apply is_type_iff. tauto. Qed.

Lemma recursive_is_type G H x A :
  formed_ctx G -> prefix_ctx G H -> scoped_ty_in_ctx G A ->
  formed_in H 0 (open_ty_in_ty 0 (tvar x) A) -> contractive (open_ty_in_ty 0 (tvar x) A) ->
  Core.is_type G (mu A).
Proof.
  intros. apply is_type_iff. simpl. eauto 6 using formed_body, guarded_open_inv, contractive_guarded.
Qed.

Lemma subtyping_in_core :
  (forall G, well_formed G -> Core.well_formed G) /\
  (forall G A, is_type G A -> Core.is_type G A) /\
  (forall G A B, subtype G A B -> Core.subtype G A B) /\
  (forall G D, are_types G D -> Core.are_types G D) /\
  (forall G d e, submember G d e -> Core.submember G d e) /\
  (forall G D E, covers G D E -> Core.covers G D E).
Proof.
  apply well_formed_mutind; intros; try solve [econstructor; eassumption].
  - eapply weaken_type; eassumption.
  - eapply regular_left; eassumption.
  - eapply regular_right; eassumption.
  - eapply weaken_subtype; eassumption.
  - match goal with H : Core.subtype _ _ _ |- _ =>
      destruct (subtype_formed _ _ _ H) as ([[HG _] _] & HA & HB)
    end.
    eapply Core.SynSubRec; try eassumption; subst.
    + eapply recursive_is_type; [| | | exact HA |]; auto.
    + eapply recursive_is_type; [| | | exact HB |]; auto.
Qed.

Lemma typing_in_core :
  (forall G a A, types G a A -> Core.types G a A) /\
  (forall G A M D, implements G A M D -> Core.implements G A M D).
Proof.
  destruct subtyping_in_core as (contexts & types & subtypes & _).
  apply types_mutind; intros;
    repeat match goal with
    | H : well_formed _ |- _ => apply contexts in H
    | H : is_type _ _ |- _ => apply types in H
    | H : subtype _ _ _ |- _ => apply subtypes in H
    end;
    try solve [econstructor; eassumption].
  eapply weaken_types; eassumption.
Qed.
