(* Theorem 1 of the paper, and from it progress and preservation. *)

Require Import Rules Statements Scope Store Maps Weakening Values Reduction.

Definition advances ρ t T :=
  overflows ρ t \/ exists ρ' t', reduces ρ t ρ' t' /\ Core.types ρ' empty t' T.

Lemma types_after_step ρ u ρ' u' t T : reduces ρ u ρ' u' -> Core.types ρ empty t T -> Core.types ρ' empty t T.
Proof.
  intros Step Typing%types_of_core.
  apply (types_weaken ρ ρ' empty empty); repeat split; eauto using reduces_grows, reduces_closed, prefix_ctx_refl.
Qed.

Lemma subtype_after_step ρ u ρ' u' S U :
  reduces ρ u ρ' u' -> Core.subtype ρ empty S U -> Core.subtype ρ' empty S U.
Proof.
  intros Step Subtyping%subtype_of_core.
  apply (subtype_weaken ρ ρ' empty empty); repeat split; eauto using reduces_grows, reduces_closed, prefix_ctx_refl.
Qed.

(* A frame advances if the term in its hole does. *)
Lemma advances_in_frame (F : tm -> tm) ρ t S T : advances ρ t S ->
  (overflows ρ t -> overflows ρ (F t)) ->
  (forall ρ' t', reduces ρ t ρ' t' -> reduces ρ (F t) ρ' (F t')) ->
  (forall ρ' t', reduces ρ t ρ' t' -> Core.types ρ' empty t' S -> Core.types ρ' empty (F t') T) ->
  advances ρ (F t) T.
Proof. intros [?|(ρ' & t' & ? & ?)] ? ? ?; [left | right; exists ρ', (F t')]; auto. Qed.

Lemma typed_content ρ y T : typed ρ y T -> exists c, lookup_store ρ y = Some c.
Proof. intros ?%typed_stored. now apply lookup_store_defined. Qed.

Lemma path_is_value ρ p T : Core.types ρ empty (ref p) T -> exists y, p = loc y.
Proof.
  intros (_ & _ & Closed & _ & Scoped)%types_of_core%types_regular.
  destruct p; simpl in *; [lia | lia | eauto].
Qed.

(** * The redexes *)

Lemma new_advances ρ ds T :
  Core.members ρ (extend empty (open_ty 0 (var 0) T)) (open_defs 0 (var 0) ds) (open_ty 0 (var 0) T) ->
  scoped_ty_in_ctx empty T -> scoped_defs_in_ctx empty ds -> advances ρ (new ds) (rec T).
Proof.
  intros Members%members_of_core ? ?.
  eassert (Step : reduces ρ (new ds) _ _) by (apply R_New; [reflexivity | regular..]).
  right. do 2 eexists. split; [exact Step|].
  apply Core.VarPack; [|clear Step; regular].
  apply Core.TLoc with (x := var 0) (ds := ds); trivial using lookup_store_last; [|exact I].
  eapply members_weaken; [eapply reduces_grows, Step | constructor | clear Step; regular | exact Members].
Qed.

Lemma literal_advances ρ c T : literal c T -> closed_store 0 ρ -> advances ρ c T.
Proof.
  intros Literal Closed. pose proof (R_Literal _ _ _ _ Literal eq_refl Closed) as Step.
  right. do 2 eexists. split; [exact Step|].
  apply Core.T_Constant with c; [apply lookup_store_last | exact Literal | eapply reduces_closed, Step | exact I].
Qed.

