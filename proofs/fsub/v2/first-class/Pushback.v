(* Lemma 11 and Section 5.2: under an empty J, transitivity pushes back, and lookup can be made precise. *)
Require Export Narrowing.
Require Import Deep.

Lemma deep_bounds H1 X H2 L U :
  deep H1 X H2 (Type_ L U) -> rigid X ->
  match X with Type_ L1 U1 => deep H2 L H1 L1 /\ deep H1 U1 H2 U | Bot => True | _ => False end.
Proof.
  intros [[| n] Hdeep] ?; [easy |].
  destruct Hdeep as [? ? Hleft | ? ? Hright | Htwins | [Hsub _] Hbounds];
    [now apply defined_variable in Hleft | inversion Hright | now apply twins_variable in Htwins |].
  inversion Hsub; subst; try easy. destruct Hbounds. split; now exists n.
Qed.

(* A value whose type is below {L..U} holds a type between L and U. *)
Definition holds_between (H : env) (v : val) (X : ty) : Prop :=
  forall H2 L U, deep H X H2 (Type_ L U) ->
  exists H' T, v = type_closure H' T /\ deep H2 L H' T /\ deep H' T H2 U.

Ltac by_lookup :=
  apply deep_layer;
  solve [ eapply layer_left; [apply defined_as; eassumption | assumption]
        | eapply layer_right; [apply defined_as; eassumption | assumption] ].

Lemma pushback H1 T1 H2 T2 : runtime_subtype no_abstracts H1 T1 H2 T2 -> precise_subtype no_abstracts H1 T1 H2 T2.
Proof.
  set (P J H1 T1 H2 T2 := J = no_abstracts -> deep H1 T1 H2 T2).
  enough (forall J H1 T1 H2 T2, runtime_subtype J H1 T1 H2 T2 -> P J H1 T1 H2 T2) by (unfold P in *; eauto using deep_precise).
  clear H1 T1 H2 T2.
  apply (runtime_subtype_mutind P P (fun _ _ _ => True) (fun _ => holds_between) P); subst P; cbv beta;
    intros; subst; try discriminate; try exact I.
  all: repeat match goal with IH : no_abstracts = no_abstracts -> _ |- _ => specialize (IH eq_refl) end.
  all: lazymatch goal with
  | Hv : holds_between ?H _ _, Hsub : deep ?H _ _ _ |- holds_between _ _ _ =>
    intros ? ? ? ?; eapply Hv, deep_trans; eassumption
  | |- holds_between _ _ _ =>
    try match goal with H : constant _ _ |- _ => destruct H end;
    intros ? ? ? Hsub; (apply deep_bounds in Hsub; [solve [contradiction | eauto] | exact I])
  | Hv : holds_between _ _ _, Hsub : deep _ _ _ _ |- _ =>
    destruct (Hv _ _ _ Hsub) as (? & ? & -> & ? & ?); by_lookup
  | HX : recursive _, Hsub : deep _ _ _ _ |- _ => destruct HX; now apply deep_bounds in Hsub
  | _ : prefix_env ?H _ |- _ => apply (deep_refl H); easy
  | _ : lookup_env _ _ = Some (is_ _) |- _ => by_lookup
  | _ : lookup_env _ _ = _ |- _ => eapply deep_layer, layer_twins, twins_bound; eassumption
  | _ : typeless _ _ |- _ => now apply deep_layer, layer_twins, twins_typeless
  | |- _ => solve [assumption | eapply deep_trans; eassumption | by_flat_rule]
  end.
Qed.
