(* The paper's ρ(y) ∋ d. Labels ascend, so a label has one definition in any store. *)

From Coq Require Import OrderedTypeEx.
Require Import Rules.

Definition defines ρ y l d :=
  exists ds rest, lookup_store ρ y = Some (object ds) /\ suffix ds (with_ l d rest).

Fixpoint first_definition l ds :=
  match ds with
  | with_ l' d rest => if String.eqb l' l then Some d else first_definition l rest
  | no_defs => None
  end.

Lemma suffix_passes_smaller_labels ds tail : suffix ds tail ->
  forall l d rest k, tail = with_ l d rest -> l = k \/ String_as_OT.lt l k ->
  first_definition k ds = first_definition k tail.
Proof.
  induction 1 as [|ds l1 d1 l2 d2 rest2 _ IH Less]; trivial.
  intros l d rest k [= <- <- <-] AtMost. apply String_as_OT.cmp_lt in Less.
  assert (Smaller : String_as_OT.lt l1 k).
  { destruct AtMost as [<-|]; [assumption | eapply String_as_OT.lt_trans; eassumption]. }
  rewrite (IH _ _ _ k eq_refl) by auto. cbn [first_definition].
  destruct (String.eqb_spec l1 k); trivial.
  now apply String_as_OT.lt_not_eq in Smaller.
Qed.

Lemma suffix_first ds l d rest : suffix ds (with_ l d rest) -> first_definition l ds = Some d.
Proof.
  intros Suffix. erewrite suffix_passes_smaller_labels by eauto.
  simpl. now rewrite String.eqb_refl.
Qed.

Lemma defines_intro ρ y ds l d rest :
  lookup_store ρ y = Some (object ds) -> suffix ds (with_ l d rest) -> defines ρ y l d.
Proof. unfold defines. eauto. Qed.

Lemma defines_unique ρ y l d d' : defines ρ y l d -> defines ρ y l d' -> d = d'.
Proof.
  intros (? & ? & ? & ?%suffix_first) (? & ? & ? & ?%suffix_first). congruence.
Qed.
