(* The greatest and the least type, where the calculus has them. *)
Require Import Outcomes.

Definition top : option ty := None.
Definition bottom : option ty := None.

(* Bounds have no parts here, so the generated module has no functions on them. *)
Definition subst_avar_in_bounds (θ : Z -> ty) (B : bounds) := B.
Definition subst_tvar_in_bounds (θ : Z -> ty) (B : bounds) := B.
