(* What the interpreter computes from a well-formed state, the judgment `evaluates` derives. *)
Require Import Derived StoresDerived.

(* Otherwise the pure calculi's `contents ρ` would become [], and forget its store. *)
Local Arguments contents : simpl never.

Definition complete (eval : evaluator) : Prop :=
  forall ρ H t, formed_store ρ -> formed_env H -> formed (length_env H) t -> derived ρ H t (eval (contents ρ) H t).

(* A premise that is not an evaluation, or a part of well-formedness. *)
Ltac side_condition :=
  first [ eassumption | reflexivity
        | lazymatch goal with
          | |- constant _ _ => constructor
          | |- real _ => apply is_real_real; assumption
          | |- evaluates _ _ _ _ _ => fail
          | |- _ => simpl; repeat apply conj; auto 2 with formed;
                    match goal with Hwhole : formed _ _ |- _ => apply (formed_body _ _ _ _ Hwhole eq_refl) end
          end ].

Ltac by_rule :=
  lazymatch goal with
  | |- evaluates _ _ _ _ _ => once (econstructor; solve [side_condition])
  | |- _ => side_condition
  end.

(* The next thing that the interpreter looks at. *)
Ltac inspected o := lazymatch o with match ?inner with _ => _ end => inspected inner | _ => o end.

Ltac tidy :=
  cbn [outcome_of] in *;
  repeat match goal with
  | H : formed_val (_ _) |- _ => progress simpl in H
  | H : formed_binding (_ _) |- _ => progress simpl in H
  | H : _ /\ _ |- _ => destruct H
  end.

Ltac by_outcome Hderived :=
  let r := fresh "r" in destruct Hderived as [r ? ? ? ? | | |]; [destruct r; tidy | constructor ..].

(* Takes one step with the interpreter, in each way that it can go. *)
Ltac advance Heval :=
  lazymatch goal with
  | |- derived _ _ _ Stuck => apply derived_stuck
  | |- derived _ _ (record (init _ _ _)) (Done _ _) => eapply field_derived; eassumption
  | |- derived _ _ _ (Done _ _) => apply derived_value; by_rule
  | |- derived _ _ _ (operate _ _ _ _) => eapply operate_derived; eassumption
  | |- derived _ _ (pred _) (if _ =? 0 then _ else _) => eapply pred_derived; eassumption
  | |- derived _ _ _ (match find _ _ with _ => _ end) => eapply project_derived; eassumption
  | |- derived _ _ _ ?o =>
    let next := inspected o in
    lazymatch next with
    | build _ (contents ?ρ) ?H ?ts =>
      let Hpart := fresh in
      assert (Hpart : derived ρ H (record ts) next) by auto; by_outcome Hpart
    | _ (contents ?ρ) ?H ?t =>
      let Hpart := fresh in
      assert (Hpart : derived ρ H t next) by (apply Heval; side_condition); by_outcome Hpart
    | lookup_env ?H ?x =>
      let Hfound := fresh in
      destruct next eqn:Hfound; [pose proof (lookup_formed H x _ ltac:(assumption) Hfound) |]
    | is_real _ => destruct next eqn:?
    | _ => tryif is_var next then (destruct next; tidy) else (store_step; by_rule)
    end
  end; cbv beta iota.

Ltac take_apart Hformed :=
  let Hparts := fresh in pose proof (proj1 (formed_parts _ _) Hformed) as Hparts; simpl in Hparts; tidy.

Lemma build_complete eval H ts :
  complete eval -> formed_env H -> formed (length_env H) (record ts) ->
  forall ρ, formed_store ρ -> derived ρ H (record ts) (build eval (contents ρ) H ts).
Proof.
  intros Heval HH. induction ts; intros Hformed ρ Hρ; take_apart Hformed; cbn [build]; unfold bind.
  all: repeat advance Heval.
Qed.

Lemma step_complete eval : complete eval -> complete (step eval).
Proof.
  intros Heval ρ H t Hρ HH Hformed.
  destruct t; try (apply build_complete; assumption); take_apart Hformed.
  all: cbv beta iota delta [step step_effects step_types call bind].
  all: repeat advance Heval.
Qed.

Lemma eval_complete fuel : complete (eval fuel).
Proof. induction fuel; [constructor | now apply step_complete]. Qed.

Lemma computed_evaluates fuel ρ H t :
  well_formed ρ H t ->
  let result := eval fuel (contents ρ) H t in
  (exists v m, result = Done v m) \/ (exists m, result = Raised m) ->
  exists r ρ', evaluates ρ H t r ρ' /\ result = outcome_of r ρ'.
Proof.
  intros (Hρ & HH & Ht). simpl. destruct (eval_complete fuel ρ H t Hρ HH Ht); [eauto | ..].
  all: intros [(? & ? & [=]) | (? & [=])].
Qed.
