(* Selections at run time, in the words that the proofs share with the calculi of type variables. *)
Require Export Scopes.
Export Core.

Definition top : option ty := Some Top.
Definition bottom : option ty := Some Bot.

Notation variable := tm (only parsing).
Notation concrete := var (only parsing).
Notation closed_variable := closed_tm (only parsing).
Notation within_variable := within_tm (only parsing).
Notation open_type := open_ty (only parsing).
Notation rename := subst_avar_in_ty (only parsing).
Notation abstract := subst_var_in_ty (only parsing).
Notation rename_head := subst_avar_in_ty (only parsing).

Notation open_closed := open_ty_closed (only parsing).
Notation open_open := open_ty_open_ty (only parsing).
Notation within_open := within_open_ty (only parsing).
Notation size_open := size_open_ty (only parsing).
Notation rename_open := subst_avar_in_ty_open_ty (only parsing).
Notation abstract_open := subst_var_in_ty_open_ty (only parsing).
Notation abstract_id := subst_var_in_ty_id (only parsing).
Notation closed_abstract := closed_subst_var_in_ty (only parsing).
Notation within_abstract := within_subst_var_in_ty (only parsing).
Notation within_abstract_any := within_subst_var_in_ty_any (only parsing).

(* The type that a variable names. *)
Definition named (u : tm) : ty := select u.
Arguments named _ /.

Definition rigid (T : ty) : Prop := match T with select _ => False | _ => True end.

(* The bounds in the type of a type value. *)
Definition held_bounds (T : ty) : option (ty * ty) := match T with Type_ L U => Some (L, U) | _ => None end.

(* H T is above the upper bound in the hypothesis, or under the lower one. *)
Definition above (J : abstracts) (h : hypothesis) (H : env) (T : ty) : Prop :=
  let (Hh, X) := h in runtime_subtype J Hh X H (Type_ Bot T).
Definition beneath (J : abstracts) (h : hypothesis) (H : env) (T : ty) : Prop :=
  let (Hh, X) := h in runtime_subtype J Hh X H (Type_ T Top).

(* Two selections that name one type, whatever it is. *)
Inductive twins : env -> ty -> env -> ty -> Prop :=
| twins_bound H1 x1 H2 x2 b :
    lookup_env H1 x1 = Some b -> lookup_env H2 x2 = Some b -> closed_env 0 H1 -> closed_env 0 H2 ->
    twins H1 (select (var x1)) H2 (select (var x2))
| twins_typeless H1 t1 H2 t2 :
    typeless H1 t1 -> typeless H2 t2 -> within_tm Abstract 0 t1 -> within_tm Abstract 0 t2 ->
    twins H1 (select t1) H2 (select t2).

Definition is_variable (t : tm) : Prop := match t with bound _ | var _ | avar _ => True | _ => False end.

Lemma compound_spec t : compound t <-> closed_tm 0 t /\ ~ is_variable t.
Proof.
  split.
  - destruct 1 as [? ? [] | | | | | | | | | | |]; simpl; auto.
  - intros [Hclosed Hother]. destruct t; simpl in *; try tauto; solve [constructor; tauto | repeat econstructor].
Qed.

Lemma typeless_scoped H t : typeless H t -> closed_env 0 H /\ closed_tm 0 t /\ scoped_tm_in_env H t.
Proof. destruct 1 as [? ? []%compound_spec | | |]; simpl; repeat split; try assumption; levels. Qed.

Ltac split_bounds := idtac.
Ltac typeless_facts := repeat match goal with H : typeless _ _ |- _ => apply typeless_scoped in H end.
