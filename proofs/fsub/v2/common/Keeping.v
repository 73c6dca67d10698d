(* What it means for the interpreter to keep types, by the rules' own value typing. *)
Require Export Interpreter TypedValues Pushback Memories Growth Regularity.

Notation concrete_subtype := (runtime_subtype no_abstracts).

Definition keeps (Σ : store_typing) (o : outcome) (H : env) (T : ty) : Prop :=
  match o with
  | Raised m => exists Σ', prefix_store_typing Σ Σ' /\ memory_typed Σ' m
  | Done v m => exists Σ', prefix_store_typing Σ Σ' /\ memory_typed Σ' m /\ value_has_type Σ' H v T
  | _ => True
  end.

Definition kept_by (eval : evaluator) (Γ : ctx) (t : tm) (T : ty) : Prop :=
  forall Σ H m, consistent Σ Γ H -> memory_typed Σ m -> keeps Σ (eval m H t) H T.

Definition preserving (eval : evaluator) : Prop := forall Γ t T, types Γ t T -> kept_by eval Γ t T.

Lemma keeps_done Σ v m H T : memory_typed Σ m -> value_has_type Σ H v T -> keeps Σ (Done v m) H T.
Proof. exists Σ. auto using prefix_store_typing_refl. Qed.

Lemma keeps_sub Σ o H1 T1 H2 T2 : keeps Σ o H1 T1 -> concrete_subtype H1 T1 H2 T2 -> keeps Σ o H2 T2.
Proof. destruct o; auto. intros (Σ' & ? & ? & ?) ?. exists Σ'. eauto using V_Sub. Qed.

Lemma keeps_earlier Σ Σ' o H T : prefix_store_typing Σ Σ' -> keeps Σ' o H T -> keeps Σ o H T.
Proof. destruct o; auto; intros ? (Σ'' & ? & ?); exists Σ''; eauto using prefix_store_typing_trans. Qed.

Lemma keeps_bind Σ Γ H first rest A H' B :
  keeps Σ first H A -> consistent Σ Γ H ->
  (forall Σ' v m, first = Done v m -> (forall E w T, value_has_type Σ E w T -> value_has_type Σ' E w T) ->
     consistent Σ' Γ H -> memory_typed Σ' m -> value_has_type Σ' H v A -> keeps Σ' (rest v m) H' B) ->
  keeps Σ (bind first rest) H' B.
Proof.
  destruct first; auto. intros (Σ' & HΣ & Hm & ?) ? Hrest. destruct (grown _ _ _ HΣ Hm).
  apply keeps_earlier with Σ'; auto. apply Hrest; auto.
Qed.

(* Goes on after a run that keeps its type. What is known of earlier values is carried over. *)
Ltac after v Hv :=
  let Hgrown := fresh in
  let Hrun := fresh "Hrun" in
  intros ? v ? Hrun Hgrown ? ? Hv;
  lazymatch type of Hgrown with forall _ _ _, value_has_type ?Σ _ _ _ -> _ =>
    repeat match goal with H : value_has_type Σ _ _ _ |- _ => apply Hgrown in H end
  end; clear Hgrown.

Ltac by_run := match goal with Heval : preserving _ |- _ => eapply Heval; eassumption end.

(* Runs the next part of the term, and names its value. *)
Ltac run_part v Hv := eapply keeps_bind; [by_run | eassumption | after v Hv].

(* A type means the same in a longer environment. *)
Lemma same_later H b T :
  wf no_abstracts H T -> closed_env 0 (with_ H b) ->
  concrete_subtype H T (with_ H b) T /\ concrete_subtype (with_ H b) T H T.
Proof. intros. split; apply R_Refl with H; try (repeat constructor; fail); by_parts. Qed.

Lemma same_here H T : wf no_abstracts H T -> concrete_subtype H T H T.
Proof. intros. apply R_Refl with H; try (repeat constructor; fail); by_parts. Qed.

Lemma from_nowhere H T : base_type T \/ T = Record no_fields -> closed_env 0 H -> concrete_subtype no_bindings T H T.
Proof.
  assert (prefix_env no_bindings H) by (induction H; now constructor).
  intros [[] | ->] ?; apply R_Refl with no_bindings; try easy; constructor.
Qed.

Lemma consistent_closed Σ Γ H : consistent Σ Γ H -> closed_env 0 H.
Proof. now intros ?%consistent_wf. Qed.

Lemma consistent_length Σ Γ H : consistent Σ Γ H -> length_env H = length_ctx Γ.
Proof. now intros ?%consistent_wf. Qed.

Lemma static_wf Σ Γ H t T : consistent Σ Γ H -> types Γ t T -> wf no_abstracts H T.
Proof.
  intros (_ & Hlength & ? & HΓ)%consistent_wf Ht. pose proof (types_scoped _ _ _ Ht HΓ) as Hscope.
  apply types_closed in Ht. rewrite Hlength in Hscope. by_parts.
Qed.

(* Lemmas 6 and 7, for a value v of a known form: all uses of subsumption come to one. The goal ends in
   that subtyping, and says before it what the rule for the form has as its premises. *)
Ltac gather_subsumptions v :=
  let Htyped := fresh in
  let Hform := fresh in
  let value := fresh in
  intro Htyped; pose proof (same_here _ _ (typed_wf _ _ _ _ Htyped)) as Hwhole; revert Hwhole;
  lazymatch goal with |- concrete_subtype ?H ?T _ _ -> _ =>
    remember v as value eqn:Hform; revert Htyped;
    let H0 := fresh in let T0 := fresh in
    generalize H at 1 2; generalize T at 1 2; intros T0 H0 Htyped
  end;
  induction Htyped; try discriminate; intro;
  [ solve [eauto using R_Trans] | inversion Hform; subst; eauto 8 ].

(* Each typing rule has a lemma here. *)
Create HintDb keeping.
