(* What it means for the rules to derive an outcome, and the last steps of the operations on data. *)
Require Export Formation.

Inductive derived (ρ : store) (H : env) (t : tm) : outcome -> Prop :=
| derived_result r ρ' :
    evaluates ρ H t r ρ' -> formed_store ρ' ->
    match outcome_of r ρ' with Done v _ => formed_val v | _ => True end ->
    derived ρ H t (outcome_of r ρ')
| derived_timeout : derived ρ H t Timeout
| derived_stuck : derived ρ H t Stuck
| derived_overflow : derived ρ H t Overflow.

Lemma derived_value ρ H t v ρ' :
  evaluates ρ H t (done v) ρ' -> formed_store ρ' -> formed_val v -> derived ρ H t (Done v (contents ρ')).
Proof. apply (derived_result ρ H t (done v)). Qed.

Lemma operate_derived ρ H op t1 t2 a b ρ1 ρ2 :
  evaluates ρ H t1 (done (const (number a))) ρ1 -> evaluates ρ1 H t2 (done (const (number b))) ρ2 ->
  formed_store ρ2 -> derived ρ H (binary op t1 t2) (operate op a b (contents ρ2)).
Proof.
  intros. destruct op; simpl; unfold integer, truth;
    [destruct (in_64_bits _) eqn:Hfits .. | destruct (Z.eqb_spec a b) as [-> |] | destruct (Z.ltb_spec a b)].
  all: try apply derived_overflow; apply derived_value; simpl; trivial.
  all: eapply E_Op; try eassumption; now constructor.
Qed.

Lemma pred_derived ρ H t n ρ1 :
  evaluates ρ H t (done (const (number n))) ρ1 -> formed_store ρ1 ->
  derived ρ H (pred t) (if n =? 0 then Done (const (number n)) (contents ρ1) else integer (n - 1) (contents ρ1)).
Proof.
  intros. unfold integer. destruct (Z.eqb_spec n 0) as [-> |]; [| destruct (in_64_bits _) eqn:Hfits].
  all: try apply derived_overflow; apply derived_value; simpl; eauto using E_PredZero, E_Pred.
Qed.

Lemma is_real_real c : is_real c = true -> real c.
Proof. induction c; simpl; try discriminate; [constructor | intros []%andb_prop; constructor; auto]. Qed.

Lemma found_suffix all l v vs :
  slots_end_with all vs -> formed_slots vs -> find l vs = Some v ->
  formed_val v /\ exists ws, slots_end_with all (slot l v ws).
Proof.
  induction vs as [| k w vs IH]; [discriminate |]. intros Hsuffix (Hw & Hrest & Horder). cbn [find].
  destruct (String.eqb_spec l k) as [-> |]; [intros [= <-]; eauto |].
  destruct vs; [discriminate |]. apply IH; eauto using Slots_Rest.
Qed.

Lemma project_derived ρ H t l vs ρ1 :
  evaluates ρ H t (done (record_value vs)) ρ1 -> formed_store ρ1 -> formed_slots vs ->
  derived ρ H (project t l) (match find l vs with Some v => Done v (contents ρ1) | None => Stuck end).
Proof.
  intros. destruct (find l vs) as [v |] eqn:Hfound; [| constructor].
  apply (found_suffix vs) in Hfound as (? & ? & ?); auto using Slots_All, formed_slots_closed.
  apply derived_value; eauto using E_Project.
Qed.

Lemma field_derived ρ H l t ts v vs ρ1 ρ2 :
  evaluates ρ H t (done v) ρ1 -> evaluates ρ1 H (record ts) (done (record_value vs)) ρ2 ->
  in_order (record (init l t ts)) -> formed_store ρ2 -> formed_val v -> formed_slots vs ->
  derived ρ H (record (init l t ts)) (Done (record_value (slot l v vs)) (contents ρ2)).
Proof.
  intros Hfirst Hrest Horder ? ? ?.
  apply derived_value; [| assumption |]; inversion Hrest; subst; simpl in *; eauto 2 using E_LastField, E_Field; tauto.
Qed.
