(* The definitional interpreter of Figure 1, with the extensions, and the run of a file.
   TypeForms.v, EffectForms.v and Items.v have the cases that only some calculi have. *)
Require Export Outcomes TypeForms EffectForms Items.

Definition integer (n : Z) (m : memory) : outcome :=
  match in_64_bits n with Some k => Done (const (number k)) m | None => Overflow end.

Definition truth (holds : bool) : val := const (if holds then true_ else false_).

Definition operate (op : operator) (a b : Z) (m : memory) : outcome :=
  match op with
  | plus => integer (a + b) m
  | minus => integer (a - b) m
  | times => integer (a * b) m
  | equals => Done (truth (a =? b)) m
  | below => Done (truth (a <? b)) m
  end.

(* A product of floats is kept as it is written. *)
Fixpoint is_real (c : tm) : bool :=
  match c with
  | float _ => true
  | timesfloat a b => is_real a && is_real b
  | _ => false
  end.

Fixpoint find (l : string) (vs : slots) : option val :=
  match vs with
  | no_slots => None
  | slot k v rest => if String.eqb l k then Some v else find l rest
  end.

Definition call (eval : evaluator) (m : memory) (f : val) (b : binding) : outcome :=
  match f with
  | closure Hc (lam _ body) => eval m (with_ Hc b) (open_body (length_env Hc) body)
  | _ => Stuck
  end.

Fixpoint build (eval : evaluator) (m : memory) (H : env) (ts : inits) : outcome :=
  match ts with
  | no_inits => Done (record_value no_slots) m
  | init l t rest =>
    do v, m <- eval m H t;
    do r, m <- build eval m H rest;
    match r with record_value vs => Done (record_value (slot l v vs)) m | _ => Stuck end
  end.

(* One level of the interpreter, given one for the parts. *)
Definition step (eval : evaluator) : evaluator := fun m H t =>
  match t with
  | number _ | true_ | false_ | unit | string_ _ | float _ => Done (const t) m
  | var x =>
    match lookup_env H x with
    | Some (is_ v) => Done v m
    | Some (fixes f) => call eval m f (fixes f)
    | _ => Stuck
    end
  | lam _ _ => Done (closure H t) m
  | app t1 t2 =>
    do f, m <- eval m H t1;
    do v, m <- eval m H t2;
    call eval m f (is_ v)
  | let_ t1 body =>
    do v, m <- eval m H t1;
    eval m (with_ H (is_ v)) (open_body (length_env H) body)
  | fix_ t1 =>
    do f, m <- eval m H t1;
    call eval m f (fixes f)
  | binary op t1 t2 =>
    do v1, m <- eval m H t1;
    do v2, m <- eval m H t2;
    match v1, v2 with const (number a), const (number b) => operate op a b m | _, _ => Stuck end
  | pred t1 =>
    do v, m <- eval m H t1;
    match v with const (number n) => if n =? 0 then Done v m else integer (n - 1) m | _ => Stuck end
  | if_ t1 yes no =>
    do v, m <- eval m H t1;
    match v with const true_ => eval m H yes | const false_ => eval m H no | _ => Stuck end
  | timesfloat t1 t2 =>
    do v1, m <- eval m H t1;
    do v2, m <- eval m H t2;
    match v1, v2 with
    | const a, const b => if is_real (timesfloat a b) then Done (const (timesfloat a b)) m else Stuck
    | _, _ => Stuck
    end
  | record ts => build eval m H ts
  | project t1 l =>
    do r, m <- eval m H t1;
    match r with
    | record_value vs => match find l vs with Some v => Done v m | None => Stuck end
    | _ => Stuck
    end
  | _ => step_effects eval m H t
  end.

Fixpoint eval (fuel : nat) : evaluator :=
  match fuel with
  | O => fun _ _ _ => Timeout
  | S fuel => step (eval fuel)
  end.

(** * Files *)

(* What an item gave. A run has one for each item that it took, the latest first. *)
Inductive report := Passed | Gave (v : val) (T : ty) | Raises.

Inductive progress :=
| Going (R : list report) (m : memory) (H : env)
| Ended (R : list report) (reason : outcome).

Definition reports (p : progress) : list report := match p with Going R _ _ | Ended R _ => R end.

Definition unless_ended R (first : outcome) (rest : val -> memory -> progress) : progress :=
  match first with
  | Done v m => rest v m
  | Raised _ => Ended (Raises :: R) first
  | _ => Ended R first
  end.

(* `is_run` says whether a term that is only listed as typed is run as well. *)
Definition perform (eval : evaluator) (is_run : bool) (a : action) R m H : progress :=
  let show t T := unless_ended R (eval m H t) (fun v m => Going (Gave v T :: R) m H) in
  match a with
  | Pass => Going (Passed :: R) m H
  | Typed t T => if is_run then show t T else Going (Passed :: R) m H
  | Report t T => show t T
  | Define t => unless_ended R (eval m H t) (fun v m => Going (Passed :: R) m (with_ H (is_ v)))
  | Assume stand_in => Going (Passed :: R) m (with_ H (stand_in H))
  | Unpack opening =>
    unless_ended R (eval m H (opening H)) (fun v m =>
      match v with closure inner _ => Going (Passed :: R) m inner | _ => Ended R Stuck end)
  end.

(* The actions come latest first. `is_run` is asked with an item's position. *)
Fixpoint run_actions (fuel : nat) (is_run : nat -> bool) (actions : list action) : progress :=
  match actions with
  | [] => Going [] [] no_bindings
  | a :: earlier =>
    match run_actions fuel is_run earlier with
    | Going R m H => perform (eval fuel) (is_run (List.length R)) a R m H
    | ended => ended
    end
  end.

Definition run_file (fuel : nat) (is_run : nat -> bool) (Γ : ctx) (I : items) : progress :=
  run_actions fuel is_run (actions Γ I).

Definition is_assumption (a : action) : bool := match a with Assume _ => true | _ => false end.

Definition assumes_nothing (Γ : ctx) (I : items) : Prop := List.existsb is_assumption (actions Γ I) = false.

(* A value of a base type is a constant of that type. *)
Definition has_form (v : val) (T : ty) : Prop :=
  base_type T -> exists c, v = const c /\ (constant c T \/ T = Float /\ is_real c = true).
