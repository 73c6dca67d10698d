(* Transitivity pushback (Lemma 4). Safety does not rest on it, but `cert pushback` and the precise
   subtyping of a run do. *)

Require Import Rules Statements Scope Store Weakening Narrowing.

Lemma under_variable ρ T S U : Core.subtype ρ empty S U -> closed_ty 0 T -> Core.subtype ρ (extend empty T) S U.
Proof.
  intros Old%subtype_of_core Closed.
  apply (subtype_weaken ρ ρ empty); [constructor | apply empty_prefix | regular | exact Old].
Qed.

Lemma imprecise ρ S U : Core.precise_subtype ρ S U -> Core.subtype ρ empty S U.
Proof.
  destruct 1;
    [ apply Core.Bot | apply Core.Top | apply Core.And11 | apply Core.And12 | apply Core.And2
    | apply Core.Or21 | apply Core.Or22 | apply Core.Or1 | apply Core.Typ | eapply Core.Fun
    | apply Core.SelX | eapply Core.SSel2 | eapply Core.SSel1 | eapply Core.BindX | eapply Core.Bind1
    | apply Core.IntX | apply Core.BoolX ];
    first [eassumption | exact I].
Qed.

Notation self T := (open_ty 0 (var 0) T).

(* Precise subtyping in which the rules that take the subtype apart have precise premises too. N_Right stands
   for all rules that look only at the supertype. *)
