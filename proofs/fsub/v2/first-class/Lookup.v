(* Precise lookup of a concrete variable. *)
Require Import Reflexivity.

Inductive defined : env -> ty -> env -> ty -> Prop :=
| defined_as H x H' T :
    lookup_env H x = Some (is_ (type_closure H' T)) -> closed_env 0 H -> defined H (named (concrete x)) H' T.

Lemma defined_variable H X H' T : defined H X H' T -> ~ rigid X.
Proof. now destruct 1. Qed.

Lemma defined_once H X H1 T1 H2 T2 : defined H X H1 T1 -> defined H X H2 T2 -> H1 = H2 /\ T1 = T2.
Proof. destruct 1. inversion 1. split; congruence. Qed.

Lemma defined_left H1 T1 H T H2 T2 :
  defined H1 T1 H T -> precise_subtype no_abstracts H T H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof. destruct 1. intro Hsub. eapply P_ConcreteLeft; eauto using L_Precise. Qed.

Lemma defined_right H1 T1 H T H2 T2 :
  defined H2 T2 H T -> precise_subtype no_abstracts H1 T1 H T -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof. destruct 1. intro Hsub. eapply P_ConcreteRight; eauto using L_Precise. Qed.

Lemma twins_variable H1 T1 H2 T2 : twins H1 T1 H2 T2 -> ~ rigid T1.
Proof. now destruct 1. Qed.

Lemma twins_sym H1 T1 H2 T2 : twins H1 T1 H2 T2 -> twins H2 T2 H1 T1.
Proof. destruct 1; econstructor; eassumption. Qed.

Lemma twins_precise H1 T1 H2 T2 : twins H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof. destruct 1; econstructor; solve [eassumption | exact I]. Qed.

Lemma typeless_same H1 x1 H2 x2 b :
  typeless H1 (var x1) -> lookup_env H1 x1 = Some b -> lookup_env H2 x2 = Some b -> closed_env 0 H2 ->
  typeless H2 (var x2).
Proof.
  intros Htypeless Hx1 Hx2 ?. rewrite <- Hx1 in Hx2.
  inversion Htypeless as [? ? Hcompound | ? ? ? Hb | ? ? ? ? Hb | ? ? ? Hb];
    [now apply compound_spec in Hcompound as [_ []] | ..]; rewrite Hb in Hx2; solve [econstructor; eassumption].
Qed.

Lemma twins_trans H1 T1 H2 T2 H3 T3 : twins H1 T1 H2 T2 -> twins H2 T2 H3 T3 -> twins H1 T1 H3 T3.
Proof.
  destruct 1; inversion 1; subst; [apply twins_bound with b; congruence | ..];
    apply twins_typeless; simpl; eauto 2 using typeless_same.
Qed.

Lemma twins_defined H1 T1 H2 T2 H T : twins H1 T1 H2 T2 -> defined H2 T2 H T -> defined H1 T1 H T.
Proof.
  destruct 1 as [| ? ? ? ? _ Htypeless]; inversion 1; subst; [apply defined_as; congruence |].
  inversion Htypeless as [? ? Hcompound | | |]; [now apply compound_spec in Hcompound as [_ []] | congruence ..].
Qed.

Lemma twins_refl H t H1 H2 :
  ~ rigid (named t) -> wf no_abstracts H (named t) -> prefix_env H H1 -> prefix_env H H2 ->
  closed_env 0 H1 -> closed_env 0 H2 -> twins H1 (named t) H2 (named t).
Proof.
  intros _ (_ & ? & Ht & ?) ? ? ? ?.
  assert (Hcompound : ~ is_variable t -> twins H1 (select t) H2 (select t)).
  { intro. apply twins_typeless; try assumption; apply Typeless_Compound; try assumption; try now apply compound_spec.
    all: apply (within_tm_mono t _ _ _ Ht); levels. }
  destruct t; try (apply Hcompound; exact (fun no => no)); simpl in *; try lia.
  destruct (lookup_env_defined H z Ht) as [b ?]. apply twins_bound with b; eauto using prefix_env_lookup.
Qed.
