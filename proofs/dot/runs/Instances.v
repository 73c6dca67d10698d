(* The rules that replace variables compute a substitution, and apply to every term and type. *)

Require Import Rules Statements Scope Maps.

(* No entry mentions a later variable, which a binder would capture. *)
Fixpoint plain σ :=
  match σ with
  | no_values => True
  | assign σ p => plain σ /\ closed_path 0 p /\ within_path Abstract (length_env σ + 1) p
  end.

Lemma plain_closed σ : plain σ -> closed_env 0 σ.
Proof. induction σ; simpl; tauto. Qed.

Lemma plain_prefix σ σ' : prefix_env σ σ' -> plain σ' -> plain σ.
Proof. induction 1; simpl; tauto. Qed.

Lemma plain_variable σ : plain σ -> plain (assign σ (var (length_env σ))).
Proof. simpl. repeat split; trivial; levels. Qed.

Lemma value_of_closed σ : plain σ -> forall x, closed_path 0 (value_of σ x).
Proof. induction σ; simpl; trivial. intros (? & ? & _). apply update_all; auto. Qed.

Lemma value_of_scoped σ : plain σ -> forall x, 0 <= x < length_env σ -> scoped_path_in_env σ (value_of σ x).
Proof.
  induction σ as [σ IH p|]; simpl; [|lia]. intros (? & _ & ?) x Bound. unfold update.
  compare_levels; trivial. eapply within_path_mono; [apply IH|]; trivial; lia.
Qed.

Lemma value_of_lookup σ x p : lookup_env σ x = Some p -> value_of σ x = p.
Proof. induction σ; simpl; [|discriminate]. unfold update. compare_levels; [congruence | auto]. Qed.

Lemma value_of_prefix σ σ' x : prefix_env σ σ' -> x < length_env σ -> value_of σ x = value_of σ' x.
Proof. induction 1; trivial. intros. simpl. rewrite update_other by levels. auto. Qed.

Create HintDb instance.
#[local] Hint Resolve plain_closed plain_variable value_of_closed value_of_scoped : instance.
#[local] Hint Resolve within_subst_var_in_ty within_subst_var_in_tm within_subst_var_in_defs : instance.

(* Moves the substitution inside an opening with the next variable. *)
Ltac open_outside H :=
  cbn [value_of] in H;
  rewrite ?subst_var_in_ty_fresh, ?subst_var_in_tm_fresh, ?subst_var_in_defs_fresh in H
    by auto with instance arithmetic.

(** * What the rules derive is the substitution *)

(* Bodies that open alike with the next variable are equal. *)
Ltac same_body H close close_open :=
  open_outside H;
  match type of H with context [var ?n] => apply (f_equal (close 0 n)) in H end;
  rewrite !close_open in H by eauto with instance.

Lemma type_instance_scoped σ T T' : type_instance σ T T' -> scoped_ty_in_env σ T.
Proof. induction 1; scope. Qed.

Lemma type_instance_sound σ T T' : type_instance σ T T' -> plain σ -> T' = subst_ty (value_of σ) T.
Proof.
  induction 1 as [|? ? ? ? Entry%value_of_lookup| | | |? ? ? ? ? ? ? _ ? _ IH|? ? ? ? _ IH|? ? ? ? Shorter IH Prefix];
    intros Plain; subst; simpl; try solve [f_equal; auto].
  - now rewrite subst_ty_unused.
  - specialize (IH (plain_variable _ Plain)). same_body IH close_var_in_ty close_var_in_ty_open. f_equal; auto.
  - specialize (IH (plain_variable _ Plain)). same_body IH close_var_in_ty close_var_in_ty_open. now f_equal.
  - rewrite (IH (plain_prefix _ _ Prefix Plain)).
    apply (subst_var_in_ty_ext _ _ _ _ (type_instance_scoped _ _ _ Shorter)).
    intros. now apply value_of_prefix.
Qed.

Lemma instance_sound :
  (forall σ t t', term_instance σ t t' -> plain σ -> t' = subst_tm (value_of σ) t) /\
  (forall σ ds ds', defs_instance σ ds ds' -> plain σ -> ds' = subst_defs (value_of σ) ds).
Proof.
  apply term_instance_mutind; simpl subst_tm; simpl subst_defs; try solve [intros; f_equal; auto].
  - intros. now rewrite subst_tm_unused.
  - now intros * <-%value_of_lookup.
  - intros * _ IH -> ? ? Plain. specialize (IH (plain_variable _ Plain)).
    same_body IH close_var_in_defs close_var_in_defs_open. now f_equal.
  - intros. repeat f_equal; auto using type_instance_sound.
  - intros * _ IH -> _ ? ? ? Plain. specialize (IH (plain_variable _ Plain)).
    same_body IH close_var_in_tm close_var_in_tm_open. repeat f_equal; auto.
Qed.

Definition term_instance_sound := proj1 instance_sound.

