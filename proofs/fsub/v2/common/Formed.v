(* What the rules of `evaluates` ask of terms, values and stores, and the interpreter does not check:
   no stray index, bodies in scope, and labels in order. Nothing here is about types.
   TypeParts.v and EffectParts.v have the cases that only some calculi have. *)
Require Export Interpreter Results TypeParts EffectParts.

(* The parts of t that are under no binder. *)
Definition operands (t : tm) : list tm :=
  match t with
  | let_ t1 _ | fix_ t1 | pred t1 | project t1 _ => [t1]
  | app t1 t2 | binary _ t1 t2 | timesfloat t1 t2 => [t1; t2]
  | if_ t1 t2 t3 => [t1; t2; t3]
  | record (init _ t1 rest) => [t1; record rest]
  | _ => effect_operands t
  end.

(* The part of t under its binder: as it is written, and with the variable of level x for its own. *)
Definition bound_part (x : Z) (t : tm) : option (tm * tm) :=
  match t with
  | lam _ body | let_ _ body => Some (body, open_body x body)
  | _ => type_body x t
  end.

Definition in_order (t : tm) : Prop :=
  match t with record (init l _ (init k _ _)) => String.compare l k = Lt | _ => True end.

(* t is well formed in an environment of length n. *)
Inductive formed (n : Z) (t : tm) : Prop :=
| formed_by_parts :
    closed_tm 0 t -> in_order t ->
    (forall u, List.In u (operands t) -> formed n u) ->
    (forall body opened, bound_part n t = Some (body, opened) -> within_tm Concrete n body /\ formed (n + 1) opened) ->
    formed n t.

Fixpoint formed_val (v : val) : Prop :=
  match v with
  | closure H t => formed_env H /\ formed (length_env H) t
  | record_value vs => formed_slots vs
  | _ => closed_val 0 v
  end

with formed_binding (b : binding) : Prop :=
  match b with is_ v | fixes v => formed_val v | absent _ => True end

with formed_env (H : env) : Prop :=
  match H with with_ older b => formed_env older /\ formed_binding b | no_bindings => True end

with formed_slots (vs : slots) : Prop :=
  match vs with
  | no_slots => True
  | slot l v rest =>
    formed_val v /\ formed_slots rest /\ match rest with slot k _ _ => String.compare l k = Lt | no_slots => True end
  end.

Definition formed_store (ρ : store) : Prop := is_list ρ /\ List.Forall formed_val (contents ρ).

Definition well_formed (ρ : store) (H : env) (t : tm) : Prop :=
  formed_store ρ /\ formed_env H /\ formed (length_env H) t.
