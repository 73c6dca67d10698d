(* Finding and replacing a method in a search tree. *)
From Coq Require OrderedTypeEx.
Require Import Rules Formed.

Definition before (l m : string) : Prop := String.compare l m = Lt.

Lemma before_trans l m n : before l m -> before m n -> before l n.
Proof.
  intros Hl%OrderedTypeEx.String_as_OT.cmp_lt Hn%OrderedTypeEx.String_as_OT.cmp_lt.
  eapply OrderedTypeEx.String_as_OT.cmp_lt, OrderedTypeEx.String_as_OT.lt_trans; eassumption.
Qed.

Lemma before_asym l m : before l m -> before m l -> False.
Proof. unfold before. rewrite (String.compare_antisym l m). intros Hl Hm. now rewrite Hm in Hl. Qed.

(* Refutes a search that takes two ways from one node. *)
Ltac two_ways :=
  match goal with
  | H : String.compare ?l ?m = Lt, H' : String.compare ?m ?l = Lt |- _ => destruct (before_asym _ _ H H')
  | H : String.compare ?l ?l = Lt |- _ => destruct (before_asym _ _ H H)
  end.

Lemma finds_closed M d : finds M d -> closed_methods 0 M.
Proof. induction 1; simpl; auto. Qed.

Lemma replaces_closed' M d M' :
  replaces M d M' -> closed_methods 0 M /\ closed_method 0 d /\ closed_methods 0 M'.
Proof. induction 1; simpl in *; tauto. Qed.

Lemma replaces_closed M m b M' : replaces M (bare_method m b) M' -> closed_methods 0 M /\ closed_tm 1 b.
Proof. intros H%replaces_closed'. simpl in H. tauto. Qed.

Lemma finds_unique M m b c : finds M (bare_method m b) -> finds M (bare_method m c) -> b = c.
Proof. induction M; do 2 inversion 1; subst; auto; two_ways. Qed.

Lemma replaces_unique M d N : replaces M d N -> forall N', replaces M d N' -> N = N'.
Proof. induction 1; inversion 1; subst; try two_ways; f_equal; auto. Qed.

Lemma finds_replaces M m b c :
  finds M (bare_method m b) -> closed_tm 1 c -> exists N, replaces M (bare_method m c) N.
Proof.
  induction M as [| M1 IH1 d M2 IH2]; inversion 1; subst; intro Hc.
  - eexists. now apply Replace_Here.
  - destruct IH1 as [N HN]; auto. eexists. apply Replace_Left; eassumption.
  - destruct IH2 as [N HN]; auto. eexists. apply Replace_Right; eassumption.
Qed.

Lemma finds_new M d N : replaces M d N -> finds N d.
Proof. induction 1; now constructor. Qed.

Lemma finds_old M l c m b : forall N,
  replaces M (bare_method l c) N -> m <> l -> finds M (bare_method m b) -> finds N (bare_method m b).
Proof.
  induction M as [| M1 IH1 d M2 IH2]; inversion 1; subst; intro; inversion 1; subst; try congruence;
    repeat match goal with H : replaces ?M _ _ |- _ => is_var M; learn (proj2 (proj2 (replaces_closed' _ _ _ H))) end;
    constructor; solve [auto].
Qed.

(** * The labels of a type rise *)

Definition label_of (d : member) : string := match d with member_ m _ _ => m end.

Definition not_after (l m : string) : Prop := l = m \/ before l m.

Lemma labels_range D l h n :
  labels D l h n -> not_after l h /\ forall d, among d D -> before l (label_of d) /\ not_after (label_of d) h.
Proof.
  induction 1 as [| ν A D1 l m1 n1 D2 m m2 n2 k n _ [Hl IH1] _ [Hm IH2] Hbefore]; simpl; [split; [now left | easy] |].
  assert (trans_left : forall a b c, not_after a b -> before b c -> before a c).
  { intros a b c [-> | ?]; eauto using before_trans. }
  assert (trans_right : forall a b c, before a b -> not_after b c -> before a c).
  { intros a b c ? [<- | ?]; eauto using before_trans. }
  fold (before m1 m) in Hbefore. assert (Hroot : before l m) by eauto.
  split; [right; eauto |]. intros d [[? ?]%IH1 | [-> | [? ?]%IH2]]; simpl; split; eauto using before_trans.
  right. eauto.
Qed.

Lemma labels_sides D1 d D2 l h n : labels (members_ D1 d D2) l h n ->
  (forall e, among e D1 -> before (label_of e) (label_of d)) /\
  (forall e, among e D2 -> before (label_of d) (label_of e)).
Proof.
  inversion 1 as [| ? ? ? ? ? ? ? ? ? ? ? ? H1 H2]; subst. split; intros e He.
  - apply (labels_range _ _ _ _ H1) in He as [_ [-> | ?]]; eauto using before_trans.
  - now apply (labels_range _ _ _ _ H2) in He.
Qed.

Lemma labels_distinct D d e : forall l h n,
  labels D l h n -> among d D -> among e D -> label_of d = label_of e -> d = e.
Proof.
  induction D as [| D1 IH1 root D2 IH2]; [easy |]. intros l h n HD Hd He Hsame.
  destruct (labels_sides _ _ _ _ _ _ HD) as [Hleft Hright].
  assert (irreflexive : ~ before (label_of d) (label_of e) /\ ~ before (label_of e) (label_of d)).
  { rewrite Hsame. split; intro H; exact (before_asym _ _ H H). }
  inversion HD; subst.
  destruct Hd as [Hd | [-> | Hd]], He as [He | [-> | He]]; eauto; exfalso; intuition eauto using before_trans.
Qed.

(** * An object with the labels of a type *)

(* The two trees have one shape, and R relates each member to the body of its method. *)
Inductive mirrors (R : member -> tm -> Prop) : methods -> members -> Prop :=
| mirrors_none : mirrors R no_methods no_members
| mirrors_node M1 D1 d b M2 D2 :
  mirrors R M1 D1 -> mirrors R M2 D2 -> R d b -> closed_tm 1 b ->
  mirrors R (methods_ M1 (bare_method (label_of d) b) M2) (members_ D1 d D2).

Lemma mirrors_closed R M D : mirrors R M D -> closed_methods 0 M.
Proof. induction 1; simpl; auto. Qed.

Lemma mirrors_finds R M D e : mirrors R M D -> forall l h n,
  labels D l h n -> among e D -> exists b, finds M (bare_method (label_of e) b) /\ R e b.
Proof.
  induction 1 as [| M1 D1 d b M2 D2 H1 IH1 H2 IH2 Hd Hb]; [easy |]. intros l h n HD He.
  destruct (labels_sides _ _ _ _ _ _ HD) as [Hleft Hright].
  apply mirrors_closed in H1, H2. destruct He as [He | [-> | He]].
  - assert (exists l h n, labels D1 l h n) as (? & ? & ? & HD1) by (inversion HD; eauto).
    destruct (IH1 _ _ _ HD1 He) as (c & ? & ?). exists c. split; [apply Find_Left; try apply Hleft |]; assumption.
  - exists b. split; [now apply Find_Here | assumption].
  - assert (exists l h n, labels D2 l h n) as (? & ? & ? & HD2) by (inversion HD; eauto).
    destruct (IH2 _ _ _ HD2 He) as (c & ? & ?). exists c. split; [apply Find_Right; try apply Hright |]; assumption.
Qed.
