(* What a type means, given a meaning σ for each of its variables. *)
Require Import Outcomes Meanings.

Definition den_bounds (σ : valuation) (B : bounds) : meaning := MType MBot MTop.

Fixpoint den (σ : valuation) (T : ty) : meaning :=
  match T with
  | Int | Bool | Unit | String | Float | base _ => MBase T
  | Record F => MRecord (den_fields σ F)
  | arrow A B => MFun Simple (den σ A) (den σ B)
  | all B body => MFun Generic (den_bounds σ B) (den σ body)
  | tbound i => MIndex i
  | tvar x => σ x
  | avar _ => MTop
  end

with den_fields (σ : valuation) (F : fields) : meaning :=
  match F with
  | no_fields => MTop
  | field l T rest => MField l (den σ T) (den_fields σ rest)
  end.

(* Bounds have no parts here, so the generated module has no functions on them. *)
Definition closed_bounds (k : Z) (B : bounds) := True.
Definition within_bounds (ns : namespace) (n : Z) (B : bounds) := True.
Definition open_ty_in_bounds (k : Z) (U : ty) (B : bounds) := B.

Ltac type_induction := apply and_assoc; split; [apply ty_mutind | intros []].
