(* Derivable typings hold in the model: Theorem 4.3.9. Each lemma is one rule of Figure 4.4. *)
Require Import Rules Statements Formed Regularity Methods Objects Reduction Erasure.
Require Import Model Behaviour Recursion ObjectTypes Quantifiers Denotation Subtyping.

Definition holds (G : ctx) (a : tm) (A : ty) : Prop :=
  forall η k f, satisfies η G -> agrees k η f G -> behaves k (denote η A) (erase f a).

Lemma agrees_down k j η f G : formed_ctx G -> satisfies η G -> agrees k η f G -> (j <= k)%nat -> agrees j η f G.
Proof.
  intros HG [Hη _] [Hf Hterms] Hj. split; [assumption |]. intros x A Hx.
  apply (behaves_down k); auto. exact (denote_semantic _ η A (formed_lookup _ _ _ HG Hx) Hη).
Qed.

Lemma agrees_term k η f G A u :
  agrees k η f G -> behaves k (denote η A) u -> agrees k η (update f (length_ctx G) u) (extend G (typed A)).
Proof.
  intros [Hf Hterms] Hu. split; [apply (update_all (closed_tm 0)); eauto using behaves_closed |].
  intros x B [[-> [= ->]] | [? ?]]%lookup_ctx_inv; [now rewrite update_same | rewrite update_other by lia; auto].
Qed.

Lemma agrees_type k η f G A τ :
  formed_ctx G -> agrees k η f G -> agrees k (update η (length_ctx G) τ) f (extend G (bounded A)).
Proof.
  intros HG [Hf Hterms]. split; [assumption |]. intros x B [[_ [=]] | [_ HB]]%lookup_ctx_inv.
  rewrite denote_update by exact (lookup_scoped _ _ _ HG HB). auto.
Qed.

(* Lemma 3.2.3, for any binder of a term. *)
Lemma body_behaves G A b B η k f j u :
  holds (extend G (typed A)) (open_tm_in_tm 0 (var (length_ctx G)) b) B ->
  formed_ctx G -> scoped_tm_in_ctx G b -> satisfies η G -> agrees k η f G ->
  (j <= k)%nat -> behaves j (denote η A) u ->
  behaves j (denote η B) (open_tm_in_tm 0 u (erase_body f b)).
Proof.
  intros Hb HG Hscope Hη Hf Hj Hu. rewrite (erase_open f (proj1 Hf) _ u b Hscope).
  apply Hb; eauto using satisfies_term, agrees_term, agrees_down.
Qed.

Lemma method_holds G D b B η k f :
  holds (extend G (typed (object_type D))) (open_tm_in_tm 0 (var (length_ctx G)) b) B ->
  formed_ctx G -> scoped_tm_in_ctx G b -> satisfies η G -> agrees k η f G ->
  method_type (denote η (object_type D)) (denote η B) k (erase_body f b).
Proof.
  intros Hb HG Hscope Hη Hf j v Hj Hv. eapply body_behaves; try eassumption; [lia |].
  apply behaves_value; [exact (proj1 (objects_semantic _ _ _ Hv)) | assumption].
Qed.

Lemma lam_holds G A b B :
  holds (extend G (typed A)) (open_tm_in_tm 0 (var (length_ctx G)) b) B ->
  formed_ctx G -> scoped_tm_in_ctx G b -> holds G (lam A b) (arrow A B).
Proof.
  intros Hb HG Hscope η k f Hη Hf.
  assert (value (erase f (lam A b))) by apply V_Lam, erase_body_closed, Hf.
  apply behaves_value; [assumption |]. eexists. do 2 (split; [easy |]).
  intros j u Hj Hu. eapply body_behaves; try eassumption. lia.
Qed.

