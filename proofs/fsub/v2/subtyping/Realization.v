(* Lemma 4: static subtyping implies runtime subtyping, in a consistent environment. *)
Require Import Realizers StaticSubtyping.
Require Leaves.

Section Realization.
  Variable H : env.
  Hypothesis HH : closed_env 0 H.

  (* The variables that a static derivation adds to the context become the abstract ones. *)
  Definition placed (x : Z) : variable := if x <? length_env H then concrete x else avar (x - length_env H).

  Definition mirrors (Γ : ctx) (J : abstracts) : Prop :=
    length_ctx Γ = length_env H + length_abstracts J /\ closed_abstracts 0 J /\
    forall x e B K, lookup_ctx Γ x = Some e -> head_of e = Some B -> prefix_abstracts J K ->
      bounded K H (named (placed x)) (hypothetical H (abstract_head placed B)).

  Lemma placed_closed x : closed_variable 0 (placed x).
  Proof. unfold placed. now destruct (_ <? _). Qed.

  Lemma placed_fresh Γ J : mirrors Γ J -> placed (length_ctx Γ) = avar (length_abstracts J).
  Proof.
    intros [-> _]. unfold placed. pose proof (length_abstracts_nonneg J).
    destruct (Z.ltb_spec (length_env H + length_abstracts J) (length_env H)); [| f_equal]; lia.
  Qed.

  Lemma mirrors_extend Γ J e B :
    mirrors Γ J -> head_of e = Some B -> closed_hypothesis 0 (hypothetical H (abstract_head placed B)) ->
    mirrors (extend Γ e) (suppose J (hypothetical H (abstract_head placed B))).
  Proof.
    intros Hmirrors HB ?. pose proof Hmirrors as (? & ? & Hall). split; [simpl; lia | split; [now split |]].
    intros x d C K [[-> ->] | [_ Hx]]%lookup_ctx_inv HC HK; [| eauto using prefix_abstracts_shorter].
    replace C with B by congruence. rewrite (placed_fresh _ _ Hmirrors).
    apply abstract_bounded; [| assumption]. apply (prefix_abstracts_lookup _ _ _ _ HK), lookup_abstracts_last.
  Qed.

  Lemma wf_placed Γ J T : mirrors Γ J -> closed_ty 0 T -> in_scope (length_ctx Γ) T -> wf J H (abstract placed T).
  Proof.
    intros [Hlength _] ? [Hconcrete Habstract]. pose proof (length_abstracts_nonneg J).
    (* Only the variables in scope matter, so the others may be sent to anything closed. *)
    set (tamed x := if andb (x <? length_ctx Γ) (0 <=? x) then placed x else Leaves.filler).
    repeat split; [assumption | apply closed_abstract; auto using placed_closed; easy | |].
    - apply (within_abstract _ _ _ _ Hconcrete). intros x ?. unfold placed.
      destruct (Z.ltb_spec x (length_env H)); simpl; lia.
    - rewrite (abstract_ext _ _ placed tamed Hconcrete).
      + apply within_abstract_any; [now apply (within_ty_mono _ _ _ _ Habstract) |]. intro x. unfold tamed, placed.
        destruct (Z.ltb_spec x (length_ctx Γ)), (0 <=? x), (Z.ltb_spec x (length_env H)); simpl; lia.
      + intros x ?. unfold tamed. destruct (Z.ltb_spec x (length_ctx Γ)), (Z.leb_spec 0 x); simpl; easy || lia.
  Qed.

  Lemma subtype_wf Γ J A B : mirrors Γ J -> subtype Γ A B -> wf J H (abstract placed A) /\ wf J H (abstract placed B).
  Proof.
    intros ? Hsub. pose proof (subtype_closed _ _ _ Hsub). apply subtype_scoped in Hsub.
    split; now apply wf_placed with Γ.
  Qed.

  Lemma realized_under Γ A B :
    subtype Γ A B -> forall J, mirrors Γ J -> runtime_subtype J H (abstract placed A) H (abstract placed B).
  Proof.
    intro Hsub. generalize Hsub. induction Hsub; intros Hwhole J Hmirrors; subst.
    all: destruct (subtype_wf _ _ _ _ Hmirrors Hwhole) as [Hwf1 Hwf2]; pose proof Hmirrors as (_ & HJ & Hall).
    all: try (apply runtime_refl with H; solve [assumption | constructor]).
    all: unfold wf in Hwf1, Hwf2; simpl in Hwf1, Hwf2; split_hypotheses.
    all: repeat match goal with
         | Hpremise : subtype ?Δ ?A ?B, IH : subtype ?Δ ?A ?B -> _ |- _ =>
           lazymatch Δ with
           | extend _ ?e =>
             let Hinner := fresh in
             pose proof (mirrors_extend _ _ e _ Hmirrors eq_refl) as Hinner;
             specialize (IH Hpremise _ (Hinner ltac:(now simpl)));
             rewrite !abstract_open in IH by (apply placed_closed || easy); simpl in IH;
             rewrite !(placed_fresh _ _ Hmirrors) in IH
           | _ => specialize (IH Hpremise _ Hmirrors)
           end
         end.
    all: lazymatch goal with
    | Hx : lookup_ctx _ _ = Some _ |- _ => now apply (Hall _ _ _ _ Hx eq_refl (prefix_abstracts_refl _))
    | |- _ => solve [eapply R_Trans; eassumption | simpl; apply R_Precise; econstructor; solve [eassumption | reflexivity]]
    end.
  Qed.
End Realization.

Lemma realized Σ Γ H A B : consistent Σ Γ H -> subtype Γ A B -> concrete_subtype H A H B.
Proof.
  intros HH Hsub. destruct (consistent_wf _ _ _ HH) as (_ & Hlength & Hclosed & _).
  assert (Hsame : forall x, 0 <= x < length_env H -> placed H x = concrete x).
  { intros x ?. unfold placed. destruct (Z.ltb_spec x (length_env H)); easy || lia. }
  destruct (subtype_scoped _ _ _ Hsub) as [[HA _] [HB _]]. rewrite Hlength in HA, HB.
  rewrite <- (abstract_id _ _ _ HA Hsame), <- (abstract_id _ _ _ HB Hsame).
  apply realized_under with Γ; try assumption. split; [simpl; lia | split; [exact I |]].
  intros x e C K Hx HC _. destruct (consistent_realizes _ _ _ _ _ _ _ HH Hx HC Hsame) as (b & Hb & Hrealizes).
  rewrite Hsame by apply (lookup_env_bound _ _ _ Hb). now apply Hrealizes.
Qed.

Ltac subtypes_realized := repeat match goal with H : subtype _ _ _ |- _ => eapply realized in H; [| eassumption] end.
