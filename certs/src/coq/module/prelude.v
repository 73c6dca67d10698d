From Coq Require Export String ZArith Lia.
Open Scope Z_scope.
Local Set Warnings "-non-recursive,-non-full-mutual".

(** * What the kernel knows of every calculus *)

(* A bound variable is a de Bruijn index. A free one is a level in one of two namespaces. *)
Inductive namespace : Set := Concrete | Abstract.

(* Arithmetic has no result outside 64 bits. *)
Definition in_64_bits (n : Z) : option Z :=
  if andb (-9223372036854775808 <=? n) (n <=? 9223372036854775807) then Some n else None.

(** * Tools for proofs *)

(* The substitution f, but with u for the variable of level x. *)
Definition update {A : Type} (f : Z -> A) (x : Z) (u : A) : Z -> A :=
  fun y => if y =? x then u else f y.

Lemma update_same {A : Type} (f : Z -> A) x u : update f x u x = u.
Proof. unfold update. now rewrite Z.eqb_refl. Qed.

Lemma update_other {A : Type} (f : Z -> A) x u y : y <> x -> update f x u y = f y.
Proof. unfold update. now destruct (Z.eqb_spec y x). Qed.

Lemma update_all {A : Type} (P : A -> Prop) f x u :
  (forall y, P (f y)) -> P u -> forall y, P (update f x u y).
Proof. intros. unfold update. now destruct (y =? x). Qed.

Create HintDb basic.
Create HintDb embedding.
Create HintDb arithmetic.
#[export] Hint Extern 1 (_ <= _) => lia : arithmetic.
#[export] Hint Extern 1 (_ < _) => lia : arithmetic.
#[export] Hint Extern 1 (_ <= _ < _) => lia : arithmetic.
#[export] Hint Extern 1 (~ @eq Z _ _) => lia : arithmetic.

Ltac split_hypotheses := repeat match goal with H : _ /\ _ |- _ => destruct H end.

(* Decides each test x =? y in the goal and the hypotheses. *)
Ltac compare_levels :=
  repeat match goal with
  | |- context [?x =? ?y] => destruct (Z.eqb_spec x y)
  | _ : context [?x =? ?y] |- _ => destruct (Z.eqb_spec x y)
  end.

(* Adds a fact, and fails if it is there already. *)
Ltac learn fact :=
  let P := type of fact in
  lazymatch goal with _ : P |- _ => fail | _ => pose proof fact end.

(* Proves what an induction on terms asks for one constructor, given a tactic for its fields. *)
Ltac by_fields field :=
  let basic := eauto 3 with basic arithmetic in
  let rec parts :=
    lazymatch goal with
    | |- True => exact I
    | |- _ <= _ < _ => lia
    | |- _ /\ _ => split; parts
    | |- _ = _ =>
      first [reflexivity | solve [field] | solve [progress f_equal; parts] | solve [basic | symmetry; basic]]
    | _ => solve [assumption | field | basic]
    end in
  simpl;
  intros;
  repeat match goal with
  | |- context [?k + 1 + ?b] => assert_fails (constr_eq b 1); rewrite (Z.add_shuffle0 k 1 b)
  | H : context [?k + 1 + ?b] |- _ => assert_fails (constr_eq b 1); rewrite (Z.add_shuffle0 k 1 b) in H
  end;
  split_hypotheses;
  try lazymatch goal with
  | |- context [match ?ns with Concrete => _ | _ => _ end] => destruct ns
  | _ : context [match ?ns with Concrete => _ | _ => _ end] |- _ => destruct ns
  end;
  repeat first [
    progress compare_levels; try (exfalso; lia); subst; simpl in *
  | lazymatch goal with |- update _ _ _ _ = _ => unfold update end ];
  parts.
