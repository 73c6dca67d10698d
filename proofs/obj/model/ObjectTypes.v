(* Object types with variance annotations: section 3.4. *)
Require Import Rules Statements Methods Objects Reduction Model Behaviour Recursion.
Local Open Scope nat_scope.

Definition simulates (n : nat) (D E : interface) : Prop :=
  forall m ν σ, E m ν σ -> exists τ, D m ν τ /\ alike n τ σ.

Definition interfaces_alike (n : nat) (D E : interface) : Prop := simulates n D E /\ simulates n E D.

Lemma layer_simulates n D E α β k v :
  simulates n D E -> alike n α β -> k <= n -> object_layer D α k v -> object_layer E β k v.
Proof.
  intros HDE Hαβ Hk (M & -> & Hv & HM). exists M. do 2 (split; [easy |]).
  intros m ν σ (τ & Hτ & Hτσ)%HDE. destruct (HM _ _ _ Hτ) as (b & Hb & Huses).
  exists b. split; [assumption |]. intros j Hj. destruct (Huses j Hj) as [Hinvoke Hupdate]. split.
  - intro. apply (behaves_alike n j τ); auto; lia.
  - intros Hν c N Hc HN. apply Hαβ; [lia |]. apply (Hupdate Hν c); [| assumption].
    intros i w Hi Hw. apply (behaves_alike n i σ); [now apply alike_sym | lia |].
    apply Hc, Hαβ; assumption || lia.
Qed.

Lemma layer_alike n D E α β :
  interfaces_alike n D E -> alike n α β -> alike (S n) (object_layer D α) (object_layer E β).
Proof. intros [? ?] ? k v ?. split; apply (layer_simulates n); auto using alike_sym; lia. Qed.

Lemma layer_contractive D : is_contractive (object_layer D).
Proof. intros n α β. apply layer_alike. split; intros m ν τ ?; eauto using alike_refl. Qed.

Lemma object_equation : Object_equation.
Proof. intro D. apply recursive_unfold, layer_contractive. Qed.

(* Lemma 3.5.8 *)
Lemma objects_alike n D E : interfaces_alike n D E -> alike (S n) (objects D) (objects E).
Proof. intro. apply recursive_alike. intros α β ?. eauto using layer_alike, alike_down. Qed.

(* Lemma 3.4.6 *)
Lemma objects_semantic D : semantic (objects D).
Proof.
  apply recursive_semantic; [apply layer_contractive |]. intros α k v (M & -> & Hv & HM).
  split; [assumption |]. intros j Hj. exists M. do 2 (split; [easy |]).
  intros m ν τ (b & Hb & Huses)%HM. exists b. split; [assumption |]. intros. apply Huses. lia.
Qed.

Lemma method_type_down α τ k j b : method_type α τ k b -> j <= k -> method_type α τ j b.
Proof. intros Hb ? i v ?. apply Hb. lia. Qed.

(* Lemma 3.4.7 *)
Lemma objects_intro (D : interface) :
  (forall m ν τ μ σ, D m ν τ -> D m μ σ -> τ = σ) ->
  forall k M, value (object M) ->
  (forall m ν τ, D m ν τ -> exists b, finds M (bare_method m b) /\ method_type (objects D) τ k b) ->
  objects D k (object M).
Proof.
  intro Hdistinct. induction k as [k IH] using lt_wf_ind. intros M Hv HM.
  assert (HM' : forall j m ν τ, j < k -> D m ν τ ->
    exists b, finds M (bare_method m b) /\ method_type (objects D) τ j b).
  { intros j m ν τ ? (b & ? & ?)%HM. eauto using method_type_down, Nat.lt_le_incl. }
  apply object_equation. exists M. do 2 (split; [easy |]).
  intros m ν τ Hm. destruct (HM _ _ _ Hm) as (b & Hfinds & Hb). exists b. split; [assumption |].
  intros j Hj. split; intros _.
  - apply Hb; eauto.
  - intros c N Hc HN. apply IH; [assumption | eauto using replaces_value |].
    intros l μ σ Hl. destruct (string_dec l m) as [-> | Hother].
    + rewrite <- (Hdistinct _ _ _ _ _ Hm Hl). eauto using finds_new.
    + destruct (HM' j _ _ _ Hj Hl) as (d & ? & ?). eauto using finds_old.
Qed.

(* Lemma 3.4.9 *)
Lemma objects_invoke (D : interface) k a m ν τ :
  behaves k (objects D) a -> D m ν τ -> invocable ν -> behaves k τ (invoke a m).
Proof.
  intros Ha Hm Hν. apply (behaves_in (in_invoke m) k _ τ a I Ha).
  intros j v _ (M & -> & Hv & HM)%object_equation. destruct (HM _ _ _ Hm) as (b & Hb & Huses).
  eapply behaves_step; [apply invoke_reduces; eassumption | now apply Huses; [lia |]].
Qed.

(* Lemma 3.4.10 *)
Lemma objects_update (D : interface) k a m ν τ c :
  behaves k (objects D) a -> D m ν τ -> updatable ν -> closed_tm 1 c -> method_type (objects D) τ k c ->
  behaves k (objects D) (bare_update a m c).
Proof.
  intros Ha Hm Hν Hclosed Hc. apply (behaves_in (in_update m c) k _ _ a Hclosed Ha).
  intros j v Hj (M & -> & Hv & HM)%object_equation. destruct (HM _ _ _ Hm) as (b & Hb & Huses).
  destruct (finds_replaces _ _ _ c Hb Hclosed) as [N HN].
  eapply behaves_step; [apply update_reduces; eassumption |].
  apply behaves_value; [eauto using replaces_value |].
  destruct (Huses j) as [_ Hupdate]; [lia |]. eauto using method_type_down, Nat.lt_le_incl.
Qed.

(* Whatever the member ν σ allows, the member μ τ allows too. *)
Definition allows (μ : variance) (τ : indexed) (ν : variance) (σ : indexed) : Prop :=
  (invocable ν -> invocable μ /\ included τ σ) /\ (updatable ν -> updatable μ /\ included σ τ).

Definition refines (D E : interface) : Prop := forall m ν σ, E m ν σ -> exists μ τ, D m μ τ /\ allows μ τ ν σ.

(* Lemmas 3.4.14 and 3.4.15 *)
Lemma objects_included D E : refines D E -> included (objects D) (objects E).
Proof.
  intros HDE k. induction k as [k IH] using lt_wf_ind.
  intros v (M & -> & Hv & HM)%object_equation. apply object_equation. exists M. do 2 (split; [easy |]).
  intros m ν σ (μ & τ & Hτ & Hcovariant & Hcontravariant)%HDE. destruct (HM _ _ _ Hτ) as (b & Hb & Huses).
  exists b. split; [assumption |]. intros j Hj. destruct (Huses j Hj) as [Hinvoke Hupdate]. split.
  - intros [Hμ Hτσ]%Hcovariant. eapply behaves_impl; eauto.
  - intros [Hμ Hστ]%Hcontravariant c N Hc HN. apply IH, (Hupdate Hμ c); try assumption.
    intros i w Hi Hw. apply behaves_impl with σ; [| auto]. apply Hc, IH; assumption || lia.
Qed.
