(** Convertible types have the same outermost form, and convertible function types have convertible parts. *)

Require Export Statements Confluence.

Lemma convertible_refl r : convertible r r.
Proof. apply rst_refl. Qed.

Lemma convertible_sym r r' : convertible r r' -> convertible r' r.
Proof. apply rst_sym. Qed.

Lemma convertible_trans r1 r2 r3 : convertible r1 r2 -> convertible r2 r3 -> convertible r1 r3.
Proof. apply rst_trans. Qed.

Lemma convertible_in (place : tm -> tm) r r' :
  convertible r r' -> (forall a b, parallel a b -> parallel (place a) (place b)) -> convertible (place r) (place r').
Proof. intros Convertible Steps. induction Convertible; solve [econstructor; eauto]. Qed.

Lemma plain_parallel n r : plain 0 n r -> parallel r r.
Proof.
  intros (Closed & Within & <-). apply (erases_parallel r), (erases_total _ (Z.max n 0)); [lia | assumption |].
  apply (within_tm_mono _ _ _ _ Within). lia.
Qed.

Lemma convertible_subst n f r r' :
  convertible r r' -> into n f -> 0 <= n -> (forall x, erase (f x) = f x) ->
  convertible (subst_tm f r) (subst_tm f r').
Proof.
  intros Convertible Into ? ?. apply (convertible_in _ _ _ Convertible). intros a b Step.
  apply (parallel_subst _ _ Step n); try assumption.
  intro x. destruct (Into x). now apply (plain_parallel n).
Qed.

(** * Convertible terms are joined by steps *)

Lemma parallel_step r r' :
  parallel r r' -> forall n f, 0 <= n -> into n f -> step n (erase (subst_tm f r)) (erase (subst_tm f r')).
Proof.
  induction 1; intros k f Positive Into; subst.
  all: assert (Stays : forall e, closed_tm 0 e -> step k (erase (subst_tm f e)) (erase (subst_tm f e)))
         by auto using step_reflexive with terms.
  all: try solve [apply Stays; simpl; trivial | destruct H; apply Stays; exact I].
  all: rewrite ?(subst_open _ _ _ _ Into), ?erase_open; simpl.
  all: try solve [econstructor; eauto 2].
  3, 2, 5: constructor; [auto | constructor; auto with terms].
  2-4: rewrite <- !(erase_open (var k)), <- !(subst_fresh _ _ (length_ctx Γ) _ _ Into) by assumption.
  all: try solve [apply IHparallel2; [lia | now apply into_under]].
  - eapply S_Beta; [apply (Stays (lam R r1)); now split | auto].
  - assert (Function : step k (erase (subst_tm f (lam R r))) (erase (subst_tm f (lam R r)))) by now apply Stays.
    inversion Function. now apply S_Unfold.
  - erewrite computes_subst, computes_erased by eassumption. now constructor.
Qed.

(* A conversion may pass through terms with casts or with other variables. This removes both. *)
Definition cleaned (n : Z) (r : tm) : tm := erase (subst_tm (keep n) r).

Lemma cleaned_plain k n r : plain k n r -> cleaned n r = r.
Proof. intros (_ & ? & ?). unfold cleaned. now rewrite subst_keep. Qed.

