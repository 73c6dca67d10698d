(* What a run does with each item of a file whose context is Γ, the latest first. *)
Require Import Outcomes TypeForms Bounds.

Fixpoint actions (Γ : ctx) (I : items) : list action :=
  match I with
  | no_items => []
  | then_typed K t T => Typed t T :: actions Γ K
  | then_defined K _ t => Define t :: actions Γ K
  | then_assumed K _ _ => Assume (fun H => absent (length_env H)) :: actions Γ K
  | then_below K _ _ => Pass :: actions Γ K
  | then_assumed_type K _ B => Assume (fun H => is_ (type_closure H (stand_in B))) :: actions Γ K
  | then_unpacked K _ _ t => Unpack (opening Γ t) :: actions Γ K
  end.
