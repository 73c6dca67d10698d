(* A reach is at most n, and is that of a term which the kernel can build. *)
Definition fits (reach n : Z) : bool := andb (reach <=? n) (reach <? out_of_reach).

Lemma fits_spec reach n : fits reach n = true <-> reach <= n /\ reach < 4294967296.
Proof. unfold fits. now rewrite Bool.andb_true_iff, Z.leb_le, Z.ltb_lt. Qed.

Lemma fits_both a b n : fits (Z.max a b) n = true -> fits a n = true /\ fits b n = true.
Proof. rewrite !fits_spec. lia. Qed.

Lemma fits_under binders a n : fits (under_binders Bound binders a) n = true -> fits a (n + binders) = true.
Proof. rewrite !fits_spec. unfold under_binders, out_of_reach. destruct (Z.leb_spec 4294967296 a); lia. Qed.

Lemma fits_in_context a n : fits (in_context Bound a) n = true -> fits a 0 = true.
Proof. rewrite !fits_spec. unfold in_context, out_of_reach. destruct (Z.leb_spec a 0); lia. Qed.

Lemma fits_variable kind x n : fits (reach_of_variable kind kind x) n = true -> 0 <= x < n.
Proof. rewrite fits_spec. unfold reach_of_variable, out_of_reach. destruct kind, (Z.leb_spec 0 x); lia. Qed.

Arguments fits : simpl never.
Arguments reach_of_variable : simpl never.
Arguments under_binders : simpl never.
Arguments in_context : simpl never.

Ltac by_reach field :=
  simpl;
  intros;
  repeat match goal with
  | H : fits (Z.max _ _) _ = true |- _ => apply fits_both in H; destruct H
  | H : fits (under_binders Bound _ _) _ = true |- _ => apply fits_under in H
  | H : fits (under_binders _ _ ?a) ?n = true |- _ => change (fits a n = true) in H
  | H : fits (in_context Bound _) _ = true |- _ => apply fits_in_context in H
  | H : fits (reach_of_variable ?kind ?kind _) _ = true |- _ => apply fits_variable in H
  end;
  repeat first [assumption | exact I | solve [field] | split].
