(* Every typed term has an erasure. SynPack types a package's content with the witness put in, while
   E-Pack opens it with a variable, so this goes through a property of the term itself. *)
Require Import Rules Formed Regularity Erasure Model.

Inductive binder : Set := Of_term | Of_type | Loose.

Definition no_binders (_ : Z) : binder := Loose.

(* Each index points at the binder of a type. *)
Fixpoint sorted (s : Z -> binder) (A : ty) : Prop :=
  match A with
  | tbound i => s i = Of_type
  | arrow A B => sorted s A /\ sorted s B
  | object_type D => sorted_members s D
  | mu A => sorted (push Of_type s) A
  | forall_ A B | exists_ A B => sorted s A /\ sorted (push Of_type s) B
  | _ => True
  end
with sorted_member (s : Z -> binder) (d : member) : Prop := match d with member_ _ _ A => sorted s A end
with sorted_members (s : Z -> binder) (D : members) : Prop :=
  match D with
  | no_members => True
  | members_ D1 d D2 => sorted_members s D1 /\ sorted_member s d /\ sorted_members s D2
  end.

(* No form is an erased one, each index points at a binder of its sort, and P holds of the free term variables. *)
Fixpoint source (P : Z -> Prop) (s : Z -> binder) (a : tm) : Prop :=
  match a with
  | bound i => s i = Of_term
  | var x => P x
  | object M => source_methods P s M
  | invoke a _ => source P s a
  | update_ a _ A b => source P s a /\ sorted s A /\ source P (push Of_term s) b
  | lam A b => sorted s A /\ source P (push Of_term s) b
  | app a b | binary _ a b => source P s a /\ source P s b
  | fold A a | unfold A a | tapp a A => sorted s A /\ source P s a
  | tabs A b => sorted s A /\ source P (push Of_type s) b
  | pack A C a B => sorted s A /\ sorted s C /\ source P (push Of_type s) a /\ sorted (push Of_type s) B
  | unpack a A B b D =>
    source P s a /\ sorted s A /\ sorted (push Of_type s) B /\ source P (push Of_term (push Of_type s)) b /\ sorted s D
  | number _ | true_ | false_ => True
  | if_ a b c => source P s a /\ source P s b /\ source P s c
  | _ => False
  end
with source_method (P : Z -> Prop) (s : Z -> binder) (d : method) : Prop :=
  match d with method_ _ A b => sorted s A /\ source P (push Of_term s) b | bare_method _ _ => False end
with source_methods (P : Z -> Prop) (s : Z -> binder) (M : methods) : Prop :=
  match M with
  | no_methods => True
  | methods_ M1 d M2 => source_methods P s M1 /\ source_method P s d /\ source_methods P s M2
  end.

(** * Opening *)

(* t is s with one more binder, at the index k. *)
Definition adds (b : binder) (k : Z) (s t : Z -> binder) : Prop :=
  0 <= k /\ s k = Loose /\ t k = b /\ forall i, i <> k -> t i = s i.

Lemma adds_first b : adds b 0 no_binders (push b no_binders).
Proof. repeat split; try easy. intros i ?. unfold push. now compare_levels. Qed.

Lemma adds_push b c k s t : adds b k s t -> adds b (k + 1) (push c s) (push c t).
Proof.
  intros (? & ? & ? & Hother). unfold adds, push. rewrite Z.add_simpl_r.
  repeat split; intros; compare_levels; auto with arithmetic; lia.
Qed.

Lemma and_iff (A B C D : Prop) : (A <-> C) -> (B <-> D) -> (A /\ B <-> C /\ D).
Proof. tauto. Qed.

Ltac by_parts scheme :=
  apply scheme; simpl; intros; rewrite ?two_binders;
  repeat apply and_iff; try reflexivity; eauto 4 using adds_push.

Ltac at_index :=
  match goal with H : adds _ ?k _ _, i : Z |- _ =>
    assert_fails (constr_eq i k); destruct H as (_ & ? & ? & Hother); destruct (Z.eqb_spec i k) as [-> |];
    simpl; [| rewrite Hother by assumption]; intuition congruence
  end.

Lemma sorted_open_term :
  (forall A k s t, adds Of_term k s t -> (sorted s A <-> sorted t A)) /\
  (forall d k s t, adds Of_term k s t -> (sorted_member s d <-> sorted_member t d)) /\
  (forall D k s t, adds Of_term k s t -> (sorted_members s D <-> sorted_members t D)).
Proof. by_parts ty_mutind. at_index. Qed.

