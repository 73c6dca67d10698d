(* Lemma 11 for simple types, whose runtime subtyping never looks at an environment. *)
Require Import Outcomes.
Import Core.

Lemma related_closed J H1 T1 H2 T2 : runtime_subtype J H1 T1 H2 T2 -> closed_env 0 H1 /\ closed_env 0 H2.
Proof.
  set (P (_ : abstracts) H1 (_ : ty) H2 (_ : ty) := closed_env 0 H1 /\ closed_env 0 H2).
  revert J H1 T1 H2 T2. apply (runtime_subtype_mutind P P); subst P; cbv beta; tauto.
Qed.

Lemma same_type H1 H2 T : closed_env 0 H1 -> closed_env 0 H2 -> runtime_subtype no_abstracts H1 T H2 T.
Proof.
  assert (forall H, prefix_env no_bindings H) by (induction H; now constructor).
  intros. now apply R_Refl with no_bindings.
Qed.

Lemma precise_trans J H1 T1 H2 T2 H3 T3 :
  precise_subtype J H1 T1 H2 T2 -> precise_subtype J H2 T2 H3 T3 -> precise_subtype J H1 T1 H3 T3.
Proof.
  intros H12 H23. destruct (related_closed _ _ _ _ _ (R_Precise _ _ _ _ _ H12)).
  destruct H12 as [? ? ? ? [] | | |]; inversion H23 as [? ? ? ? Hbase | | |]; subst; try now inversion Hbase.
  all: solve [constructor; solve [assumption | eapply R_Trans; eassumption]].
Qed.

Lemma pushback H1 T1 H2 T2 : runtime_subtype no_abstracts H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof.
  induction 1 as [| ? ? ? T |]; [eapply precise_trans; eassumption | | assumption].
  destruct T as [| | | | | | [] |]; solve [constructor; solve [assumption | constructor | now apply same_type]].
Qed.
