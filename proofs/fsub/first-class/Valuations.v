(* How the meaning of a type depends on the types that its variables hold. *)
Require Import Scopes TypeForms Meanings Denotation.

(* What bounds the type that a variable is or holds. *)
Definition limit (σ : valuation) (e : entry) : meaning := match e with has T => den σ T end.

Definition body_of (fl : flavour) (t : tm) (x : Z) : option tm :=
  match fl, t with
  | (Simple | Dependent), lam _ body => Some (open_body x body)
  | _, _ => None
  end.

(* Induction on types that does not enter the term of a selection. *)
Scheme ty_only := Induction for ty Sort Prop with fields_only := Induction for fields Sort Prop.
Combined Scheme type_induction from ty_only, fields_only.

Lemma den_agree n σ σ' T :
  within_ty Concrete n T -> (forall x, 0 <= x < n -> σ x = σ' x) -> den σ T = den σ' T.
Proof.
  intros HT Hσ. revert T HT.
  apply (type_induction (fun T => within_ty Concrete n T -> den σ T = den σ' T)
           (fun F => within_fields Concrete n F -> den_fields σ F = den_fields σ' F));
    simpl; intros; split_hypotheses; try solve [f_equal; auto].
  destruct t; auto.
Qed.

Lemma limit_agree n σ σ' e :
  within_entry Concrete n e -> (forall x, 0 <= x < n -> σ x = σ' x) -> limit σ e = limit σ' e.
Proof. destruct e. apply den_agree. Qed.

Lemma den_closed σ : ground σ ->
  (forall T k, 0 <= k -> closed_ty k T -> mclosed k (den σ T)) /\
  (forall F k, 0 <= k -> closed_fields k F -> mclosed k (den_fields σ F)).
Proof.
  intro Hσ. apply type_induction; simpl; intros; split_hypotheses; repeat split; auto with arithmetic.
  destruct t; simpl in *; auto with arithmetic. now apply mclosed_mono with 0.
Qed.

Lemma den_open σ x : ground σ ->
  (forall T k, 0 <= k -> den σ (open_ty k (var x) T) = mopen k (σ x) (den σ T)) /\
  (forall F k, 0 <= k -> den_fields σ (open_fields k (var x) F) = mopen k (σ x) (den_fields σ F)).
Proof.
  intro Hσ. apply type_induction; simpl; intros; try solve [f_equal; auto with arithmetic].
  destruct t; simpl; compare_levels; auto. symmetry. now apply mopen_closed with 0.
Qed.

Lemma den_instance σ x T : ground σ -> den σ (open_ty 0 (var x) T) = mopen 0 (σ x) (den σ T).
Proof. intro Hσ. now apply (den_open σ x Hσ). Qed.

Lemma den_fresh σ n h T :
  ground σ -> mclosed 0 h -> within_ty Concrete n T ->
  den (update σ n h) (open_ty 0 (var n) T) = mopen 0 h (den σ T).
Proof.
  intros. rewrite den_instance by now apply ground_update. rewrite update_same. f_equal.
  apply den_agree with n; [assumption |]. intros. apply update_other. lia.
Qed.