Lemma app_holds G a b A B : holds G a (arrow B A) -> holds G b B -> formed_ctx G -> holds G (app a b) A.
Proof.
  intros Ha Hb HG η k f Hη Hf. pose proof (erase_closed f (proj1 Hf) b) as Hclosed.
  apply (behaves_in (in_app (erase f b)) k _ _ _ Hclosed (Ha η k f Hη Hf)).
  intros j v Hj (c & -> & Hv%value_closed & Hc).
  eapply behaves_step; [now apply Red_App |]. apply Hc, Hb; eauto using agrees_down, Nat.lt_le_incl.
Qed.

(* What the premises of SynObj say of the methods. *)
Definition methods_hold (G : ctx) (A : ty) (M : methods) (D : members) : Prop :=
  forall E η k f, A = object_type E -> satisfies η G -> agrees k η f G ->
  mirrors (fun d b => match d with member_ _ _ B => method_type (denote η A) (denote η B) k b end)
    (erase_methods f outside M) D.

Lemma object_holds G M D :
  methods_hold G (object_type D) M D -> formed_in G 0 (object_type D) -> holds G (object M) (object_type D).
Proof.
  intros HM (HD & h & n & Hlabels) η k f Hη Hf.
  apply skeleton_labels in Hlabels; [| eapply formed_closed', HD].
  specialize (HM D η k f eq_refl Hη Hf). pose proof (mirrors_value _ _ _ _ _ HM Hlabels).
  apply behaves_value; [assumption |]. apply objects_intro; [| assumption |].
  - intros m ν τ μ σ (A & HA & ->)%denote_among (B & HB & ->)%denote_among.
    now injection (labels_distinct _ _ _ _ _ _ Hlabels HA HB eq_refl) as _ ->.
  - intros m ν τ (A & HA & ->)%denote_among. exact (mirrors_finds _ _ _ _ HM _ _ _ Hlabels HA).
Qed.

Lemma tabs_holds G A b B :
  let X := tvar (length_ctx G) in
  holds (extend G (bounded A)) (open_ty_in_tm 0 X b) (open_ty_in_ty 0 X B) ->
  formed_ctx (extend G (bounded A)) -> scoped_ty_in_ctx G B -> holds G (tabs A b) (forall_ A B).
Proof.
  intros X Hb HG HB η k f Hη Hf. change (erase f (tabs A b)) with (bare_tabs (erase f b)).
  assert (value (bare_tabs (erase f b))) by apply V_TAbs, erase_closed, Hf.
  apply behaves_value, universal_intro; [assumption | apply denote_nonexpansive | assumption |].
  intros τ j Hτ Hbound Hj. change (behaves j (body η B τ) (erase f b)).
  rewrite <- (denote_fresh η _ τ B HB), <- (erase_open_type f outside 0 X b).
  apply Hb; [now apply satisfies_type |]. destruct HG. eauto using agrees_type, agrees_down, Nat.lt_le_incl.
Qed.

Lemma argument_candidate G C A η k : Core.subtype G C A -> satisfies η G -> candidate k (denote η A) (denote η C).
Proof.
  intros HC Hη. apply candidate_intro; [| now apply (subtype_included G)].
  apply subtype_formed in HC as (_ & HC & _). apply (denote_semantic _ _ _ HC), Hη.
Qed.

Lemma argument_closed G C A : Core.subtype G C A -> closed_ty 0 C.
Proof. now intros (_ & ?%formed_closed & _)%subtype_formed. Qed.

Lemma tapp_holds G a A B C :
  holds G a (forall_ A B) -> Core.subtype G C A -> holds G (tapp a C) (open_ty_in_ty 0 C B).
Proof.
  intros Ha HC η k f Hη Hf. rewrite denote_open by eauto using argument_closed.
  apply (behaves_in in_tapp k _ _ _ I (Ha η k f Hη Hf)). intros j v _ (b & -> & Hv%value_closed & Hb).
  eapply behaves_step; [now apply Red_TApp |]. apply Hb; eauto using argument_candidate.
Qed.

Lemma pack_holds G a A B C :
  holds G (open_ty_in_tm 0 C a) (open_ty_in_ty 0 C B) -> formed_in G 0 (open_ty_in_ty 0 C B) ->
  Core.subtype G C A -> holds G (pack A C a B) (exists_ A B).
Proof.
  intros Ha HB HC η k f Hη Hf. specialize (Ha η k f Hη Hf). rewrite erase_open_type in Ha.
  apply (behaves_in in_pack k _ _ _ I Ha). intros j v _ [Hv%V_Pack Hdown]%(denote_semantic _ _ _ HB (proj1 Hη)).
  apply behaves_value; [assumption |]. exists v. do 2 (split; [easy |]).
  exists (denote η C). split; [eauto using argument_candidate |].
  intros i Hi. apply (denote_open η C B); [eauto using argument_closed | apply Hdown; lia].
Qed.

Lemma unpack_holds G a A B b D :
  let X := tvar (length_ctx G) in
  let H := extend G (bounded A) in
  holds G a (exists_ A B) ->
  holds (extend H (typed (open_ty_in_ty 0 X B))) (open_tm_in_tm 0 (var (length_ctx H)) (open_ty_in_tm 1 X b)) D ->
  formed_ctx H -> formed_in G 0 D -> scoped_ty_in_ctx G B -> scoped_tm_in_ctx H (open_ty_in_tm 1 X b) ->
  holds G (unpack a A B b D) D.
Proof.
  intros X H Ha Hb HH HD%formed_within HB Hscope η k f Hη Hf.
  pose proof (erase_body_closed f (proj1 Hf) b) as Hclosed.
  apply (behaves_in (in_unpack (erase_body f b)) k _ _ _ Hclosed (Ha η k f Hη Hf)).
  intros j v Hj (w & τ & -> & Hv & Hτ & Hbound & Hw)%existential_elim; [| apply denote_nonexpansive].
  assert (Hcontent : value w) by now inversion Hv.
  eapply behaves_step; [now apply Red_Open |].
  rewrite <- (denote_update η unbound _ τ D HD), <- (erase_open_type f _ 1 X b).
  apply (body_behaves H _ _ _ _ k f j w Hb HH Hscope);
    [now apply satisfies_type | apply agrees_type; [apply HH | assumption] | lia |].
  unfold X. rewrite denote_fresh by assumption. apply behaves_value, Hw; [assumption | lia].
Qed.

Lemma operator_behaves op T η m n j : yields op T -> behaves (S j) (denote η T) (binary op (number m) (number n)).
Proof.
  intro Hop.
  assert (computed : forall v, computes op m n v -> behaves (S j) (denote η T) (binary op (number m) (number n))).
  { intros v Hv. apply behaves_step with v; [now apply Red_Op |].
    destruct Hv; inversion Hop; apply behaves_value; try constructor; simpl; unfold integers, booleans; now eauto. }
  assert (decided : (exists v, computes op m n v) \/ forall v, ~ computes op m n v).
  { destruct op;
      [ destruct (in_64_bits (m + n)) eqn:? | destruct (in_64_bits (m - n)) eqn:? | destruct (in_64_bits (m * n)) eqn:?
      | destruct (Z.eq_dec m n) as [-> |] | destruct (Z.lt_ge_cases m n) ];
      first [left; eexists; now constructor; eauto | right; inversion 1; congruence]. }
  destruct decided as [[v ?] | ?]; [eauto | simpl; auto using overflows_here].
Qed.

Lemma binary_holds G op a b T : yields op T -> holds G a Int -> holds G b Int -> holds G (binary op a b) T.
Proof.
  intros Hop Ha Hb η k f Hη Hf. specialize (Hb η k f Hη Hf).
  apply (behaves_in (in_left op (erase f b)) k _ _ _ (behaves_closed _ _ _ Hb) (Ha η k f Hη Hf)).
  intros j v Hj [m ->]. apply (behaves_down k (S j)) in Hb; [| now apply guarded_semantic | lia].
  apply (behaves_in (in_right op m) _ _ _ _ I Hb). intros i w _ [n ->]. now apply operator_behaves.
Qed.

Lemma if_holds G a b c T : holds G a Bool -> holds G b T -> holds G c T -> formed_ctx G -> holds G (if_ a b c) T.
Proof.
  intros Ha Hb Hc HG η k f Hη Hf. pose proof (erase_closed f (proj1 Hf)) as Hclosed.
  apply (behaves_in (in_if (erase f b) (erase f c)) k _ _ _ (conj (Hclosed b) (Hclosed c)) (Ha η k f Hη Hf)).
  intros j v Hj [-> | ->]; eapply behaves_step; try (now constructor); eauto using agrees_down, Nat.lt_le_incl.
Qed.

Lemma types_hold' :
  (forall G a A, Core.types G a A -> holds G a A) /\
  (forall G A M D, Core.implements G A M D -> methods_hold G A M D).
Proof.
  apply Core.types_mutind.
  - (* SynSub *) intros G a A B _ Ha Hsub%subtype_included η k f Hη Hf.
    apply behaves_impl with (denote η A); [now apply Ha | intros j v _; now apply Hsub].
  - (* SynVar *) intros x G A _ Hx η k f _ Hf. now apply Hf.
  - (* SynLam *) intros G A b x B [[HG _] _]%types_formed Hb -> ?. now apply lam_holds.
  - (* SynApp *) intros G a B A b [HG _]%types_formed Ha _ Hb. now apply app_holds with B.
  - (* SynObj *) intros G D M (_ & HD & _)%types_formed' HM. now apply object_holds.
  - (* SynInv *) intros G a D m ν B _ Ha Hm Hν η k f Hη Hf.
    exact (objects_invoke _ k _ m ν _ (Ha η k f Hη Hf) (denote_has _ _ _ _ _ Hm) Hν).
  - (* SynUpd *) intros G a D m ν B b x [HG _]%types_formed Ha Hm _ Hb Hν -> Hscope η k f Hη Hf.
    apply (objects_update _ k _ m ν _ _ (Ha η k f Hη Hf) (denote_has _ _ _ _ _ Hm) Hν).
    + apply erase_body_closed, Hf.
    + now apply (method_holds G).
  - (* SynUnfold *) intros G a A (_ & [?%formed_closed ?] & _)%types_formed Ha η k f Hη Hf.
    rewrite denote_unfold by assumption. now apply Ha.
  - (* SynFold *) intros G A a (_ & ?%formed_closed & ?)%is_type_iff _ Ha η k f Hη Hf.
    rewrite <- denote_unfold by assumption. now apply Ha.
  - (* SynTAbs *) intros G A b X B [HG _]%types_formed Hb -> _ HB. now apply tabs_holds.
  - (* SynTApp *) intros G a A B C _ Ha HC. now apply tapp_holds with A.
  - (* SynPack *) intros a G A B C _ HC (_ & HB & _)%types_formed Ha _. now apply pack_holds.
  - (* SynOpen *) intros G a A B D X b x _ Ha [_ HD]%is_type_iff [[HG _] _]%types_formed Hb -> -> HB _ Hscope.
    now apply unpack_holds.
  - (* T-Number *) intros n G _ η k f _ _. apply behaves_value; [constructor | now exists n].
  - (* T-True *) intros G _ η k f _ _. apply behaves_value; [constructor | now left].
  - (* T-False *) intros G _ η k f _ _. apply behaves_value; [constructor | now right].
  - (* T-Op *) intros op T G a b Hop _ Ha _ Hb. now apply binary_holds.
  - (* T-If *) intros G a b T c [HG _]%types_formed Ha _ Hb _ Hc. now apply if_holds.
  - (* ObjNone *) constructor.
  - (* ObjNode *) intros m ν G A M1 D1 b x B M2 D2 [HG _]%types_formed' H1 _ Hb _ H2 -> Hscope E η k f -> Hη Hf.
    apply (mirrors_node _ _ _ (member_ m ν B)); [now apply (H1 E) | now apply (H2 E) | | apply erase_body_closed, Hf].
    now apply (method_holds G).
Qed.

Lemma types_hold G a A : Core.types G a A -> holds G a A.
Proof. apply types_hold'. Qed.
