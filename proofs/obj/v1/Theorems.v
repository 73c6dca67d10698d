(* The statements of Statements.v and Model.v, and a program to which they apply. *)
Require Import Rules Statements Model.
Require Runs Behaviour ObjectTypes Safety Sample.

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
