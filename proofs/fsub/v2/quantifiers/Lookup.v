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
Proof. destruct 1. intro Hsub. eapply P_ConcreteLeft; eauto using R_Precise. now apply R_Precise, related_wf in Hsub; by_parts. Qed.

Lemma defined_right H1 T1 H T H2 T2 :
  defined H2 T2 H T -> precise_subtype no_abstracts H1 T1 H T -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof. destruct 1. intro Hsub. eapply P_ConcreteRight; eauto using R_Precise. now apply R_Precise, related_wf in Hsub; by_parts. Qed.

Lemma twins_variable H1 T1 H2 T2 : twins H1 T1 H2 T2 -> ~ rigid T1.
Proof. now destruct 1. Qed.

Lemma twins_sym H1 T1 H2 T2 : twins H1 T1 H2 T2 -> twins H2 T2 H1 T1.
Proof. destruct 1; econstructor; eassumption. Qed.

Lemma twins_precise H1 T1 H2 T2 : twins H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof. destruct 1; econstructor; solve [eassumption | exact I]. Qed.

Lemma twins_trans H1 T1 H2 T2 H3 T3 : twins H1 T1 H2 T2 -> twins H2 T2 H3 T3 -> twins H1 T1 H3 T3.
Proof. destruct 1. inversion 1. apply twins_bound with b; congruence. Qed.

Lemma twins_defined H1 T1 H2 T2 H T : twins H1 T1 H2 T2 -> defined H2 T2 H T -> defined H1 T1 H T.
Proof. destruct 1. inversion 1. apply defined_as; congruence. Qed.

Lemma twins_refl H t H1 H2 :
  ~ rigid (named t) -> wf no_abstracts H (named t) -> prefix_env H H1 -> prefix_env H H2 ->
  closed_env 0 H1 -> closed_env 0 H2 -> twins H1 (named t) H2 (named t).
Proof.
  intros ? (_ & ? & Ht & ?) ? ? ? ?. destruct t; simpl in *; try tauto; try lia.
  destruct (lookup_env_defined H z Ht) as [b ?]. apply twins_bound with b; eauto using prefix_env_lookup.
Qed.
