(* The meaning of a syntactic type is a semantic type, and commutes with opening: section 4.3. *)
Require Import Rules Formed Model Behaviour Recursion ObjectTypes Quantifiers.

Lemma member_alike n l ν τ σ : alike n τ σ ->
  interfaces_alike n (fun m μ ρ => m = l /\ μ = ν /\ ρ = τ) (fun m μ ρ => m = l /\ μ = ν /\ ρ = σ).
Proof. split; intros m μ ρ (-> & -> & ->); [exists τ | exists σ]; auto using alike_sym. Qed.

Lemma union_alike n (D1 D2 D3 E1 E2 E3 : interface) :
  interfaces_alike n D1 E1 -> interfaces_alike n D2 E2 -> interfaces_alike n D3 E3 ->
  interfaces_alike n (fun m ν τ => D1 m ν τ \/ D2 m ν τ \/ D3 m ν τ) (fun m ν τ => E1 m ν τ \/ E2 m ν τ \/ E3 m ν τ).
Proof.
  intros [H1 K1] [H2 K2] [H3 K3]. split.
  - intros m ν σ [(τ & ? & ?)%H1 | [(τ & ? & ?)%H2 | (τ & ? & ?)%H3]]; eauto.
  - intros m ν σ [(τ & ? & ?)%K1 | [(τ & ? & ?)%K2 | (τ & ? & ?)%K3]]; eauto.
Qed.

Lemma alike_pred n τ σ : alike (S n) τ σ -> alike n τ σ.
Proof. intro H. apply (alike_down _ _ _ _ H). lia. Qed.

Lemma push_alike n τ σ (β γ : Z -> indexed) i :
  alike n τ σ -> (i <> 0 -> alike n (β (i - 1)) (γ (i - 1))) -> alike n (push τ β i) (push σ γ i).
Proof. unfold push. compare_levels; auto. Qed.

(* Every type constructor is non-expansive, which leaves its parts to compare. *)
Ltac by_constructors :=
  apply ty_mutind; simpl; intros; split_hypotheses;
  lazymatch goal with
  | |- alike _ (procedures _ _) _ => apply alike_pred, procedures_alike
  | |- alike _ (objects _) _ => apply alike_pred, objects_alike
  | |- alike _ (recursive _) _ => apply recursive_alike; intros τ σ Hτσ
  | |- alike _ (universal _ _) _ => apply alike_pred, universal_alike; [| intros τ σ Hτσ]
  | |- alike _ (existential _ _) _ => apply alike_pred, existential_alike; [| intros τ σ Hτσ]
  | |- interfaces_alike _ (fun _ _ _ => False) _ => easy
  | |- interfaces_alike _ (fun _ _ _ => _ /\ _) _ => apply member_alike
  | |- interfaces_alike _ _ _ => apply union_alike
  | _ => try apply alike_refl
  end.

