(* What is proved about the rules that `cert check` uses for DOT. *)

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
  | then_defined K _ _ _ | then_typed K _ _ | then_subtype K _ _ => assumes_nothing K
  | then_assumed _ _ _ => False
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
  (forall Γ I, file Γ I -> assumes_nothing I -> Core.file Γ I).

(** * Files are safe *)

(* Running the items in order can leave the store ρ, with f x for each variable x. A definition is run to
   its value, and any other term as far as one likes. No run gets past an assumption. *)
Inductive leaves : items -> store -> (Z -> path) -> Prop :=
| leaves_start : leaves no_items no_store var
| leaves_defined K ρ f x t T ρ' y :
    leaves K ρ f -> reduces_many ρ (subst_var_in_tm f t) ρ' (ref (loc y)) ->
    leaves (then_defined K (var x) t T) ρ' (update f x (loc y))
| leaves_typed K ρ f t T ρ' t' :
    leaves K ρ f -> reduces_many ρ (subst_var_in_tm f t) ρ' t' -> leaves (then_typed K t T) ρ' f
| leaves_subtype K ρ f S U : leaves K ρ f -> leaves (then_subtype K S U) ρ f.

Definition safe_after K t T :=
  forall ρ f, leaves K ρ f -> safe ρ (subst_var_in_tm f t) (subst_var_in_ty f T).

Fixpoint all_safe I :=
  match I with
  | no_items => True
  | then_defined K _ t T | then_typed K t T => all_safe K /\ safe_after K t T
  | then_subtype K _ _ | then_assumed K _ _ => all_safe K
  end.

Definition Safety := forall Γ I, file Γ I -> all_safe I.
