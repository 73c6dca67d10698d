(** What is proved about the claim [run Γ I R]: the file with the items I ran, with the results R. *)

From Coq Require Import List.
Require Export Statements.
Import ListNotations.

(* For each item in order, its term and type if it is an expression. *)
Fixpoint expressions (I : items) : list (option (tm * tm)) :=
  match I with
  | no_items => []
  | then_typed earlier _ _ | then_assumed earlier _ _ => expressions earlier ++ [None]
  | then_expression earlier e A => expressions earlier ++ [Some (e, A)]
  end.

(* For each item that was taken, its value if it has one. *)
Fixpoint cells (R : results) : list (option tm) :=
  match R with
  | no_results => []
  | then_passed earlier => cells earlier ++ [None]
  | then_value earlier v => cells earlier ++ [Some v]
  end.

(* Each cell belongs to the item in its place. It is empty if that is no expression, and otherwise holds
   what the expression runs to, which has the expression's type. *)
Definition RunsAreTrue : Prop :=
  forall Γ I R k cell, run Γ I R -> nth_error (cells R) k = Some cell ->
  match cell with
  | None => nth_error (expressions I) k = Some None
  | Some v => exists e A, nth_error (expressions I) k = Some (Some (e, A)) /\ runs_to e v /\ has_type Γ v A
  end.

(* Two runs of one file agree on each cell that both have. *)
Definition RunsAgree : Prop :=
  forall Γ Γ' I R R' k cell cell', run Γ I R -> run Γ' I R' ->
  nth_error (cells R) k = Some cell -> nth_error (cells R') k = Some cell' -> cell = cell'.

(* Each expression of a file is well typed, so [Safety] speaks of it, whether the run reached it or not. *)
Definition FilesAreTyped : Prop :=
  forall Γ I e A, file Γ I -> In (Some (e, A)) (expressions I) -> types Γ e A.
