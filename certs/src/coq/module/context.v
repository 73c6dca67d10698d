
Fixpoint $length (G : $context) : Z :=
  match G with $extend G _ => $length G + 1$or_zero end.

Fixpoint $lookup (G : $context) (x : Z) : option $entry :=
  match G with $extend H t => if x =? $length H then Some t else $lookup H x$or_none end.

(* The entries up to and with the one at level x. *)
Fixpoint $cut (G : $context) (x : Z) : option $context :=
  match G with $extend H _ => if x =? $length H then Some G else $cut H x$or_none end.

Inductive $prefix (G : $context) : $context -> Prop :=
| $prefix_refl : $prefix G G
| $prefix_extend : forall H t, $prefix G H -> $prefix G ($extend H t).
