(* What a type means, given the meaning σ of the type that each variable holds. *)
Require Import Outcomes Meanings.

Fixpoint den (σ : valuation) (T : ty) : meaning :=
  match T with
  | Int | Bool | Unit | String | Float | base _ => MBase T
  | Record F => MRecord (den_fields σ F)
  | Top => MTop
  | Bot => MBot
  | pi A body => MFun Dependent (den σ A) (den σ body)
  | Type_ L U => MType (den σ L) (den σ U)
  | select (var x) => σ x
  | select (bound i) => MIndex i
  | select _ => MTop
  end

with den_fields (σ : valuation) (F : fields) : meaning :=
  match F with
  | no_fields => MTop
  | field l T rest => MField l (den σ T) (den_fields σ rest)
  end.
