(* Which objects are values: in this version, all. *)
Require Import Rules Formed Methods.

Lemma object_closed M : value (object M) -> closed_methods 0 M.
Proof. now inversion 1. Qed.

Lemma mirrors_value R M D m n : mirrors R M D -> labels D ""%string m n -> value (object M).
Proof. intros. eapply V_Obj, mirrors_closed. eassumption. Qed.

Lemma replaces_value M d N : value (object M) -> replaces M d N -> value (object N).
Proof. intros _ H%replaces_closed'. now apply V_Obj. Qed.
