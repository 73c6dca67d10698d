(* What the lemma of transport needs for the rules of type variables. *)
Require Import Reflexivity TypedValues.

(* No rule of Core weakens J. *)
Ltac weakened := fail.

(* The type to which the variable is bound is well formed. *)
Ltac bound_type_wf Hwf :=
  lazymatch goal with _ : lookup_env _ _ = Some (is_ (type_closure ?H ?T)) |- _ =>
    assert (Hwf : wf no_abstracts H T) by
      (match goal with Hsub : context [runtime_subtype _ H T] |- _ => apply related_wf in Hsub; now by_parts
                     | Hsub : runtime_subtype _ _ _ H T |- _ => apply related_wf in Hsub; now by_parts end)
  end.

Ltac by_selection Hprefix := fail.
