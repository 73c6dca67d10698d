(* What is proved about the rules that `cert run --cert` uses for DOT. *)

Require Import Rules.

(** * Reduction is safe *)

Definition is_value t := exists y, t = ref (loc y).

Definition too_large op m n :=
  match op with
  | plus => in_64_bits (m + n) = None
  | minus => in_64_bits (m - n) = None
  | times => in_64_bits (m * n) = None
  | equals | below => False
  end.

(* The next step is arithmetic whose result does not fit in 64 bits. *)
Inductive overflows (ρ : store) : tm -> Prop :=
| overflow_here op y1 y2 m n :
    lookup_store ρ y1 = Some (constant (number m)) -> lookup_store ρ y2 = Some (constant (number n)) ->
    too_large op m n -> overflows ρ (binary op (ref (loc y1)) (ref (loc y2)))
| overflow_receiver t m u : overflows ρ t -> overflows ρ (call t m u)
| overflow_argument y m u : overflows ρ u -> overflows ρ (call (ref (loc y)) m u)
| overflow_left op t u : overflows ρ t -> overflows ρ (binary op t u)
| overflow_right op y u : overflows ρ u -> overflows ρ (binary op (ref (loc y)) u)
| overflow_condition t t1 t2 : overflows ρ t -> overflows ρ (if_ t t1 t2).

Definition not_stuck ρ t := is_value t \/ overflows ρ t \/ exists ρ' t', reduces ρ t ρ' t'.

Definition Progress := forall ρ t T, types ρ empty t T -> not_stuck ρ t.

Definition Preservation := forall ρ t T ρ' t',
  types ρ empty t T -> reduces ρ t ρ' t' -> prefix_store ρ ρ' /\ types ρ' empty t' T.

(* Wherever t gets to, it has the type T and is not stuck. *)
Definition safe ρ t T := forall ρ' t', reduces_many ρ t ρ' t' -> types ρ' empty t' T /\ not_stuck ρ' t'.

Definition Closed_terms_are_safe := forall ρ t T, types ρ empty t T -> safe ρ t T.

(* What a typing under hypotheses means, such as one after an `assume` item: the term is safe with any
   locations of the assumed types. *)
Definition Open_terms_are_safe := forall Γ t T ρ f, types no_store Γ t T -> closed_store 0 ρ ->
  (forall x U, lookup_ctx Γ x = Some U -> types ρ empty (ref (f x)) (subst_var_in_ty f U)) ->
  safe ρ (subst_var_in_tm f t) (subst_var_in_ty f T).

(* From any store, however it was made. *)
Definition Evaluation_is_deterministic := forall ρ t ρ1 y1 c1 ρ2 y2 c2,
  evaluates ρ t ρ1 y1 c1 -> evaluates ρ t ρ2 y2 c2 -> ρ1 = ρ2 /\ y1 = y2 /\ c1 = c2.

(* Lemma 4 of the paper. *)
Definition Transitivity_pushes_back := forall ρ S U, subtype ρ empty S U -> precise_subtype ρ S U.

(** * The admissible rules derive nothing new *)

Fixpoint assumes_nothing I :=
  match I with
  | no_items => True
  | then_defined K _ _ _ | then_expression K _ _ | then_typed K _ _ | then_subtype K _ _ => assumes_nothing K
  | then_assumed _ _ _ | then_skipped _ _ _ _ => False
  end.

Definition Admissibility :=
  (forall ρ Γ S U, subtype ρ Γ S U -> Core.subtype ρ Γ S U) /\
  (forall ρ Γ x T, path_types ρ Γ x T -> Core.path_types ρ Γ x T) /\
  (forall ρ S U, precise_subtype ρ S U -> Core.precise_subtype ρ S U) /\
  (forall ρ Γ t T, types ρ Γ t T -> Core.types ρ Γ t T) /\
  (forall ρ Γ l d T, member ρ Γ l d T -> Core.member ρ Γ l d T) /\
  (forall ρ Γ ds T, members ρ Γ ds T -> Core.members ρ Γ ds T) /\
  (forall ρ y T, value_has_type ρ y T -> Core.value_has_type ρ y T) /\
  (forall ρ t ρ' t', reduces_many ρ t ρ' t' -> Core.reduces_many ρ t ρ' t') /\
  (forall ρ t ρ' y c, evaluates ρ t ρ' y c -> Core.evaluates ρ t ρ' y c) /\
  (forall Γ I, file Γ I -> assumes_nothing I -> Core.file Γ I) /\
  (forall I R ρ σ, completes I R ρ σ -> Core.completes I R ρ σ) /\
  (forall Γ I R, run Γ I R -> assumes_nothing I -> Core.run Γ I R).

(** * Files are safe *)

Fixpoint value_of σ : Z -> path :=
  match σ with
  | no_values => var
  | assign σ y => update (value_of σ) (length_env σ) y
  end.

(* The term is safe in the store and with the values that the items K leave. *)
Definition safe_after K t T := forall R ρ σ, assumes_nothing K -> completes K R ρ σ ->
  safe ρ (subst_var_in_tm (value_of σ) t) (subst_var_in_ty (value_of σ) T).

Fixpoint all_safe I :=
  match I with
  | no_items => True
  | then_defined K _ t T | then_expression K t T | then_typed K t T => all_safe K /\ safe_after K t T
  | then_subtype K _ _ | then_assumed K _ _ | then_skipped K _ _ _ => all_safe K
  end.

Definition Safety := forall Γ I, file Γ I -> all_safe I.

(* The rules of a run ask nothing more of a well-typed item than that it reaches a value. *)
Definition Runs_go_on := forall Γ K R ρ σ t T ρ' y,
  file Γ K -> assumes_nothing K -> completes K R ρ σ -> types no_store Γ t T ->
  reduces_many ρ (subst_var_in_tm (value_of σ) t) ρ' (ref (loc y)) ->
  completes (then_defined K (var (length_ctx Γ)) t T) (then_passed R) ρ' (assign σ (loc y)) /\
  exists c S T', completes (then_expression K t T) (then_value R ρ' (loc y) c S T') ρ' σ.

(** * A file determines its results *)

(* The latest comes first. The value's own type S is left out: methods carry no annotations, so one object
   has many types, and any of them below T will do. *)
Fixpoint outcomes R : list (option (store * path * cell * ty)) :=
  match R with
  | no_results => nil
  | then_passed R => cons None (outcomes R)
  | then_value R ρ y c _ T => cons (Some (ρ, y, c, T)) (outcomes R)
  end.

Definition continues R R' := exists later, outcomes R' = List.app later (outcomes R).

Definition Runs_agree := forall Γ Γ' I R R', run Γ I R -> run Γ' I R' -> continues R R' \/ continues R' R.
