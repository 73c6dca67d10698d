(* A type is below itself, even if its variables are spelled differently on the two sides. *)
From Coq Require Import Wf_nat.
Require Export Related.
Require Import Leaves.

Lemma wf_body J H h T :
  closed_env 0 H -> closed_ty 1 T -> scoped_ty_in_env H T -> within_ty Abstract (length_abstracts J) T ->
  wf (suppose J h) H (open_type 0 (avar (length_abstracts J)) T).
Proof.
  intros ? ? ? HT. pose proof (length_abstracts_nonneg J).
  repeat split; [assumption | now apply closed_instance | now apply within_open |].
  apply within_open; simpl; [apply (within_ty_mono _ _ _ _ HT) |]; lia.
Qed.

(* The two variables name one type. *)
Definition alike (H1 : env) (u1 : variable) (H2 : env) (u2 : variable) : Prop :=
  closed_variable 0 u1 /\ closed_variable 0 u2 /\
  forall J, closed_abstracts 0 J ->
    precise_subtype J H1 (named u1) H2 (named u2) /\ precise_subtype J H2 (named u2) H1 (named u1).

Lemma alike_sym H1 u1 H2 u2 : alike H1 u1 H2 u2 -> alike H2 u2 H1 u1.
Proof. intros (? & ? & Hboth). repeat split; try assumption; now apply Hboth. Qed.

Lemma alike_instances H T : forall k J H1 u1 H2 u2,
  alike H1 u1 H2 u2 -> prefix_env H H1 -> prefix_env H H2 -> scoped_ty_in_env H T -> 0 <= k ->
  closed_abstracts 0 J -> wf J H1 (open_type k u1 T) -> wf J H2 (open_type k u2 T) ->
  precise_subtype J H1 (open_type k u1 T) H2 (open_type k u2 T).
Proof.
  induction T as [T IH] using (induction_ltof1 _ size_ty). unfold ltof in IH.
  intros k J H1 u1 H2 u2 Halike Hprefix1 Hprefix2 HT Hk HJ Hwf1 Hwf2.
  pose proof (alike_sym _ _ _ _ Halike).
  destruct (rigid_or_named T) as [Hrigid | (t & -> & ?)]; [| apply (alike_leaves H); try assumption; now apply Halike].
  (* The premise about a part of T, which may stand under T's binder. *)
  assert (Hpart : forall A, (size_ty A < size_ty T)%nat -> scoped_ty_in_env H A ->
    wf J H1 (open_type k u1 A) -> wf J H2 (open_type k u2 A) ->
    runtime_subtype J H1 (open_type k u1 A) H2 (open_type k u2 A) /\
    runtime_subtype J H2 (open_type k u2 A) H1 (open_type k u1 A)).
  { split; apply R_Precise, IH; assumption. }
  assert (Hbody : forall A h (z := avar (length_abstracts J)), (size_ty A < size_ty T)%nat ->
    scoped_ty_in_env H A -> closed_hypothesis 0 h ->
    wf (suppose J h) H1 (open_type 0 z (open_type (k + 1) u1 A)) ->
    wf (suppose J h) H2 (open_type 0 z (open_type (k + 1) u2 A)) ->
    runtime_subtype (suppose J h) H1 (open_type 0 z (open_type (k + 1) u1 A)) H2 (open_type 0 z (open_type (k + 1) u2 A))).
  { intros A h z. rewrite !(open_open A 0 (k + 1)) by (apply Halike || easy || lia). intros.
    apply R_Precise, IH; try easy; [now rewrite size_open | now apply within_open | lia]. }
  clear IH Halike. unfold wf in Hwf1, Hwf2.
  destruct T; try contradiction; split_bounds; try match goal with F : fields |- _ => destruct F end;
    simpl in *; split_hypotheses.
  all: solve [econstructor; lazymatch goal with
    | |- _ = _ => reflexivity
    | |- base_type _ => constructor
    | |- runtime_subtype (suppose _ _) _ _ _ _ => apply Hbody; try apply wf_body; simpl; auto; lia
    | |- runtime_subtype _ _ (Record (_ _ _ ?F)) _ _ => apply (Hpart (Record F)); simpl; easy || lia
    | |- runtime_subtype _ _ _ _ _ => apply Hpart; easy || lia
    | |- _ => easy
    end].
Qed.

Lemma precise_refl J H H1 H2 T :
  wf J H T -> prefix_env H H1 -> prefix_env H H2 -> closed_abstracts 0 J -> closed_env 0 H1 -> closed_env 0 H2 ->
  precise_subtype J H1 T H2 T.
Proof.
  intros HT ? ? ? ? ?. assert (Hsame : open_type 0 filler T = T) by (apply (open_closed T 0); [apply HT | easy]).
  rewrite <- Hsame. apply (alike_instances H); try easy; try apply HT.
  - repeat split; now apply filler_refl.
  - rewrite Hsame. now apply (wf_longer _ _ _ _ _ HT).
  - rewrite Hsame. now apply (wf_longer _ _ _ _ _ HT).
Qed.

Lemma runtime_refl J H H1 H2 T :
  wf J H T -> prefix_env H H1 -> prefix_env H H2 -> closed_abstracts 0 J -> closed_env 0 H1 -> closed_env 0 H2 ->
  runtime_subtype J H1 T H2 T.
Proof. eauto using R_Precise, precise_refl. Qed.
