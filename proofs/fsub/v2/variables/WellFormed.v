(* Runtime subtyping relates only types that are closed, and scoped in their environment and in J. *)
Require Export Vocabulary.

Scheme runtime_only := Minimality for runtime_subtype Sort Prop
  with precise_only := Minimality for precise_subtype Sort Prop.
Combined Scheme subtype_induction from runtime_only, precise_only.

Definition wf (J : abstracts) (H : env) (T : ty) : Prop :=
  closed_env 0 H /\ closed_ty 0 T /\ scoped_ty_in_env H T /\ within_ty Abstract (length_abstracts J) T.

Ltac by_parts := unfold wf in *; by_structure.

Lemma wf_longer J J' H H' T :
  wf J H T -> length_abstracts J <= length_abstracts J' -> prefix_env H H' -> closed_env 0 H' -> wf J' H' T.
Proof. intros (? & ? & ? & ?) ? ?%prefix_env_length ?. repeat split; eauto using within_ty_mono. Qed.

Lemma wf_any J H T : wf no_abstracts H T -> wf J H T.
Proof. intro HT. apply (wf_longer _ _ _ _ _ HT); [apply length_abstracts_nonneg | constructor | apply HT]. Qed.

Lemma closed_binding_of H x b : closed_env 0 H -> lookup_env H x = Some b -> closed_binding 0 b.
Proof. induction H; simpl; try discriminate. compare_levels; intuition congruence. Qed.

(* What one rule of subtyping needs, given that its premises relate well-formed types. *)
Ltac wf_rule :=
  intros; subst; typeless_facts; try match goal with H : base_type _ |- _ => destruct H end;
  try match goal with |- context [wf ?J _ _] => pose proof (length_abstracts_nonneg J) end;
  by_parts;
  match goal with H : within_ty ?ns _ ?T |- within_ty ?ns _ ?T => apply (within_ty_mono _ _ _ _ H); levels end.
