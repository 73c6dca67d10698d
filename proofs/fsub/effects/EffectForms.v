(* The interpreter's cases for references and exceptions (Section 4). *)
Require Import Outcomes TypeForms.

Fixpoint read {A} (cells : list A) (i : Z) : option A :=
  match cells with
  | [] => None
  | v :: rest => if i =? 0 then Some v else read rest (i - 1)
  end.

Fixpoint write (m : memory) (i : Z) (w : val) : memory :=
  match m with
  | [] => []
  | v :: rest => if i =? 0 then w :: rest else v :: write rest (i - 1) w
  end.

Definition count {A} (cells : list A) : Z := Z.of_nat (List.length cells).

Definition step_effects (eval : evaluator) : evaluator := fun m H t =>
  match t with
  | ref t1 =>
    do v, m <- eval m H t1;
    if in_64_bits (count m + 1) then Done (loc (count m)) (m ++ [v]) else Overflow
  | deref t1 =>
    do r, m <- eval m H t1;
    match r with
    | loc i => match read m i with Some v => Done v m | None => Stuck end
    | _ => Stuck
    end
  | assign t1 t2 =>
    do r, m <- eval m H t1;
    do v, m <- eval m H t2;
    match r with
    | loc i => if read m i then Done (const unit) (write m i v) else Stuck
    | _ => Stuck
    end
  | raise => Raised m
  | try t1 t2 =>
    match eval m H t1 with
    | Raised m => eval m H t2
    | other => other
    end
  | _ => step_types eval m H t
  end.
