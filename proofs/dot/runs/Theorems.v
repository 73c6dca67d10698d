Require Import Rules Statements Weakening Reduction Progress Environments Pushback Files Agreement.
Require Sample.

Theorem progress : Progress.
Proof. exact typed_not_stuck. Qed.

Theorem preservation : Preservation.
Proof. exact step_keeps_type. Qed.

Theorem closed_terms_are_safe : Closed_terms_are_safe.
Proof. exact typed_safe. Qed.

Theorem open_terms_are_safe : Open_terms_are_safe.
Proof. exact instance_safe. Qed.

Theorem safety : Safety.
Proof. exact file_safe. Qed.

Theorem evaluation_is_deterministic : Evaluation_is_deterministic.
Proof. exact evaluates_deterministic. Qed.

Theorem transitivity_pushes_back : Transitivity_pushes_back.
Proof. exact pushback. Qed.

Theorem runs_go_on : Runs_go_on.
Proof. exact run_goes_on. Qed.

Theorem runs_agree : Runs_agree.
Proof. exact run_deterministic. Qed.

Theorem admissibility : Admissibility.
Proof.
  exact (conj subtype_core (conj path_types_core (conj precise_subtype_core (conj types_core
    (conj member_core (conj members_core (conj value_has_type_core (conj reduces_many_core
    (conj evaluates_core (conj file_core (conj completes_core run_core))))))))))).
Qed.

(** * The theorems are not vacuous *)

(* The sample's definition is run, and then its expression is safe at a type that selects from the store. *)
Example the_sample_is_safe : exists ρ, safe ρ (call (ref (loc 0)) "content" (new no_defs)) (sel (loc 0) "T").
Proof.
  destruct (safety _ _ Sample.whole_file) as [_ Expression].
  eexists. eapply (Expression _ _ (assign no_values (loc 0))); [exact I|].
  eapply Run_Define; [constructor | apply I_Term | exact Sample.box_evaluates | reflexivity|]; easy.
Qed.

(* Every run of the sample that gets as far gives 3. *)
Example the_sample_gives_three : exists Γ I R ρ y T,
  run Γ I R /\ outcomes R = cons (Some (ρ, y, constant (number 3), T)) (cons None nil) /\
  forall R', run Γ I R' -> continues R R' \/ continues R' R.
Proof.
  do 6 eexists. split; [exact Sample.whole_run|]. split; [reflexivity|].
  intros R'. apply runs_agree with (1 := Sample.whole_run).
Qed.

(* Why `outcomes` leaves out a value's own type: the run of `1 : ⊤` may give Int for it, or ⊤. *)
Example own_types_differ : let ρ := allocate no_store (constant (number 1)) in
  forall S, S = Int \/ S = top ->
  completes (then_expression no_items (number 1) top)
    (then_value no_results ρ (loc 0) (constant (number 1)) S top) ρ no_values.
Proof.
  intros ρ S Own.
  assert (Constant : types ρ empty (ref (loc 0)) Int) by (eapply T_Constant; now try constructor).
  eapply Run_Expression; [constructor | now apply I_Term | | now apply I_Type | constructor |].
  - constructor; try easy. apply M_One, (R_Literal no_store _ Int); now try constructor.
  - destruct Own as [-> | ->]; [|eapply Sub; [|apply Top]]; try exact Constant; easy.
  - destruct Own as [-> | ->]; now apply P_Top.
Qed.

Example a_stuck_term_has_no_type T : ~ types no_store empty (if_ (number 1) true_ true_) T.
Proof. apply stuck_has_no_type. Qed.
