(* The cases of the soundness theorem for type abstraction. *)
Require Import Soundness.

Lemma case_tabs eval Γ t B T :
  types (extend Γ (ranges B)) (open_ty_in_tm 0 (tvar (length_ctx Γ)) t) (open_ty_in_ty 0 (tvar (length_ctx Γ)) T) ->
  entry_in_scope (length_ctx Γ) (ranges B) -> within_ty Concrete (length_ctx Γ) T ->
  handles eval Γ (tlam B t) (all B T).
Proof.
  intros Ht ? ? Σ σ H m [Hframe ?] ?. apply good_own; [assumption |]. eapply owns_closure; try eassumption.
  eapply abstraction_fun with (e := ranges B); try easy.
  - intros h [_ Hfits]. now apply Hfits.
  - intros h [? _]. simpl. rewrite <- (den_fresh σ (length_ctx Γ)) by (assumption || apply Hframe).
    now constructor.
Qed.

(* The type U may be passed for a variable with the bounds B. *)
Definition meets (Γ : ctx) (U : ty) (B : bounds) : Prop :=
  closed_ty 0 U /\
  forall σ, ground σ -> scoped_context Γ -> valid sub σ Γ -> fits sub (den σ U) (den_bounds σ B).

(* The interpreter never looks at a type argument, so it may be given any. *)
Lemma case_any_argument eval Γ t B T U any :
  sound eval -> types Γ t (all B T) -> meets Γ U B -> handles eval Γ (tapp t any) (open_ty_in_ty 0 U T).
Proof.
  intros Heval ? [HU Hmeets] Σ σ H m HH ?. pose proof HH as [[_ Hσ ? ?] _].
  cbn [step]. unfold step_effects, step_types. run_part f Hf.
  rewrite den_instance by assumption.
  match goal with |- good _ ?run _ => replace run with (enter Generic eval m0 f (is_ (type_closure H any))) end.
  - eapply (enter_good _ _ _ Generic); try eassumption; [| easy].
    split; [now apply (den_closed σ Hσ) | auto].
  - destruct f; try reflexivity. now destruct t0.
Qed.

Ltac by_bounds :=
  split;
  [ subtypes_closed; tauto
  | intros ? ? ? ?; subtypes_included; split; first [assumption | intro; constructor] ].

#[export] Hint Resolve case_tabs case_any_argument : cases.
#[export] Hint Extern 1 (entry_in_scope _ _) => now by_structure : cases.
#[export] Hint Extern 1 (meets _ _ _) => by_bounds : cases.
