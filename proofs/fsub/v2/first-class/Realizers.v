(* The binding of a variable meets the bounds that its type gives. *)
Require Export Substitution Bindings.

Definition head_of (e : entry) : option ty := match e with has X => Some X end.
Notation abstract_head := subst_var_in_ty (only parsing).
Notation abstract_ext := subst_var_in_ty_ext (only parsing).

Lemma supplied_realizes Σ H b X : supplied Σ H b X -> realizes b (hypothetical H X).
Proof.
  destruct Σ as [? [] |]. intros Hb J E x ? Hx H' T. destruct b; simpl in *; [| | easy].
  - split; intro; [eapply R_SelectLeft | eapply R_SelectRight]; eassumption.
  - destruct Hb as (H1 & T1 & _ & Hdeclared & Hrecursive). apply lookup_env_bound in Hx.
    split; intro Hsub; pose proof (weakened_left _ _ _ _ _ _ _ Hdeclared Hsub) as Habsurd;
      apply related_wf in Hsub as (_ & _ & ?); apply (R_Absurd _ _ _ _ _ _ _ _ _ _ Hrecursive Habsurd); by_parts.
Qed.

Lemma consistent_realizes Σ Γ H x e X φ :
  consistent Σ Γ H -> lookup_ctx Γ x = Some e -> head_of e = Some X ->
  (forall y, 0 <= y < length_env H -> φ y = var y) ->
  exists b, lookup_env H x = Some b /\ realizes b (hypothetical H (abstract_head φ X)).
Proof.
  destruct e. intros HH Hx [= ->] Hφ. destruct (consistent_lookup _ _ _ _ _ HH Hx) as (b & ? & Hb).
  rewrite (abstract_id X (length_env H)); eauto using supplied_realizes. apply (supplied_wf _ _ _ _ Hb).
Qed.
