(* A simple type is well formed in any closed environment. *)
Require Export Scopes.
Require Import Pushback.
Export Core.

Definition wf (J : abstracts) (H : env) (T : ty) : Prop := closed_env 0 H /\ True.

Ltac by_parts := unfold wf in *; by_structure.

Lemma related_wf J H1 T1 H2 T2 : runtime_subtype J H1 T1 H2 T2 -> True /\ wf J H1 T1 /\ wf J H2 T2.
Proof. now intros []%related_closed. Qed.
