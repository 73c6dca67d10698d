(* Derivable subtyping is inclusion in the model: Lemma 4.3.8. *)
Require Import Rules Formed Regularity Model Behaviour Recursion ObjectTypes Quantifiers Denotation.

Lemma lookup_scoped G x e : formed_ctx G -> lookup_ctx G x = Some e -> scoped_ty_in_ctx G (type_of_entry e).
Proof. eauto using formed_within, formed_lookup. Qed.

Lemma satisfies_term η G A : satisfies η G -> satisfies η (extend G (typed A)).
Proof. intros [? HG]. split; [assumption |]. intros X B [[_ [=]] | [_ ?]]%lookup_ctx_inv. auto. Qed.

Lemma satisfies_type η G A τ :
  formed_ctx (extend G (bounded A)) -> satisfies η G -> semantic τ -> included τ (denote η A) ->
  satisfies (update η (length_ctx G) τ) (extend G (bounded A)).
Proof.
  intros [HG HA] [Hη Hbounds] Hτ Hbound. split; [now apply update_all |].
  intros X B [[-> [= ->]] | [? HB]]%lookup_ctx_inv.
  - rewrite update_same, denote_update; eauto using formed_within.
  - rewrite update_other, denote_update; [auto | exact (lookup_scoped _ _ _ HG HB) | lia].
Qed.

Definition is_included (G : ctx) (A B : ty) : Prop :=
  forall η, satisfies η G -> included (denote η A) (denote η B).

Lemma bodies_included G A B C η τ :
  Core.subtype (extend G (bounded A)) (open_ty_in_ty 0 (tvar (length_ctx G)) B) (open_ty_in_ty 0 (tvar (length_ctx G)) C) ->
  is_included (extend G (bounded A)) (open_ty_in_ty 0 (tvar (length_ctx G)) B) (open_ty_in_ty 0 (tvar (length_ctx G)) C) ->
  scoped_ty_in_ctx G B -> scoped_ty_in_ctx G C ->
  satisfies η G -> semantic τ -> included τ (denote η A) -> included (body η B τ) (body η C τ).
Proof.
  intros [HG _]%subtype_formed Hbodies HB HC Hη Hτ Hbound.
  rewrite <- (denote_fresh η _ τ B HB), <- (denote_fresh η _ τ C HC). now apply Hbodies, satisfies_type.
Qed.

Lemma amber G A B :
  let Y := tvar (length_ctx G) in
  let X := tvar (length_ctx G + 1) in
  let H := extend (extend G (bounded Top)) (bounded Y) in
  Core.is_type G (mu A) -> Core.is_type G (mu B) ->
  is_included H (open_ty_in_ty 0 X A) (open_ty_in_ty 0 Y B) -> is_included G (mu A) (mu B).
Proof.
  intros Y X H (HG & HA%formed_within & HguardA)%is_type_iff (_ & HB%formed_within & HguardB)%is_type_iff Hbodies η Hη.
  apply recursive_included; try (intro; now apply guarded_semantic). intros τ σ Hτ Hσ Hτσ.
  set (θ := update η (length_ctx G) σ).
  assert (Hθ : satisfies θ (extend G (bounded Top))).
  { apply satisfies_type; try easy. now intros k v [? _]%Hσ. }
  assert (Hinner : satisfies (update θ (length_ctx G + 1) τ) H).
  { apply (satisfies_type θ (extend G (bounded Top))); try assumption.
    - split; [easy |]. exists Top. apply lookup_ctx_last.
    - simpl. unfold θ. now rewrite update_same. }
  apply Hbodies in Hinner. unfold X, Y, θ in Hinner.
  rewrite denote_fresh in Hinner by (eapply within_ty_mono; [exact HA | lia]).
  unfold body in Hinner. rewrite (denote_update η _ _ σ A HA), denote_update in Hinner.
  - now rewrite denote_fresh in Hinner.
  - apply within_open_ty_in_ty; [eapply within_ty_mono; [exact HB | lia] | simpl; levels].
Qed.

Lemma allows_refl ν τ : allows ν τ ν τ.
Proof. easy. Qed.

Lemma allows_invariant ν τ : allows invariant τ ν τ.
Proof. repeat constructor; easy. Qed.

Lemma restricts_refines η D E :
  restricts D E -> refines (denote_members η unbound D) (denote_members η unbound E).
Proof.
  induction 1 as [| d D1 E1 D2 E2 _ IH1 _ IH2 | l μ A D1 E1 D2 E2 _ IH1 _ IH2]; intros m ν σ; simpl.
  - eauto using allows_refl.
  - intros [(? & ? & ? & ?)%IH1 | [? | (? & ? & ? & ?)%IH2]]; eauto 7 using allows_refl.
  - intros [(? & ? & ? & ?)%IH1 | [(-> & -> & ->) | (? & ? & ? & ?)%IH2]]; eauto 9 using allows_invariant.
Qed.

Lemma subtype_included' :
  (forall G A B, Core.subtype G A B -> is_included G A B) /\
  (forall G d e, Core.submember G d e ->
     forall η, satisfies η G -> refines (denote_member η unbound d) (denote_member η unbound e)) /\
  (forall G D E, Core.covers G D E ->
     forall η, satisfies η G -> refines (denote_members η unbound D) (denote_members η unbound E)).
Proof.
  apply Core.subtype_mutind.
  - (* SynSubRefl *) easy.
  - (* SynSubTrans *) intros G A B C _ HAB _ HBC η Hη k v ?. now apply HBC, HAB.
  - (* SynSubTop *) intros G A [_ HA]%is_type_iff η [Hη _] k v Hv. exact (proj1 (denote_semantic _ η A HA Hη k v Hv)).
  - (* SynSubBot *) easy.
  - (* SynSubVar *) intros X G A _ HX η Hη. now apply Hη.
  - (* SynSubProc *) intros G A' A B B' _ HA _ HB η Hη. apply procedures_included; auto.
  - (* SynSubObj1 *) intros G D E m n _ HDE _ η Hη. apply objects_included; auto.
  - (* SynSubObj2 *) intros G D E _ HDE η _. now apply objects_included, restricts_refines.
  - (* SynSubRec *) intros; subst. now apply amber.
  - (* SynSubUniv *) intros; subst. intros η Hη.
    apply universal_included; [apply denote_nonexpansive | auto | intros; eapply bodies_included; eassumption].
  - (* SynSubExist *) intros; subst. intros η Hη.
    apply existential_included; [apply denote_nonexpansive | auto | intros; eapply bodies_included; eassumption].
  - (* SubCovariant *) intros l G A B _ HAB η Hη m ν σ (-> & -> & ->). exists covariant, (denote η A).
    repeat split; try easy. auto.
  - (* SubContravariant *) intros l G B A _ HBA η Hη m ν σ (-> & -> & ->). exists contravariant, (denote η A).
    repeat split; try easy. auto.
  - (* SubInvariant *) intros l G A B _ HAB _ HBA η Hη m ν σ (-> & -> & ->). exists invariant, (denote η A).
    repeat split; auto.
  - (* SubObj1None *) easy.
  - (* SubObj1Node *) intros G D E1 [l μ A] e E2 _ IH1 Hhas _ IH _ IH2 η Hη m ν σ [H | [H | H]].
    + exact (IH1 η Hη _ _ _ H).
    + destruct (IH η Hη _ _ _ H) as (? & ? & (-> & -> & ->) & ?). eauto using denote_has.
    + exact (IH2 η Hη _ _ _ H).
Qed.

Lemma subtype_included G A B : Core.subtype G A B -> is_included G A B.
Proof. apply subtype_included'. Qed.
