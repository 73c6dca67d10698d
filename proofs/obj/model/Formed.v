(* Well-formed types, by recursion on the type: no bound in the context matters. *)
Require Import Rules.

(* The labels of a tree of members, and their arrangement. *)
Fixpoint skeleton (D : members) : members :=
  match D with
  | no_members => no_members
  | members_ D1 (member_ m _ _) D2 => members_ (skeleton D1) (member_ m invariant Top) (skeleton D2)
  end.

Definition arranged (D : members) : Prop := exists m n, labels D ""%string m n.

Definition guarded (A : ty) : Prop :=
  match A with tbound _ | tvar _ | mu _ => False | _ => True end.

(* P holds of the free variables, and the indices are below k. *)
Fixpoint formed (P : Z -> Prop) (k : Z) (A : ty) : Prop :=
  match A with
  | tbound i => 0 <= i < k
  | tvar x => P x
  | Top | Bot | Int | Bool => True
  | arrow A B => formed P k A /\ formed P k B
  | object_type D => formed_members P k D /\ arranged (skeleton D)
  | mu A => formed P (k + 1) A /\ guarded A
  | forall_ A B | exists_ A B => formed P k A /\ formed P (k + 1) B
  end
with formed_member (P : Z -> Prop) (k : Z) (d : member) : Prop :=
  match d with member_ _ _ A => formed P k A end
with formed_members (P : Z -> Prop) (k : Z) (D : members) : Prop :=
  match D with
  | no_members => True
  | members_ D1 d D2 => formed_members P k D1 /\ formed_member P k d /\ formed_members P k D2
  end.

Lemma labels_skeleton D l m n : labels D l m n -> labels (skeleton D) l m n.
Proof. induction 1; simpl; econstructor; simpl; eauto. Qed.

Lemma skeleton_labels D : forall l m n,
  labels (skeleton D) l m n -> closed_members 0 D -> labels D l m n.
Proof.
  induction D as [| D1 IH1 [label ν A] D2 IH2]; simpl; [auto |].
  inversion 1; subst. intros (? & ? & ?). econstructor; eauto.
Qed.

Lemma skeleton_open k C D : skeleton (open_ty_in_members k C D) = skeleton D.
Proof. induction D as [| D1 IH1 [] D2 IH2]; simpl; congruence. Qed.

Lemma skeleton_subst f D : skeleton (subst_tvar_in_members f D) = skeleton D.
Proof. induction D as [| D1 IH1 [] D2 IH2]; simpl; congruence. Qed.

Lemma guarded_open k C A : guarded A -> guarded (open_ty_in_ty k C A).
Proof. destruct A; simpl; tauto. Qed.

Lemma guarded_open_inv k x A : guarded (open_ty_in_ty k (tvar x) A) -> guarded A.
Proof. destruct A; simpl; try tauto. now compare_levels. Qed.

Lemma guarded_subst f A : guarded A -> guarded (subst_tvar_in_ty f A).
Proof. destruct A; simpl; tauto. Qed.

Lemma contractive_guarded A : contractive A -> guarded A.
Proof. now destruct 1. Qed.

Lemma guarded_contractive A : guarded A -> closed_ty 0 A -> contractive A.
Proof. destruct A; simpl; try tauto; constructor; tauto. Qed.

Ltac by_types :=
  apply ty_mutind; simpl; intros;
  rewrite ?skeleton_open, ?skeleton_subst in *; split_hypotheses;
  repeat apply conj; eauto 3 using guarded_open, guarded_open_inv, guarded_subst with arithmetic.

Lemma formed_mono' (P Q : Z -> Prop) : (forall x, P x -> Q x) ->
  (forall A k j, formed P k A -> k <= j -> formed Q j A) /\
  (forall d k j, formed_member P k d -> k <= j -> formed_member Q j d) /\
  (forall D k j, formed_members P k D -> k <= j -> formed_members Q j D).
Proof. intro. by_types. Qed.

