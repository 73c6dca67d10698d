(* Value typing and consistent environments (Figure 4), over meanings. *)
Require Export Interpreter Validity Locations.

(* A term that may be run at a type. All but the client that opens a package are simply typed. *)
Inductive code (σ : valuation) (Γ : ctx) (t : tm) : meaning -> Prop :=
| code_typed T : types Γ t T -> code σ Γ t (den σ T)
| code_closure A :
    (forall eval m H, step eval m H t = Done (closure H t) m) -> abstraction σ Γ t A -> code σ Γ t A

(* The type of a closure over t. *)
with abstraction (σ : valuation) (Γ : ctx) (t : tm) : meaning -> Prop :=
| abstraction_token : abstraction σ Γ t (MToken Γ)
| abstraction_fun fl e body D B :
    body_of fl t (length_ctx Γ) = Some body ->
    entry_in_scope (length_ctx Γ) e ->
    (forall T, e = has T -> fl <> Generic /\ D = den σ T) ->
    (forall h, admits sub fl h D -> fits sub h (limit σ e)) ->
    (forall h, admits sub fl h D -> code (update σ (length_ctx Γ) h) (extend Γ e) body (instance fl B h)) ->
    abstraction σ Γ t (MFun fl D B).

Record frame (σ : valuation) (Γ : ctx) (H : env) : Prop := {
  same_length : length_env H = length_ctx Γ;
  frame_ground : ground σ;
  frame_scoped : scoped_context Γ;
  frame_valid : valid sub σ Γ }.

(* The type A of `fix`, whose variable holds no type. *)
Definition recurs (fl : flavour) (A : meaning) : Prop :=
  fl <> Generic /\ admits sub fl MTop A /\ instance fl A MTop = A.

Section StoreTyping.
  Variable Σ : list meaning.

  (* A value's own type, by its form. *)
  Inductive owns : val -> meaning -> Prop :=
  | owns_constant c B : constant c B -> owns (const c) (MBase B)
  | owns_real c : is_real c = true -> owns (const c) (MBase Float)
  | owns_closure σ Γ H t A :
      frame σ Γ H ->
      (forall x T b, lookup_ctx Γ x = Some (has T) -> lookup_env H x = Some b -> supplies b (den σ T)) ->
      abstraction σ Γ t A ->
      owns (closure H t) A
  | owns_no_slots : owns (record_value no_slots) (MRecord MTop)
  | owns_slot l v vs V A F :
      owns v V -> sub V A -> owns (record_value vs) (MRecord F) -> find l vs = None ->
      owns (record_value (slot l v vs)) (MRecord (MField l A F))
  | owns_location v A : content_of Σ v = Some A -> owns v (MRef A)
  (* The interpreter never looks into a type value. *)
  | owns_type v h : mclosed 0 h -> owns v (MType h h)

  with supplies : binding -> meaning -> Prop :=
  | supplies_value v V A : owns v V -> sub V A -> supplies (is_ v) A
  | supplies_fix f V fl B A :
      owns f V -> sub V (MFun fl B B) -> recurs fl B -> sub B A -> supplies (fixes f) A.

  Definition inhabits (v : val) (A : meaning) : Prop := exists V, owns v V /\ sub V A.

  Definition env_ok (σ : valuation) (Γ : ctx) (H : env) : Prop :=
    frame σ Γ H /\
    forall x T b, lookup_ctx Γ x = Some (has T) -> lookup_env H x = Some b -> supplies b (den σ T).

  Definition memory_ok (m : memory) : Prop := List.Forall2 inhabits m Σ.
End StoreTyping.

Scheme owns_min := Minimality for owns Sort Prop with supplies_min := Minimality for supplies Sort Prop.
Combined Scheme owns_induction from owns_min, supplies_min.

Lemma inhabits_own Σ v A : owns Σ v A -> inhabits Σ v A.
Proof. exists A. auto using sub_refl. Qed.

Lemma inhabits_sub Σ v A B : inhabits Σ v A -> sub A B -> inhabits Σ v B.
Proof. intros (V & ? & ?) ?. exists V. eauto using sub_trans. Qed.

Lemma supplies_sub Σ b A B : supplies Σ b A -> sub A B -> supplies Σ b B.
Proof. destruct 1; econstructor; eauto using sub_trans. Qed.

Lemma supplies_inhabitant Σ v A : inhabits Σ v A -> supplies Σ (is_ v) A.
Proof. intros (V & ? & ?). econstructor; eassumption. Qed.

Lemma env_ok_empty Σ : env_ok Σ (fun _ => MTop) empty no_bindings.
Proof. now repeat split. Qed.

Lemma env_ok_extend Σ σ Γ H e b h :
  env_ok Σ σ Γ H -> entry_in_scope (length_ctx Γ) e -> mclosed 0 h -> fits sub h (limit σ e) ->
  (forall T, e = has T -> supplies Σ b (den σ T)) ->
  env_ok Σ (update σ (length_ctx Γ) h) (extend Γ e) (with_ H b).
Proof.
  intros [[Hlength Hσ HΓ Hvalid] Hall] He Hh Hfits Hb.
  assert (Hinner : scoped_context (extend Γ e)) by now split.
  split; [split; auto using ground_update, valid_extend; simpl; lia |].
  intros x T c Hx Hc. simpl in Hx, Hc. rewrite Hlength in Hc. compare_levels.
  - injection Hx as ->. injection Hc as ->. rewrite den_update by apply He. auto.
  - rewrite den_update by apply (lookup_scoped _ _ _ HΓ Hx). eauto.
Qed.

(** * A store typing only grows *)

Definition extends (Σ Σ' : list meaning) : Prop := exists more, Σ' = Σ ++ more.

Lemma extends_refl Σ : extends Σ Σ.
Proof. exists []. now rewrite List.app_nil_r. Qed.

Lemma extends_trans Σ1 Σ2 Σ3 : extends Σ1 Σ2 -> extends Σ2 Σ3 -> extends Σ1 Σ3.
Proof. intros [a ->] [b ->]. exists (a ++ b). now rewrite List.app_assoc. Qed.

Lemma owns_extends Σ Σ' : extends Σ Σ' ->
  (forall v A, owns Σ v A -> owns Σ' v A) /\ (forall b A, supplies Σ b A -> supplies Σ' b A).
Proof.
  intros [more ->]. apply owns_induction; intros; try solve [econstructor; eauto 2 using content_of_app].
Qed.

Lemma inhabits_extends Σ Σ' v A : extends Σ Σ' -> inhabits Σ v A -> inhabits Σ' v A.
Proof. intros HΣ (V & ? & ?). exists V. split; [now apply (owns_extends _ _ HΣ) | assumption]. Qed.

Lemma env_ok_extends Σ Σ' σ Γ H : extends Σ Σ' -> env_ok Σ σ Γ H -> env_ok Σ' σ Γ H.
Proof. intros HΣ [? ?]. split; [assumption |]. intros. apply (owns_extends _ _ HΣ). eauto. Qed.
