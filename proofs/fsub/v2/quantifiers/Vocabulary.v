(* Type variables at run time, in the words that the proofs share with the D calculi. *)
Require Export Scopes Bounds Lattice.
Export Core.

Notation variable := ty (only parsing).
Notation concrete := tvar (only parsing).
Notation closed_variable := closed_ty (only parsing).
Notation within_variable := within_ty (only parsing).
Notation open_type := open_ty_in_ty (only parsing).
Notation rename := subst_avar_in_ty (only parsing).
Notation abstract := subst_tvar_in_ty (only parsing).
Notation rename_head := subst_avar_in_bounds (only parsing).

Notation open_closed := open_ty_in_ty_closed (only parsing).
Notation open_open := open_ty_in_ty_open_ty_in_ty (only parsing).
Notation within_open := within_open_ty_in_ty (only parsing).
Notation size_open := size_open_ty_in_ty (only parsing).
Notation rename_open := subst_avar_in_ty_open_ty_in_ty (only parsing).
Notation abstract_open := subst_tvar_in_ty_open_ty_in_ty (only parsing).
Notation abstract_id := subst_tvar_in_ty_id (only parsing).
Notation closed_abstract := closed_subst_tvar_in_ty (only parsing).
Notation within_abstract := within_subst_tvar_in_ty (only parsing).
Notation within_abstract_any := within_subst_tvar_in_ty_any (only parsing).

(* The type that a variable names. *)
Definition named (u : ty) : ty := u.
Arguments named _ /.

Definition rigid (T : ty) : Prop := match T with tvar _ | avar _ | tbound _ => False | _ => True end.

(* The bounds in the type of a type value. *)
Definition held_bounds (T : ty) : option (ty * ty) := None.

(* H T is above the upper bound in the hypothesis, or under the lower one. *)
Definition above (J : abstracts) (h : hypothesis) (H : env) (T : ty) : Prop :=
  let (Hh, B) := h in match upper_bound B with Some U => runtime_subtype J Hh U H T | None => False end.
Definition beneath (J : abstracts) (h : hypothesis) (H : env) (T : ty) : Prop :=
  let (Hh, B) := h in match lower_bound B with Some L => runtime_subtype J H T Hh L | None => False end.

(* Two concrete variables that name one type, whatever it is. *)
Inductive twins : env -> ty -> env -> ty -> Prop :=
| twins_bound H1 x1 H2 x2 b :
    lookup_env H1 x1 = Some b -> lookup_env H2 x2 = Some b -> closed_env 0 H1 -> closed_env 0 H2 ->
    twins H1 (tvar x1) H2 (tvar x2).

Ltac split_bounds := repeat match goal with B : bounds |- _ => destruct B end.
Ltac typeless_facts := idtac.
