(* Lemma 5: a binding that meets the bounds of an abstract variable can take its place. *)
Require Export Narrowing.

Definition realizes (b : binding) (h : hypothesis) : Prop :=
  forall J H x, closed_env 0 H -> lookup_env H x = Some b -> bounded J H (named (concrete x)) h.

Lemma substitution b Hh B H1 T1 H2 T2 :
  runtime_subtype (suppose no_abstracts (hypothetical Hh B)) H1 (open_type 0 (avar 0) T1) H2 (open_type 0 (avar 0) T2) ->
  within_ty Abstract 0 T1 -> within_ty Abstract 0 T2 -> closed_binding 0 b ->
  (forall θ, realizes b (hypothetical (with_ Hh b) (rename_head θ B))) ->
  runtime_subtype no_abstracts
    (with_ H1 b) (open_type 0 (concrete (length_env H1)) T1) (with_ H2 b) (open_type 0 (concrete (length_env H2)) T2).
Proof.
  intros Hsub Hnone1 Hnone2 Hb Hrealizes.
  set (θ H z := if z =? 0 then concrete (length_env H) else avar (z - 1)).
  assert (Hclosed : forall H z, closed_variable 0 (θ H z)) by (intros; unfold θ; now destruct (_ =? _)).
  apply (transport (suppose no_abstracts (hypothetical Hh B)) no_abstracts (fun H => with_ H b) θ)
    with (J' := no_abstracts) in Hsub; [| | constructor].
  - rewrite !rename_open in Hsub by easy.
    now rewrite (subst_avar_in_ty_id _ _ _ Hnone1), (subst_avar_in_ty_id _ _ _ Hnone2) in Hsub by lia.
  - split; simpl; auto; [repeat constructor | ..].
    1-3: intros H z; pose proof (length_env_nonneg H); intros; unfold θ; compare_levels; simpl; f_equal; lia.
    intros z h J Hz _ ? H ?. destruct (Z.eqb_spec z 0) as [-> |]; [injection Hz as <- | discriminate]. split.
    + apply Hrealizes; [now split | apply lookup_env_last].
    + intros. apply R_Precise, P_SameConcrete with b; try apply lookup_env_last; easy.
Qed.

(* The caller has its own name u for what the binding holds. *)
Lemma renamed_back H b u T :
  alike (with_ H b) (concrete (length_env H)) H u -> scoped_ty_in_env H T ->
  wf no_abstracts (with_ H b) (open_type 0 (concrete (length_env H)) T) -> wf no_abstracts H (open_type 0 u T) ->
  runtime_subtype no_abstracts (with_ H b) (open_type 0 (concrete (length_env H)) T) H (open_type 0 u T).
Proof. intros. apply R_Precise, (alike_instances H); try easy; repeat constructor. Qed.