Lemma call_advances ρ y m S U y' : typed ρ y (fun_ m S U) -> typed ρ y' S ->
  advances ρ (call (ref (loc y)) m (ref (loc y'))) (open_ty 0 (loc y') U).
Proof.
  intros (t & (ds & rest & ? & ?) & Accepts)%canonical_method Argument.
  right. exists ρ, (open_tm 0 (loc y') t). split; [|auto].
  eapply R_Call; [eassumption.. | unfold typed in Argument; regular].
Qed.

Lemma computes_or_overflows op T m n : yields op T ->
  too_large op m n \/ exists c, computes op m n c /\ literal c T.
Proof.
  destruct 1; simpl.
  - destruct (in_64_bits (m + n)) eqn:?; eauto using C_Plus, L_Number.
  - destruct (in_64_bits (m - n)) eqn:?; eauto using C_Minus, L_Number.
  - destruct (in_64_bits (m * n)) eqn:?; eauto using C_Times, L_Number.
  - destruct (Z.eq_dec m n) as [->|]; eauto using C_Equal, C_Unequal, L_True, L_False.
  - destruct (Z_lt_le_dec m n); eauto using C_Below, C_NotBelow, L_True, L_False.
Qed.

Lemma canonical_int ρ y : typed ρ y Int -> exists k, lookup_store ρ y = Some (constant (number k)).
Proof. intros [n Inhabits]%typed_inhabits. inversion Inhabits. eauto. Qed.

Lemma operator_advances ρ op T y1 y2 : yields op T -> typed ρ y1 Int -> typed ρ y2 Int ->
  advances ρ (binary op (ref (loc y1)) (ref (loc y2))) T.
Proof.
  intros Yields Left [n ?]%canonical_int. destruct (canonical_int _ _ Left) as [m ?].
  assert (closed_store 0 ρ) by (unfold typed in Left; regular).
  destruct (computes_or_overflows _ _ m n Yields) as [?|(c & ? & ?)].
  - left. eapply overflow_here; eassumption.
  - right. exists ρ, c. split; [eapply R_Op; eassumption | now apply Core.T_Literal].
Qed.

Lemma if_advances ρ y t1 t2 T : typed ρ y Bool -> Core.types ρ empty t1 T -> Core.types ρ empty t2 T ->
  advances ρ (if_ (ref (loc y)) t1 t2) T.
Proof.
  intros [n Inhabits]%typed_inhabits Yes No. right.
  inversion Inhabits as [| |? ? ? [-> | ->]| | | | | | | |].
  - exists ρ, t1. split; [apply R_IfTrue; regular | assumption].
  - exists ρ, t2. split; [apply R_IfFalse; regular | assumption].
Qed.

(** * Theorem 1 *)

Lemma value_or_advances ρ Γ t T : Core.types ρ Γ t T -> Γ = empty -> is_value t \/ advances ρ t T.
Proof.
  unfold is_value.
  induction 1 as [|? ? ? ? Path|? ? ? ? Path|? ? t S U _ IH|? ? t m S U p ? IH Path _|? ? t m S U u ? IH ? IHu
                 | | | | |op T ? ? t u ? ? IH ? IHu|? ? t t1 T t2 ? IH ? _ ? _];
    intros ->; subst; try discriminate; eauto.
  - (* VarPack *) apply path_is_value in Path as [y ->]. eauto.
  - (* VarUnpack *) apply path_is_value in Path as [y ->]. eauto.
  - (* Sub *) destruct IH as [|IH]; auto. right.
    apply (advances_in_frame (fun hole => hole) _ _ _ _ IH); eauto using Core.Sub, subtype_after_step.
  - (* TAppVar *) right. destruct (path_is_value _ _ _ Path) as [y' ->].
    destruct IH as [[y ->]|IH]; [reflexivity | eapply call_advances; eassumption|].
    apply (advances_in_frame (fun hole => call hole m _) _ _ _ _ IH); intros.
    + now constructor.
    + apply R_Receiver; regular.
    + eapply Core.TAppVar; eauto using types_after_step.
  - (* TApp *) right. destruct IH as [[y ->]|IH]; [reflexivity | destruct IHu as [[y' ->]|IHu]; [reflexivity|..]|].
    + rewrite <- (open_ty_closed U 0 0 (loc y')) by easy. eapply call_advances; eassumption.
    + destruct (typed_content ρ y _ ltac:(eassumption)).
      apply (advances_in_frame (call _ m) _ _ _ _ IHu);
        eauto using overflow_argument, R_Argument, Core.TApp, types_after_step.
    + apply (advances_in_frame (fun hole => call hole m u) _ _ _ _ IH); intros.
      * now constructor.
      * apply R_Receiver; regular.
      * eapply Core.TApp; eauto using types_after_step.
  - (* TNew *) auto using new_advances.
  - (* T-Literal *) auto using literal_advances.
  - (* T-Op *) right. destruct IH as [[y ->]|IH]; [reflexivity | destruct IHu as [[y' ->]|IHu]; [reflexivity|..]|].
    + now apply operator_advances.
    + destruct (typed_content ρ y _ ltac:(eassumption)).
      apply (advances_in_frame (binary op _) _ _ _ _ IHu);
        eauto using overflow_right, R_OpRight, Core.T_Op, types_after_step.
    + apply (advances_in_frame (fun hole => binary op hole u) _ _ _ _ IH); intros.
      * now constructor.
      * apply R_OpLeft; regular.
      * apply Core.T_Op; eauto using types_after_step.
  - (* T-If *) right. destruct IH as [[y ->]|IH]; [reflexivity | now apply if_advances|].
    apply (advances_in_frame (fun hole => if_ hole t1 t2) _ _ _ _ IH); intros.
    + now constructor.
    + apply R_If; regular.
    + apply Core.T_If; eauto using types_after_step.
Qed.

Lemma typed_not_stuck : Progress.
Proof.
  intros ρ t T Typing%types_core. unfold not_stuck.
  destruct (value_or_advances _ _ _ _ Typing eq_refl) as [|[|(? & ? & ? & _)]]; eauto.
Qed.

Lemma step_keeps_type : Preservation.
Proof.
  intros ρ t T ρ' t' Typing%types_core Step. split; [eapply reduces_grows, Step|].
  destruct (value_or_advances _ _ _ _ Typing eq_refl) as [[y ->]|[Overflow|(? & ? & Same & ?)]].
  - impossible_step.
  - destruct (overflow_is_normal _ _ Overflow _ _ Step).
  - destruct (reduces_deterministic _ _ _ _ Same _ _ Step) as [<- <-]. now apply types_of_core.
Qed.

Lemma steps_keep_type ρ t T ρ' t' : reduces_many ρ t ρ' t' -> types ρ empty t T -> types ρ' empty t' T.
Proof.
  intros Steps%reduces_many_core. induction Steps; auto.
  intros Typing. eapply step_keeps_type; eassumption.
Qed.

Lemma typed_safe : Closed_terms_are_safe.
Proof.
  intros ρ t T Typing ρ' t' Steps. apply (steps_keep_type _ _ _ _ _ Steps) in Typing.
  split; [|eapply typed_not_stuck]; exact Typing.
Qed.

(* `if 1 then true else true` gets stuck, and so has no type. *)
Lemma stuck_has_no_type T : ~ types no_store empty (if_ (number 1) true_ true_) T.
Proof.
  intros Typing.
  eassert (Step : reduces no_store (if_ (number 1) true_ true_) _ _).
  { apply R_If; [eapply R_Literal; [apply L_Number | reflexivity|]|..]; exact I. }
  destruct (typed_safe _ _ _ Typing _ _ (M_One _ _ _ _ Step)) as [_ [[y [=]]|[Overflow|(? & ? & Next)]]].
  - inversion Overflow. impossible_step.
  - clear Step. inversion Next; subst; first [discriminate | impossible_step].
Qed.
