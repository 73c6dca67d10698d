(** What is proved about full Pure Iso-Type Systems, with integers and booleans. Theorems are numbered as
    in Yanpeng Yang, "Iso-Type Systems: Simple Dependent Type Theories for Programming". The root of a
    context holds its specification, so all of this holds for every specification, functional or not. *)

From Coq Require Export Relations.
Require Export Rules.

(* The rules that are marked admissible derive nothing that the others do not. *)
Definition Admissibility : Prop :=
  (forall Γ, well_formed Γ -> Core.well_formed Γ) /\
  (forall Γ e A, types Γ e A -> Core.types Γ e A) /\
  (forall r r', reduces_many r r' -> Core.reduces_many r r').

(* Erasure and runs are deterministic, for any term, with a type or without. *)
Definition Determinacy : Prop :=
  (forall e r1 r2, erases e r1 -> erases e r2 -> r1 = r2) /\
  (forall r r1 r2, reduces r r1 -> reduces r r2 -> r1 = r2) /\
  (forall r u1 u2, evaluates r u1 -> evaluates r u2 -> u1 = u2).

(* β-equality, which by Lemma 4.3.3 is the equivalence that parallel reduction generates. *)
Definition convertible : tm -> tm -> Prop := clos_refl_sym_trans tm parallel.

(* A body, with the variable that the next entry of Δ declares. *)
Notation "'opened' Δ r" := (open_tm 0 (var (length_ctx Δ)) r) (at level 10, Δ at level 9, r at level 9).

(* Figure 4.7: the typing of erased terms, which has a conversion rule and no casts. *)
Inductive erased_formed : ctx -> Prop :=
| WE_Nil S0 : erased_formed (empty S0)
| WE_Cons Δ R s : erased_types Δ R (sort s) -> erased_formed (extend Δ R)
with erased_types : ctx -> tm -> tm -> Prop :=
| TE_Ax Δ S0 s1 s2 :
    erased_formed Δ -> axiom S0 s1 s2 -> prefix_ctx (empty S0) Δ -> erased_types Δ (sort s1) (sort s2)
| TE_Var Δ x R : erased_formed Δ -> lookup_ctx Δ x = Some R -> erased_types Δ (var x) R
| TE_Abs Δ S0 R1 r R2 s1 s2 s3 :
    erased_types Δ R1 (sort s1) ->
    erased_types (extend Δ R1) (opened Δ r) (opened Δ R2) ->
    erased_types (extend Δ R1) (opened Δ R2) (sort s2) ->
    product S0 s1 s2 s3 -> prefix_ctx (empty S0) Δ -> scoped_tm Δ r -> scoped_tm Δ R2 ->
    erased_types Δ (lam R1 r) (pi R1 R2)
| TE_App Δ r1 r2 R1 R2 :
    erased_types Δ r1 (pi R1 R2) -> erased_types Δ r2 R1 -> erased_types Δ (app r1 r2) (open_tm 0 r2 R2)
| TE_Prod Δ S0 R1 R2 s1 s2 s3 :
    erased_types Δ R1 (sort s1) -> erased_types (extend Δ R1) (opened Δ R2) (sort s2) ->
    product S0 s1 s2 s3 -> prefix_ctx (empty S0) Δ -> scoped_tm Δ R2 ->
    erased_types Δ (pi R1 R2) (sort s3)
| TE_Mu Δ R r s :
    erased_types Δ R (sort s) -> erased_types (extend Δ R) (opened Δ r) R -> scoped_tm Δ r ->
    erased_types Δ (mu R r) R
| TE_Int Δ : erased_formed Δ -> erased_types Δ Int (sort star)
| TE_Bool Δ : erased_formed Δ -> erased_types Δ Bool (sort star)
| TE_Number Δ n : erased_formed Δ -> erased_types Δ (number n) Int
| TE_True Δ : erased_formed Δ -> erased_types Δ true_ Bool
| TE_False Δ : erased_formed Δ -> erased_types Δ false_ Bool
| TE_Op Δ op r1 r2 R :
    yields op R -> erased_types Δ r1 Int -> erased_types Δ r2 Int -> erased_types Δ (binary op r1 r2) R
| TE_If Δ r r1 r2 R :
    erased_types Δ r Bool -> erased_types Δ r1 R -> erased_types Δ r2 R -> erased_types Δ (if_ r r1 r2) R
| TE_Conv Δ r R1 R2 s :
    erased_types Δ r R1 -> erased_types Δ R2 (sort s) -> convertible R1 R2 -> erased_types Δ r R2.

(* Theorem 4.3.2, for the steps that a run takes. *)
Definition SubjectReduction : Prop :=
  forall Δ r R r', erased_types Δ r R -> reduces r r' -> erased_types Δ r' R.

(* A run may halt for two reasons. Its next operation overflows, or it needs the value of one of the
   n variables that are only assumed. *)
Inductive halts (n : Z) : tm -> Prop :=
| H_Overflow op a b : (forall v, ~ computes op a b v) -> halts n (binary op (number a) (number b))
| H_Assumed x : 0 <= x < n -> halts n (var x)
| H_App r1 r2 : halts n r1 -> halts n (app r1 r2)
| H_OpLeft op r1 r2 : halts n r1 -> halts n (binary op r1 r2)
| H_OpRight op a r2 : halts n r2 -> halts n (binary op (number a) r2)
| H_If r r1 r2 : halts n r -> halts n (if_ r r1 r2).

Definition not_stuck (Δ : ctx) (r : tm) : Prop :=
  value r \/ (exists r', reduces r r') \/ halts (length_ctx Δ) r.

(* Theorem 4.3.1, in any context. *)
Definition Progress : Prop := forall Δ r R, erased_types Δ r R -> not_stuck Δ r.

Inductive erases_ctx : ctx -> ctx -> Prop :=
| EC_Nil S0 : erases_ctx (empty S0) (empty S0)
| EC_Cons Γ Δ A R : erases_ctx Γ Δ -> erases A R -> erases_ctx (extend Γ A) (extend Δ R).

(* |Γ| ⊢ r : |A| *)
Definition has_type (Γ : ctx) (r A : tm) : Prop :=
  exists Δ R, erases_ctx Γ Δ /\ erases A R /\ erased_types Δ r R.

(* A well-typed term has an erasure. Wherever the run of that gets to, it has the erased type and is not
   stuck. With no step taken, this is Lemma 4.3.4. *)
Definition Safety : Prop :=
  forall Γ e A, types Γ e A ->
  exists r, erases e r /\ forall r', reduces_many r r' -> has_type Γ r' A /\ not_stuck Γ r'.

(* What it means, in the run of a file, that an expression has a result. *)
Definition runs_to (e u : tm) : Prop := exists r, erases e r /\ evaluates r u.
