(* The cases of the soundness theorem that depend on the form of types. *)
Require Export ArrowCases GenericCases Packages.
