(* Narrowing (Lemma 3), of the first variable of a context. *)

Require Import Rules Scope.

(* Δ is Γ, but with S in place of its first entry U. *)
Inductive narrowed (S U : ty) : ctx -> ctx -> Prop :=
| narrowed_first : narrowed S U (extend empty U) (extend empty S)
| narrowed_later Γ Δ T : narrowed S U Γ Δ -> narrowed S U (extend Γ T) (extend Δ T).

Lemma narrowed_length S U Γ Δ : narrowed S U Γ Δ -> length_ctx Δ = length_ctx Γ.
Proof. induction 1; simpl; congruence. Qed.

Lemma narrowed_closed S U Γ Δ : narrowed S U Γ Δ -> closed_ty 0 S -> closed_ctx 0 Γ -> closed_ctx 0 Δ.
Proof. induction 1; simpl; tauto. Qed.

Lemma narrowed_cut S U Γ Δ x Γx : narrowed S U Γ Δ -> cut_ctx Γ x = Some Γx ->
  exists Δx, cut_ctx Δ x = Some Δx /\ narrowed S U Γx Δx.
Proof.
  induction 1 as [|Γ Δ T Narrowed IH]; simpl; rewrite ?(narrowed_length _ _ _ _ Narrowed);
    compare_levels; trivial; intros [= <-]; eauto using narrowed_first, narrowed_later.
Qed.

Lemma subtyping_narrow S U :
  (forall ρ Γ T1 T2, Core.subtype ρ Γ T1 T2 -> Core.subtype ρ (extend empty S) S U ->
     forall Δ, narrowed S U Γ Δ -> Core.subtype ρ Δ T1 T2) /\
  (forall ρ Γ p T, Core.path_types ρ Γ p T -> Core.subtype ρ (extend empty S) S U ->
     forall Δ, narrowed S U Γ Δ -> Core.path_types ρ Δ p T).
Proof.
  apply Core.subtype_mutind; intros; subst.
  all: match goal with Below : Core.subtype _ (extend empty _) _ _, Narrowed : narrowed _ _ _ _ |- _ =>
    destruct (subtype_regular _ _ _ _ (subtype_of_core _ _ _ _ Below)) as ((_ & _) & (ClosedS & ? & ?) & _);
    pose proof (narrowed_closed _ _ _ _ Narrowed ClosedS) as Closed;
    rewrite <- ?(narrowed_length _ _ _ _ Narrowed) in *
  end.
  all: try match goal with
    Narrowed : narrowed _ _ ?Γ _, Cut : cut_ctx ?Γ _ = Some _, _ : Core.path_types _ _ _ _ |- _ =>
    destruct (narrowed_cut _ _ _ _ _ _ Narrowed Cut) as (? & ? & ?)
  end.
  1-20: [> apply Core.Bot | apply Core.Top | apply Core.And11 | apply Core.And12 | apply Core.And2
        | apply Core.Or21 | apply Core.Or22 | apply Core.Or1 | apply Core.Typ | eapply Core.Fun
        | apply Core.SelX | eapply Core.Sel2; [|eassumption|] | eapply Core.Sel1; [|eassumption|]
        | eapply Core.BindX | eapply Core.Bind1
        | eapply Core.Trans | eapply Core.SSel2 | eapply Core.SSel1 | apply Core.IntX | apply Core.BoolX ];
    eauto 3 using narrowed_later.
  - (* Var-Path *)
    match goal with Cut : cut_ctx _ _ = Some _, Narrowed : narrowed _ _ _ _ |- _ =>
      apply cut_ctx_spec in Cut as (Γ' & T' & -> & <- & Prefix%closed_prefix & ?); trivial;
      replace T' with T in * by congruence; inversion Narrowed as [|? Δ' ? Earlier]; subst
    end.
    + eapply Core.Sub_Path; [|eassumption]. apply Core.Var_Path with (extend empty S); auto.
    + rewrite <- (narrowed_length _ _ _ _ Earlier).
      apply Core.Var_Path with (extend Δ' T); auto using lookup_ctx_last, cut_last.
  - apply Core.VarUnpack_Path. auto.
  - eapply Core.Sub_Path; auto.
Qed.

Lemma narrow ρ S U T1 T2 : Core.subtype ρ (extend empty U) T1 T2 ->
  Core.subtype ρ (extend empty S) S U -> Core.subtype ρ (extend empty S) T1 T2.
Proof. intros Old Below. exact (proj1 (subtyping_narrow S U) _ _ _ _ Old Below _ (narrowed_first _ _)). Qed.
