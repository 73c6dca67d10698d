(* The cases of the soundness theorem that depend on the form of types. *)
Require Export ArrowCases.
Require Import Soundness.

#[export] Hint Extern 0 (within_ty _ _ _) => exact I : cases.
