(** What is proved about λI≤, with S-Prod or with S-ProdF, and with recursion, integers and records. *)
Require Import Rules.

(** The next step is an arithmetic operation whose result does not fit in 64 bits. *)
Inductive overflows : tm -> Prop :=
| O_Plus m n : in_64_bits (m + n) = None -> overflows (binary plus (number m) (number n))
| O_Minus m n : in_64_bits (m - n) = None -> overflows (binary minus (number m) (number n))
| O_Times m n : in_64_bits (m * n) = None -> overflows (binary times (number m) (number n))
| O_OpLeft op e1 e2 : overflows e1 -> overflows (binary op e1 e2)
| O_OpRight op m e : overflows e -> overflows (binary op (number m) e)
| O_If e e1 e2 : overflows e -> overflows (if_ e e1 e2)
| O_App e a : overflows e -> overflows (app e a)
| O_CastDn e : overflows e -> overflows (castdn e)
| O_Select e l : overflows e -> overflows (select e l).

(** As in the thesis, the values include the inert terms, which wait on a variable or on ⊤. *)
Definition not_stuck (e : tm) : Prop := value e \/ (exists e', reduces e e') \/ overflows e.

(** The rules that are marked admissible derive nothing new. *)
Definition Admissibility : Prop :=
  (forall Γ, well_formed Γ -> Core.well_formed Γ) /\
  (forall Γ e1 e2 A, subtype Γ e1 e2 A -> Core.subtype Γ e1 e2 A) /\
  (forall e e', reduces_many e e' -> Core.reduces_many e e').

(** Yang 2019, Lemma 5.3.8. *)
Definition Transitivity : Prop :=
  forall Γ e1 e2 e3 A B, subtype Γ e1 e2 A -> subtype Γ e2 e3 B -> subtype Γ e1 e3 A.

(** Lemma 5.3.14, of which subject reduction is the case of equal sides. *)
Definition Preservation : Prop :=
  forall Γ e1 e2 A e1' e2', subtype Γ e1 e2 A -> reduces e1 e1' -> reduces e2 e2' -> subtype Γ e1' e2' A.

(** Lemma 5.3.18. *)
Definition Progress : Prop := forall Γ e A, types Γ e A -> not_stuck e.

(** However far a well-typed term runs, it keeps its type and is not stuck. *)
Definition Safety : Prop :=
  forall Γ e A e', types Γ e A -> reduces_many e e' -> types Γ e' A /\ not_stuck e'.
