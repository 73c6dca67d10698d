(* The cases of preservation that depend on the form of types. *)
Require Export ArrowsKept.
Require Import Keeping.

#[export] Hint Extern 0 (within_ty _ _ _) => exact I : keeping.
