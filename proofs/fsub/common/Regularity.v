(* A typed term is closed, and its type is closed and in scope. *)
Require Import Scopes StaticSubtyping.

Lemma ends_with_closed F G : ends_with F G -> closed_fields 0 F -> closed_fields 0 G.
Proof. induction 1; simpl in *; tauto. Qed.

Lemma ends_with_within ns n F G : ends_with F G -> within_fields ns n F -> within_fields ns n G.
Proof. induction 1; simpl in *; tauto. Qed.

Ltac by_table :=
  try match goal with H : constant _ _ |- _ => destruct H | H : yields _ _ |- _ => destruct H end.

Lemma types_closed Γ t T : types Γ t T -> closed_ctx 0 Γ /\ closed_tm 0 t /\ closed_ty 0 T.
Proof.
  induction 1; subst; subtypes_closed; by_table.
  all: try match goal with
       | H : lookup_ctx _ _ = Some _ |- _ => apply lookup_closed in H; [| easy]
       | H : ends_with _ _ |- _ => apply ends_with_closed in H; [| now by_structure]
       end.
  all: by_structure.
Qed.

Lemma types_scoped Γ t T : types Γ t T -> scoped_context Γ -> in_scope (length_ctx Γ) T.
Proof.
  induction 1; intro HΓ; subst; subtypes_scoped; by_table.
  all: repeat match goal with IH : scoped_context _ -> _ |- _ => specialize (IH ltac:(now by_structure)) end.
  all: try match goal with
       | H : lookup_ctx _ _ = Some _ |- _ => apply (lookup_scoped _ _ _ HΓ) in H
       | H : ends_with _ _, IH : in_scope _ _ |- _ =>
         pose proof (ends_with_within _ _ _ _ H (proj1 IH)); pose proof (ends_with_within _ _ _ _ H (proj2 IH))
       end.
  all: by_structure.
Qed.
