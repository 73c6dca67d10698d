(* Lists of cells, and the type that a store typing gives to a location. *)
Require Import Outcomes EffectForms Meanings.

Lemma count_cons {A} (a : A) rest : count (a :: rest) = count rest + 1.
Proof. unfold count. simpl List.length. lia. Qed.

Lemma count_app {A} (left right : list A) : count (left ++ right) = count left + count right.
Proof. unfold count. rewrite List.app_length. lia. Qed.

Lemma count_nonneg {A} (all : list A) : 0 <= count all.
Proof. unfold count. lia. Qed.

Lemma read_bound {A} (all : list A) : forall i a, read all i = Some a -> 0 <= i < count all.
Proof.
  induction all as [| b rest IH]; simpl; intros i a Hi; [discriminate |].
  rewrite count_cons. pose proof (count_nonneg rest). compare_levels; [| apply IH in Hi]; lia.
Qed.

Lemma read_left {A} (left right : list A) : forall i a, read left i = Some a -> read (left ++ right) i = Some a.
Proof. induction left; simpl; intros; compare_levels; auto; discriminate. Qed.

Lemma read_right {A} (left right : list A) i : 0 <= i -> read (left ++ right) (count left + i) = read right i.
Proof.
  intro. induction left as [| a left IH]; [reflexivity |].
  rewrite count_cons, <- IH. pose proof (count_nonneg left). simpl. compare_levels; [| f_equal]; lia.
Qed.

Lemma read_last {A} (all : list A) a : read (all ++ [a]) (count all) = Some a.
Proof. now rewrite <- (Z.add_0_r (count all)), read_right. Qed.

Definition content_of (Σ : list meaning) (v : val) : option meaning :=
  match v with loc i => read Σ i | _ => None end.

Lemma content_of_app Σ more v A : content_of Σ v = Some A -> content_of (Σ ++ more) v = Some A.
Proof. destruct v; simpl; auto using read_left. Qed.
