(* No value of this calculus is a location. *)
Require Import Outcomes Meanings.

Definition content_of (Σ : list meaning) (v : val) : option meaning := None.

Lemma content_of_app Σ more v A : content_of Σ v = Some A -> content_of (Σ ++ more) v = Some A.
Proof. discriminate. Qed.
