
(** * What the kernel knows of every calculus *)

(* A bound variable is a de Bruijn index. A free one is a level in one of two namespaces. *)
Inductive variable_kind : Set := Bound | Concrete | Abstract.

(* The reach of a term is how many binders, or entries of a context, its variables need.
   What the kernel cannot build, such as a negative level, is out of all reach. *)
Definition out_of_reach : Z := 4294967296.

Definition reach_of_variable (kind own : variable_kind) (n : Z) : Z :=
  match kind, own with
  | Bound, Bound | Concrete, Concrete | Abstract, Abstract => if 0 <=? n then n + 1 else out_of_reach
  | _, _ => 0
  end.

Definition under_binders (kind : variable_kind) (binders n : Z) : Z :=
  match kind with Bound => Z.max (if out_of_reach <=? n then n else 0) (n - binders) | _ => n end.

(* A context binds the free variables of its entries, which are locally closed. *)
Definition in_context (kind : variable_kind) (n : Z) : Z :=
  match kind with Bound => if n <=? 0 then 0 else out_of_reach | _ => 0 end.

(* Arithmetic has no result outside 64 bits. *)
Definition in_64_bits (n : Z) : option Z :=
  if andb (-9223372036854775808 <=? n) (n <=? 9223372036854775807) then Some n else None.

(* Side conditions are proved by computing both sides. *)
Definition same {A : Set} (a : A) : a = a := eq_refl.
Definition computed : true = true := eq_refl.

Lemma not_above (c : comparison) : match c with Gt => false | _ => true end = true -> c <> Gt.
Proof. destruct c; discriminate. Qed.

Lemma ints_differ (m n : Z) : (m =? n) = false -> m <> n.
Proof. apply Z.eqb_neq. Qed.

Lemma texts_differ (m n : string) : String.eqb m n = false -> m <> n.
Proof. apply String.eqb_neq. Qed.
