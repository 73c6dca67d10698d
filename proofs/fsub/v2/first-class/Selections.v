(* What the lemma of transport needs for the rules of selections. *)
Require Import Reflexivity TypedValues.

Ltac weakened := now apply R_Weaken.

(* The type of the variable's value is well formed. *)
Ltac bound_type_wf Hwf :=
  lazymatch goal with H : value_has_type _ _ _ _ |- _ => pose proof (typed_wf _ _ _ _ H) as Hwf end.

Lemma typeless_renamed H H' θ t :
  typeless H t -> prefix_env H H' -> closed_env 0 H' ->
  closed_tm 0 (subst_avar_in_tm θ t) -> scoped_tm_in_env H' (subst_avar_in_tm θ t) ->
  typeless H' (subst_avar_in_tm θ t).
Proof.
  destruct 1 as [? t [_ Hcompound]%compound_spec | | |]; intros;
    try solve [econstructor; solve [eauto using prefix_env_lookup]].
  apply Typeless_Compound; try assumption. apply compound_spec. split; [assumption | destruct t; simpl in *; tauto].
Qed.

Lemma recursive_spec X : recursive X <-> closed_ty 0 X /\ match X with pi _ _ | Record _ => True | _ => False end.
Proof. split; [destruct 1; simpl; auto | destruct X; simpl; intros []; try easy; now constructor]. Qed.

Lemma recursive_renamed θ X J H H' T : recursive X -> runtime_subtype J H (rename θ X) H' T -> recursive (rename θ X).
Proof. intros HX Hsub%related_wf. apply recursive_spec. split; [apply Hsub | now destruct HX]. Qed.

Ltac by_selection Hprefix :=
  lazymatch goal with
  | H : recursive _ |- _ => eapply R_Absurd; [eapply (recursive_renamed _ _ _ _ _ _ H) | ..]; eassumption
  | _ : typeless _ _ |- _ =>
    apply R_Precise, P_SameTypeless; try assumption; (eapply typeless_renamed; [| apply Hprefix | ..]); eassumption
  | _ : value_has_type _ _ _ _ |- _ => first [eapply R_SelectLeft; eassumption | eapply R_SelectRight; eassumption]
  end.
