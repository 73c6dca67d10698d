(* A `run` claim lists the first reports of the interpreter's run of the file. *)
Require Import Interpreter Results Eventually Agreement ItemTerms.

Definition as_listed : nat -> bool := fun _ => false.

(* Both lists have their latest element first. *)
Definition starts {A} (first whole : list A) : Prop := exists later, whole = later ++ first.

Lemma starts_refl {A} (all : list A) : starts all all.
Proof. now exists []. Qed.

Lemma starts_trans {A} (a b c : list A) : starts a b -> starts b c -> starts a c.
Proof. intros [x ->] [y ->]. exists (y ++ x). apply List.app_assoc. Qed.

Lemma starts_cons {A} (x : A) all : starts all (x :: all).
Proof. now exists [x]. Qed.

Lemma starts_total {A} (a b c : list A) : starts a c -> starts b c -> starts a b \/ starts b a.
Proof.
  intros [x ->] [y Hsame]. apply List.app_eq_app in Hsame as [z [[_ ->] | [_ ->]]]; [left | right]; now exists z.
Qed.

Lemma reports_grow fuel is_run first whole :
  starts first whole -> starts (reports (run_actions fuel is_run first)) (reports (run_actions fuel is_run whole)).
Proof.
  intros [later ->]. induction later as [| a later IH]; [apply starts_refl |].
  apply (starts_trans _ _ _ IH). simpl. destruct (run_actions _ _ (later ++ first)) as [R m H |]; [| apply starts_refl].
  destruct a; simpl; try destruct (is_run _); try destruct (eval _ _ _ _) as [| | | | []]; simpl;
    auto using starts_refl, starts_cons.
Qed.

Lemma beginning_starts Γ I K : begins_with I K -> starts (actions Γ K) (actions Γ I).
Proof. induction 1; [apply starts_refl | ..]; eapply starts_trans; try eassumption; apply starts_cons. Qed.

Ltac evaluations := repeat match goal with H : evaluates _ _ _ _ _ |- _ => apply evaluates_computed in H end.

Ltac follow_run :=
  repeat match goal with
  | H : run_actions _ _ _ = _ |- _ => rewrite H; clear H; cbn [perform as_listed]
  | H : eval _ _ _ _ = _ |- _ => rewrite H; clear H
  end.

Lemma ran_computed Γ K R ρ H :
  ran Γ K R ρ H ->
  eventually (fun fuel => run_actions fuel as_listed (actions Γ K) = Going (listed R) (contents ρ) H).
Proof.
  induction 1; item_terms; subst; evaluations; with_enough fuel; cbn [actions run_actions]; now follow_run.
Qed.

Lemma run_computed Γ I R :
  run Γ I R -> eventually (fun fuel => starts (listed R) (reports (run_file fuel as_listed Γ I))).
Proof.
  destruct 1; item_terms; subst; evaluations.
  all: match goal with H : ran _ _ _ _ _ |- _ => apply ran_computed in H end; with_enough fuel.
  all: eapply starts_trans; [| apply reports_grow, beginning_starts; eassumption].
  all: cbn [actions run_actions]; follow_run; apply starts_refl.
Qed.

Lemma runs_agree Γ I R1 R2 : run Γ I R1 -> run Γ I R2 -> starts (listed R1) (listed R2) \/ starts (listed R2) (listed R1).
Proof.
  intros [a H1]%run_computed [b H2]%run_computed.
  eapply starts_total; [apply (H1 (a + b)%nat) | apply H2]; lia.
Qed.
