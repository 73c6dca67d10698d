(* What the judgment `evaluates` derives, the interpreter computes. *)
Require Import Interpreter Labels Results Stores Eventually.

Lemma computes_operate op a b c m : computes op a b c -> operate op a b m = Done (const c) m.
Proof.
  destruct 1; simpl; unfold integer, truth; try match goal with H : in_64_bits _ = _ |- _ => now rewrite H end.
  1-2: now compare_levels.
  all: destruct (Z.ltb_spec m0 n); reflexivity || lia.
Qed.

Lemma real_is_real c : real c -> is_real c = true.
Proof. induction 1; simpl; auto with bool. Qed.

(* The labels increase up to the suffix, so none of the later ones is found before it. *)
Lemma suffix_find vs ws : slots_end_with vs ws ->
  match ws with
  | no_slots => True
  | slot k _ _ => forall l, l = k \/ String.compare k l = Lt -> find l vs = find l ws
  end.
Proof.
  induction 1 as [[] | vs l v k w ws _ IH Hlk]; auto. intros j Hj.
  assert (Hlj : String.compare l j = Lt) by (destruct Hj as [-> |]; eauto using before_trans).
  rewrite IH by auto. cbn [find]. now rewrite String.eqb_sym, before_differs.
Qed.

Lemma projection_finds vs l v ws : slots_end_with vs (slot l v ws) -> find l vs = Some v.
Proof. intros Hsuffix%suffix_find. rewrite Hsuffix by auto. simpl. now rewrite String.eqb_refl. Qed.

(* Uses what is known of the next thing that the interpreter looks at. *)
Ltac follow :=
  repeat match goal with
  | H : ?known = _ |- context [?known] => rewrite H; clear H; cbn [bind outcome_of call]; unfold open_body
  end.

Lemma evaluates_computed ρ H t r ρ' :
  evaluates ρ H t r ρ' -> eventually (fun fuel => eval fuel (contents ρ) H t = outcome_of r ρ').
Proof.
  induction 1; subst; apply eventually_next.
  all: try match goal with IH : eventually (fun _ => eval _ _ _ (record _) = _) |- _ =>
         apply <- eventually_next in IH
       end.
  all: with_enough fuel; try match goal with H : constant _ _ |- _ => now destruct H end.
  all: cbn [eval step build] in *; unfold step_effects, step_types, open_body; follow; try reflexivity.
  all: lazymatch goal with
  | H : computes _ _ _ _ |- _ => now apply computes_operate
  | H : slots_end_with _ _ |- _ => now rewrite (projection_finds _ _ _ _ H)
  | H : real _ |- _ => now rewrite (real_is_real _ H)
  | H : ?n <> 0 |- _ => unfold integer; follow; now compare_levels
  | _ => by_store
  end.
Qed.

Lemma evaluates_once ρ H t r1 ρ1 r2 ρ2 :
  evaluates ρ H t r1 ρ1 -> evaluates ρ H t r2 ρ2 -> r1 = r2 /\ contents ρ1 = contents ρ2.
Proof.
  intros [a H1]%evaluates_computed [b H2]%evaluates_computed.
  specialize (H1 (a + b)%nat ltac:(lia)). rewrite H2 in H1 by lia.
  destruct r1, r2; simpl in H1; split; congruence.
Qed.
