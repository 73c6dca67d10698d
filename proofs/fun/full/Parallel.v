(** The parallel reduction of Figure 4.5 survives substitution. *)

Require Export Reduction.

(* The rules take their fresh variable from a context, of which only the length matters. *)
Lemma supply n : 0 <= n -> exists Γ, length_ctx Γ = n /\ closed_ctx 0 Γ.
Proof.
  revert n. apply natlike_ind; [now exists (empty no_spec) |].
  intros n _ (Γ & <- & ?). now exists (extend Γ Int).
Qed.

Inductive binder : (tm -> tm -> tm) -> Prop :=
| binder_lam : binder lam
| binder_pi : binder pi
| binder_mu : binder mu.

Lemma parallel_binder bind n R R' r r' :
  binder bind -> 0 <= n -> parallel R R' -> parallel (open_tm 0 (var n) r) (open_tm 0 (var n) r') ->
  within n r -> within n r' -> parallel (bind R r) (bind R' r').
Proof. intros [] (Γ & <- & ?)%supply; intros; econstructor; solve [eauto]. Qed.

Lemma parallel_closed r r' : parallel r r' -> closed_tm 0 r /\ closed_tm 0 r'.
Proof. induction 1; try match goal with Constant : constant _ |- _ => destruct Constant end; by_parts. Qed.

Lemma constant_subst c f : constant c -> subst_tm f c = c.
Proof. now destruct 1. Qed.

Lemma parallel_subst r r' :
  parallel r r' -> forall n f, 0 <= n -> into n f -> (forall x, parallel (f x) (f x)) ->
  parallel (subst_tm f r) (subst_tm f r').
Proof.
  induction 1; intros k f Positive Into Reflexive; subst; simpl; rewrite ?(subst_open _ _ _ _ Into).
  all: try erewrite (computes_subst _ _ _ u) by eassumption.
  all: try rewrite (constant_subst c) by assumption.
  all: try solve [apply Reflexive | constructor; eauto with terms].
  all: apply (parallel_binder _ k); eauto using binder with terms.
  all: rewrite <- !(subst_fresh _ _ (length_ctx Γ) _ _ Into) by assumption.
  all: apply (IHparallel2 (k + 1)); [lia | now apply into_under | apply (update_all (fun r => parallel r r)); auto using P_Var].
Qed.

Lemma parallel_keep n r r' : 0 <= n -> parallel r r' -> parallel (subst_tm (keep n) r) (subst_tm (keep n) r').
Proof.
  intros ? Step. apply (parallel_subst _ _ Step n); auto using keep_into with arithmetic.
  intro x. destruct (keep_cases n x) as [[_ ->] | [_ ->]]; repeat constructor.
Qed.
