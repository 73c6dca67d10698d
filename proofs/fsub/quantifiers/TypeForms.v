(* The interpreter's cases for type abstraction (Section 3.1). *)
Require Import Outcomes.

(* The body t, with the variable of level x for its own. *)
Definition open_body (x : Z) (t : tm) : tm := open_tm_in_tm 0 (var x) t.

Definition step_types (eval : evaluator) : evaluator := fun m H t =>
  match t with
  | tlam _ _ => Done (closure H t) m
  | tapp t1 T =>
    do f, m <- eval m H t1;
    match f with
    | closure Hc (tlam _ body) =>
      eval m (with_ Hc (is_ (type_closure H T))) (open_ty_in_tm 0 (tvar (length_env Hc)) body)
    | _ => Stuck
    end
  | _ => Stuck
  end.

(* For the item {X, x} = t of a file with the context Γ. The client of the package t gives a closure,
   whose environment is H with X and x. *)
Definition opening (Γ : ctx) (t : tm) (H : env) : tm :=
  let X := length_env H in
  match lookup_ctx Γ X, lookup_ctx Γ (X + 1) with
  | Some (ranges B), Some (has T) =>
    let client := tlam B (lam (close_tvar_in_ty 0 X T) (lam Unit unit)) in
    app (let_ unit (tapp t (arrow Unit Unit))) client
  | _, _ => app unit unit
  end.
