(* How the meaning of a type depends on its variables: a simple type has none. *)
Require Import Scopes TypeForms Meanings Denotation.

(* What bounds the type that a variable is or holds. *)
Definition limit (σ : valuation) (e : entry) : meaning := MTop.

Definition body_of (fl : flavour) (t : tm) (x : Z) : option tm :=
  match fl, t with
  | (Simple | Dependent), lam _ body => Some (open_body x body)
  | _, _ => None
  end.

Lemma den_agree n σ σ' T :
  within_ty Concrete n T -> (forall x, 0 <= x < n -> σ x = σ' x) -> den σ T = den σ' T.
Proof.
  intros _ _. revert T.
  apply (ty_mutind (fun T => den σ T = den σ' T) (fun F => den_fields σ F = den_fields σ' F));
    simpl; congruence.
Qed.

Lemma limit_agree n σ σ' e :
  within_entry Concrete n e -> (forall x, 0 <= x < n -> σ x = σ' x) -> limit σ e = limit σ' e.
Proof. reflexivity. Qed.
