(** What is proved about call-by-value Pure Iso-Type Systems, with integers and booleans. Theorems are
    numbered as in Yanpeng Yang, "Iso-Type Systems: Simple Dependent Type Theories for Programming".
    The root of a context holds its specification, so all of this holds for every specification,
    functional or not. *)

Require Export Rules.

(* The rules that are marked admissible derive nothing that the others do not. *)
Definition Admissibility : Prop :=
  (forall Γ, well_formed Γ -> Core.well_formed Γ) /\
  (forall Γ e A, types Γ e A -> Core.types Γ e A) /\
  (forall e e', reduces_many e e' -> Core.reduces_many e e').

(* Lemma 4.2.2, for any term, with a type or without. *)
Definition Determinacy : Prop :=
  (forall e e1 e2, reduces e e1 -> reduces e e2 -> e1 = e2) /\
  (forall e v1 v2, evaluates e v1 -> evaluates e v2 -> v1 = v2).

(* Theorem 4.2.1 *)
Definition SubjectReduction : Prop :=
  forall Γ e A e', types Γ e A -> reduces e e' -> types Γ e' A.

(* A run may halt for two reasons. Its next operation overflows, or it needs the value of one of the
   n variables that are only assumed. *)
Inductive halts (n : Z) : tm -> Prop :=
| H_Overflow op a b : (forall v, ~ computes op a b v) -> halts n (binary op (number a) (number b))
| H_AssumedFunction x v : 0 <= x < n -> value v -> halts n (app (var x) v)
| H_AssumedCast x : 0 <= x < n -> halts n (castdn (var x))
| H_AssumedLeft x op e2 : 0 <= x < n -> halts n (binary op (var x) e2)
| H_AssumedRight x op a : 0 <= x < n -> halts n (binary op (number a) (var x))
| H_AssumedCondition x e1 e2 : 0 <= x < n -> halts n (if_ (var x) e1 e2)
| H_AppL e1 e2 : halts n e1 -> halts n (app e1 e2)
| H_AppR v e : value v -> halts n e -> halts n (app v e)
| H_CastUp A e : halts n e -> halts n (castup A e)
| H_CastDn e : halts n e -> halts n (castdn e)
| H_OpLeft op e1 e2 : halts n e1 -> halts n (binary op e1 e2)
| H_OpRight op a e2 : halts n e2 -> halts n (binary op (number a) e2)
| H_If e e1 e2 : halts n e -> halts n (if_ e e1 e2).

Definition not_stuck (Γ : ctx) (e : tm) : Prop :=
  value e \/ (exists e', reduces e e') \/ halts (length_ctx Γ) e.

(* Theorem 4.2.2, in any context. *)
Definition Progress : Prop := forall Γ e A, types Γ e A -> not_stuck Γ e.

(* Wherever the run of a well-typed term gets to, it has kept its type and is not stuck. *)
Definition Safety : Prop :=
  forall Γ e A, types Γ e A -> forall e', reduces_many e e' -> types Γ e' A /\ not_stuck Γ e'.

(* What it means, in the run of a file, that an expression has a result, and that a result has a type. *)
Definition runs_to : tm -> tm -> Prop := evaluates.
Definition has_type : ctx -> tm -> tm -> Prop := types.
