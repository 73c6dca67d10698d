(* The fields of a typed record have the types that its type gives them. *)
Require Import Keeping Labels.

Fixpoint has_field (l : string) (T : ty) (F : fields) : Prop :=
  match F with no_fields => False | field k A rest => (k = l /\ A = T) \/ has_field l T rest end.

Lemma ends_with_field l T F G : ends_with F G -> has_field l T G -> has_field l T F.
Proof. induction 1; simpl in *; auto. Qed.

Lemma sub_field H1 H2 l T F : forall G,
  concrete_subtype H1 (Record F) H2 (Record G) -> has_field l T G ->
  exists A, has_field l A F /\ concrete_subtype H1 A H2 T.
Proof.
  induction F as [| k B F IH]; intros G Hsub%pushback HT; inversion Hsub; subst; try easy.
  all: try match goal with H : base_type _ |- _ => now inversion H end.
  all: try destruct HT as [[<- <-] | HT]; simpl; [eauto | ..].
  all: edestruct IH as (? & ? & ?); [eassumption .. | eauto].
Qed.

Definition starts_by (l : string) (vs : slots) : Prop :=
  match vs with no_slots => False | slot k _ _ => k = l \/ String.compare k l = Lt end.

Lemma typed_field Σ H r X : value_has_type Σ H r X -> forall vs H2 G l T,
  r = record_value vs -> concrete_subtype H X H2 (Record G) -> has_field l T G ->
  starts_by l vs /\ exists v, find l vs = Some v /\ value_has_type Σ H2 v T.
Proof.
  induction 1; intros whole E G j wanted Hr Hsub HB; try discriminate; [eauto using R_Trans | ..]; injection Hr as <-.
  all: destruct (sub_field _ _ _ _ _ _ Hsub HB) as (A & HA & ?); simpl in HA; try contradiction.
  all: destruct HA as [[-> ->] | HA]; try contradiction.
  1-2: split; [now left |]; cbn [find]; rewrite String.eqb_refl; eauto using V_Sub.
  edestruct IHvalue_has_type2 as (Hstart & u & ? & ?);
    [reflexivity | eapply same_here, typed_wf; eassumption | exact HA |].
  assert (Hbefore : String.compare l j = Lt) by (destruct Hstart as [<- |]; eauto using before_trans).
  split; [now right |]. exists u. split; [| eauto using V_Sub].
  change (find j (slot l v ?rest)) with (if String.eqb j l then Some v else find j rest).
  now rewrite String.eqb_sym, before_differs.
Qed.