Lemma church_rosser n r r' : 0 <= n -> convertible r r' -> joins (steps n) (cleaned n r) (cleaned n r').
Proof.
  intro. induction 1 as [r r' Step | r | r r' _ (d & ? & ?) |].
  - exists (cleaned n r'). split; [| constructor]. econstructor; [| constructor].
    apply (parallel_step _ _ Step); auto using keep_into, Z.le_refl.
  - exists (cleaned n r). split; constructor.
  - now exists d.
  - eauto using joins_trans.
Qed.

(** * Each step is a conversion *)

Lemma convertible_body bind n R r r' :
  binder bind -> 0 <= n -> parallel R R -> within n r -> within n r' ->
  convertible (open_tm 0 (var n) r) (open_tm 0 (var n) r') -> convertible (bind R r) (bind R r').
Proof.
  intros ? ? ? ? ? Bodies.
  apply (convertible_in (fun a => bind R (close_tm 0 n (subst_tm (keep (n + 1)) a)))) in Bodies.
  - now rewrite !subst_keep, !close_tm_open in Bodies by auto using within_opened.
  - intros a b Step%(parallel_keep (n + 1)); [| lia]. destruct (parallel_closed _ _ Step).
    apply (parallel_binder _ n); auto using within_close_tm, subst_within, keep_into, Z.le_refl.
    now rewrite !open_close_tm.
Qed.

Lemma step_parallel n r r' : step n r r' -> parallel r r /\ parallel r' r'.
Proof. intros []%step_plain. eauto using plain_parallel. Qed.

Lemma convertible_binder bind n R R' r r' :
  binder bind -> step n R R' -> body_step n r r' -> convertible R R' ->
  convertible (open_tm 0 (var n) r) (open_tm 0 (var n) r') -> convertible (bind R r) (bind R' r').
Proof.
  intros ? []%step_parallel [a b []%step_parallel] Domains ?.
  apply convertible_trans with (bind R b); [now apply (convertible_body _ n) |].
  apply (convertible_in (fun R => bind R b) _ _ Domains). intros. now apply (parallel_binder _ n).
Qed.

Lemma convertible_pair (join : tm -> tm -> tm) n a a' b b' :
  step n a a' -> step n b b' -> convertible a a' -> convertible b b' ->
  (forall a a' b b', parallel a a' -> parallel b b' -> parallel (join a b) (join a' b')) ->
  convertible (join a b) (join a' b').
Proof.
  intros []%step_parallel []%step_parallel Left Right Congruence. apply convertible_trans with (join a' b).
  - apply (convertible_in (fun a => join a b) _ _ Left). auto.
  - apply (convertible_in (join a') _ _ Right). auto.
Qed.

Lemma step_closed n r r' : step n r r' -> closed_tm 0 r /\ closed_tm 0 r'.
Proof. intros [[] []]%step_plain. auto. Qed.

(* Lemma 4.3.3 *)
Lemma step_convertible n r r' : step n r r' -> convertible r r'.
Proof.
  revert n r r'.
  apply (step_mut (fun _ => convertible) (fun n r r' => convertible (open_tm 0 (var n) r) (open_tm 0 (var n) r')));
    intros; try solve [assumption | apply convertible_refl | eapply convertible_binder; eauto using binder].
  - apply (convertible_pair app n); auto using P_App.
  - apply (convertible_pair (binary op) n); auto using P_Op.
  - destruct (step_parallel n c c'), (step_parallel n a a'), (step_parallel n b b'); try assumption.
    apply convertible_trans with (if_ c' a b).
    + apply (convertible_in (fun c => if_ c a b)); auto using P_If.
    + apply (convertible_pair (if_ c') n); auto using P_If.
  - destruct (step_closed n (lam R r) (lam R' r')) as [_ []], (step_closed n a a'); try assumption.
    apply convertible_trans with (app (lam R' r') a'); [| now apply rst_step, P_Red].
    apply (convertible_pair app n); auto using P_App.
  - destruct (step_closed n (mu R r) (mu R' r')) as [_ []]; [now constructor |].
    apply convertible_trans with (mu R' r'); [| now apply rst_step, P_MuRed].
    eapply convertible_binder; eauto using binder.
  - now apply rst_step, P_OpRed.
  - destruct (step_closed n a a'), (step_closed n b b'); try assumption.
    apply convertible_trans with a; [now apply rst_step, P_IfTrue | assumption].
  - destruct (step_closed n a a'), (step_closed n b b'); try assumption.
    apply convertible_trans with b; [now apply rst_step, P_IfFalse | assumption].
Qed.

(** * Inversion *)

Lemma steps_from_product n A B R :
  steps n (pi A B) R ->
  exists A' B', R = pi A' B' /\ convertible A A' /\
    forall u, step n u u -> convertible (open_tm 0 u B) (open_tm 0 u B').
Proof.
  remember (pi A B) as start eqn:Start. intro Steps. revert A B Start.
  induction Steps as [| ? ? ? Step _ IH]; intros A B ->; [eauto 6 using convertible_refl |].
  invert Step. destruct (IH _ _ eq_refl) as (A' & B' & -> & ? & ?). exists A', B'.
  repeat split; intros; (eapply convertible_trans; [eapply step_convertible |]); eauto using step_open.
Qed.

Lemma product_injective n A1 B1 A2 B2 u :
  0 <= n -> convertible (pi A1 B1) (pi A2 B2) -> plain 0 n (pi A1 B1) -> plain 0 n (pi A2 B2) -> plain 0 n u ->
  convertible A1 A2 /\ convertible (open_tm 0 u B1) (open_tm 0 u B2).
Proof.
  intros Positive Convertible Left Right (? & ? & Erased).
  assert (step n u u) by (rewrite <- Erased; now apply step_reflexive).
  destruct (church_rosser n _ _ Positive Convertible) as (R & Steps1 & Steps2).
  rewrite (cleaned_plain _ _ _ Left) in Steps1. rewrite (cleaned_plain _ _ _ Right) in Steps2.
  apply steps_from_product in Steps1 as (A & B & -> & ? & ?), Steps2 as (? & ? & [= <- <-] & ? & ?).
  split; (eapply convertible_trans; [| apply convertible_sym]); eauto.
Qed.

(* The forms of type that have values. *)
Inductive former : Set := Sorts | Functions | Integers | Booleans.

Definition former_of (R : tm) : option former :=
  match R with
  | sort _ => Some Sorts
  | pi _ _ => Some Functions
  | Int => Some Integers
  | Bool => Some Booleans
  | _ => None
  end.

Lemma steps_keep_former n R R' form : steps n R R' -> former_of R = Some form -> former_of R' = Some form.
Proof. induction 1 as [| ? ? ? Step _ IH]; [auto |]. intro. apply IH. now destruct Step. Qed.

Lemma formers_agree R1 R2 form1 form2 :
  convertible R1 R2 -> former_of R1 = Some form1 -> former_of R2 = Some form2 -> form1 = form2.
Proof.
  intros (R & Steps1 & Steps2)%(church_rosser 0) ? ?; [| lia].
  apply steps_keep_former with (form := form1) in Steps1; [| now destruct R1].
  apply steps_keep_former with (form := form2) in Steps2; [congruence | now destruct R2].
Qed.
