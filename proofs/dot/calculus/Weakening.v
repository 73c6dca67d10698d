(* Weaken-Subtype, Weaken-Types and Weaken-Members are admissible: weakening is a map with no locations. *)

Require Import Rules Scope Maps Substitution.

Definition no_locations (y : Z) (T : ty) := False.

Lemma no_locations_typing ρ : value_typing ρ no_locations.
Proof. constructor; contradiction. Qed.

Section Weakening.
  Variables (ρ ρ' : store) (Γ Γ' : ctx).
  Hypotheses (Grows : prefix_store ρ ρ') (Extends : prefix_ctx Γ Γ') (Closed : closed_in ρ' Γ').

  Let Maps := maps_weaken no_locations ρ' Γ Γ' Extends (proj2 Closed).
  Let Typing := typing_maps ρ' _ (proj1 Closed) (no_locations_typing ρ') (fun _ _ _ No => False_ind _ No).

  Lemma subtype_weaken S U : subtype ρ Γ S U -> Core.subtype ρ' Γ' S U.
  Proof.
    intros Old. rewrite <- (subst_var_in_ty_identity S), <- (subst_var_in_ty_identity U).
    exact (subtype_maps _ _ (proj1 Closed) (no_locations_typing _) _ _ _ _ Old Grows _ _ Maps).
  Qed.

  Lemma types_weaken t T : types ρ Γ t T -> Core.types ρ' Γ' t T.
  Proof.
    intros Old. rewrite <- (subst_var_in_tm_identity t), <- (subst_var_in_ty_identity T).
    exact (proj1 Typing _ _ _ _ Old Grows _ _ Maps).
  Qed.

  Lemma member_weaken l d T : member ρ Γ l d T -> Core.member ρ' Γ' l d T.
  Proof.
    intros Old. rewrite <- (subst_var_in_def_identity d), <- (subst_var_in_ty_identity T).
    exact (proj1 (proj2 Typing) _ _ _ _ _ Old Grows _ _ Maps).
  Qed.

  Lemma members_weaken ds T : members ρ Γ ds T -> Core.members ρ' Γ' ds T.
  Proof.
    intros Old. rewrite <- (subst_var_in_defs_identity ds), <- (subst_var_in_ty_identity T).
    exact (proj2 (proj2 Typing) _ _ _ _ Old Grows _ _ Maps).
  Qed.
End Weakening.

Lemma subtype_core ρ Γ S U : subtype ρ Γ S U -> Core.subtype ρ Γ S U.
Proof. intros Old. apply (subtype_weaken ρ ρ Γ Γ); [constructor | constructor | regular | exact Old]. Qed.

Lemma types_core ρ Γ t T : types ρ Γ t T -> Core.types ρ Γ t T.
Proof. intros Old. apply (types_weaken ρ ρ Γ Γ); [constructor | constructor | regular | exact Old]. Qed.

Lemma member_core ρ Γ l d T : member ρ Γ l d T -> Core.member ρ Γ l d T.
Proof. intros Old. apply (member_weaken ρ ρ Γ Γ); [constructor | constructor | regular | exact Old]. Qed.

Lemma members_core ρ Γ ds T : members ρ Γ ds T -> Core.members ρ Γ ds T.
Proof. intros Old. apply (members_weaken ρ ρ Γ Γ); [constructor | constructor | regular | exact Old]. Qed.

Lemma path_types_core ρ Γ p T : path_types ρ Γ p T -> Core.path_types ρ Γ p T.
Proof.
  induction 1; [eapply Core.Var_Path | apply Core.VarUnpack_Path | eapply Core.Sub_Path];
    eauto using subtype_core.
Qed.

Lemma precise_subtype_core ρ S U : precise_subtype ρ S U -> Core.precise_subtype ρ S U.
Proof. destruct 1; econstructor; solve [eassumption | apply subtype_core; eassumption]. Qed.

Lemma value_has_type_core ρ y T : value_has_type ρ y T -> Core.value_has_type ρ y T.
Proof. destruct 1. constructor. now apply types_core. Qed.
