//! For each rule of Fun that has a condition to break: a step that is accepted, and a near miss.

use super::{ending_in, refuses};

const OTHER_SPEC: &str = "(Pr-Here no-spec star star star)";

/// The accepted step, the refused step and the reason.
fn cases() -> Vec<[String; 3]> {
    let foreign_abs = format!("(T-Abs (T-Int wf) (T-Var wf-x 0) (T-Int wf-x) {OTHER_SPEC})");
    let foreign_prod = format!("(T-Prod (T-Int wf) (T-Int wf-x) {OTHER_SPEC})");
    let same = "(lam STAR (bound 0))";
    let same_int =
        "(T-App (T-Abs (T-Ax wf axiom*) (T-Var wf-a 0) (T-Ax wf-a axiom*) rule*) (T-Int wf))";
    let unfolds = "(R-Beta STAR (bound 0) Int)";
    let folded = format!("(T-CastUp {same_int} one {unfolds})");
    let [run, no_run] = ["(M-Refl (number 1))", "(M-Refl true)"];
    let cases: &[[&str; 3]] = &[
        [
            "(V-Abs Int (bound 0))",
            "(V-Abs Int (bound 1))",
            "outside its binder",
        ],
        [
            "(V-Prod Int (bound 0))",
            "(V-Prod (bound 0) Int)",
            "outside its binder",
        ],
        [
            "(V-CastUp Int true)",
            "(V-CastUp Int (bound 0))",
            "outside its binder",
        ],
        [
            "beta",
            "(R-Beta Int (bound 0) (bound 0))",
            "outside its binder",
        ],
        [
            "(R-App beta true)",
            "(R-App beta (bound 0))",
            "outside its binder",
        ],
        [
            "(R-Mu Int (bound 0))",
            "(R-Mu Int (bound 1))",
            "outside its binder",
        ],
        [
            "(R-CastElim Int true)",
            "(R-CastElim Int (bound 0))",
            "outside its binder",
        ],
        [
            "(T-Ax wf axiom*)",
            "(T-Ax wf (Ax-Here no-spec star box))",
            "premise `∅[S] ⊑ Γ`",
        ],
        ["(T-Var wf-x 0)", "(T-Var wf-x 1)", "premise `Γ(x) = A`"],
        ["id", &foreign_abs, "premise `∅[S] ⊑ Γ`"],
        [
            "id",
            "(T-Abs (T-Bool wf) (T-Var wf-x 0) (T-Int wf-x) rule*)",
            "expected Bool, found Int",
        ],
        [
            "id",
            "(T-Abs (T-Int wf) (T-Var wf-x 0) (T-Bool wf-x) rule*)",
            "expected Int, found Bool",
        ],
        [
            "(T-App id one)",
            "(T-App id (T-True wf))",
            "expected Int, found Bool",
        ],
        [
            "(T-App id one)",
            "(T-App one one)",
            "expected a `pi` term, found Int",
        ],
        [
            "(T-Prod (T-Int wf) (T-Int wf-x) rule*)",
            &foreign_prod,
            "premise `∅[S] ⊑ Γ`",
        ],
        [
            "(T-Prod (T-Int wf) (T-Int wf-x) rule*)",
            "(T-Prod (T-Int wf) (T-Var wf-x 0) rule*)",
            "expected a `sort` term",
        ],
        [
            "(T-Mu (T-Int wf) (T-Var wf-x 0))",
            "(T-Mu (T-Int wf) (T-True wf-x))",
            "expected Int, found Bool",
        ],
        [
            &folded,
            &format!("(T-CastUp {same_int} (T-True wf) {unfolds})"),
            "expected Bool, found Int",
        ],
        [
            &folded,
            &format!("(T-CastUp (T-Int wf) one {unfolds})"),
            "premise `B ↪ A`",
        ],
        [
            &format!("(T-CastDn {folded} {unfolds})"),
            &format!("(T-CastDn one {unfolds})"),
            "premise `A ↪ B`",
        ],
        ["wf-x", "(W-Cons one)", "expected a `sort` term, found Int"],
        [
            "(T-Op Y-Plus one one)",
            "(T-Op Y-Plus one (T-True wf))",
            "expected a `Int` term, found Bool",
        ],
        [
            "(T-If (T-True wf) one one)",
            "(T-If one one one)",
            "expected a `Bool` term, found Int",
        ],
        [
            "(T-If (T-True wf) one one)",
            "(T-If (T-True wf) one (T-True wf))",
            "expected Int, found Bool",
        ],
        [
            "(Weaken one wf-x)",
            "(Weaken (T-Var wf-x 0) wf-a)",
            "premise `Γ ⊑ Δ`",
        ],
        [
            "(C-Plus 9223372036854775806 1)",
            "(C-Plus 9223372036854775807 1)",
            "premise `m + n = k`",
        ],
        [
            "(C-Minus -9223372036854775807 1)",
            "(C-Minus -9223372036854775808 1)",
            "premise `m − n = k`",
        ],
        [
            "(C-Times 4294967296 2147483647)",
            "(C-Times 4294967296 2147483648)",
            "premise `m × n = k`",
        ],
        ["(C-Unequal 1 2)", "(C-Unequal 1 1)", "premise `m ≠ n`"],
        ["(C-Below 1 2)", "(C-Below 2 2)", "premise `m < n`"],
        ["(C-NotBelow 2 2)", "(C-NotBelow 1 2)", "premise `n ≤ m`"],
        [
            &format!("(M-Step beta {run})"),
            &format!("(M-Step beta {no_run})"),
            "expected 1, found true",
        ],
        [
            &format!("(Evaluates {run} (V-Number 1))"),
            &format!("(Evaluates {run} V-True)"),
            "expected 1, found true",
        ],
        [
            &format!("(M-App (M-Refl {same}) (M-Refl (app {same} Int)))"),
            &format!("(M-App (M-Refl ID) (M-Refl (app {same} Int)))"),
            "premise `e1' e2 ↪* v`",
        ],
        [
            &format!("(M-CastDn (M-Refl (castup Int true)) {no_run})"),
            &format!("(M-CastDn {run} {run})"),
            "a `castup` term",
        ],
        [
            &format!("(M-Op {run} {run} (C-Plus 1 1))"),
            &format!("(M-Op {run} {run} (C-Plus 1 2))"),
            "expected 1, found 2",
        ],
        [
            &format!("(M-IfTrue {no_run} {run} Int)"),
            &format!("(M-IfTrue (M-Refl false) {run} Int)"),
            "a `true` term",
        ],
        [
            &format!("(M-IfFalse (M-Refl false) {run} Int)"),
            &format!("(M-IfFalse {no_run} {run} Int)"),
            "a `false` term",
        ],
        [
            "(F-Typed (F-Empty SPEC) one)",
            "(F-Typed (F-Empty SPEC) (T-Var wf-x 0))",
            "premise `Γ ⊢ e : A`",
        ],
        [
            "(F-Assume (F-Empty SPEC) (T-Int wf))",
            "(F-Assume (F-Empty SPEC) one)",
            "expected a `sort` term",
        ],
    ];
    cases.iter().map(|case| case.map(str::to_owned)).collect()
}

#[test]
fn near_misses_are_refused_at_the_broken_premise() {
    for [right, wrong, reason] in cases() {
        // Every step passed if only the lack of a claim is left to complain about.
        refuses(ending_in(&right), "the certificate has no claim");
        refuses(ending_in(&wrong), &reason);
    }
}
