(* Lemma 2: a lookup in a consistent environment gives what the context promises. *)
Require Export Keeping Functions.

Definition supplied (Σ : store_typing) (H : env) (b : binding) (T : ty) : Prop :=
  match b with
  | is_ v => value_has_type Σ H v T
  | fixes f => exists H1 T1, value_has_type Σ H1 f (endomorphism T1) /\ concrete_subtype H1 T1 H T /\ may_recur T1
  | absent _ => False
  end.

Lemma supplied_sub Σ H1 b T1 H2 T2 : supplied Σ H1 b T1 -> concrete_subtype H1 T1 H2 T2 -> supplied Σ H2 b T2.
Proof. destruct b; simpl; [eauto using V_Sub | intros (? & ? & ? & ? & ?) ?; eauto 6 using R_Trans | easy]. Qed.

Lemma supplied_wf Σ H b T : supplied Σ H b T -> closed_binding 0 b /\ wf no_abstracts H T.
Proof.
  destruct b; simpl; [now intros ?%typed_wf_all | | easy].
  now intros (? & ? & ?%typed_wf_all & ?%related_wf & _).
Qed.

Lemma supplied_later Σ H b T c : supplied Σ H b T -> closed_env 0 (with_ H c) -> supplied Σ (with_ H c) b T.
Proof. intros Hb ?. apply (supplied_sub _ _ _ _ _ _ Hb), same_later; [apply (supplied_wf _ _ _ _ Hb) | assumption]. Qed.

Lemma consistent_bind Σ Γ H b T :
  consistent Σ Γ H -> supplied Σ H b T -> consistent Σ (extend Γ (has T)) (with_ H b).
Proof. destruct b; simpl; [now constructor | intros ? (? & ? & ? & ? & ?); eapply C_Fix; eassumption | easy]. Qed.

Lemma consistent_lookup Σ Γ H x T :
  consistent Σ Γ H -> lookup_ctx Γ x = Some (has T) -> exists b, lookup_env H x = Some b /\ supplied Σ H b T.
Proof.
  intro Hwhole. generalize (consistent_closed _ _ _ Hwhole).
  induction Hwhole; try discriminate; intros Hclosed Hx; cbn [lookup_ctx lookup_env] in *.
  all: rewrite (consistent_length _ _ _ Hwhole); destruct (x =? _); try discriminate.
  all: first [ injection Hx as <-; eexists; split; [reflexivity |]
             | destruct (IHHwhole (proj1 Hclosed) Hx) as (b & ? & ?); exists b; split; [assumption |] ].
  all: apply supplied_later; unfold supplied, may_recur; eauto 6.
Qed.
