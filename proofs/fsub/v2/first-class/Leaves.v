(* The rules for selections, as the shared proofs use them. *)
Require Import Related.

Lemma rigid_or_named T : rigid T \/ exists u, T = named u /\ ~ rigid (named u).
Proof. destruct T; simpl; first [now left | right; eexists; split; [reflexivity | tauto]]. Qed.

Lemma alike_leaves H t k J H1 u1 H2 u2 :
  ~ rigid (named t) -> precise_subtype J H1 (named u1) H2 (named u2) ->
  prefix_env H H1 -> prefix_env H H2 -> scoped_ty_in_env H (named t) -> closed_abstracts 0 J ->
  wf J H1 (open_type k u1 (named t)) -> wf J H2 (open_type k u2 (named t)) ->
  precise_subtype J H1 (open_type k u1 (named t)) H2 (open_type k u2 (named t)).
Proof.
  intros _ Hu Hprefix1 Hprefix2 Ht HJ (? & ? & ? & ?) (? & ? & ? & ?).
  assert (Hcompound : ~ is_variable (open_tm k u1 t) -> ~ is_variable (open_tm k u2 t) ->
                      precise_subtype J H1 (select (open_tm k u1 t)) H2 (select (open_tm k u2 t))).
  { intros. apply P_SameTypeless; try assumption; apply Typeless_Compound; try assumption; now apply compound_spec. }
  destruct t; try (apply Hcompound; exact (fun no => no)); clear Hcompound; simpl in *.
  - compare_levels; [assumption | simpl in *; lia].
  - destruct (lookup_env_defined H z Ht) as [b ?]. apply P_SameConcrete with b; eauto using prefix_env_lookup.
  - destruct (lookup_abstracts_defined J z) as [h ?]; [assumption |]. now apply P_SameAbstract with h.
Qed.

(* Something to open a closed type with. *)
Definition filler : tm := unit.

Lemma filler_refl J H1 H2 :
  closed_abstracts 0 J -> closed_env 0 H1 -> closed_env 0 H2 -> precise_subtype J H1 (named filler) H2 (named filler).
Proof. intros. apply P_SameTypeless; try easy; apply Typeless_Compound; try easy; now apply compound_spec. Qed.
