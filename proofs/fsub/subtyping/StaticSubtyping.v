(* Static subtyping relates types that are closed and in scope, and implies subtyping of their meanings. *)
Require Import Validity.

Lemma subtype_closed Γ A B : subtype Γ A B -> closed_ctx 0 Γ /\ closed_ty 0 A /\ closed_ty 0 B.
Proof. induction 1; subst; by_structure. Qed.

Lemma subtype_scoped Γ A B : subtype Γ A B -> in_scope (length_ctx Γ) A /\ in_scope (length_ctx Γ) B.
Proof. induction 1; subst; by_structure. Qed.

(* Lemma 4 of the paper. *)
Lemma subtype_included_to Γ A B :
  subtype Γ A B -> scoped_context Γ ->
  forall n σ, ground σ -> valid (sub_to n) σ Γ -> sub_to n (den σ A) (den σ B).
Proof.
  induction 1; intros HΓ n σ Hσ Hvalid; subst; try apply sub_to_refl.
  all: repeat match goal with
       | IH : scoped_context ?Γ -> _, H : scoped_context ?Γ |- _ =>
         specialize (IH H); pose proof (IH n σ Hσ Hvalid)
       end; simpl in *.
  all: lazymatch goal with
  | Hx : lookup_ctx _ _ = Some _ |- _ =>
    (* A bound of a variable. *)
    apply Hvalid in Hx; simpl in Hx;
    first [destruct Hx; eapply sub_to_trans; eassumption | eapply fits_sub_to in Hx; [| eassumption]; apply Hx]
  | |- sub_to _ (MFun Simple _ _) _ =>
    constructor; [assumption | apply bodies_intro; simpl; eauto using valid_less]
  | IH : scoped_context ?Γ /\ entry_in_scope _ ?e -> _ |- _ =>
    (* A quantifier or a dependent function. *)
    assert (Hinner : scoped_context (extend Γ e)) by
      (repeat match goal with H : subtype Γ _ _ |- _ => apply subtype_scoped in H end; by_structure);
    constructor; [first [assumption | constructor; first [assumption | constructor]] |];
    apply bodies_intro; intros k h Hk [Hh Hfits]; simpl;
    rewrite <- !(den_fresh σ (length_ctx Γ)) by assumption;
    apply (IH Hinner); [now apply ground_update |];
    apply valid_extend; [assumption | now apply valid_less with n | now apply Hfits]
  | |- _ =>
    solve [ constructor; easy | eapply sub_to_trans; eassumption
          | now apply sub_to_depth | now apply sub_to_width ]
  end.
Qed.

Lemma subtype_included Γ A B σ :
  subtype Γ A B -> scoped_context Γ -> ground σ -> valid sub σ Γ -> sub (den σ A) (den σ B).
Proof.
  intros HAB HΓ Hσ Hvalid n. apply (subtype_included_to Γ); try assumption.
  intros x e Hx. now apply fits_all, Hvalid.
Qed.

(* These put what is known of each subtyping hypothesis in its place. *)
Ltac subtypes_closed := repeat match goal with H : subtype _ _ _ |- _ => apply subtype_closed in H end.
Ltac subtypes_scoped := repeat match goal with H : subtype _ _ _ |- _ => apply subtype_scoped in H end.
Ltac subtypes_included :=
  repeat match goal with H : subtype _ _ _ |- _ => eapply subtype_included in H; [| eassumption ..] end.
