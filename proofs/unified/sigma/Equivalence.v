(** The relation of the proof is the rule file's, and needs no rule of weakening. *)
Require Import Rules Fields Scope CoreRecords Reduction Relation Substitution.

Lemma to_core m Γ e1 e2 A : derives m Γ e1 e2 A -> Core.well_formed Γ -> Core.subtype Γ e1 e2 A.
Proof.
  induction 1; intro HΓ;
    repeat match goal with
    | IH : Core.well_formed ?Δ -> _ |- _ => specialize (IH ltac:(solve [auto 3 using Core.WP_Cons]))
    end.
  1-6: now constructor.
  - now apply Core.SP_Var.
  - now apply Core.SP_Top.
  - now apply Core.SP_TopRefl.
  - eapply Core.SP_Abs; eauto 1.
  - assert (closed_tm 0 B) by scope. eapply Core.SP_App; try eassumption. now rewrite open_unused.
  - eapply Core.SP_AppV; eassumption.
  - eapply Core.SP_Prod; eauto 1.
  - eapply Core.SP_CastUp; eassumption.
  - eapply Core.SP_CastDn; eassumption.
  - eapply Core.SP_Sigma; eauto 1.
  - eapply Core.SP_Pair; eauto 1.
  - eapply Core.SP_Fst; eassumption.
  - now apply Core.SP_Snd.
  - eapply Core.SP_Open; eauto 1. now apply scoped_half_opened.
  - now apply Core.T_Op.
  - now apply Core.T_If.
  - apply core_record_type; eauto 2.
  - apply core_record; eauto 2.
  - eapply Core.T_Select; [eassumption | apply holds_among; scope].
  - eapply Core.SP_Sub; eassumption.
Qed.

Lemma record_type_alone Γ F k l :
  ok Γ -> ascending F k l -> covered (fun A B => sub Γ A B star) Γ F F -> sub Γ (record_type F) (record_type F) star.
Proof.
  intros ? ? HF. assert (sorted F) by (red; eauto).
  assert (signature Γ F) by (split; [trivial | split; apply HF]).
  apply D_RecordType; auto using includes_refl; intros; eapply (covered_fields _ _ _ _ _ _ _ HF); eassumption.
Qed.

Lemma record_types Γ F G :
  sub Γ (record_type F) (record_type F) star -> sub Γ (record_type G) (record_type G) star ->
  covered (fun A B => sub Γ A B star) Γ F G -> sub Γ (record_type F) (record_type G) star.
Proof.
  intros HF HG Hcovered. last_rule_of HF. last_rule_of HG.
  apply D_RecordType; eauto 2 using covered_includes.
  intros. eapply (covered_fields _ _ _ _ _ _ _ Hcovered); try eassumption.
  match goal with H : signature Γ F |- _ => apply H end.
Qed.

Lemma record_filled Γ E F k l :
  ok Γ -> ascending F k l -> filled (fun e A => sub Γ e e A) Γ E F -> sub Γ (record E) (record E) (record_type F).
Proof.
  intros ? ? HE. pose proof HE as (? & ? & ? & ? & _). assert (sorted F) by (red; eauto).
  assert (sorted E) by eauto using mirrors_sorted.
  apply D_Record; trivial. intros. eapply (filled_fields _ _ _ _ _ _ _ HE); eassumption.
Qed.

Notation sound_context Γ := (Core.well_formed Γ /\ ok Γ).

Lemma from_rules :
  (forall Γ, well_formed Γ -> sound_context Γ) /\
  (forall Γ e1 e2 A, subtype Γ e1 e2 A -> sound_context Γ /\ sub Γ e1 e2 A) /\
  (forall Γ F G, covers Γ F G -> sound_context Γ /\ covered (fun A B => sub Γ A B star) Γ F G) /\
  (forall Γ E F, fills Γ E F -> sound_context Γ /\ filled (fun e A => sub Γ e e A) Γ E F).
Proof.
  apply well_formed_mutind; intros; subst; split_hypotheses; (split; [auto using Core.WP_Nil |]).
  all: try solve [econstructor; eassumption].
  - apply ok_empty.
  - apply Core.WP_Cons; eauto using to_core.
  - apply ok_extend; scope.
  - rewrite open_unused in * by assumption. eapply D_App; eassumption.
  - apply D_Prod; eauto 2 using sub_left, sub_right.
  - eapply record_type_alone; eassumption.
  - now apply record_types.
  - eapply record_filled; eassumption.
  - eapply D_Select; [| apply among_holds with l]; eauto.
  - eapply sub_weaken; eassumption.
  - now apply covered_none.
  - eapply covered_one; eassumption.
  - now apply covered_both.
  - apply filled_none.
  - apply filled_one; scope.
  - now apply filled_both.
Qed.
