(* Types and contexts that are in scope. *)
Require Export Outcomes Binders.

(* Only the first n variables occur, and no abstract one. *)
Definition in_scope (n : Z) (T : ty) : Prop := within_ty Concrete n T /\ within_ty Abstract 0 T.
Definition entry_in_scope (n : Z) (e : entry) : Prop := within_entry Concrete n e /\ within_entry Abstract 0 e.

Fixpoint scoped_context (Γ : ctx) : Prop :=
  match Γ with
  | empty => True
  | extend Δ e => scoped_context Δ /\ entry_in_scope (length_ctx Δ) e
  end.

Lemma lookup_in_scope Γ x e : scoped_context Γ -> lookup_ctx Γ x = Some e -> entry_in_scope x e.
Proof. induction Γ; simpl; try discriminate. compare_levels; intuition congruence. Qed.

Lemma lookup_scoped Γ x e : scoped_context Γ -> lookup_ctx Γ x = Some e -> entry_in_scope (length_ctx Γ) e.
Proof.
  intros HΓ Hx. destruct (lookup_in_scope _ _ _ HΓ Hx). apply lookup_ctx_bound in Hx.
  split; [| assumption]. first [exact I | eauto with basic arithmetic].
Qed.

Lemma lookup_closed Γ x e : closed_ctx 0 Γ -> lookup_ctx Γ x = Some e -> closed_entry 0 e.
Proof. induction Γ; simpl; try discriminate. compare_levels; intuition congruence. Qed.

(* Proves a conjunction about closure or scope from others, by the structure of the terms. *)
Ltac by_structure :=
  unfold in_scope, entry_in_scope in *; simpl in *; split_hypotheses; under_binders; simpl in *;
  repeat split; try assumption; try solve [auto 3 with binders | levels].
