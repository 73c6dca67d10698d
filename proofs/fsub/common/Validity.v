(* A valuation is valid for a context if the type of each variable meets its bounds. *)
Require Export Scopes Meanings Inclusion Denotation Valuations.

Definition valid le (σ : valuation) (Γ : ctx) : Prop :=
  forall x e, lookup_ctx Γ x = Some e -> fits le (σ x) (limit σ e).

Lemma den_update σ n h T : within_ty Concrete n T -> den (update σ n h) T = den σ T.
Proof. intro. apply den_agree with n; [assumption |]. intros. apply update_other. lia. Qed.

Lemma limit_update σ n h e : within_entry Concrete n e -> limit (update σ n h) e = limit σ e.
Proof. intro. apply limit_agree with n; [assumption |]. intros. apply update_other. lia. Qed.

Lemma valid_extend le σ Γ e h :
  scoped_context (extend Γ e) -> valid le σ Γ -> fits le h (limit σ e) ->
  valid le (update σ (length_ctx Γ) h) (extend Γ e).
Proof.
  intros [HΓ [He _]] Hvalid Hh x d Hx. apply lookup_ctx_inv in Hx as [[-> ->] | [? Hx]].
  - now rewrite update_same, limit_update.
  - rewrite update_other by lia. rewrite limit_update by apply (lookup_scoped _ _ _ HΓ Hx). auto.
Qed.

Lemma valid_less n k σ Γ : (k <= n)%nat -> valid (sub_to n) σ Γ -> valid (sub_to k) σ Γ.
Proof. unfold valid. eauto using fits_less. Qed.

Lemma fits_limit σ h T : fits sub h (den σ T) -> fits sub h (limit σ (has T)).
Proof. now simpl. Qed.