Inductive normal (ρ : store) : ty -> ty -> Prop :=
| N_Right S M U :
    Core.subtype ρ empty S M -> (forall S', Core.subtype ρ empty S' M -> Core.precise_subtype ρ S' U) ->
    normal ρ S U
| N_Bot U : closed_store 0 ρ -> formed ρ empty U -> normal ρ bot U
| N_And11 S1 S2 U : normal ρ S1 U -> formed ρ empty S2 -> normal ρ (and S1 S2) U
| N_And12 S1 S2 U : normal ρ S2 U -> formed ρ empty S1 -> normal ρ (and S1 S2) U
| N_Or1 S1 S2 U : normal ρ S1 U -> normal ρ S2 U -> normal ρ (or S1 S2) U
| N_SSel1 y L S U : defines ρ y L (alias S) -> normal ρ S U -> normal ρ (sel (loc y) L) U
| N_SelX y L : closed_store 0 ρ -> formed ρ empty (sel y L) -> normal ρ (sel y L) (sel y L)
| N_IntX : closed_store 0 ρ -> normal ρ Int Int
| N_BoolX : closed_store 0 ρ -> normal ρ Bool Bool
| N_Typ L S1 U1 S2 U2 :
    Core.subtype ρ empty S2 S1 -> Core.subtype ρ empty U1 U2 -> normal ρ (typ L S1 U1) (typ L S2 U2)
| N_Fun m S1 U1 S2 U2 :
    Core.subtype ρ empty S2 S1 -> Core.subtype ρ (extend empty S2) (self U1) (self U2) ->
    scoped_ty_in_ctx empty U1 -> scoped_ty_in_ctx empty U2 -> normal ρ (fun_ m S1 U1) (fun_ m S2 U2)
| N_BindX S U :
    Core.subtype ρ (extend empty (self S)) (self S) (self U) ->
    scoped_ty_in_ctx empty S -> scoped_ty_in_ctx empty U -> normal ρ (rec S) (rec U)
| N_Bind1 S U :
    Core.subtype ρ (extend empty (self S)) (self S) U ->
    scoped_ty_in_ctx empty S -> scoped_ty_in_ctx empty U -> normal ρ (rec S) U.

Lemma normal_precise ρ S U : normal ρ S U -> Core.precise_subtype ρ S U.
Proof.
  induction 1 as [| | | | |? ? ? ? (? & ? & ? & ?)| | | | | | |];
    [ auto | apply Core.P_Bot | apply Core.P_And11 | apply Core.P_And12 | apply Core.P_Or1
    | eapply Core.P_SSel1 | apply Core.P_SelX | apply Core.P_IntX | apply Core.P_BoolX | apply Core.P_Typ
    | eapply Core.P_Fun | eapply Core.P_BindX | eapply Core.P_Bind1 ].
  all: solve [eassumption | reflexivity | now apply imprecise | scope].
Qed.

Lemma normal_subtype ρ S U : normal ρ S U -> Core.subtype ρ empty S U.
Proof. auto using imprecise, normal_precise. Qed.

Lemma normal_refl ρ T : closed_store 0 ρ -> formed ρ empty T -> normal ρ T T.
Proof.
  intros Closed Formed. destruct T as [| |T1 T2|T1 T2| | | | | |];
    [ apply N_Right with top | apply N_Bot | apply N_Right with (and T1 T2)
    | apply N_Or1; [apply N_Right with T1 | apply N_Right with T2]
    | apply N_Typ | apply N_Fun | apply N_SelX | apply N_BindX | apply N_IntX | apply N_BoolX ].
  all: try solve [scope | apply subtype_refl; scope]; intros S Below.
  - apply Core.P_Top; regular.
  - apply Core.P_And2; apply (Core.Trans _ _ _ _ _ Below); [apply Core.And11 | apply Core.And12].
    all: try apply subtype_refl; scope.
  - apply Core.P_Or21; scope.
  - apply Core.P_Or22; scope.
Qed.

(* Looks at the last rule of the second derivation, and closes the case of N_Right. *)
Ltac second_rule Whole Second :=
  inversion Second; subst;
  [eapply N_Right; [eapply (Core.Trans _ _ _ _ _ Whole)|]; eassumption | ..].

Lemma push ρ Γ T1 T2 : Core.subtype ρ Γ T1 T2 -> Γ = empty -> forall T3, normal ρ T2 T3 -> normal ρ T1 T3.
Proof.
  intros First. pose proof First as Whole.
  induction First; intros -> T' Second; subst; trivial; try discriminate;
    pose proof (normal_subtype _ _ _ Second) as Rest.
  - (* Bot *) apply N_Bot; regular.
  - (* Top *) second_rule Whole Second.
  - (* And11 *) apply N_And11; [auto | scope].
  - (* And12 *) apply N_And12; [auto | scope].
  - (* And2 *) second_rule Whole Second; auto.
  - (* Or21 *) second_rule Whole Second; auto.
  - (* Or22 *) second_rule Whole Second; auto.
  - (* Or1 *) apply N_Or1; auto.
  - (* Typ *) second_rule Whole Second. apply N_Typ; eapply Core.Trans; eassumption.
  - (* Fun *) second_rule Whole Second. apply N_Fun; trivial; [eapply Core.Trans; eassumption|].
    eapply Core.Trans; [|eassumption]. apply (narrow _ _ _ _ _ First2), under_variable; [assumption | regular].
  - (* BindX *) second_rule Whole Second; [apply N_BindX | apply N_Bind1]; trivial.
    all: apply (Core.Trans _ _ _ _ _ First); eapply narrow; [|exact First]; assumption.
  - (* Bind1 *) apply N_Bind1; [|regular..].
    apply (Core.Trans _ _ _ _ _ First), under_variable; [exact Rest | regular].
  - (* Trans *) auto.
  - (* SSel2 *) second_rule Whole Second.
    + assert (alias S = alias U) as [= ->] by eauto using defines_unique, defines_intro. auto.
    + apply (N_Right _ _ _ _ First). intros. eapply Core.P_SSel2; eassumption.
  - (* SSel1 *) eapply N_SSel1; [eapply defines_intro|]; eauto.
Qed.

Lemma pushback : Transitivity_pushes_back.
Proof.
  intros ρ S U Subtyping. apply precise_subtype_of_core, normal_precise.
  apply (push _ _ _ _ (subtype_core _ _ _ _ Subtyping) eq_refl), normal_refl; regular.
Qed.
