(* The states that the run of a file reaches are well formed. *)
Require Import Derived StoresDerived Completeness Agreement ItemsFormed.

Lemma evaluates_formed ρ H t v ρ' :
  evaluates ρ H t (done v) ρ' -> formed_store ρ -> formed_env H -> formed (length_env H) t ->
  formed_store ρ' /\ formed_val v.
Proof.
  intros Hruns Hρ HH Ht. destruct (evaluates_computed _ _ _ _ _ Hruns) as [fuel Hresult].
  specialize (Hresult fuel (le_n _)).
  destruct (eval_complete fuel ρ H t Hρ HH Ht) as [r ρ'' Hother [_ Hall] Hv | | |]; try discriminate.
  destruct (evaluates_once _ _ _ _ _ _ _ Hother Hruns) as [-> Hsame]. rewrite Hsame in Hall.
  split; [split |]; try assumption. apply (evaluates_keeps_list _ _ _ _ _ Hruns), Hρ.
Qed.

(* `ran` does not check its items, so `file` must. *)
Lemma ran_formed Γ K R ρ H :
  ran Γ K R ρ H -> forall Δ, file Δ K -> formed_store ρ /\ formed_env H /\ length_ctx Δ = length_env H.
Proof.
  induction 1; intros Δ Hfile; inversion Hfile; subst; [now split; [apply empty_store_formed |] | ..].
  all: match goal with IH : forall _, file _ ?K -> _, Hearlier : file _ ?K |- _ =>
         destruct (IH _ Hearlier) as (Hρ & HH & Hlength)
       end.
  all: try match goal with Ht : types _ _ _ |- _ => apply typed_formed in Ht end.
  all: cbn [length_ctx] in *; rewrite Hlength in *; items_formed.
  all: try match goal with Hruns : evaluates _ _ _ _ _ |- _ => apply evaluates_formed in Hruns as []; [| assumption ..] end.
  all: simpl in *; intuition auto with formed.
Qed.

Lemma reached_formed Γ Δ K R ρ H t T : file Δ K -> ran Γ K R ρ H -> types Δ t T -> well_formed ρ H t.
Proof.
  intros Hfile Hran Ht%typed_formed. destruct (ran_formed _ _ _ _ _ Hran _ Hfile) as (? & ? & Hlength).
  rewrite Hlength in Ht. now split.
Qed.

Lemma beginning_is_file I K : begins_with I K -> exists Δ, file Δ K.
Proof.
  induction 1; [eauto | ..].
  all: match goal with IH : exists _, _ |- _ => destruct IH as [? Hfile] end; inversion Hfile; eauto.
Qed.

(* For the samples: the last expression of a run was computed from a well-formed state. *)
Lemma last_expression Γ I R v T :
  run Γ I (then_value R v T) ->
  exists K t ρ H fuel m,
    begins_with I (then_expression K t T) /\ ran Γ K R ρ H /\ well_formed ρ H t /\
    eval fuel (contents ρ) H t = Done v m.
Proof.
  inversion 1; subst. match goal with Hran : ran _ _ _ _ _ |- _ => inversion Hran; subst end.
  match goal with Hfirst : begins_with _ _ |- _ => destruct (beginning_is_file _ _ Hfirst) as [? Hfile] end.
  match goal with Hruns : evaluates _ _ _ _ _ |- _ => apply evaluates_computed in Hruns as [fuel Hresult] end.
  inversion Hfile; subst. do 4 eexists. exists fuel. eexists.
  split; [eassumption |]. split; [eassumption |]. split; [eapply reached_formed; eassumption | now apply Hresult].
Qed.
