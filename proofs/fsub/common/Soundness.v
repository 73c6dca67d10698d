(* What it means for the interpreter to be sound, and how the runs of parts and of calls are used. *)
Require Export Values Forms Regularity StaticSubtyping.

Definition good (Σ : list meaning) (o : outcome) (A : meaning) : Prop :=
  match o with
  | Stuck => False
  | Timeout | Overflow => True
  | Raised m => exists Σ', extends Σ Σ' /\ memory_ok Σ' m
  | Done v m => exists Σ', extends Σ Σ' /\ memory_ok Σ' m /\ inhabits Σ' v A
  end.

Definition sound (eval : evaluator) : Prop :=
  forall Σ σ Γ H m t A, code σ Γ t A -> env_ok Σ σ Γ H -> memory_ok Σ m -> good Σ (eval m H t) A.

(* The next level of the interpreter is sound for this typing. *)
Definition handles (eval : evaluator) (Γ : ctx) (t : tm) (T : ty) : Prop :=
  forall Σ σ H m, env_ok Σ σ Γ H -> memory_ok Σ m -> good Σ (step eval m H t) (den σ T).

Lemma good_done Σ v m A : memory_ok Σ m -> inhabits Σ v A -> good Σ (Done v m) A.
Proof. exists Σ. auto using extends_refl. Qed.

Lemma good_own Σ v m A : memory_ok Σ m -> owns Σ v A -> good Σ (Done v m) A.
Proof. auto using good_done, inhabits_own. Qed.

Lemma good_sub Σ o A B : good Σ o A -> sub A B -> good Σ o B.
Proof. destruct o; auto. intros (Σ' & ? & ? & ?) ?. exists Σ'. eauto using inhabits_sub. Qed.

Lemma good_earlier Σ Σ' o A : extends Σ Σ' -> good Σ' o A -> good Σ o A.
Proof. destruct o; auto; intros ? (Σ'' & ? & ?); exists Σ''; eauto using extends_trans. Qed.

Lemma good_bind Σ σ Γ H first rest A B :
  good Σ first A -> env_ok Σ σ Γ H ->
  (forall Σ' v m, extends Σ Σ' -> env_ok Σ' σ Γ H -> memory_ok Σ' m -> inhabits Σ' v A -> good Σ' (rest v m) B) ->
  good Σ (bind first rest) B.
Proof.
  destruct first; auto. intros (Σ' & ? & ? & ?) ? Hrest.
  apply good_earlier with Σ'; [| apply Hrest]; eauto using env_ok_extends.
Qed.

Lemma sound_typed eval Σ σ Γ H m t T :
  sound eval -> types Γ t T -> env_ok Σ σ Γ H -> memory_ok Σ m -> good Σ (eval m H t) (den σ T).
Proof. intros Heval ?. apply Heval. now constructor. Qed.

(* Goes on after a run that is known to be good. What is known of earlier values is carried over. *)
Ltac after v Hv :=
  let HΣ := fresh "HΣ" in
  intros ? v ? HΣ ? ? Hv; simpl in Hv;
  lazymatch type of HΣ with extends ?Σ _ =>
    repeat match goal with H : inhabits Σ _ _ |- _ => apply (inhabits_extends _ _ _ _ HΣ) in H end
  end.

(* Runs the next part of the term, and names its value. *)
Ltac run_part v Hv := eapply good_bind; [eapply sound_typed; eassumption | eassumption | after v Hv].

Definition enter (fl : flavour) (eval : evaluator) (m : memory) (f : val) (b : binding) : outcome :=
  match f with
  | closure H t => match body_of fl t (length_env H) with Some body => eval m (with_ H b) body | None => Stuck end
  | _ => Stuck
  end.

Lemma enter_good eval Σ m fl f b h D B :
  sound eval -> memory_ok Σ m -> inhabits Σ f (MFun fl D B) ->
  admits sub fl h D -> (fl <> Generic -> supplies Σ b D) ->
  good Σ (enter fl eval m f b) (instance fl B h).
Proof.
  intros Heval Hm (V & Hown & Hsub) Hh Hb. pose proof (Hsub O) as Hshape.
  destruct Hown as [| | σ Γ H t V Hframe Hall [| fl' e body D' B' Hbody He Hentry Hlimit Hcode] | | | |];
    try solve [inversion Hshape].
  apply sub_fun in Hsub as (-> & HD & HB).
  assert (Hh' : admits sub fl h D') by (destruct Hh; split; eauto using fits_sub).
  apply good_sub with (instance fl B' h); [| auto].
  simpl. rewrite (same_length _ _ _ Hframe), Hbody. eapply Heval; [now apply Hcode | | assumption].
  apply env_ok_extend; [now split | assumption | apply Hh | auto |].
  intros T [? <-]%Hentry. eauto using supplies_sub.
Qed.

Lemma call_good eval Σ m fl f b h D B :
  sound eval -> memory_ok Σ m -> inhabits Σ f (MFun fl D B) ->
  fl <> Generic -> admits sub fl h D -> supplies Σ b D ->
  good Σ (call eval m f b) (instance fl B h).
Proof.
  intros. replace (call eval m f b) with (enter fl eval m f b); [eapply enter_good; eauto |].
  destruct f; try reflexivity. now destruct fl, t.
Qed.

Lemma fix_good eval Σ m fl f A :
  sound eval -> memory_ok Σ m -> inhabits Σ f (MFun fl A A) -> recurs fl A ->
  good Σ (call eval m f (fixes f)) A.
Proof.
  intros Heval Hm Hf Hrecurs. pose proof Hrecurs as (? & ? & <-). pose proof Hf as (V & ? & ?).
  eapply call_good; eauto. econstructor; eauto using sub_refl.
Qed.

Lemma admits_simple D : admits sub Simple MTop D.
Proof. now split. Qed.

(* T-Sub, given what the induction says of its premise. *)
Ltac by_subsumption IH :=
  let HH := fresh in
  intros ? ? ? ? HH ?; pose proof HH as [[_ ? ? ?] _]; subtypes_included;
  eapply good_sub; [apply IH |]; solve [eassumption | reflexivity].

(* Each typing rule has a lemma here, and each rule for files. *)
Create HintDb cases.
