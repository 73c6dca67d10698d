(* The item {X, x} = t. The package works for any result type, so it works for MToken, and must then give
   back one of the closures that its client made. *)
Require Import Soundness GenericCases Progress.

Lemma any_argument eval Γ t U T any : sound eval -> types Γ (tapp t U) T -> handles eval Γ (tapp t any) T.
Proof.
  remember (tapp t U) as whole eqn:Hwhole. intro Heval.
  induction 1; try discriminate; subst;
    solve [ injection Hwhole as -> ->; eauto 3 with cases nocore
          | match goal with H : constant _ _ |- _ => inversion H end
          | by_subsumption IHtypes ].
Qed.

Section Package.
  Variables (Γ : ctx) (t : tm) (A B : bounds) (T : ty).
  Let X := length_ctx Γ.
  Let Δ := extend (extend Γ (ranges B)) (has (open_ty_in_ty 0 (tvar X) T)).
  Let client_type σ := MFun Generic (den_bounds σ B) (MFun Simple (den σ T) (MToken Δ)).

  Hypothesis Hsound : always_sound.
  Hypothesis HA : trivial A.
  Hypothesis Ht : types (extend Γ (ranges A)) (tapp t (tvar X)) (arrow (all B (arrow T (tvar X))) (tvar X)).
  Hypothesis HB : within_entry Concrete X (ranges B).
  Hypothesis HT : within_ty Concrete X T.

  Lemma package_good fuel Σ σ H m :
    env_ok Σ σ Γ H -> memory_ok Σ m ->
    good Σ (eval fuel m H (let_ unit (tapp t (arrow Unit Unit)))) (MFun Simple (client_type σ) (MToken Δ)).
  Proof.
    intros HH Hm. destruct fuel as [| [| fuel]]; try easy.
    change (eval (S (S fuel)) m H _) with
      (step (eval fuel) m (with_ H (is_ (const unit))) (tapp (open_body (length_env H) t) (arrow Unit Unit))).
    unfold open_body. rewrite (open_tm_in_tm_closed t 0) by (apply (types_closed _ _ _ Ht) || easy).
    replace (MFun Simple _ _) with (den (update σ X (MToken Δ)) (arrow (all B (arrow T (tvar X))) (tvar X))).
    - apply (any_argument _ _ _ _ _ _ (Hsound fuel) Ht); [| assumption].
      apply env_ok_extend; try easy; destruct HA; now repeat constructor.
    - simpl. rewrite update_same, den_update by assumption. unfold client_type.
      now rewrite <- (limit_update σ X (MToken Δ) (ranges B) HB : den_bounds (update σ X (MToken Δ)) B = den_bounds σ B).
  Qed.

  Lemma client_code σ annotation :
    ground σ -> scoped_context Γ -> code σ Γ (tlam B (lam annotation (lam Unit unit))) (client_type σ).
  Proof.
    intros Hσ HΓ.
    destruct (types_scoped _ _ _ Ht) as [_ Habstract]; [split; [assumption | now destruct HA] |].
    simpl in Habstract. split_hypotheses.
    apply code_closure; [reflexivity |]. eapply abstraction_fun with (e := ranges B); try easy.
    { intros h [_ Hfits]. now apply Hfits. }
    intros h [? _]. simpl. apply code_closure; [reflexivity |].
    eapply abstraction_fun with (e := has (open_ty_in_ty 0 (tvar X) T)); try easy.
    - pose proof (length_ctx_nonneg Γ).
      split; apply within_open_ty_in_ty; simpl; try easy; [apply within_ty_mono with X; [assumption |] |]; lia.
    - intros ? [= <-]. split; [easy |]. symmetry. now apply den_fresh.
    - intros. apply code_closure; [reflexivity | constructor].
  Qed.

  Lemma leads_unpack whole : prefix_ctx Δ whole -> leads Γ (Unpack (opening whole t)) Δ.
  Proof.
    intros Hwhole fuel ? R m H (? & Σ & σ & HH & ?). pose proof HH as [[Hlength ? ? _] _].
    apply healthy_after with Σ σ Γ H (MToken Δ); try assumption.
    2: { intros Σ' v m' _ ? (σ' & inner & ? & -> & ?)%token_form. split; [now constructor | eauto]. }
    unfold opening. rewrite Hlength.
    rewrite (prefix_ctx_lookup _ _ _ _ Hwhole (lookup_ctx_older _ _ _ _ (lookup_ctx_last Γ _))).
    rewrite (prefix_ctx_lookup _ _ (length_ctx Γ + 1) _ Hwhole (lookup_ctx_last (extend Γ (ranges B)) _)).
    destruct fuel as [| fuel]; [easy |]. cbn [eval step].
    eapply good_bind; [now apply (package_good fuel Σ σ) | eassumption | intros Σ1 f m1 _ ? ? Hf].
    eapply good_bind; [eapply Hsound; [apply (client_code σ) | ..]; eassumption | eassumption | after v Hv].
    eapply (call_good _ _ _ Simple _ _ MTop _ (MToken Δ)); eauto using admits_simple, supplies_inhabitant.
    discriminate.
  Qed.
End Package.

#[export] Hint Resolve leads_unpack : cases.
#[export] Hint Extern 0 (within_entry _ _ _) => easy : cases.
