(* The step-indexed model of Hriţcu 2007, chapter 3, and the statement that typing holds in it.
   This file has only definitions. Their numbers are the thesis's. *)
Require Import Rules Statements.
Local Open Scope nat_scope.

(** * Semantic types *)

(* A set of pairs of an index and a term. *)
Definition indexed : Type := nat -> tm -> Prop.

(* 3.1.1: it holds only values, and is closed under descending index. *)
Definition semantic (τ : indexed) : Prop := forall k v, τ k v -> value v /\ forall j, j <= k -> τ j v.

Definition included (τ σ : indexed) : Prop := forall k v, τ k v -> σ k v.

(* 3.1.2 *)
Definition approximation (k : nat) (τ : indexed) : indexed := fun j v => j < k /\ τ j v.

(* 3.1.3 *)
Definition top : indexed := fun _ v => value v.
Definition bottom : indexed := fun _ _ => False.

(* 3.1.4, one step at a time, so that no proof has to decide whether a term reduces. *)
Fixpoint behaves (k : nat) (τ : indexed) (a : tm) : Prop :=
  closed_tm 0 a /\
  match k with
  | 0 => True
  | S j => τ k a \/ overflows a \/ exists b, reduces a b /\ behaves j τ b
  end.

(* 3.5.2 *)
Definition recursive (F : indexed -> indexed) : indexed := fun k => Nat.iter (S k) F bottom k.

(* 3.2.1 *)
Definition method_type (α τ : indexed) (k : nat) (b : tm) : Prop :=
  forall j v, j < k -> α j v -> behaves j τ (open_tm_in_tm 0 v b).

(* A set of members, each with its label, variance and type. *)
Definition interface : Type := string -> variance -> indexed -> Prop.

(* 3.4.1, which defines α in terms of itself at smaller indices. *)
Definition object_layer (D : interface) (α : indexed) : indexed := fun k v =>
  exists M, v = object M /\ value v /\
  forall m ν τ, D m ν τ -> exists b, finds M (bare_method m b) /\
  forall j, j < k ->
    (invocable ν -> behaves j τ (open_tm_in_tm 0 v b)) /\
    (updatable ν -> forall c N, method_type α τ j c -> replaces M (bare_method m c) N -> α j (object N)).

Definition objects (D : interface) : indexed := recursive (object_layer D).

(* 3.6.2 *)
Definition candidate (k : nat) (α τ : indexed) : Prop :=
  semantic (approximation k τ) /\ included (approximation k τ) (approximation k α).

Definition universal (α : indexed) (F : indexed -> indexed) : indexed := fun k v =>
  exists a, v = bare_tabs a /\ value v /\ forall τ, candidate k α τ -> forall j, j < k -> behaves j (F τ) a.

Definition existential (α : indexed) (F : indexed -> indexed) : indexed := fun k v =>
  exists w, v = bare_pack w /\ value v /\ exists τ, candidate k α τ /\ forall j, j < k -> F τ j w.

(* The extensions. A procedure is called by name, so its argument is any term. *)
Definition procedures (α β : indexed) : indexed := fun k v =>
  exists b, v = bare_lam b /\ value v /\
  forall j a, j < k -> behaves j α a -> behaves j β (open_tm_in_tm 0 a b).

Definition integers : indexed := fun _ v => exists n, v = number n.
Definition booleans : indexed := fun _ v => v = true_ \/ v = false_.

(** * The meaning of syntactic types *)

Definition push {A : Type} (a : A) (f : Z -> A) (i : Z) : A := if (i =? 0)%Z then a else f (i - 1)%Z.

(* 4.3.1. η gives the free type variables their meanings, and β the bound ones. *)
Fixpoint denote_under (η β : Z -> indexed) (A : ty) : indexed :=
  match A with
  | tbound i => β i
  | tvar x => η x
  | Top => top
  | Bot => bottom
  | Int => integers
  | Bool => booleans
  | arrow A B => procedures (denote_under η β A) (denote_under η β B)
  | object_type D => objects (denote_members η β D)
  | mu A => recursive (fun τ => denote_under η (push τ β) A)
  | forall_ A B => universal (denote_under η β A) (fun τ => denote_under η (push τ β) B)
  | exists_ A B => existential (denote_under η β A) (fun τ => denote_under η (push τ β) B)
  end
with denote_member (η β : Z -> indexed) (d : member) : interface :=
  match d with member_ l μ A => fun m ν τ => m = l /\ ν = μ /\ τ = denote_under η β A end
with denote_members (η β : Z -> indexed) (D : members) : interface :=
  match D with
  | no_members => fun _ _ _ => False
  | members_ D1 d D2 => fun m ν τ =>
    denote_members η β D1 m ν τ \/ denote_member η β d m ν τ \/ denote_members η β D2 m ν τ
  end.

Definition unbound : Z -> indexed := fun _ => bottom.

Notation denote η := (denote_under η unbound).

(* 4.3.3 *)
Definition satisfies (η : Z -> indexed) (G : ctx) : Prop :=
  (forall X, semantic (η X)) /\
  forall X A, lookup_ctx G X = Some (bounded A) -> included (η X) (denote η A).

(* 3.1.7 and 4.3.5. A variable may stand for any term, since procedures are called by name. *)
Definition agrees (k : nat) (η : Z -> indexed) (f : Z -> tm) (G : ctx) : Prop :=
  (forall x, closed_tm 0 (f x)) /\
  forall x A, lookup_ctx G x = Some (typed A) -> behaves k (denote η A) (f x).

(* Erasure under these names leaves each variable in place. *)
Fixpoint names (G : ctx) : scope :=
  match G with
  | empty => no_names
  | extend G (typed _) => declare (names G) term_variable
  | extend G (bounded _) => declare (names G) type_variable
  end.

(** * The statements *)

(* [behaves] has what Definition 3.1.4 asks for. *)
Definition Behaviour : Prop :=
  forall k τ a j b, semantic τ -> behaves k τ a -> j < k -> steps j a b -> (forall c, ~ reduces b c) ->
  τ (k - j) b \/ overflows b.

(* [objects] solves the equation of Definition 3.4.1. *)
Definition Object_equation : Prop := forall D k v, objects D k v <-> object_layer D (objects D) k v.

(* Lemma 4.3.8 *)
Definition Subtyping_holds : Prop :=
  forall G A B η, subtype G A B -> satisfies η G -> included (denote η A) (denote η B).

(* Theorem 4.3.9, with the judgment of Definition 3.1.8 written out. *)
Definition Typing_holds : Prop :=
  forall G a A e η, types G a A -> erases (names G) a e -> satisfies η G ->
  semantic (denote η A) /\ forall k f, agrees k η f G -> behaves k (denote η A) (subst_var_in_tm f e).