Lemma sorted_open_type C : (forall s, sorted s C) ->
  (forall A k s t, adds Of_type k s t -> (sorted s (open_ty_in_ty k C A) <-> sorted t A)) /\
  (forall d k s t, adds Of_type k s t -> (sorted_member s (open_ty_in_member k C d) <-> sorted_member t d)) /\
  (forall D k s t, adds Of_type k s t -> (sorted_members s (open_ty_in_members k C D) <-> sorted_members t D)).
Proof. intro HC. by_parts ty_mutind. specialize (HC s). at_index. Qed.

Lemma source_open_term (P : Z -> Prop) x : P x ->
  (forall a k s t, adds Of_term k s t -> (source P s (open_tm_in_tm k (var x) a) <-> source P t a)) /\
  (forall d k s t, adds Of_term k s t -> (source_method P s (open_tm_in_method k (var x) d) <-> source_method P t d)) /\
  (forall M k s t, adds Of_term k s t -> (source_methods P s (open_tm_in_methods k (var x) M) <-> source_methods P t M)).
Proof. intro. pose proof (proj1 sorted_open_term). by_parts tm_mutind. at_index. Qed.

Lemma source_open_type P C : (forall s, sorted s C) ->
  (forall a k s t, adds Of_type k s t -> (source P s (open_ty_in_tm k C a) <-> source P t a)) /\
  (forall d k s t, adds Of_type k s t -> (source_method P s (open_ty_in_method k C d) <-> source_method P t d)) /\
  (forall M k s t, adds Of_type k s t -> (source_methods P s (open_ty_in_methods k C M) <-> source_methods P t M)).
Proof. intro HC. pose proof (proj1 (sorted_open_type C HC)). by_parts tm_mutind. at_index. Qed.

Lemma source_impl' (P Q : Z -> Prop) n : (forall x, x < n -> P x -> Q x) ->
  (forall a s, source P s a -> within_tm Concrete n a -> source Q s a) /\
  (forall d s, source_method P s d -> within_method Concrete n d -> source_method Q s d) /\
  (forall M s, source_methods P s M -> within_methods Concrete n M -> source_methods Q s M).
Proof. intro. apply tm_mutind; simpl; intros; split_hypotheses; repeat apply conj; auto. Qed.

Lemma source_impl (P Q : Z -> Prop) n s a :
  source P s a -> within_tm Concrete n a -> (forall x, x < n -> P x -> Q x) -> source Q s a.