Lemma formed_mono (P Q : Z -> Prop) A k j :
  formed P k A -> (forall x, P x -> Q x) -> k <= j -> formed Q j A.
Proof. intros H HP. now apply (formed_mono' P Q HP). Qed.

Lemma formed_closed' P :
  (forall A k, formed P k A -> closed_ty k A) /\
  (forall d k, formed_member P k d -> closed_member k d) /\
  (forall D k, formed_members P k D -> closed_members k D).
Proof. by_types. Qed.

Lemma formed_closed P A k : formed P k A -> closed_ty k A.
Proof. apply formed_closed'. Qed.

Lemma formed_within' (P : Z -> Prop) n : (forall x, P x -> 0 <= x < n) ->
  (forall A k, formed P k A -> within_ty Concrete n A) /\
  (forall d k, formed_member P k d -> within_member Concrete n d) /\
  (forall D k, formed_members P k D -> within_members Concrete n D).
Proof. intro HP. by_types; now apply HP. Qed.

Lemma formed_open' P C : formed P 0 C ->
  (forall A k, formed P (k + 1) A -> 0 <= k -> formed P k (open_ty_in_ty k C A)) /\
  (forall d k, formed_member P (k + 1) d -> 0 <= k -> formed_member P k (open_ty_in_member k C d)) /\
  (forall D k, formed_members P (k + 1) D -> 0 <= k -> formed_members P k (open_ty_in_members k C D)).
Proof. intro. by_types. compare_levels; simpl; [eauto using formed_mono | lia]. Qed.

Lemma formed_open P C A : formed P 1 A -> formed P 0 C -> formed P 0 (open_ty_in_ty 0 C A).
Proof. intros HA HC. now apply (formed_open' P C HC). Qed.

Lemma formed_open_inv' (P Q : Z -> Prop) n x : (forall y, y < n -> P y -> Q y) ->
  (forall A k, formed P k (open_ty_in_ty k (tvar x) A) -> within_ty Concrete n A -> 0 <= k ->
     formed Q (k + 1) A) /\
  (forall d k, formed_member P k (open_ty_in_member k (tvar x) d) -> within_member Concrete n d -> 0 <= k ->
     formed_member Q (k + 1) d) /\
  (forall D k, formed_members P k (open_ty_in_members k (tvar x) D) -> within_members Concrete n D -> 0 <= k ->
     formed_members Q (k + 1) D).
Proof. intro. by_types; compare_levels; simpl in *; lia. Qed.

Notation rename_ty f := (subst_tvar_in_ty (fun x => tvar (f x))).
Notation rename_member f := (subst_tvar_in_member (fun x => tvar (f x))).
Notation rename_members f := (subst_tvar_in_members (fun x => tvar (f x))).

Lemma formed_rename' (P Q : Z -> Prop) (f : Z -> Z) : (forall x, P x -> Q (f x)) ->
  (forall A k, formed P k A -> formed Q k (rename_ty f A)) /\
  (forall d k, formed_member P k d -> formed_member Q k (rename_member f d)) /\
  (forall D k, formed_members P k D -> formed_members Q k (rename_members f D)).
Proof. intro. by_types. Qed.

(** * Members *)

Fixpoint among (d : member) (D : members) : Prop :=
  match D with
  | no_members => False
  | members_ D1 e D2 => among d D1 \/ d = e \/ among d D2
  end.

Lemma has_among D d : has D d -> among d D.
Proof.
  assert (inside : forall D E, contains D E -> among d E -> among d D).
  { induction 1; simpl in *; auto. }
  destruct 1. eapply inside; [eassumption | simpl; auto].
Qed.

Lemma formed_among P k d D : among d D -> formed_members P k D -> formed_member P k d.
Proof. induction D; simpl; intuition congruence. Qed.

Lemma restricts_formed P k D E :
  restricts D E -> skeleton E = skeleton D /\ (formed_members P k D -> formed_members P k E).
Proof. induction 1 as [| [] |]; simpl; intuition congruence. Qed.
