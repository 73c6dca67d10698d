(** What is proved about λIΣ, with integers and records. *)
Require Import Rules.

(** [P] holds of the part of the term that is to be reduced next. *)
Inductive next (P : tm -> Prop) : tm -> Prop :=
| N_Here e : P e -> next P e
| N_Argument f e : next P e -> next P (app f e)
| N_Function e v : value v -> next P e -> next P (app e v)
| N_CastDn e : next P e -> next P (castdn e)
| N_First e : next P e -> next P (first e)
| N_OpLeft op e1 e2 : next P e1 -> next P (binary op e1 e2)
| N_OpRight op m e : next P e -> next P (binary op (number m) e)
| N_If e e1 e2 : next P e -> next P (if_ e e1 e2)
| N_Select e l : next P e -> next P (select e l).

(** The result does not fit in 64 bits. *)
Inductive overflow : tm -> Prop :=
| O_Plus m n : in_64_bits (m + n) = None -> overflow (binary plus (number m) (number n))
| O_Minus m n : in_64_bits (m - n) = None -> overflow (binary minus (number m) (number n))
| O_Times m n : in_64_bits (m * n) = None -> overflow (binary times (number m) (number n)).

(** The term needs the value of the variable [x]. *)
Inductive inspects (x : Z) : tm -> Prop :=
| I_App v : value v -> inspects x (app (var x) v)
| I_CastDn : inspects x (castdn (var x))
| I_First : inspects x (first (var x))
| I_Second : inspects x (second (var x))
| I_Open e : inspects x (open_pair (var x) e)
| I_OpLeft op e : inspects x (binary op (var x) e)
| I_OpRight op m : inspects x (binary op (number m) (var x))
| I_If e1 e2 : inspects x (if_ (var x) e1 e2)
| I_Select l : inspects x (select (var x) l).

(** The last case is a run that needs the value of an assumption. The thesis's empty context has none. *)
Definition not_stuck (Γ : ctx) (e : tm) : Prop :=
  value e \/ (exists e', reduces e e') \/ next overflow e \/
  exists x, 0 <= x < length_ctx Γ /\ next (inspects x) e.

(** The rules that are marked admissible derive nothing new. *)
Definition Admissibility : Prop :=
  (forall Γ, well_formed Γ -> Core.well_formed Γ) /\
  (forall Γ e1 e2 A, subtype Γ e1 e2 A -> Core.subtype Γ e1 e2 A) /\
  (forall e e', reduces_many e e' -> Core.reduces_many e e').

(** Yang 2019, Lemma 6.3.7. *)
Definition Transitivity : Prop :=
  forall Γ e1 e2 e3 A B, subtype Γ e1 e2 A -> subtype Γ e2 e3 B -> subtype Γ e1 e3 B.

(** Lemma 6.3.9, of which subject reduction is the case of equal sides. *)
Definition Preservation : Prop :=
  forall Γ e1 e2 A e1' e2', subtype Γ e1 e2 A -> reduces e1 e1' -> reduces e2 e2' -> subtype Γ e1' e2' A.

(** Lemma 6.3.15, in any context. *)
Definition Progress : Prop := forall Γ e A, types Γ e A -> not_stuck Γ e.

(** However far a well-typed term runs, it keeps its type and is not stuck. *)
Definition Safety : Prop :=
  forall Γ e A e', types Γ e A -> reduces_many e e' -> types Γ e' A /\ not_stuck Γ e'.
