(* Which objects are values: those whose labels are arranged as a type's are. *)
Require Import Rules Formed Methods.

Lemma object_closed M : value (object M) -> closed_methods 0 M.
Proof.
  assert (closed : forall M l m n, method_labels M l m n -> closed_methods 0 M) by (induction 1; simpl; auto).
  inversion 1. eauto.
Qed.

Lemma mirrors_value R M D m n : mirrors R M D -> labels D ""%string m n -> value (object M).
Proof.
  intros HM HD. apply V_Obj with m n. revert m n HD. generalize ""%string.
  induction HM; inversion 1; subst; econstructor; eauto.
Qed.

Lemma replaces_value M d N : value (object M) -> replaces M d N -> value (object N).
Proof.
  inversion 1 as [? m n HM | | | | | |]; subst. intro HN. apply V_Obj with m n.
  clear - HM HN. revert m n HM. generalize ""%string.
  induction HN; inversion 1; subst; econstructor; eauto.
Qed.
