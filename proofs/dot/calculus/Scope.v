(* Regularity (Lemma 1): whatever a judgment mentions is locally closed and well scoped.
   Lemmas are numbered as in Rompf and Amin, "Type Soundness for Dependent Object Types (DOT)". *)

Require Import Rules.

Notation subst_path := subst_var_in_path.
Notation subst_ty := subst_var_in_ty.
Notation subst_tm := subst_var_in_tm.
Notation subst_def := subst_var_in_def.
Notation subst_defs := subst_var_in_defs.

Definition closed_in ρ Γ := closed_store 0 ρ /\ closed_ctx 0 Γ.
Definition formed ρ Γ T := closed_ty 0 T /\ scoped_ty_in_store ρ T /\ scoped_ty_in_ctx Γ T.

(** * Contexts *)

Lemma empty_prefix Γ : prefix_ctx empty Γ.
Proof. induction Γ; constructor; assumption. Qed.

Lemma closed_prefix Γ Δ : prefix_ctx Γ Δ -> closed_ctx 0 Δ -> closed_ctx 0 Γ.
Proof. induction 1; simpl; tauto. Qed.

Lemma closed_entry Γ x T : lookup_ctx Γ x = Some T -> closed_ctx 0 Γ -> closed_ty 0 T.
Proof.
  induction Γ; simpl; [|discriminate].
  compare_levels; intuition congruence.
Qed.

Lemma closed_content ρ y c : lookup_store ρ y = Some c -> closed_store 0 ρ -> closed_cell 0 c.
Proof.
  induction ρ; simpl; [|discriminate].
  compare_levels; intuition congruence.
Qed.

Lemma cut_prefix Γ x Γx : cut_ctx Γ x = Some Γx -> prefix_ctx Γx Γ.
Proof. intros (? & ? & ?)%cut_ctx_spec. tauto. Qed.

Lemma cut_length Γ x Γx : cut_ctx Γ x = Some Γx -> 0 <= x /\ length_ctx Γx = x + 1.
Proof. intros (? & ? & -> & <- & _)%cut_ctx_spec. levels. Qed.

Lemma cut_last Γ T : cut_ctx (extend Γ T) (length_ctx Γ) = Some (extend Γ T).
Proof. simpl. now rewrite Z.eqb_refl. Qed.

Lemma cut_again Γ x Γx : cut_ctx Γ x = Some Γx -> cut_ctx Γx x = Some Γx.
Proof. intros (? & ? & -> & <- & _)%cut_ctx_spec. apply cut_last. Qed.

Lemma cut_longer Γ Δ x Γx : cut_ctx Γ x = Some Γx -> prefix_ctx Γ Δ -> cut_ctx Δ x = Some Γx.
Proof.
  intros Cut Prefix. rewrite (prefix_ctx_cut_eq Γ Δ); trivial.
  pose proof (cut_prefix _ _ _ Cut). apply cut_length in Cut. levels.
Qed.

(** * Side conditions *)

Lemma closed_body_ty u T : closed_ty 0 (open_ty 0 u T) -> closed_ty 1 T.
Proof. intros Closed. now apply closed_open_ty_inv in Closed. Qed.

Lemma closed_body_tm u t : closed_tm 0 (open_tm 0 u t) -> closed_tm 1 t.
Proof. intros Closed. now apply closed_open_tm_inv in Closed. Qed.

Lemma closed_body_defs u ds : closed_defs 0 (open_defs 0 u ds) -> closed_defs 1 ds.
Proof. intros Closed. now apply closed_open_defs_inv in Closed. Qed.

Lemma closed_opened_ty u T : closed_ty 1 T -> closed_path 0 u -> closed_ty 0 (open_ty 0 u T).
Proof. intros. now apply closed_open_ty. Qed.

Lemma closed_opened_defs u ds : closed_defs 1 ds -> closed_path 0 u -> closed_defs 0 (open_defs 0 u ds).
Proof. intros. now apply closed_open_defs. Qed.

Create HintDb scope.
#[export] Hint Resolve closed_prefix closed_entry closed_opened_ty closed_opened_defs : scope.
#[export] Hint Resolve within_open_ty : scope.
#[export] Hint Extern 1 (closed_path _ (_ _)) => exact I : scope.
#[export] Hint Extern 1 (within_path _ _ (_ _)) => simpl; first [exact I | levels] : scope.
#[export] Hint Extern 2 (within_ty ?ns _ ?T) =>
  match goal with H : within_ty ns _ T |- _ => apply (within_ty_mono _ _ _ _ H); levels end : scope.
#[export] Hint Extern 2 (within_tm ?ns _ ?t) =>
  match goal with H : within_tm ns _ t |- _ => apply (within_tm_mono _ _ _ _ H); levels end : scope.
#[export] Hint Extern 2 (within_defs ?ns _ ?ds) =>
  match goal with H : within_defs ns _ ds |- _ => apply (within_defs_mono _ _ _ _ H); levels end : scope.

