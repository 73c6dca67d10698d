(* Lemma 11: under an empty J, transitivity pushes back. *)
Require Export Narrowing.
Require Import Deep.

Lemma pushback H1 T1 H2 T2 : runtime_subtype no_abstracts H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof.
  set (P J H1 T1 H2 T2 := J = no_abstracts -> deep H1 T1 H2 T2).
  enough (forall J H1 T1 H2 T2, runtime_subtype J H1 T1 H2 T2 -> P J H1 T1 H2 T2) by (unfold P in *; eauto using deep_precise).
  clear H1 T1 H2 T2. apply (subtype_induction P P); subst P; cbv beta; intros; subst; try discriminate.
  all: lazymatch goal with
  | _ : prefix_env ?H _ |- _ => apply (deep_refl H); easy
  | _ : lookup_env _ _ = Some (is_ _) |- _ =>
    apply deep_layer; solve [econstructor; [apply defined_as; eassumption | now auto]]
  | _ : lookup_env _ _ = _ |- _ => eapply deep_layer, layer_twins, twins_bound; eassumption
  | |- _ => solve [auto | eapply deep_trans; eauto 2 | by_flat_rule]
  end.
Qed.
