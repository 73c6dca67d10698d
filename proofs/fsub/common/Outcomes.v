(* How the definitional interpreter can end. *)
From Coq Require List.
Require Export Rules.
Export List.ListNotations.
Open Scope list_scope.

(* The cells of the store, by location. It stays empty in a calculus without references. *)
Definition memory := list val.

Inductive outcome :=
| Timeout
| Stuck
| Overflow
| Raised (m : memory)
| Done (v : val) (m : memory).

Definition bind (first : outcome) (rest : val -> memory -> outcome) : outcome :=
  match first with Done v m => rest v m | _ => first end.

Notation "'do' v , m <- first ; rest" := (bind first (fun v m => rest))
  (at level 200, v name, m name, first at level 100, right associativity).

Definition evaluator := memory -> env -> tm -> outcome.

(* What the run of a file does with one item. *)
Inductive action :=
| Pass
| Typed (t : tm) (T : ty)
| Report (t : tm) (T : ty)
| Define (t : tm)
| Assume (stand_in : env -> binding)
| Unpack (opening : env -> tm).
