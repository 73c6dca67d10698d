(* The statements of Statements.v and Model.v, and a program to which they apply. *)
Require Import Rules Statements Model.
Require Runs Behaviour ObjectTypes Safety Files Sample.

Theorem safety : Statements.Safety.
Proof. exact Safety.typed_terms_are_safe. Qed.

Theorem typing_holds : Typing_holds.
Proof. exact Safety.typing_holds. Qed.

Theorem subtyping_holds : Subtyping_holds.
Proof. exact Safety.subtyping_holds. Qed.

Theorem behaviour : Behaviour.
Proof. exact Behaviour.behaviour. Qed.

Theorem object_equation : Object_equation.
Proof. exact ObjectTypes.object_equation. Qed.

Theorem admissibility : Admissibility.
Proof. exact Safety.admissible_rules. Qed.

Theorem safe_claims_hold : Safe_claims_hold.
Proof. exact Runs.safe_is_safe. Qed.

Theorem determinism : Determinism.
Proof. exact Safety.deterministic. Qed.

Theorem runs_agree : Runs_agree.
Proof. intros G G' I R R' H H'. exact (Files.one_run_continues _ _ _ H _ _ H'). Qed.

Theorem runs_use_their_definitions : Runs_use_their_definitions.
Proof. intros G I R σ σ' H. exact (Files.ran_defines _ _ _ _ H σ'). Qed.

Example a_stuck_term_has_no_type m A :
  ~ safe_for 1 (invoke (object no_methods) m) /\ ~ types empty (invoke (object no_methods) m) A.
Proof. exact (conj (Safety.missing_method_is_stuck m) (Safety.missing_method_has_no_type m A)). Qed.

(* The sample meets each hypothesis of safety, and so of typing_holds. *)
Example the_sample_is_safe : exists G I σ a e,
  file G I /\ defines I σ /\ types G a Int /\ erases σ a e /\ (forall k, safe_for k e) /\
  exists f, satisfies unbound G /\ forall k, agrees k unbound f G.
Proof.
  pose proof Sample.whole_file as Hfile.
  match type of Hfile with file _ ?I => assert (exists σ, defines I σ) as [σ Hσ] by (eexists; repeat constructor) end.
  destruct (safety _ _ _ _ _ Hfile Hσ Sample.line_9) as [[e He] Hsafe].
  do 2 eexists. exists σ. eexists. exists e.
  refine (conj Hfile (conj Hσ (conj Sample.line_9 (conj He (conj (proj1 (Hsafe e He)) _))))).
  eexists. exact (Safety.defined_in_model _ _ (Safety.file_defined _ _ Hfile _ Hσ)).
Qed.

(* Every run of the sample gives 42 and then 84, as far as it goes. *)
Example the_sample_has_its_results : exists G I R,
  let results := then_value (then_value R (number 42)) (number 84) in
  run G I results /\ forall R', run G I R' -> continues results R' \/ continues R' results.
Proof.
  do 3 eexists. split; [exact Sample.whole_run |]. intro R'. exact (runs_agree _ _ _ _ R' Sample.whole_run).
Qed.