(* Takes the hypotheses about scope apart. *)
Ltac unfold_scope :=
  unfold closed_in, formed in *;
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  end;
  subst;
  cbn [closed_ty closed_tm closed_def closed_defs closed_ctx closed_store closed_cell] in *;
  cbn [within_path within_ty within_tm within_def within_defs length_ctx] in *;
  change (0 + 1) with 1 in *;
  split_hypotheses;
  repeat match goal with
  | H : closed_ty 0 (open_ty 0 _ _) |- _ => learn (closed_body_ty _ _ H)
  | H : closed_tm 0 (open_tm 0 _ _) |- _ => learn (closed_body_tm _ _ H)
  | H : closed_defs 0 (open_defs 0 _ _) |- _ => learn (closed_body_defs _ _ H)
  | H : within_ty Concrete _ (open_ty _ _ _) |- _ => learn (within_open_ty_inv _ _ _ _ _ H)
  | H : within_tm Concrete _ (open_tm _ _ _) |- _ => learn (within_open_tm_inv _ _ _ _ _ H)
  | H : within_defs Concrete _ (open_defs _ _ _) |- _ => learn (within_open_defs_inv _ _ _ _ _ H)
  | H : cut_ctx _ _ = Some _ |- _ => learn (cut_prefix _ _ _ H); pose proof (cut_length _ _ _ H)
  end.

(* Proves that something is closed or scoped. *)
Ltac scope :=
  solve [assumption | unfold_scope; repeat apply conj; solve [assumption | eauto 3 with scope | levels]].

(** * Regularity *)

Lemma subtyping_regular :
  (forall ρ Γ S U, subtype ρ Γ S U -> closed_in ρ Γ /\ formed ρ Γ S /\ formed ρ Γ U) /\
  (forall ρ Γ p T, path_types ρ Γ p T ->
     closed_in ρ Γ /\ formed ρ Γ T /\ exists x, p = var x /\ cut_ctx Γ x = Some Γ).
Proof.
  apply subtype_mutind; intros; try scope.
  (* Var-Path *)
  split; [scope|]. split; [scope|]. eauto using cut_again.
Qed.

Definition subtype_regular := proj1 subtyping_regular.
Definition path_regular := proj2 subtyping_regular.

Lemma typing_regular :
  (forall ρ Γ t T, types ρ Γ t T -> closed_in ρ Γ /\ formed ρ Γ T /\
     closed_tm 0 t /\ scoped_tm_in_store ρ t /\ scoped_tm_in_ctx Γ t) /\
  (forall ρ Γ l d T, member ρ Γ l d T -> closed_in ρ Γ /\ formed ρ Γ T /\
     closed_def 0 d /\ scoped_def_in_store ρ d /\ scoped_def_in_ctx Γ d) /\
  (forall ρ Γ ds T, members ρ Γ ds T -> closed_in ρ Γ /\ formed ρ Γ T /\
     closed_defs 0 ds /\ scoped_defs_in_store ρ ds /\ scoped_defs_in_ctx Γ ds).
Proof.
  apply types_mutind; intros.
  all: try match goal with H : subtype _ _ _ _ |- _ => apply subtype_regular in H end.
  all: try match goal with H : literal _ _ |- _ => destruct H | H : yields _ _ |- _ => destruct H end.
  all: try scope.
  (* VarPack *)
  assert (scoped_ty_in_ctx Γ T) by (unfold_scope; eapply within_open_ty_inv; eassumption).
  scope.
Qed.

Definition types_regular := proj1 typing_regular.
Definition member_regular := proj1 (proj2 typing_regular).
Definition members_regular := proj2 (proj2 typing_regular).

(* Proves that something is closed or scoped, because a judgment mentions it. *)
Ltac regular :=
  repeat match goal with
  | H : Core.subtype _ _ _ _ |- _ => apply subtype_of_core in H
  | H : Core.path_types _ _ _ _ |- _ => apply path_types_of_core in H
  | H : Core.types _ _ _ _ |- _ => apply types_of_core in H
  | H : Core.member _ _ _ _ _ |- _ => apply member_of_core in H
  | H : Core.members _ _ _ _ |- _ => apply members_of_core in H
  | H : subtype _ _ _ _ |- _ => apply subtype_regular in H
  | H : path_types _ _ _ _ |- _ => apply path_regular in H
  | H : types _ _ _ _ |- _ => apply types_regular in H
  | H : member _ _ _ _ _ |- _ => apply member_regular in H
  | H : members _ _ _ _ |- _ => apply members_regular in H
  end;
  scope.

(** * Reflexivity (Lemma 2) *)

Lemma subtype_refl T : forall ρ Γ, closed_in ρ Γ -> formed ρ Γ T -> Core.subtype ρ Γ T T.
Proof.
  induction T as [T IH] using (Wf_nat.induction_ltof1 _ size_ty). unfold Wf_nat.ltof in IH.
  intros ρ Γ Closed Formed.
  destruct T;
    [ apply Core.Top | apply Core.Bot
    | apply Core.And2; [apply Core.And11 | apply Core.And12]
    | apply Core.Or1; [apply Core.Or21 | apply Core.Or22]
    | apply Core.Typ | apply Core.Fun with (x := var (length_ctx Γ)) | apply Core.SelX
    | apply Core.BindX with (z := var (length_ctx Γ)) | apply Core.IntX | apply Core.BoolX ].
  all: try (apply IH; [rewrite ?size_open_ty by reflexivity; simpl; lia | ..]).
  all: clear IH; first [reflexivity | scope].
Qed.
