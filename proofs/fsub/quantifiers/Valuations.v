(* How the meaning of a type depends on its type variables. *)
Require Import Scopes TypeForms Meanings Denotation.

(* What bounds the type that a variable is or holds. *)
Definition limit (σ : valuation) (e : entry) : meaning :=
  match e with ranges B => den_bounds σ B | has _ => MTop end.

Definition body_of (fl : flavour) (t : tm) (x : Z) : option tm :=
  match fl, t with
  | (Simple | Dependent), lam _ body => Some (open_body x body)
  | Generic, tlam _ body => Some (open_ty_in_tm 0 (tvar x) body)
  | _, _ => None
  end.

Lemma den_agree_all n σ σ' : (forall x, 0 <= x < n -> σ x = σ' x) ->
  (forall T, within_ty Concrete n T -> den σ T = den σ' T) /\
  (forall F, within_fields Concrete n F -> den_fields σ F = den_fields σ' F) /\
  (forall B, within_bounds Concrete n B -> den_bounds σ B = den_bounds σ' B).
Proof. intro. type_induction; simpl; intros; split_hypotheses; auto; f_equal; auto. Qed.

Lemma den_agree n σ σ' T :
  within_ty Concrete n T -> (forall x, 0 <= x < n -> σ x = σ' x) -> den σ T = den σ' T.
Proof. intros HT Hσ. now apply (den_agree_all n σ σ' Hσ). Qed.

Lemma limit_agree n σ σ' e :
  within_entry Concrete n e -> (forall x, 0 <= x < n -> σ x = σ' x) -> limit σ e = limit σ' e.
Proof. intros He Hσ. destruct e; [reflexivity |]. now apply (den_agree_all n σ σ' Hσ). Qed.

Lemma den_closed σ : ground σ ->
  (forall T k, 0 <= k -> closed_ty k T -> mclosed k (den σ T)) /\
  (forall F k, 0 <= k -> closed_fields k F -> mclosed k (den_fields σ F)) /\
  (forall B k, 0 <= k -> closed_bounds k B -> mclosed k (den_bounds σ B)).
Proof.
  intro Hσ. type_induction; simpl; intros; split_hypotheses; repeat split; auto with arithmetic.
  now apply mclosed_mono with 0.
Qed.

Lemma den_open σ U : ground σ ->
  (forall T k, 0 <= k -> den σ (open_ty_in_ty k U T) = mopen k (den σ U) (den σ T)) /\
  (forall F k, 0 <= k -> den_fields σ (open_ty_in_fields k U F) = mopen k (den σ U) (den_fields σ F)) /\
  (forall B k, 0 <= k -> den_bounds σ (open_ty_in_bounds k U B) = mopen k (den σ U) (den_bounds σ B)).
Proof.
  intro Hσ. type_induction; simpl; intros; compare_levels; try solve [f_equal; auto with arithmetic].
  symmetry. now apply mopen_closed with 0.
Qed.

Lemma den_instance σ U T : ground σ -> den σ (open_ty_in_ty 0 U T) = mopen 0 (den σ U) (den σ T).
Proof. intro Hσ. now apply (den_open σ U Hσ). Qed.

Lemma den_fresh σ n h T :
  ground σ -> mclosed 0 h -> within_ty Concrete n T ->
  den (update σ n h) (open_ty_in_ty 0 (tvar n) T) = mopen 0 h (den σ T).
Proof.
  intros. rewrite den_instance by now apply ground_update. simpl. rewrite update_same. f_equal.
  apply den_agree with n; [assumption |]. intros. apply update_other. lia.
Qed.
