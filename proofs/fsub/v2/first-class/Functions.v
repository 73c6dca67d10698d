(* Closures of type (x : S) → T. *)
Require Import Keeping.

Definition endomorphism (T : ty) : ty := pi T T.
Definition may_recur (T : ty) : Prop := recursive T.

Lemma closure_typed Σ H Hc A t T :
  value_has_type Σ H (closure Hc (lam A t)) T ->
  exists Γ B, consistent Σ Γ Hc /\
              types (extend Γ (has A)) (open_body (length_ctx Γ) t) (open_ty 0 (var (length_ctx Γ)) B) /\
              concrete_subtype Hc (pi A B) H T.
Proof. gather_subsumptions (closure Hc (lam A t)). Qed.