Proof. intros ? ? H. now apply (source_impl' P Q n H). Qed.

(** * Closed terms *)

Definition binds_types (k : Z) (s : Z -> binder) : Prop := forall i, 0 <= i < k -> s i = Of_type.

Lemma binds_types_push k s : binds_types k s -> binds_types (k + 1) (push Of_type s).
Proof. intros H i ?. unfold push. compare_levels; [easy | apply H; lia]. Qed.

Lemma closed_sorted :
  (forall A k s, closed_ty k A -> binds_types k s -> sorted s A) /\
  (forall d k s, closed_member k d -> binds_types k s -> sorted_member s d) /\
  (forall D k s, closed_members k D -> binds_types k s -> sorted_members s D).
Proof. apply ty_mutind; simpl; intros; split_hypotheses; repeat apply conj; eauto 3 using binds_types_push. Qed.

Lemma formed_sorted P A s : formed P 0 A -> sorted s A.
Proof. intros H%formed_closed. apply (proj1 closed_sorted A 0); [assumption | intro; lia]. Qed.

Definition binds_below (k : Z) (s : Z -> binder) : Prop := 0 <= k /\ forall i, s i <> Loose -> 0 <= i < k.

Lemma binds_nothing : binds_below 0 no_binders.
Proof. now split. Qed.

Lemma binds_below_push k b s : binds_below k s -> binds_below (k + 1) (push b s).
Proof. intros [? H]. split; [lia |]. intro i. unfold push. compare_levels; [| intros ?%H]; lia. Qed.

Ltac closed_parts scheme :=
  apply scheme; simpl; intros; rewrite ?two_binders; split_hypotheses; try contradiction;
  first [ match goal with H : binds_below ?k _ |- 0 <= _ < ?k => apply H; congruence end
        | repeat apply conj; eauto 4 using binds_below_push ].

Lemma sorted_closed :
  (forall A k s, sorted s A -> binds_below k s -> closed_ty k A) /\
  (forall d k s, sorted_member s d -> binds_below k s -> closed_member k d) /\
  (forall D k s, sorted_members s D -> binds_below k s -> closed_members k D).
Proof. closed_parts ty_mutind. Qed.

Lemma source_closed P :
  (forall a k s, source P s a -> binds_below k s -> closed_tm k a) /\
  (forall d k s, source_method P s d -> binds_below k s -> closed_method k d) /\
  (forall M k s, source_methods P s M -> binds_below k s -> closed_methods k M).
Proof. pose proof (proj1 sorted_closed). closed_parts tm_mutind. Qed.

(** * A typed term is a source term *)

Definition declares_term (G : ctx) (x : Z) : Prop := exists A, lookup_ctx G x = Some (typed A).

Lemma source_older G e s a :
  source (declares_term (extend G e)) s a -> scoped_tm_in_ctx G a -> source (declares_term G) s a.
Proof.
  intros Ha Hscope. apply (source_impl _ _ _ _ _ Ha Hscope).
  intros x ? [A [[? _] | [_ ?]]%lookup_ctx_inv]; [lia | now exists A].
Qed.

Lemma source_body G A b :
  source (declares_term (extend G (typed A))) no_binders (open_tm_in_tm 0 (var (length_ctx G)) b) ->
  scoped_tm_in_ctx G b -> source (declares_term G) (push Of_term no_binders) b.
Proof.
  intro Hb. eapply source_older, source_open_term, Hb; [exists A; apply lookup_ctx_last | apply adds_first].
Qed.

Lemma body_sorted P B : formed P 1 B -> sorted (push Of_type no_binders) B.
Proof. intros H%formed_closed. apply (proj1 closed_sorted B 1 _ H), (binds_types_push 0). intro. lia. Qed.

Lemma types_source :
  (forall G a A, Core.types G a A -> source (declares_term G) no_binders a) /\
  (forall G A M D, Core.implements G A M D -> source_methods (declares_term G) no_binders M).
Proof.
  apply Core.types_mutind; intros; subst;
    repeat match goal with
    | H : Core.types _ _ _ |- _ => apply types_formed in H as (? & ? & _)
    | H : Core.implements _ _ _ _ |- _ => apply types_formed' in H as (_ & ? & _)
    | H : Core.subtype _ _ _ |- _ => apply subtype_formed in H as (_ & ? & ?)
    | H : Core.is_type _ _ |- _ => apply is_type_iff in H as [_ ?]
    | H : formed_ctx (extend _ _) |- _ => destruct H
    | H : formed _ 0 (exists_ _ _) |- _ => destruct H
    end;
    cbn [source source_method source_methods]; repeat apply conj;
    eauto 2 using formed_sorted, body_sorted, source_body.
  - eexists. eassumption.
  - eapply source_older; [| assumption]. eapply (source_open_type _ (tvar _)); [easy | apply adds_first | eassumption].
  - eapply source_open_type; [| apply adds_first | eassumption]. eauto using formed_sorted.
  - eapply source_older; [| assumption].
    eapply (source_open_type _ (tvar _)); [easy | apply (adds_push _ _ 0), adds_first | eapply source_body; eassumption].
Qed.

(** * A source term has an erasure *)

Definition available (σ : scope) (x : Z) : Prop := exists e, erases σ (var x) e.

Lemma available_older σ m x : closed_scope 0 (declare σ m) -> available σ x -> available (declare σ m) x.
Proof.
  intros Hclosed [e He]. exists e. inversion He; subst.
  - apply E_Var; auto using lookup_scope_older.
  - eapply E_Def; [eassumption | | assumption]. rewrite (prefix_scope_cut_eq σ); [assumption | repeat constructor |].
    match goal with H : cut_scope _ _ = _ |- _ => apply cut_scope_spec in H as (? & ? & _ & _ & _ & ?) end. levels.
Qed.

Lemma available_last σ : closed_scope 0 σ -> available (declare σ term_variable) (length_scope σ).
Proof. intro. eexists. apply E_Var; [apply lookup_scope_last | now split]. Qed.

(* All that the rules of erasure ask of a term. *)
Definition ready (σ : scope) (s : Z -> binder) (a : tm) : Prop :=
  closed_scope 0 σ /\ source (available σ) s a /\ scoped_tm_in_scope σ a.

Lemma ready_older σ m s a : closed_meaning 0 m -> ready σ s a -> ready (declare σ m) s a.
Proof.
  intros Hm (Hσ & Ha & Hscope). assert (closed_scope 0 (declare σ m)) by now split.
  split; [assumption |]. split; [| eapply within_tm_mono; [eassumption | simpl; lia]].
  apply (source_impl _ _ _ _ _ Ha Hscope). auto using available_older.
Qed.

Lemma ready_term σ b :
  ready σ (push Of_term no_binders) b ->
  ready (declare σ term_variable) no_binders (open_tm_in_tm 0 (var (length_scope σ)) b).
Proof.
  intros (Hσ & Hb & Hscope)%(ready_older σ term_variable _ _ I). split; [assumption |]. split.
  - eapply source_open_term, Hb; [apply available_last, Hσ | apply adds_first].
  - apply within_open_tm_in_tm; [assumption | simpl; levels].
Qed.

Lemma ready_type σ k s t b : adds Of_type k s t ->
  ready σ t b -> ready (declare σ type_variable) s (open_ty_in_tm k (tvar (length_scope σ)) b).
Proof.
  intros Hadds (Hσ & Hb & Hscope)%(ready_older σ type_variable _ _ I). split; [assumption |]. split.
  - now apply (proj1 (source_open_type _ (tvar _) (fun _ => I)) b k s t).
  - apply within_open_ty_in_tm; [assumption | simpl; levels].
Qed.

Lemma ready_erases a : forall σ, ready σ no_binders a -> erases σ a (erase (meanings σ) a).
Proof.
  induction a as [a IH] using (induction_ltof1 _ size_tm). unfold ltof in IH.
  assert (terms : forall σ b, (size_tm b < size_tm a)%nat -> ready σ (push Of_term no_binders) b ->
    let x := var (length_scope σ) in
    erases (declare σ term_variable) (open_tm_in_tm 0 x b) (open_tm_in_tm 0 x (erase_body (meanings σ) b))).
  { intros σ b ? Hb x. unfold x. rewrite (erase_open _ (meanings_closed σ) _ _ b (proj2 (proj2 Hb))).
    refine (IH _ _ _ (ready_term _ _ Hb)). now rewrite size_open_tm_in_tm. }
  assert (types : forall σ b, (size_tm b < size_tm a)%nat -> ready σ (push Of_type no_binders) b ->
    erases (declare σ type_variable) (open_ty_in_tm 0 (tvar (length_scope σ)) b) (erase (meanings σ) b)).
  { intros σ b ? Hb. rewrite <- (erase_update _ _ true_ _ b (proj2 (proj2 Hb))).
    rewrite <- (erase_open_type _ _ 0 (tvar (length_scope σ)) b).
    refine (IH _ _ _ (ready_type _ _ _ _ _ (adds_first _) Hb)). now rewrite size_open_ty_in_tm. }
  assert (closed : forall A, sorted no_binders A -> closed_ty 0 A).
  { intros A HA. exact (proj1 sorted_closed A 0 _ HA binds_nothing). }
  assert (closed_body : forall A, sorted (push Of_type no_binders) A -> closed_ty 1 A).
  { intros A HA. exact (proj1 sorted_closed A _ _ HA (binds_below_push 0 _ _ binds_nothing)). }
  intros σ (Hσ & Ha & Hscope).
  destruct a as [| | M | | | | | | | | | | a A B b D | | | | | | | | | | |]; simpl in *; try easy; split_hypotheses.
  1: { destruct Ha as [e He]. now rewrite (erases_erase _ _ _ He) in He. }
  1: { apply E_Obj. clear IH types.
    induction M as [| M1 IH1 [m A b |] M2 IH2]; simpl in *; [now constructor | | tauto]. split_hypotheses.
    eapply E_ObjNode; auto using erase_scoped.
    - apply IH1; auto. intros. apply terms; assumption || lia.
    - apply terms; [lia | easy].
    - apply IH2; auto. intros. apply terms; assumption || lia. }
  10: {
    assert (Hb : ready (declare σ type_variable) (push Of_term no_binders) (open_ty_in_tm 1 (tvar (length_scope σ)) b)).
    { eapply ready_type; [apply (adds_push _ _ 0), adds_first | easy]. }
    assert (Hsame : erase_body (meanings σ) b =
      erase_body (meanings (declare σ type_variable)) (open_ty_in_tm 1 (tvar (length_scope σ)) b)).
    { simpl. now rewrite erase_open_type, erase_update. }
    change (under_type outside) with outside. rewrite Hsame.
    eapply E_Open; try reflexivity; auto using erase_scoped; try apply Hb.
    - apply IH; [lia | easy].
    - apply terms; [rewrite size_open_ty_in_tm by reflexivity; lia | assumption]. }
  all: econstructor; try reflexivity; auto using erase_scoped;
    first [apply terms | apply types | apply IH]; solve [lia | easy].
Qed.

Lemma types_erases G σ a A :
  Core.types G a A -> closed_scope 0 σ -> length_scope σ = length_ctx G ->
  (forall x, declares_term G x -> available σ x) -> erases σ a (erase (meanings σ) a).
Proof.
  intros Ha Hσ Hlength Hvariables. destruct (types_formed _ _ _ Ha) as (_ & _ & Hscope).
  apply ready_erases. split; [assumption |]. rewrite Hlength. split; [| assumption].
  apply (source_impl _ _ _ _ _ (proj1 types_source _ _ _ Ha) Hscope). auto.
Qed.

Lemma types_closed G a A : Core.types G a A -> closed_tm 0 a.
Proof. intros Ha%types_source. exact (proj1 (source_closed _) a 0 _ Ha binds_nothing). Qed.
