(* The labels of a typed record increase, and so differ. *)
From Coq Require Import OrderedTypeEx.
Require Import Interpreter.

Lemma before_trans l k j : String.compare l k = Lt -> String.compare k j = Lt -> String.compare l j = Lt.
Proof. change String.compare with String_as_OT.cmp. rewrite !String_as_OT.cmp_lt. apply String_as_OT.lt_trans. Qed.

Lemma before_differs l k : String.compare l k = Lt -> String.eqb l k = false.
Proof.
  intro Hlk. apply String.eqb_neq. intros ->.
  pose proof (String.compare_antisym k k) as Hflip. now rewrite Hlk in Hflip.
Qed.

Fixpoint all_after (l : string) (ts : inits) : Prop :=
  match ts with no_inits => True | init k _ rest => String.compare l k = Lt /\ all_after l rest end.

Lemma typed_labels Γ k u ts T :
  types Γ (record (init k u ts)) T -> forall l, String.compare l k = Lt -> all_after l (init k u ts).
Proof.
  remember (record (init k u ts)) as t eqn:Ht. intro Htyped. revert k u ts Ht.
  induction Htyped; intros ? ? ? Ht j Hj; try discriminate; try solve [eapply IHHtyped; eassumption].
  - subst. match goal with H : constant _ _ |- _ => inversion H end.
  - injection Ht as <- <- <-. now split.
  - injection Ht as <- <- <-. split; eauto using before_trans.
Qed.

Lemma built_labels eval H l ts : forall m vs m',
  all_after l ts -> build eval m H ts = Done (record_value vs) m' -> find l vs = None.
Proof.
  induction ts as [| k t ts IH]; simpl; intros m vs m' Hafter Hbuild; [now injection Hbuild as <- |].
  destruct (eval m H t) as [| | | | v m1]; try discriminate. simpl in Hbuild.
  destruct (build eval m1 H ts) as [| | | | [] m2] eqn:Hrest; try discriminate.
  injection Hbuild as <- _. destruct Hafter. simpl. rewrite before_differs; eauto.
Qed.
