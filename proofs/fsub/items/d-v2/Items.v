(* What a run does with each item of a file whose context is Γ, the latest first. *)
Require Import Outcomes.

Fixpoint actions (Γ : ctx) (I : items) : list action :=
  match I with
  | no_items => []
  | then_typed K t T => Typed t T :: actions Γ K
  | then_expression K t T => Report t T :: actions Γ K
  | then_defined K _ t => Define t :: actions Γ K
  | then_assumed K _ _ => Assume (fun H => absent (length_env H)) :: actions Γ K
  | then_below K _ _ => Pass :: actions Γ K
  | then_assumed_holder K _ _ U => Assume (fun H => is_ (type_closure H U)) :: actions Γ K
  end.
