(** What is proved about the run of a whole file, besides what Statements.v says. *)
Require Import Rules.

(** [R] is [R'] without some of its last cells. *)
Inductive begins (R : results) : results -> Prop :=
| begins_same : begins R R
| begins_passed R' : begins R R' -> begins R (then_passed R')
| begins_value R' v : begins R R' -> begins R (then_value R' v).

(** Two runs of one file agree on the cells that both have. *)
Definition Determinism : Prop := forall Γ Δ I R R', run Γ I R -> run Δ I R' -> begins R R' \/ begins R' R.

(** There is a cell for each item, and that of an expression holds its value, which has its type. *)
Inductive accounts (Γ : ctx) : items -> results -> Prop :=
| accounts_none : accounts Γ no_items no_results
| accounts_related I R e1 e2 A : accounts Γ I R -> accounts Γ (then_related I e1 e2 A) (then_passed R)
| accounts_assumed I R x D : accounts Γ I R -> accounts Γ (then_assumed I x D) (then_passed R)
| accounts_expression I R e A v :
    accounts Γ I R -> evaluates e v -> types Γ v A -> accounts Γ (then_expression I e A) (then_value R v).

(** [I] is [I'] without some of its last items. *)
Inductive opens (I : items) : items -> Prop :=
| opens_same : opens I I
| opens_related I' e1 e2 A : opens I I' -> opens I (then_related I' e1 e2 A)
| opens_assumed I' x D : opens I I' -> opens I (then_assumed I' x D)
| opens_expression I' e A : opens I I' -> opens I (then_expression I' e A).

(** The results of a run are those of the file's first items. *)
Definition RunSafety : Prop := forall Γ I R, run Γ I R -> exists taken, opens taken I /\ accounts Γ taken R.
