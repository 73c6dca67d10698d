(* The form of a value, from its type (Lemmas 6 and 7). *)
Require Import Values.

(* Leaves the cases in which the value's own type has the form of the known one. *)
Ltac by_own_type Hv :=
  let Hown := fresh "Hown" in
  let Hsub := fresh "Hsub" in
  let Hshape := fresh "Hshape" in
  destruct Hv as (? & Hown & Hsub); pose proof (Hsub O) as Hshape; pose proof Hown;
  destruct Hown; try match goal with H : abstraction _ _ _ _ |- _ => destruct H end;
  try solve [inversion Hshape].

Lemma base_form Σ v B :
  inhabits Σ v (MBase B) -> exists c, v = const c /\ (constant c B \/ B = Float /\ is_real c = true).
Proof. intro Hv. by_own_type Hv; inversion Hshape; subst; eauto. Qed.

Lemma integer_form Σ v : inhabits Σ v (MBase Int) -> exists n, v = const (number n).
Proof. intros (c & -> & [Hc | [[=] _]])%base_form. inversion Hc. eauto. Qed.

Lemma boolean_form Σ v : inhabits Σ v (MBase Bool) -> v = const true_ \/ v = const false_.
Proof. intros (c & -> & [Hc | [[=] _]])%base_form. inversion Hc; auto. Qed.

Lemma float_form Σ v : inhabits Σ v (MBase Float) -> exists c, v = const c /\ is_real c = true.
Proof. intros (c & -> & [Hc | [_ Hc]])%base_form; [inversion Hc |]; eauto. Qed.

Lemma token_form Σ v Γ : inhabits Σ v (MToken Γ) -> exists σ H t, v = closure H t /\ env_ok Σ σ Γ H.
Proof. intro Hv. by_own_type Hv. inversion Hshape; subst. unfold env_ok. eauto 6. Qed.

Lemma reference_form Σ v A :
  inhabits Σ v (MRef A) -> exists B, content_of Σ v = Some B /\ sub B A /\ sub A B.
Proof. intro Hv. by_own_type Hv. eauto using sub_ref. Qed.

Lemma record_form Σ v G :
  inhabits Σ v (MRecord G) ->
  exists vs F, v = record_value vs /\ owns Σ v (MRecord F) /\ sub (MRecord F) (MRecord G).
Proof. intro Hv. by_own_type Hv; eauto 6. Qed.

(* A record has each label once, so its own type has too. *)
Lemma owns_field Σ l vs : forall F A,
  owns Σ (record_value vs) (MRecord F) -> member l A F ->
  (forall B, member l B F -> B = A) /\ exists v, find l vs = Some v /\ inhabits Σ v A.
Proof.
  induction vs as [| k w vs IH]; intros F A Hown HA; inversion Hown as [| | | | ? ? ? V C G ? ? Hrest Hnew | |];
    subst; [easy |].
  assert (Hfresh : forall B, ~ member k B G).
  { intros B HB. clear - Hrest Hnew HB. revert G Hrest HB. induction vs as [| j u vs IH]; inversion 1; subst; [easy |].
    simpl in *. destruct (String.eqb_spec k j); [discriminate |]. intros [[-> _] | ?]; eauto. }
  simpl in *. destruct (String.eqb_spec l k) as [-> | Hother].
  - destruct HA as [[_ ->] | []%Hfresh]. split; [now intros B [[_ ->] | []%Hfresh] |].
    exists w. split; [reflexivity | now exists V].
  - destruct HA as [[-> _] | HA]; [easy |]. destruct (IH _ _ Hrest HA) as [Hunique ?].
    split; [| assumption]. intros B [[-> _] | HB]; [easy | auto].
Qed.

Lemma field_form Σ r G l B :
  inhabits Σ r (MRecord G) -> member l B G ->
  exists vs v, r = record_value vs /\ find l vs = Some v /\ inhabits Σ v B.
Proof.
  intros (vs & F & -> & Hown & Hsub)%record_form HB.
  assert (Hfield : forall n, exists A, member l A F /\ sub_to n A B).
  { intro n. specialize (Hsub n). apply inclusion_covers in Hsub. now apply Hsub. }
  destruct (Hfield O) as (A & HA & _).
  destruct (owns_field _ _ _ _ _ Hown HA) as (Hunique & v & ? & Hv).
  exists vs, v. repeat split; [assumption |]. apply inhabits_sub with A; [assumption |].
  intro n. now destruct (Hfield n) as (C & ->%Hunique & ?).
Qed.

(* Every value holds some type, if only ⊤, that its own type allows. *)
Lemma held_type Σ v A : inhabits Σ v A -> exists h, mclosed 0 h /\ fits sub h A.
Proof.
  intros (V & Hown & Hsub).
  enough (exists h, mclosed 0 h /\ fits sub h V) as (h & ? & ?) by eauto using fits_sub.
  destruct Hown as [| | ? ? ? ? ? _ _ [] | | | | ? h]; try now exists MTop.
  exists h. simpl. auto using sub_refl.
Qed.