(** * The substitution can always be derived *)

Lemma lookup_value σ x : 0 <= x < length_env σ -> lookup_env σ x = Some (value_of σ x).
Proof. intros [p Entry]%lookup_env_defined. now rewrite (value_of_lookup _ _ _ Entry). Qed.

Lemma type_instance_complete T : forall σ, plain σ -> closed_ty 0 T -> scoped_ty_in_env σ T ->
  type_instance σ T (subst_ty (value_of σ) T).
Proof.
  induction T as [T IH] using (Wf_nat.induction_ltof1 _ size_ty). unfold Wf_nat.ltof in IH.
  intros σ Plain Closed Scoped. set (x := var (length_env σ)).
  assert (Body : forall U, (size_ty U < size_ty T)%nat -> closed_ty 1 U -> scoped_ty_in_env σ U ->
    type_instance (assign σ x) (open_ty 0 x U) (open_ty 0 x (subst_ty (value_of σ) U))).
  { intros U ? ? ?. subst x.
    rewrite <- subst_var_in_ty_fresh with (n := length_env σ) by auto with instance arithmetic.
    apply IH with (σ := assign σ (var (length_env σ)));
      [now rewrite size_open_ty | now apply plain_variable | clear IH; scope..]. }
  destruct T as [| | | | | |[]| | |]; simpl in *; split_hypotheses; try lia;
    [ apply I_Type | apply I_Type | apply I_And | apply I_Or | apply I_Typ | apply I_Fun with (x := x)
    | apply I_Sel | apply I_Type | apply I_Rec with (z := x) | apply I_Type | apply I_Type ].
  all: try solve [apply IH; trivial; lia | apply Body; trivial; lia].
  all: clear IH Body; simpl; eauto using lookup_value with instance.
Qed.

Lemma instance_complete n : forall σ, plain σ ->
  (forall t, (size_tm t < n)%nat -> closed_tm 0 t -> scoped_tm_in_env σ t ->
     term_instance σ t (subst_tm (value_of σ) t)) /\
  (forall ds, (size_defs ds < n)%nat -> closed_defs 0 ds -> scoped_defs_in_env σ ds ->
     defs_instance σ ds (subst_defs (value_of σ) ds)).
Proof.
  induction n as [|n IH]; intros σ Plain; [split; intros; lia|].
  destruct (IH _ Plain) as [Term Defs]. destruct (IH _ (plain_variable _ Plain)) as [InnerTerm InnerDefs].
  clear IH. set (x := var (length_env σ)) in *. split.
  - intros [[]|ds| | | | | |] Size Closed Scoped; simpl in Size, Closed, Scoped |- *; split_hypotheses; try lia;
      [ apply I_Var | apply I_Term | apply I_New with (z := x) | apply I_Call | apply I_Term | apply I_Term
      | apply I_Term | apply I_Op | apply I_If ].
    all: try solve [apply Term; trivial; lia | simpl; eauto 3 using lookup_value with instance].
    specialize (InnerDefs (open_defs 0 x ds)). subst x. open_outside InnerDefs.
    apply InnerDefs; [rewrite size_open_defs by reflexivity; lia | scope | apply within_open_defs; scope].
  - intros [|l [T|t] ds] Size Closed Scoped; simpl in Size, Closed, Scoped |- *; split_hypotheses;
      [apply I_NoDefs | apply I_Alias | apply I_Method with (x := x)].
    all: try solve [apply Defs; trivial; lia | eauto 3 using type_instance_complete with instance].
    specialize (InnerTerm (open_tm 0 x t)). subst x. open_outside InnerTerm.
    apply InnerTerm; [rewrite size_open_tm by reflexivity; lia | now apply closed_open_tm | apply within_open_tm; scope].
Qed.

Lemma term_instance_complete σ t : plain σ -> closed_tm 0 t -> scoped_tm_in_env σ t ->
  term_instance σ t (subst_tm (value_of σ) t).
Proof. intros Plain. apply (instance_complete (S (size_tm t)) σ Plain). lia. Qed.

(** * In a run *)

Lemma completes_plain I R ρ σ : completes I R ρ σ -> plain σ.
Proof.
  induction 1 as [|? ? ? ? ? ? ? ? ? ? ? _ ? _ Evaluates| | | | |]; subst; auto using plain_variable; [easy|].
  now destruct Evaluates.
Qed.

(* Replaces each instance in a step of a run by the substitution that it is. *)
Ltac substitute_instances :=
  match goal with Completes : completes _ _ _ ?σ |- _ =>
    repeat match goal with
    | H : term_instance σ _ _ |- _ => apply term_instance_sound in H; [|exact (completes_plain _ _ _ _ Completes)]
    | H : type_instance σ _ _ |- _ => apply type_instance_sound in H; [|exact (completes_plain _ _ _ _ Completes)]
    end
  end;
  subst.
