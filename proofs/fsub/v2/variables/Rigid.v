(* Two precise derivations compose, unless a variable decides one of them. *)
Require Export Narrowing.

(* The derivation ends in the rule for the form of a type, or for ⊤ or ⊥. *)
Definition flat (H1 : env) (T1 : ty) (H2 : env) (T2 : ty) : Prop :=
  precise_subtype no_abstracts H1 T1 H2 T2 /\ (top = Some T2 \/ bottom = Some T1 \/ rigid T1 /\ rigid T2).

Lemma precise_wf H1 T1 H2 T2 :
  precise_subtype no_abstracts H1 T1 H2 T2 -> wf no_abstracts H1 T1 /\ wf no_abstracts H2 T2.
Proof. now intros ?%R_Precise%related_wf. Qed.

Lemma flat_top H1 T1 H2 T2 : top = Some T2 -> wf no_abstracts H1 T1 -> closed_env 0 H2 -> flat H1 T1 H2 T2.
Proof. intros Htop (? & ? & ? & ?) ?. split; [| auto]. inversion Htop; now constructor. Qed.

Lemma flat_bottom H1 T1 H2 T2 : bottom = Some T1 -> closed_env 0 H1 -> wf no_abstracts H2 T2 -> flat H1 T1 H2 T2.
Proof. intros Hbottom ? (? & ? & ? & ?). split; [| auto]. inversion Hbottom; now constructor. Qed.

Lemma above_top H1 T1 H2 T2 : flat H1 T1 H2 T2 -> top = Some T1 -> top = Some T2.
Proof.
  intros [Hsub Hform] Htop. destruct Hform as [| [Hbottom | [_ Hrigid]]]; [assumption | |]; inversion Htop; subst.
  all: try discriminate; inversion Hsub; subst; easy.
Qed.

Lemma beneath_bottom H1 T1 H2 T2 : flat H1 T1 H2 T2 -> bottom = Some T2 -> bottom = Some T1.
Proof.
  intros [Hsub Hform] Hbottom. destruct Hform as [Htop | [| [Hrigid _]]]; [| assumption |]; inversion Hbottom; subst.
  all: try discriminate; inversion Hsub; subst; easy.
Qed.

Lemma rigid_trans H1 T1 H2 T2 H3 T3 :
  precise_subtype no_abstracts H1 T1 H2 T2 -> precise_subtype no_abstracts H2 T2 H3 T3 ->
  rigid T1 -> rigid T2 -> rigid T3 -> precise_subtype no_abstracts H1 T1 H3 T3.
Proof.
  intros H12 H23 ? ? ?. pose proof (R_Precise _ _ _ _ _ H23) as Hsecond.
  destruct (precise_wf _ _ _ _ H12) as [(? & ? & ? & ?) _], (precise_wf _ _ _ _ H23) as [_ (? & ? & ? & ?)].
  inversion H12; subst; try contradiction; clear H12; try solve [constructor; easy].
  all: try match goal with H : base_type _ |- _ => pose proof H; destruct H end.
  all: inversion H23; subst; try contradiction; clear H23; try solve [constructor; easy].
  all: try match goal with H : base_type _ |- _ => now inversion H end.
  all: simpl in *; split_hypotheses.
  all: solve [econstructor; lazymatch goal with
    | |- runtime_subtype (suppose _ _) _ _ _ _ =>
      eapply R_Trans; [| eassumption]; eapply narrowing; [eassumption | by_tighter_bounds | now simpl]
    | |- runtime_subtype _ _ _ _ _ => eapply R_Trans; eassumption
    | |- _ => easy
    end].
Qed.

Lemma flat_trans H1 T1 H2 T2 H3 T3 : flat H1 T1 H2 T2 -> flat H2 T2 H3 T3 -> flat H1 T1 H3 T3.
Proof.
  intros H12 H23. destruct (precise_wf _ _ _ _ (proj1 H12)) as [Hwf1 _], (precise_wf _ _ _ _ (proj1 H23)) as [_ Hwf3].
  pose proof (proj1 Hwf1). pose proof (proj1 Hwf3).
  destruct (proj2 H12) as [| [| []]]; eauto using flat_top, flat_bottom, above_top.
  destruct (proj2 H23) as [| [| []]]; eauto using flat_top, flat_bottom, beneath_bottom.
  split; [eapply rigid_trans; [apply H12 | apply H23 | ..] |]; auto.
Qed.
