(* Simple types have no variables, so every one is closed and in every scope. *)
Require Import Outcomes.

Definition closed_ty (k : Z) (T : ty) := True.
Definition closed_fields (k : Z) (F : fields) := True.
Definition closed_entry (k : Z) (e : entry) := True.
Definition closed_ctx (k : Z) (Γ : ctx) := True.
Definition within_ty (ns : namespace) (n : Z) (T : ty) := True.
Definition within_fields (ns : namespace) (n : Z) (F : fields) := True.
Definition within_entry (ns : namespace) (n : Z) (e : entry) := True.

Arguments closed_ty _ _ /.
Arguments closed_fields _ _ /.
Arguments closed_entry _ _ /.
Arguments closed_ctx _ _ /.
Arguments within_ty _ _ _ /.
Arguments within_fields _ _ _ /.
Arguments within_entry _ _ _ /.

Create HintDb binders.

(* What a fact about an opened body says about the body. *)
Ltac under_binders :=
  repeat match goal with
  | H : closed_tm 0 (open_tm 0 _ _) |- _ => apply closed_open_tm_inv in H; [| easy]
  end.
