(* Runtime subtyping relates only well-formed types. *)
Require Export WellFormed.

Lemma related_wf J H1 T1 H2 T2 :
  runtime_subtype J H1 T1 H2 T2 -> closed_abstracts 0 J /\ wf J H1 T1 /\ wf J H2 T2.
Proof.
  set (P J H1 T1 H2 T2 := closed_abstracts 0 J /\ wf J H1 T1 /\ wf J H2 T2).
  revert J H1 T1 H2 T2. apply (subtype_induction P P); subst P; cbv beta; wf_rule.
Qed.
