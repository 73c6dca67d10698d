(* What is proved of the object calculus. Model.v adds the step-indexed model that gives safety. *)
Require Import Rules.

(** * Running an erased term *)

Inductive steps : nat -> tm -> tm -> Prop :=
| steps_none a : steps 0 a a
| steps_more n a b c : reduces a b -> steps n b c -> steps (S n) a c.

(* The next operation has no result in 64 bits. *)
Inductive overflows : tm -> Prop :=
| overflows_here op m n : (forall v, ~ computes op m n v) -> overflows (binary op (number m) (number n))
| overflows_inside C a b : fills C a b -> overflows a -> overflows b.

(* Hriţcu 2007, Definition 3.1.9, with overflow as one more outcome. *)
Definition safe_for (k : nat) (a : tm) : Prop :=
  forall j b, (j < k)%nat -> steps j a b -> value b \/ overflows b \/ exists c, reduces b c.

Definition has_form_of (A : ty) (v : tm) : Prop :=
  match A with
  | Bot => False
  | Int => exists n, v = number n
  | Bool => v = true_ \/ v = false_
  | arrow _ _ => exists b, v = bare_lam b
  | object_type _ => exists M, v = object M
  | forall_ _ _ => exists b, v = bare_tabs b
  | exists_ _ _ => exists w, v = bare_pack w
  | _ => True
  end.

(** * Files *)

(* The items assume nothing, and σ has their definitions. *)
Inductive defines : items -> scope -> Prop :=
| defines_none : defines no_items no_names
| defines_typed I σ a A : defines I σ -> defines (then_typed I a A) σ
| defines_subtype I σ A B : defines I σ -> defines (then_subtype I A B) σ
| defines_defined I σ x A a : defines I σ -> defines (then_defined I x A a) (declare σ (defined a)).

(** * The statements *)

(* A term that is typed in a file has an erasure, which never gets stuck. Its value has the form of its type. *)
Definition Safety : Prop :=
  forall G I σ a A, file G I -> defines I σ -> types G a A ->
  (exists e, erases σ a e) /\
  forall e, erases σ a e -> (forall k, safe_for k e) /\ (forall v, evaluates e v -> has_form_of A v).

(* No admissible rule derives anything new. [Core] has the other rules.
   The exception is Safe, which alone derives its judgment, and has an advisory. *)
Definition Admissibility : Prop :=
  (forall G, well_formed G -> Core.well_formed G) /\
  (forall G A, is_type G A -> Core.is_type G A) /\
  (forall G A B, subtype G A B -> Core.subtype G A B) /\
  (forall G a A, types G a A -> Core.types G a A) /\
  (forall a n b, takes a n b -> Core.takes a n b).

(* The claim of a run that spent its fuel means what it says. *)
Definition Safe_claims_hold : Prop := forall a k, safe a k -> safe_for (Z.to_nat k) a.

Definition Determinism : Prop :=
  (forall σ a e e', erases σ a e -> erases σ a e' -> e = e') /\
  (forall a b c, reduces a b -> reduces a c -> b = c) /\
  (forall a v w, evaluates a v -> evaluates a w -> v = w).
