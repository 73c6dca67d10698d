(* What is well formed is closed, and what is typed is well formed. *)
Require Export Formed.
Require Import Regularity.

Lemma formed_closed n t : formed n t -> closed_tm 0 t.
Proof. now destruct 1. Qed.

Lemma formed_body n t body opened :
  formed n t -> bound_part n t = Some (body, opened) -> within_tm Concrete n body /\ formed (n + 1) opened.
Proof. destruct 1; auto. Qed.

(* The premises of `formed`, as a conjunction that `simpl` takes apart. *)
Lemma formed_parts n t :
  formed n t <->
  closed_tm 0 t /\ in_order t /\ List.fold_right (fun u rest => formed n u /\ rest) True (operands t) /\
  match bound_part n t with
  | Some (body, opened) => within_tm Concrete n body /\ formed (n + 1) opened
  | None => True
  end.
Proof.
  rewrite <- List.Forall_fold_right, List.Forall_forall. split.
  - intros [? ? ? Hbody]. destruct (bound_part n t) as [[] |]; auto.
  - intros (? & ? & ? & Hbody). constructor; try assumption. intros ? ? Hpart. now rewrite Hpart in Hbody.
Qed.

Lemma formed_all_closed :
  (forall v, formed_val v -> closed_val 0 v) /\ (forall b, formed_binding b -> closed_binding 0 b) /\
  (forall H, formed_env H -> closed_env 0 H) /\ (forall vs, formed_slots vs -> closed_slots 0 vs).
Proof. apply val_mutind; simpl; intuition eauto using formed_closed. Qed.

Lemma formed_val_closed v : formed_val v -> closed_val 0 v.
Proof. apply formed_all_closed. Qed.

Lemma formed_env_closed H : formed_env H -> closed_env 0 H.
Proof. apply formed_all_closed. Qed.

Lemma formed_slots_closed vs : formed_slots vs -> closed_slots 0 vs.
Proof. apply formed_all_closed. Qed.

Create HintDb formed.
#[export] Hint Resolve formed_val_closed formed_env_closed : formed.

Lemma lookup_formed H x b : formed_env H -> lookup_env H x = Some b -> formed_binding b.
Proof. induction H; simpl; try discriminate. compare_levels; intuition congruence. Qed.

Lemma typed_formed Γ t T : types Γ t T -> formed (length_ctx Γ) t.
Proof.
  intro Htyped. pose proof (proj1 (proj2 (types_closed _ _ _ Htyped))) as Hclosed.
  induction Htyped; subst; by_table.
  all: repeat match goal with
       | IH : closed_tm 0 ?u -> _, Hu : types _ ?u _ |- _ => specialize (IH (proj1 (proj2 (types_closed _ _ _ Hu))))
       end.
  all: try assumption; apply formed_parts; (split; [assumption |]); simpl; auto 6.
  - repeat apply conj; try assumption; try exact I. apply formed_parts. simpl. auto.
Qed.
