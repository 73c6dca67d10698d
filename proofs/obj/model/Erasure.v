(* Erasure as a function, which also puts terms in place of the free variables. *)
Require Import Rules.

(* What the indices stand for. A type's binder is dropped, so those outside it move down. *)
Definition lift (t : tm) : tm := match t with bound i => bound (i + 1) | _ => t end.
Definition under_term (r : Z -> tm) (i : Z) : tm := if i =? 0 then bound 0 else lift (r (i - 1)).
Definition under_type (r : Z -> tm) (i : Z) : tm := r (i - 1).

(* Any closed term will do where there is no erasure. *)
Definition outside (_ : Z) : tm := true_.

Fixpoint erase_under (f r : Z -> tm) (a : tm) : tm :=
  match a with
  | bound i => r i
  | var x => f x
  | object M => object (erase_methods f r M)
  | invoke a m => invoke (erase_under f r a) m
  | update_ a m _ b => bare_update (erase_under f r a) m (erase_under f (under_term r) b)
  | lam _ b => bare_lam (erase_under f (under_term r) b)
  | app a b => app (erase_under f r a) (erase_under f r b)
  | fold _ a | unfold _ a => erase_under f r a
  | tabs _ b => bare_tabs (erase_under f (under_type r) b)
  | tapp a _ => bare_tapp (erase_under f r a)
  | pack _ _ a _ => bare_pack (erase_under f (under_type r) a)
  | unpack a _ _ b _ => bare_unpack (erase_under f r a) (erase_under f (under_term (under_type r)) b)
  | number n => number n
  | false_ => false_
  | binary op a b => binary op (erase_under f r a) (erase_under f r b)
  | if_ a b c => if_ (erase_under f r a) (erase_under f r b) (erase_under f r c)
  | _ => true_
  end
with erase_method (f r : Z -> tm) (d : method) : method :=
  match d with
  | method_ m _ b => bare_method m (erase_under f (under_term r) b)
  | bare_method m _ => bare_method m true_
  end
with erase_methods (f r : Z -> tm) (M : methods) : methods :=
  match M with
  | no_methods => no_methods
  | methods_ M1 d M2 => methods_ (erase_methods f r M1) (erase_method f r d) (erase_methods f r M2)
  end.

Notation erase f := (erase_under f outside).
Notation erase_body f := (erase_under f (under_term outside)).

Lemma two_binders k : k + 2 = k + 1 + 1.
Proof. lia. Qed.

Ltac by_terms := apply tm_mutind; simpl; intros; split_hypotheses; try solve [auto]; f_equal; repeat apply conj.

Lemma lift_closed t : closed_tm 0 t -> lift t = t.
Proof. destruct t; simpl; easy || lia. Qed.

Lemma erase_ext' n f g : (forall x, 0 <= x < n -> f x = g x) ->
  (forall a r, within_tm Concrete n a -> erase_under f r a = erase_under g r a) /\
  (forall d r, within_method Concrete n d -> erase_method f r d = erase_method g r d) /\
  (forall M r, within_methods Concrete n M -> erase_methods f r M = erase_methods g r M).
Proof. intro. by_terms; auto. Qed.

Lemma erase_update f n u r a : within_tm Concrete n a -> erase_under (update f n u) r a = erase_under f r a.
Proof. apply erase_ext'. intros. apply update_other. lia. Qed.

Lemma erase_open_type' f C :
  (forall a k r, erase_under f r (open_ty_in_tm k C a) = erase_under f r a) /\
  (forall d k r, erase_method f r (open_ty_in_method k C d) = erase_method f r d) /\
  (forall M k r, erase_methods f r (open_ty_in_methods k C M) = erase_methods f r M).
Proof. by_terms; auto. Qed.

Lemma erase_open_type f r k C a : erase_under f r (open_ty_in_tm k C a) = erase_under f r a.
Proof. apply erase_open_type'. Qed.

(** * Scope *)

Section Closed.
  Variable f : Z -> tm.
  Hypothesis f_closed : forall x, closed_tm 0 (f x).

  Definition indices_below (k : Z) (r : Z -> tm) : Prop :=
    0 <= k /\ forall i, closed_tm 0 (r i) \/ exists j, r i = bound j /\ 0 <= j < k.

  Lemma indices_outside : indices_below 0 outside.
  Proof. split; [lia | now left]. Qed.

  Lemma indices_term k r : indices_below k r -> indices_below (k + 1) (under_term r).
  Proof.
    intros [? H]. split; [lia |]. intro i. unfold under_term. compare_levels; [eauto with arithmetic |].
    destruct (H (i - 1)) as [? | (j & -> & ?)]; [left; now rewrite lift_closed | right; exists (j + 1); split; [easy | lia]].
  Qed.

  Lemma indices_type k r : indices_below k r -> indices_below k (under_type r).
  Proof. intros [? H]. split; [assumption | intro; apply H]. Qed.

  Lemma erase_closed' :
    (forall a k r, indices_below k r -> closed_tm k (erase_under f r a)) /\
    (forall d k r, indices_below k r -> closed_method k (erase_method f r d)) /\
    (forall M k r, indices_below k r -> closed_methods k (erase_methods f r M)).
  Proof.
    by_terms; auto using indices_term, indices_type.
    all: match goal with H : indices_below _ _ |- _ => destruct H as [? Hr] end.
    - edestruct Hr as [? | (j & -> & ?)]; [eapply closed_tm_mono |]; eassumption.
    - eapply closed_tm_mono; auto.
  Qed.

  Lemma erase_closed a : closed_tm 0 (erase f a).
  Proof. apply erase_closed', indices_outside. Qed.

  Lemma erase_body_closed b : closed_tm 1 (erase_body f b).
  Proof. apply erase_closed', (indices_term 0), indices_outside. Qed.

  (** * Opening *)

  Variables (n : Z) (u : tm).
  Hypothesis u_closed : closed_tm 0 u.

  (* Under r the index k of the term is the index j of its erasure. s is the same without that binder. *)
  Definition opens (k j : Z) (r s : Z -> tm) : Prop :=
    0 <= k /\ r k = bound j /\ indices_below j s /\ forall i, i <> k -> r i = s i.

  Lemma opens_term k j r s : opens k j r s -> opens (k + 1) (j + 1) (under_term r) (under_term s).
  Proof.
    intros (? & Hk & ?%indices_term & Hother). split; [lia |]. split; [| split; [assumption |]]; unfold under_term.
    - compare_levels; [lia | now rewrite Z.add_simpl_r, Hk].
    - intros i ?. now rewrite Hother by lia.
  Qed.

  Lemma opens_type k j r s : opens k j r s -> opens (k + 1) j (under_type r) (under_type s).
  Proof.
    intros (? & Hk & ?%indices_type & Hother). split; [lia |]. split; [| split; [assumption |]]; unfold under_type.
    - now rewrite Z.add_simpl_r.
    - intros i ?. apply Hother. lia.
  Qed.

  Lemma erase_open' :
    (forall a k j r s, within_tm Concrete n a -> opens k j r s ->
       open_tm_in_tm j u (erase_under f r a) = erase_under (update f n u) s (open_tm_in_tm k (var n) a)) /\
    (forall d k j r s, within_method Concrete n d -> opens k j r s ->
       open_tm_in_method j u (erase_method f r d) = erase_method (update f n u) s (open_tm_in_method k (var n) d)) /\
    (forall M k j r s, within_methods Concrete n M -> opens k j r s ->
       open_tm_in_methods j u (erase_methods f r M) = erase_methods (update f n u) s (open_tm_in_methods k (var n) M)).
  Proof.
    apply tm_mutind; simpl.
    1: { intros i k j r s _ (_ & Hk & [? Hs] & Hother). compare_levels; simpl.
      - subst. rewrite Hk, update_same. simpl. now rewrite Z.eqb_refl.
      - rewrite Hother by assumption.
        destruct (Hs i) as [? | (l & -> & ?)]; [now apply open_tm_in_tm_closed with 0 | simpl; compare_levels; easy || lia]. }
    1: { intros x k j r s ? (_ & _ & [? _] & _). rewrite update_other by lia. now apply open_tm_in_tm_closed with 0. }
    all: intros; split_hypotheses; rewrite ?two_binders;
      first [solve [auto] | f_equal; auto using opens_term, opens_type].
  Qed.

  Lemma erase_open b :
    within_tm Concrete n b -> open_tm_in_tm 0 u (erase_body f b) = erase (update f n u) (open_tm_in_tm 0 (var n) b).
  Proof.
    intro. apply erase_open'; [assumption |]. split; [lia |]. split; [easy |]. split; [apply indices_outside |].
    intros i ?. unfold under_term. now compare_levels.
  Qed.
End Closed.

(* The indices stand for no free variable. *)
Definition only_indices (r : Z -> tm) : Prop := forall i, r i = true_ \/ exists j, r i = bound j.

Lemma only_outside : only_indices outside.
Proof. now left. Qed.

Lemma only_term r : only_indices r -> only_indices (under_term r).
Proof. intros H i. unfold under_term. compare_levels; [| destruct (H (i - 1)) as [-> | [j ->]]]; simpl; eauto. Qed.

Lemma only_type r : only_indices r -> only_indices (under_type r).
Proof. intros H i. apply H. Qed.

#[export] Hint Resolve only_outside only_term only_type : core.

Lemma erase_within' n f : (forall x, within_tm Concrete n (f x)) ->
  (forall a r, only_indices r -> within_tm Concrete n (erase_under f r a)) /\
  (forall d r, only_indices r -> within_method Concrete n (erase_method f r d)) /\
  (forall M r, only_indices r -> within_methods Concrete n (erase_methods f r M)).
Proof.
  intro. by_terms; auto.
  match goal with H : only_indices ?r |- context [?r ?i] => now destruct (H i) as [-> | [j ->]] end.
Qed.

Lemma subst_erase' f g :
  let h := fun x => subst_var_in_tm g (f x) in
  (forall a r, only_indices r -> subst_var_in_tm g (erase_under f r a) = erase_under h r a) /\
  (forall d r, only_indices r -> subst_var_in_method g (erase_method f r d) = erase_method h r d) /\
  (forall M r, only_indices r -> subst_var_in_methods g (erase_methods f r M) = erase_methods h r M).
Proof.
  by_terms; auto.
  match goal with H : only_indices ?r |- context [?r ?i] => now destruct (H i) as [-> | [j ->]] end.
Qed.

(** * The judgment [erases] computes the function *)

Fixpoint meanings (σ : scope) : Z -> tm :=
  match σ with
  | no_names => outside
  | declare σ m =>
    update (meanings σ) (length_scope σ)
      match m with term_variable => var (length_scope σ) | type_variable => true_ | defined a => erase (meanings σ) a end
  end.

Lemma meanings_closed σ : forall x, closed_tm 0 (meanings σ x).
Proof. induction σ as [σ IH [| | a] |]; try easy; apply (update_all (closed_tm 0)); now auto using erase_closed. Qed.

Lemma meanings_within σ : forall x, scoped_tm_in_scope σ (meanings σ x).
Proof.
  induction σ as [σ IH m |]; [| easy]. simpl. apply (update_all (within_tm _ _)).
  - intro x. eapply within_tm_mono; [apply IH | lia].
  - destruct m; [simpl; levels | easy |]. eapply within_tm_mono; [apply (erase_within' _ _ IH); auto | lia].
Qed.

Lemma erase_scoped σ r a : only_indices r -> scoped_tm_in_scope σ (erase_under (meanings σ) r a).
Proof. apply erase_within', meanings_within. Qed.

Lemma meanings_prefix σ σ' x : prefix_scope σ σ' -> x < length_scope σ -> meanings σ' x = meanings σ x.
Proof. induction 1 as [| σ' m H IH]; [easy |]. intro. simpl. rewrite update_other by levels. auto. Qed.

Lemma meanings_variable σ x : lookup_scope σ x = Some term_variable -> meanings σ x = var x.
Proof.
  intros (σ' & _ & <- & Hprefix)%lookup_scope_cut.
  rewrite (meanings_prefix _ _ _ Hprefix) by (simpl; lia). apply update_same.
Qed.

Lemma erased_body σ b b' :
  let x := var (length_scope σ) in
  open_tm_in_tm 0 x b' = erase (meanings (declare σ term_variable)) (open_tm_in_tm 0 x b) ->
  scoped_tm_in_scope σ b -> scoped_tm_in_scope σ b' -> b' = erase_body (meanings σ) b.
Proof.
  simpl. intros H Hb Hb'. rewrite <- erase_open in H by easy || apply meanings_closed.
  apply (f_equal (close_var_in_tm 0 (length_scope σ))) in H.
  now rewrite !close_var_in_tm_open in H by auto using erase_scoped.
Qed.

Lemma erases_erase' :
  (forall σ a e, erases σ a e -> e = erase (meanings σ) a) /\
  (forall σ M N, erases_methods σ M N -> N = erase_methods (meanings σ) outside M).
Proof.
  apply erases_mutind; intros; subst; cbn [erase_under erase_methods erase_method];
    try reflexivity; try (progress f_equal; try (now apply erased_body); try (f_equal; now apply erased_body)).
  - symmetry. now apply meanings_variable.
  - simpl. now rewrite erase_open_type, erase_update.
  - simpl. now rewrite erase_open_type, erase_update.
  - match goal with H : _ = erase _ _ |- _ => apply erased_body in H; [rewrite H | assumption..] end.
    simpl. now rewrite erase_open_type, erase_update.
  - match goal with H : cut_scope _ _ = _ |- _ => apply cut_scope_spec in H as (? & ? & [= <- <-] & <- & Hprefix & _) end.
    rewrite (meanings_prefix _ _ _ Hprefix) by (simpl; lia). symmetry. apply update_same.
Qed.

Lemma erases_erase σ a e : erases σ a e -> e = erase (meanings σ) a.
Proof. apply erases_erase'. Qed.
