(* The meaning of a type is a tree without free variables. It stands for the paper's pair H T, with the
   environment substituted in. One language of meanings serves all the calculi. *)
Require Import Outcomes.

(* S → T, (x : S) → T and ∀X. T. *)
Inductive flavour := Simple | Dependent | Generic.

Inductive meaning :=
| MTop
| MBot
| MBase (B : ty)
(* The closures whose environment fits Γ. It is the result type with which a package is opened. *)
| MToken (Γ : ctx)
| MIndex (i : Z)
(* The domain of a Generic function is the MType of its bounds. *)
| MFun (fl : flavour) (domain body : meaning)
| MRef (content : meaning)
| MType (lower upper : meaning)
(* The fields are a chain of MField. *)
| MRecord (chain : meaning)
| MField (l : string) (content rest : meaning).

Definition valuation := Z -> meaning.

Definition inside (fl : flavour) (k : Z) : Z := match fl with Simple => k | _ => k + 1 end.

Fixpoint mopen (k : Z) (h A : meaning) : meaning :=
  match A with
  | MIndex i => if i =? k then h else A
  | MFun fl D B => MFun fl (mopen k h D) (mopen (inside fl k) h B)
  | MRef B => MRef (mopen k h B)
  | MType L U => MType (mopen k h L) (mopen k h U)
  | MRecord F => MRecord (mopen k h F)
  | MField l B F => MField l (mopen k h B) (mopen k h F)
  | _ => A
  end.

Fixpoint mclosed (k : Z) (A : meaning) : Prop :=
  match A with
  | MIndex i => i < k
  | MFun fl D B => mclosed k D /\ mclosed (inside fl k) B
  | MRef B | MRecord B => mclosed k B
  | MType B C | MField _ B C => mclosed k B /\ mclosed k C
  | _ => True
  end.

Fixpoint msize (A : meaning) : nat :=
  match A with
  | MRef B | MRecord B => S (msize B)
  | MFun _ B C | MType B C | MField _ B C => S (msize B + msize C)
  | _ => 1
  end.

Fixpoint member (l : string) (A F : meaning) : Prop :=
  match F with MField k B rest => (k = l /\ B = A) \/ member l A rest | _ => False end.

(* The result of a function whose variable is, or holds, the type h. *)
Definition instance (fl : flavour) (body h : meaning) : meaning :=
  match fl with Simple => body | _ => mopen 0 h body end.

Definition ground (σ : valuation) : Prop := forall x, mclosed 0 (σ x).

Lemma mclosed_mono A : forall k j, mclosed k A -> k <= j -> mclosed j A.
Proof. induction A; simpl; intros; try destruct fl; intuition (simpl in *; eauto with arithmetic). Qed.

Lemma mopen_closed A h : forall k j, mclosed k A -> k <= j -> mopen j h A = A.
Proof.
  induction A; simpl; intros; try destruct fl; compare_levels; split_hypotheses; try lia;
    f_equal; simpl in *; eauto with arithmetic.
Qed.

Lemma member_smaller l A F : member l A F -> (msize A < msize F)%nat.
Proof. induction F; simpl; intuition (subst; lia). Qed.

Lemma ground_update σ x h : ground σ -> mclosed 0 h -> ground (update σ x h).
Proof. intros Hσ Hh y. now apply update_all. Qed.
