(* The types of a location, by the invertible typing of section 6.6, and its canonical forms. *)

Require Import Rules Scope Store Maps Substitution Weakening.

Definition typed ρ y T := Core.types ρ empty (ref (loc y)) T.

(* Replaces the only variable of a context by y. *)
Definition only y : Z -> path := update var 0 (loc y).

(* Definition 5. V_Rec is nested at most n times (Definition 6). V_Method and V_Fun together are the
   paper's V-Fun: keeping each step of widening saves the narrowing lemma. *)
Inductive inhabits (ρ : store) (y : Z) : nat -> ty -> Prop :=
| V_Top n : 0 <= y < length_store ρ -> inhabits ρ y n top
| V_Int n k : lookup_store ρ y = Some (constant (number k)) -> inhabits ρ y n Int
| V_Bool n c : lookup_store ρ y = Some (constant c) -> c = true_ \/ c = false_ -> inhabits ρ y n Bool
| V_Typ n L T S U :
    defines ρ y L (alias T) -> Core.subtype ρ empty S T -> Core.subtype ρ empty T U ->
    inhabits ρ y n (typ L S U)
| V_Method n Self m t S U :
    typed ρ y (subst_ty (only y) Self) ->
    Core.member ρ (extend empty Self) m (method t) (fun_ m S U) ->
    defines ρ y m (method (subst_tm (only y) t)) ->
    inhabits ρ y n (fun_ m (subst_ty (only y) S) (subst_ty (only y) U))
| V_Fun n m S1 U1 S2 U2 :
    inhabits ρ y n (fun_ m S1 U1) -> Core.subtype ρ empty S2 S1 ->
    Core.subtype ρ (extend empty S2) (open_ty 0 (var 0) U1) (open_ty 0 (var 0) U2) ->
    scoped_ty_in_ctx empty U1 -> scoped_ty_in_ctx empty U2 ->
    inhabits ρ y n (fun_ m S2 U2)
| V_Sel n x L T : defines ρ x L (alias T) -> inhabits ρ y n T -> inhabits ρ y n (sel (loc x) L)
| V_Rec n T : inhabits ρ y n (open_ty 0 (loc y) T) -> inhabits ρ y (S n) (rec T)
| V_And n T1 T2 : inhabits ρ y n T1 -> inhabits ρ y n T2 -> inhabits ρ y n (and T1 T2)
| V_Or1 n T1 T2 : inhabits ρ y n T1 -> inhabits ρ y n (or T1 T2)
| V_Or2 n T1 T2 : inhabits ρ y n T2 -> inhabits ρ y n (or T1 T2).

Lemma inhabits_succ ρ y n T : inhabits ρ y n T -> inhabits ρ y (S n) T.
Proof. induction 1; econstructor; eassumption. Qed.

Lemma inhabits_stored ρ y n T : inhabits ρ y n T -> 0 <= y < length_store ρ.
Proof. induction 1; trivial; unfold defines in *; unfold_scope; levels. Qed.

Lemma inhabits_unpack ρ y n T : inhabits ρ y n (rec T) -> inhabits ρ y n (open_ty 0 (loc y) T).
Proof. inversion 1. now apply inhabits_succ. Qed.

Lemma inhabits_bounds ρ y n L S U : inhabits ρ y n (typ L S U) ->
  exists T, defines ρ y L (alias T) /\ Core.subtype ρ empty S T /\ Core.subtype ρ empty T U.
Proof. inversion 1. eauto. Qed.

(** * Replacing the only variable *)

Lemma only_open_ty y T : scoped_ty_in_ctx empty T ->
  subst_ty (only y) (open_ty 0 (var 0) T) = open_ty 0 (loc y) T.
Proof. intros. unfold only. now rewrite subst_var_in_ty_fresh, subst_var_in_ty_identity. Qed.

Lemma only_open_tm y t : scoped_tm_in_ctx empty t ->
  subst_tm (only y) (open_tm 0 (var 0) t) = open_tm 0 (loc y) t.
Proof. intros. unfold only. now rewrite subst_var_in_tm_fresh, subst_var_in_tm_identity. Qed.

Lemma only_open_defs y ds : scoped_defs_in_ctx empty ds ->
  subst_defs (only y) (open_defs 0 (var 0) ds) = open_defs 0 (loc y) ds.
Proof. intros. unfold only. now rewrite subst_var_in_defs_fresh, subst_var_in_defs_identity. Qed.

Lemma maps_only ρ (V : Z -> ty -> Prop) y T :
  0 <= y < length_store ρ -> V y (subst_ty (only y) T) -> maps V ρ (only y) (extend empty T) empty.
Proof. apply (maps_location V ρ var empty), maps_weaken; constructor. Qed.

Lemma subtype_only ρ V y T S U : value_typing ρ V ->
  Core.subtype ρ (extend empty T) S U -> 0 <= y < length_store ρ -> V y (subst_ty (only y) T) ->
  Core.subtype ρ empty (subst_ty (only y) S) (subst_ty (only y) U).
Proof.
  intros Values Subtyping%subtype_of_core Stored Value.
  eapply subtype_maps; [regular | exact Values | exact Subtyping | constructor | now apply maps_only].
Qed.

(** * Widening (Lemma 17) *)

Definition widens ρ n := forall y S U, inhabits ρ y n S -> Core.subtype ρ empty S U -> inhabits ρ y n U.

(* The premise of BindX or Bind1 is instantiated with a location that has been packed once less. *)
Lemma widen_body ρ n y T U : widens ρ n -> inhabits ρ y n (open_ty 0 (loc y) T) ->
  Core.subtype ρ (extend empty (open_ty 0 (var 0) T)) (open_ty 0 (var 0) T) U ->
  scoped_ty_in_ctx empty T -> inhabits ρ y n (subst_ty (only y) U).
Proof.
  intros Widens Body Subtyping Scoped. rewrite <- only_open_ty in Body by assumption.
  apply (Widens _ _ _ Body).
  apply (subtype_only ρ (fun y => inhabits ρ y n)) with (2 := Subtyping); eauto using inhabits_stored.
  constructor; eauto using inhabits_unpack, inhabits_bounds.
Qed.

Lemma widen_step ρ Γ T U y n : Core.subtype ρ Γ T U -> Γ = empty ->
  (forall m, n = S m -> widens ρ m) -> inhabits ρ y n T -> inhabits ρ y n U.
Proof.
  induction 1; intros -> Earlier Inhabits; subst; trivial; try discriminate.
  - (* Bot *) inversion Inhabits.
  - (* Top *) eauto using V_Top, inhabits_stored.
  - (* And11 *) inversion Inhabits; auto.
  - (* And12 *) inversion Inhabits; auto.
  - (* And2 *) apply V_And; auto.
  - (* Or21 *) apply V_Or1; auto.
  - (* Or22 *) apply V_Or2; auto.
  - (* Or1 *) inversion Inhabits; auto.
  - (* Typ *) apply inhabits_bounds in Inhabits as (T & ? & ? & ?).
    apply V_Typ with T; [|eapply Core.Trans..]; eassumption.
  - (* Fun *) eapply V_Fun; eassumption.
  - (* BindX *) inversion Inhabits; subst. apply V_Rec.
    rewrite <- only_open_ty by assumption. eapply widen_body; eauto.
  - (* Bind1 *) inversion Inhabits; subst. apply inhabits_succ.
    rewrite <- (subst_ty_unused (only y) T2) by assumption. eapply widen_body; eauto.
  - (* Trans *) auto.
  - (* SSel2 *) eapply V_Sel; [eapply defines_intro|]; eauto.
  - (* SSel1 *) inversion Inhabits as [| | | | | |? ? ? Alias Defines| | | |]; subst.
    assert (alias Alias = alias U) as [= ->] by eauto using defines_unique, defines_intro.
    auto.
Qed.

Lemma inhabits_widen ρ n : widens ρ n.
Proof.
  induction n; intros y T U Inhabits Subtyping; apply (widen_step _ _ _ _ _ _ Subtyping); trivial.
  - discriminate.
  - now intros m [= <-].
Qed.

(** * From typing to invertible typing (Lemma 18) *)

Section Object.
  Variables (ρ : store) (y : Z) (Self : ty) (whole : defs).
  Hypothesis Stored : lookup_store ρ y = Some (object whole).
  Hypothesis Typed : typed ρ y (subst_ty (only y) Self).

  Lemma member_inhabits l d T rest : Core.member ρ (extend empty Self) l d T ->
    suffix whole (with_ l (subst_def (only y) d) rest) -> inhabits ρ y 0 (subst_ty (only y) T).
  Proof.
    intros Member Defines%(defines_intro _ _ _ _ _ _ Stored).
    inversion Member as [? ? ? Alias Reflexive|]; subst; [|eapply V_Method; eassumption].
    assert (Maps := maps_only ρ (typed ρ) y Self ltac:(levels) Typed).
    destruct (subtype_regular _ _ _ _ (subtype_of_core _ _ _ _ Reflexive)) as ((? & _) & (? & ? & ?) & _).
    eapply V_Typ; [exact Defines|..]; apply subtype_refl; repeat split; trivial; image_scope.
  Qed.

  Lemma members_inhabit ds : forall T, Core.members ρ (extend empty Self) ds T ->
    suffix whole (subst_defs (only y) ds) -> inhabits ρ y 0 (subst_ty (only y) T).
  Proof.
    assert (inhabits ρ y 0 top) by (apply V_Top; levels).
    induction ds as [|l d ds IH]; intros T Members Suffix; inversion Members; subst; trivial.
    all: apply V_And; [eapply member_inhabits; eassumption|]; trivial.
    apply IH; trivial. eapply Suffix_Next; eassumption.
  Qed.
End Object.

Lemma typed_inhabits ρ y T : typed ρ y T -> exists n, inhabits ρ y n T.
Proof.
  unfold typed. remember empty as Γ eqn:Empty. remember (ref (loc y)) as t eqn:Location.
  induction 1 as [|? ? ? ? _ IH|? ? ? ? _ IH|? ? ? ? ? _ IH| | | |? ? ? ? ? ? Members ? Stored
                 |? ? ? ? Literal|? ? ? ? ? ? Literal| |];
    try discriminate; try injection Location as ->; subst.
  - destruct IH as [n ?]; eauto using V_Rec.
  - destruct IH as [n ?]; eauto using inhabits_unpack.
  - destruct IH as [n ?]; trivial. exists n. eapply inhabits_widen; eassumption.
  - exists 0%nat. rewrite <- only_open_ty by assumption.
    eapply members_inhabit; [exact Stored | | exact Members |].
    + cbn [length_ctx]. rewrite only_open_ty by assumption. eapply Core.TLoc; eauto.
    + cbn [length_ctx]. rewrite only_open_defs by assumption.
      apply Suffix_Whole, (closed_content _ _ _ Stored). regular.
  - inversion Literal.
  - exists 0%nat. destruct Literal; eauto using V_Int, V_Bool.
Qed.

(** * Substitution of a typed location (Lemmas 8, 11 and 12) *)

Lemma typed_stored ρ y T : typed ρ y T -> 0 <= y < length_store ρ.
Proof. intros [n ?]%typed_inhabits. eapply inhabits_stored; eassumption. Qed.

Lemma typed_values ρ : value_typing ρ (typed ρ).
Proof.
  constructor.
  - intros. eapply Core.Sub; eassumption.
  - intros. now apply Core.VarUnpack.
  - intros * [n ?]%typed_inhabits. eapply inhabits_bounds; eassumption.
Qed.

Lemma typed_anywhere ρ y T Δ : typed ρ y T -> closed_ctx 0 Δ -> Core.types ρ Δ (ref (loc y)) T.
Proof.
  intros Typed%types_of_core Closed.
  apply (types_weaken ρ ρ empty Δ); [constructor | apply empty_prefix | regular | exact Typed].
Qed.

Definition typing_substitution ρ Closed := typing_maps ρ _ Closed (typed_values ρ) (typed_anywhere ρ).

(** * Canonical forms for methods (Lemma 13) *)

Definition accepts ρ t S U :=
  forall y, typed ρ y S -> Core.types ρ empty (open_tm 0 (loc y) t) (open_ty 0 (loc y) U).

Lemma method_accepts ρ m t S U : Core.member ρ empty m (method t) (fun_ m S U) -> accepts ρ t S U.
Proof.
  intros Member y Typed. inversion Member as [|? ? ? ? ? ? ? Body%types_of_core]; subst.
  rewrite <- only_open_tm, <- only_open_ty by assumption.
  apply (proj1 (typing_substitution ρ ltac:(regular)) _ _ _ _ Body); [constructor|].
  apply maps_only; [eapply typed_stored; eassumption | now rewrite subst_ty_unused].
Qed.

Lemma canonical_method ρ y m S U : typed ρ y (fun_ m S U) ->
  exists t, defines ρ y m (method t) /\ accepts ρ t S U.
Proof.
  intros [n Inhabits]%typed_inhabits. remember (fun_ m S U) as T eqn:Method. revert S U Method.
  induction Inhabits as [| | | |? Self ? t ? ? Typed Member%member_of_core
                        |? ? S1 U1 ? ? _ IH Domains Results| | | | |];
    try discriminate; intros ? ? [= -> <- <-].
  - eexists. split; [eassumption|]. apply method_accepts with m.
    apply (proj1 (proj2 (typing_substitution ρ ltac:(regular))) _ _ _ _ _ Member); [constructor|].
    apply maps_only; eauto using typed_stored.
  - destruct (IH _ _ eq_refl) as (t & Defines & Accepts). exists t. split; trivial.
    intros y' Typed. eapply Core.Sub; [eapply Accepts, Core.Sub; eassumption|].
    rewrite <- !only_open_ty by assumption.
    apply (subtype_only _ _ _ _ _ _ (typed_values ρ) Results); [eapply typed_stored; eassumption|].
    now rewrite subst_ty_unused by regular.
Qed.
