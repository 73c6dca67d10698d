(* What a type means, given a meaning σ for each of its variables. *)
Require Import Outcomes Meanings.

Fixpoint den (σ : valuation) (T : ty) : meaning :=
  match T with
  | Int | Bool | Unit | String | Float | base _ => MBase T
  | Record F => MRecord (den_fields σ F)
  | arrow A B => MFun Simple (den σ A) (den σ B)
  | all B body => MFun Generic (den_bounds σ B) (den σ body)
  | tbound i => MIndex i
  | tvar x => σ x
  | avar _ => MTop
  | Top => MTop
  | Ref A => MRef (den σ A)
  end

with den_fields (σ : valuation) (F : fields) : meaning :=
  match F with
  | no_fields => MTop
  | field l T rest => MField l (den σ T) (den_fields σ rest)
  end

with den_bounds (σ : valuation) (B : bounds) : meaning :=
  match B with under U => MType MBot (den σ U) end.

Ltac type_induction := apply ty_mutind.