Section Alike.
  Variables (n : nat) (η θ : Z -> indexed).

  Lemma denote_within' m : (forall x, 0 <= x < m -> alike n (η x) (θ x)) ->
    (forall A β γ, within_ty Concrete m A -> (forall i, alike n (β i) (γ i)) ->
       alike n (denote_under η β A) (denote_under θ γ A)) /\
    (forall d β γ, within_member Concrete m d -> (forall i, alike n (β i) (γ i)) ->
       interfaces_alike n (denote_member η β d) (denote_member θ γ d)) /\
    (forall D β γ, within_members Concrete m D -> (forall i, alike n (β i) (γ i)) ->
       interfaces_alike n (denote_members η β D) (denote_members θ γ D)).
  Proof. intro. by_constructors; auto using push_alike. Qed.

  Lemma denote_alike' :
    (forall A β γ, (forall i, alike n (β i) (γ i)) -> alike n (denote_under η β A) (denote_under η γ A)) /\
    (forall d β γ, (forall i, alike n (β i) (γ i)) ->
       interfaces_alike n (denote_member η β d) (denote_member η γ d)) /\
    (forall D β γ, (forall i, alike n (β i) (γ i)) ->
       interfaces_alike n (denote_members η β D) (denote_members η γ D)).
  Proof. by_constructors; auto using push_alike. Qed.

  Lemma denote_closed' :
    (forall A k β γ, closed_ty k A -> (forall i, 0 <= i < k -> alike n (β i) (γ i)) ->
       alike n (denote_under η β A) (denote_under η γ A)) /\
    (forall d k β γ, closed_member k d -> (forall i, 0 <= i < k -> alike n (β i) (γ i)) ->
       interfaces_alike n (denote_member η β d) (denote_member η γ d)) /\
    (forall D k β γ, closed_members k D -> (forall i, 0 <= i < k -> alike n (β i) (γ i)) ->
       interfaces_alike n (denote_members η β D) (denote_members η γ D)).
  Proof. by_constructors; eauto 6 using push_alike with arithmetic. Qed.

  (* γ is β with the meaning of C at the index k. *)
  Definition instantiates (C : ty) (k : Z) (β γ : Z -> indexed) : Prop :=
    0 <= k /\ alike n (denote η C) (γ k) /\ forall i, i <> k -> alike n (β i) (γ i).

  Lemma instantiates_push C k β γ τ σ :
    instantiates C k β γ -> alike n τ σ -> instantiates C (k + 1) (push τ β) (push σ γ).
  Proof.
    intros (? & ? & ?) ?. split; [lia |]. split; [| auto using push_alike with arithmetic].
    unfold push. compare_levels; [lia | now rewrite Z.add_simpl_r].
  Qed.

  Lemma denote_open' C : closed_ty 0 C ->
    (forall A k β γ, instantiates C k β γ ->
       alike n (denote_under η β (open_ty_in_ty k C A)) (denote_under η γ A)) /\
    (forall d k β γ, instantiates C k β γ ->
       interfaces_alike n (denote_member η β (open_ty_in_member k C d)) (denote_member η γ d)) /\
    (forall D k β γ, instantiates C k β γ ->
       interfaces_alike n (denote_members η β (open_ty_in_members k C D)) (denote_members η γ D)).
  Proof.
    intro HC. by_constructors; auto using instantiates_push.
    match goal with H : instantiates _ _ _ _ |- _ => destruct H as (_ & Hhere & Hother) end.
    compare_levels; [subst | now apply Hother]. intros j v Hj. rewrite <- (Hhere j v Hj).
    apply (proj1 denote_closed' C 0); assumption || lia.
  Qed.
End Alike.

(* The body of a binder, as a function from types to types. *)
Definition body (η : Z -> indexed) (B : ty) (τ : indexed) : indexed := denote_under η (push τ unbound) B.

(* Lemma 4.3.6 *)
Lemma denote_nonexpansive η β B : is_nonexpansive (fun τ => denote_under η (push τ β) B).
Proof. intros n τ σ ?. apply denote_alike'. auto using push_alike, alike_refl. Qed.

Lemma body_contractive η B : guarded B -> is_contractive (body η B).
Proof.
  intros HB n τ σ Hτσ. destruct (denote_alike' n η) as (types & _ & members).
  assert (forall i, alike n (push τ unbound i) (push σ unbound i)) by auto using push_alike, alike_refl.
  unfold body. destruct B; simpl in *; try easy.
  - apply procedures_alike; auto.
  - apply objects_alike; auto.
  - apply universal_alike; [| intros ? ? ?]; auto using push_alike.
  - apply existential_alike; [| intros ? ? ?]; auto using push_alike.
Qed.

Lemma guarded_semantic η β A : guarded A -> semantic (denote_under η β A).
Proof.
  destruct A; simpl; try easy; intros _;
    auto using procedures_semantic, objects_semantic, universal_semantic, existential_semantic, denote_nonexpansive.
  - intros k v [n ->]. split; [constructor | now exists n].
  - intros k v Hv. split; [destruct Hv as [-> | ->]; constructor | auto].
Qed.

Lemma denote_semantic P η A : formed P 0 A -> (forall x, semantic (η x)) -> semantic (denote η A).
Proof.
  intros HA Hη. destruct A; try (now apply guarded_semantic); simpl in *; [lia | auto |].
  apply recursive_semantic; [now apply body_contractive | intro; now apply guarded_semantic].
Qed.

(* Lemma 4.3.7 *)
Lemma denote_open η C B : closed_ty 0 C -> same (denote η (open_ty_in_ty 0 C B)) (body η B (denote η C)).
Proof.
  intro HC. apply alike_same. intro n. apply (denote_open' n η C HC).
  split; [lia |]. split; [apply alike_refl |]. intros i ?. unfold push. now compare_levels.
Qed.

(* Property 4.3.2 *)
Lemma denote_update η β x τ A :
  within_ty Concrete x A -> same (denote_under (update η x τ) β A) (denote_under η β A).
Proof.
  intro HA. apply alike_same. intro n. apply (denote_within' n _ _ x); try easy.
  intros. now rewrite update_other by lia.
Qed.

Lemma denote_fresh η x τ B :
  within_ty Concrete x B -> same (denote (update η x τ) (open_ty_in_ty 0 (tvar x) B)) (body η B τ).
Proof.
  intro HB. rewrite denote_open by exact I. simpl. rewrite update_same. now apply denote_update.
Qed.

Lemma denote_unfold η A : guarded A -> closed_ty 1 A ->
  same (denote η (open_ty_in_ty 0 (mu A) A)) (denote η (mu A)).
Proof.
  intros HA ?. rewrite denote_open by assumption. symmetry. exact (recursive_unfold _ (body_contractive η A HA)).
Qed.

Lemma denote_among η D m ν τ :
  denote_members η unbound D m ν τ <-> exists A, among (member_ m ν A) D /\ τ = denote η A.
Proof.
  induction D as [| D1 IH1 [l μ B] D2 IH2]; simpl; [split; [easy | now intros (? & ? & _)] |].
  rewrite IH1, IH2. split.
  - intros [(A & ? & ?) | [(-> & -> & ?) | (A & ? & ?)]]; eauto.
  - intros (A & [? | [[= -> -> ->] | ?]] & ?); eauto.
Qed.

Lemma denote_has η D m ν A : has D (member_ m ν A) -> denote_members η unbound D m ν (denote η A).
Proof. intros ?%has_among. apply denote_among. eauto. Qed.
