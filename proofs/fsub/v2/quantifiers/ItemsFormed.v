(* The term that opens a package is well formed, and the stand-in of an assumed type is closed. *)
Require Import Formation.

Lemma stands_for_closed B T : stands_for B T -> closed_ty 0 T.
Proof. destruct 1; easy. Qed.

Lemma tlam_evaluated ρ H f B t v ρ' :
  evaluates ρ H (app f (tlam B t)) (done v) ρ' -> closed_tm 0 (tlam B t).
Proof.
  inversion 1; subst; try match goal with H : evaluates _ _ (tlam _ _) _ _ |- _ => inversion H; subst end; simpl; auto.
  all: match goal with H : constant _ _ |- _ => inversion H end.
Qed.

(* The `let` of the opening puts the package t at the level at which F-Unpack types it. *)
Lemma opening_formed Γ H t u R ρ v ρ' :
  opens Γ H t u -> evaluates ρ H u (done v) ρ' ->
  formed (length_env H + 1) (tapp t R) -> scoped_tm_in_env H t -> formed (length_env H) u.
Proof.
  destruct 1 as [t ? ? ? ? H ? ? B T ? _ _ _ _ _ _ HT Hclosed].
  intros Hclient%tlam_evaluated (_ & _ & (Ht & _) & _)%formed_parts Hscope. simpl in Hclient. split_hypotheses.
  assert (Hopened : closed_ty 0 (open_ty_in_ty 0 (tvar (length_env H)) T)) by now apply closed_open_ty_in_ty.
  assert (closed_tm 1 t) by now apply closed_tm_mono with 0.
  repeat lazymatch goal with
  | |- _ /\ _ => split
  | |- _ _ (open_tm_in_tm _ _ t) => now rewrite (open_tm_in_tm_closed t 0)
  | |- formed _ _ => apply <- formed_parts; simpl; unfold open_body; simpl
  | |- _ => solve [trivial]
  end.
Qed.

Ltac items_formed :=
  try match goal with
  | H : stands_for _ _ |- _ => apply stands_for_closed in H
  | Hopens : opens _ ?H _ ?u, Hruns : evaluates _ _ ?u _ _ |- _ =>
    assert (formed (length_env H) u) by (eapply opening_formed; eassumption)
  end.
