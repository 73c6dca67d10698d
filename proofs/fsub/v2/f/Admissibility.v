(* The proof of Admissible.v. *)
Require Admissible Narrowing.

Definition admissible : Admissible.all_of_them := Narrowing.weakening.
