(* Closures of type S → T. *)
Require Import Keeping.

Definition endomorphism (T : ty) : ty := arrow T T.
Definition may_recur (T : ty) : Prop := True.

Lemma closure_typed Σ H Hc A t T :
  value_has_type Σ H (closure Hc (lam A t)) T ->
  exists Γ B, consistent Σ Γ Hc /\ types (extend Γ (has A)) (open_body (length_ctx Γ) t) B /\
              concrete_subtype Hc (arrow A B) H T.
Proof. gather_subsumptions (closure Hc (lam A t)). Qed.
