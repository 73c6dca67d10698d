(* The interpreter builds a record whatever the order of its labels, and the rules do not. *)
Require Import Interpreter Results Agreement.

Lemma out_of_order :
  let t := record (init "b" unit (init "a" unit no_inits)) in
  (exists v, eval 2 [] no_bindings t = Done v []) /\ forall r ρ, ~ evaluates no_cells no_bindings t r ρ.
Proof.
  split; [eexists; reflexivity |]. intros r ρ Hruns.
  destruct (evaluates_computed _ _ _ _ _ Hruns) as [fuel Hresult]. specialize (Hresult (2 + fuel)%nat ltac:(lia)).
  inversion Hruns; subst; try discriminate.
Qed.
