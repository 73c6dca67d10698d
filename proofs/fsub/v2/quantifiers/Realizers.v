(* The type closure that a type variable is bound to meets its bounds. *)
Require Export Substitution Bindings.

Definition head_of (e : entry) : option bounds := match e with ranges B => Some B | has _ => None end.
Notation abstract_head := subst_tvar_in_bounds (only parsing).
Notation abstract_ext := subst_tvar_in_ty_ext (only parsing).

Definition meets (Ht : env) (T : ty) (H : env) (B : bounds) : Prop :=
  wf no_abstracts Ht T /\
  match lower_bound B with Some L => concrete_subtype H L Ht T | None => True end /\
  match upper_bound B with Some U => concrete_subtype Ht T H U | None => True end.

Lemma meets_realizes Ht T H B : meets Ht T H B -> realizes (is_ (type_closure Ht T)) (hypothetical H B).
Proof.
  intros ((_ & _ & _ & ?) & ? & ?) J E x ? ? H' X. destruct B. simpl in *. split; try contradiction.
  all: intro; apply R_Precise;
    first [eapply P_ConcreteLeft; [eassumption | eapply weakened_left | ..]; eassumption
          | eapply P_ConcreteRight; [| eassumption ..]; eapply weakened_right; eassumption].
Qed.

Lemma meets_later Ht T H B b : meets Ht T H B -> closed_env 0 (with_ H b) -> meets Ht T (with_ H b) B.
Proof.
  intros (? & Hlower & Hupper) ?. split; [assumption |].
  split; [destruct (lower_bound B) | destruct (upper_bound B)]; try exact I.
  - eapply R_Trans; [apply same_later; [apply (related_wf _ _ _ _ _ Hlower) |] |]; assumption.
  - eapply R_Trans; [eassumption | apply same_later; [apply (related_wf _ _ _ _ _ Hupper) | assumption]].
Qed.

(* Bounds that are met have no abstract variables, and only the concrete ones of their environment. *)
Lemma meets_unchanged Ht T H B : meets Ht T H B ->
  (forall θ, subst_avar_in_bounds θ B = B) /\
  (forall φ, (forall x, 0 <= x < length_env H -> φ x = tvar x) -> subst_tvar_in_bounds φ B = B).
Proof.
  intros (_ & ? & ?). destruct B. simpl in *. related_facts. unfold wf in *. split_hypotheses.
  split; intros; try reflexivity; simpl; f_equal.
  all: first [apply subst_avar_in_ty_id with 0; [assumption | lia] | now apply subst_tvar_in_ty_id with (length_env H)].
Qed.

Lemma consistent_meets Σ Γ H x B :
  consistent Σ Γ H -> lookup_ctx Γ x = Some (ranges B) ->
  exists Ht T, lookup_env H x = Some (is_ (type_closure Ht T)) /\ meets Ht T H B.
Proof.
  intro Hwhole. generalize (consistent_closed _ _ _ Hwhole).
  induction Hwhole; try discriminate; intros Hclosed Hx; cbn [lookup_ctx lookup_env] in *.
  all: rewrite (consistent_length _ _ _ Hwhole); destruct (x =? _); try discriminate.
  all: try (destruct (IHHwhole (proj1 Hclosed) Hx) as (? & ? & ? & ?); eauto using meets_later).
  injection Hx as <-. do 2 eexists. split; [reflexivity |]. apply meets_later; [| assumption].
  split; [related_facts; easy | easy].
Qed.

Lemma consistent_realizes Σ Γ H x e B φ :
  consistent Σ Γ H -> lookup_ctx Γ x = Some e -> head_of e = Some B ->
  (forall y, 0 <= y < length_env H -> φ y = tvar y) ->
  exists b, lookup_env H x = Some b /\ realizes b (hypothetical H (abstract_head φ B)).
Proof.
  destruct e; try discriminate. intros HH Hx [= ->] Hφ.
  destruct (consistent_meets _ _ _ _ _ HH Hx) as (? & ? & ? & Hmeets).
  rewrite (proj2 (meets_unchanged _ _ _ _ Hmeets) _ Hφ). eauto using meets_realizes.
Qed.
