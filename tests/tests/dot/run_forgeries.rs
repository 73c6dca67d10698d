//! Runs of `val x = 1; x` with another store, environment or program than the file's.

use kernel::{Calculus, Options};
use support::{Sandbox, Script};

/// The honest derivation, in named parts.
const HONEST: &[(&str, &str)] = &[
    ("with-x", "(extend empty Int)"),
    ("x", "(ref (var 0))"),
    ("one", "(L-Number 1)"),
    (
        "defined",
        "(F-Define F-Empty (T-Literal one no-store empty))",
    ),
    ("the-file", "(F-Expression defined (Var no-store with-x 0))"),
    (
        "first-item",
        "(then-defined no-items (var 0) (number 1) Int)",
    ),
    ("all-items", "(then-expression first-item x Int)"),
    ("first-store", "no-store"),
    ("bound-term", "(I-Term no-values (number 1))"),
    (
        "allocated",
        "(Evaluates (M-One (R-Literal one first-store)))",
    ),
    (
        "x-is-bound",
        "(Run-Define Run-Start bound-term allocated Int)",
    ),
    ("the-store", "(allocate no-store (constant (number 1)))"),
    ("the-values", "(assign no-values (loc 0))"),
    ("x-replaced", "(I-Var the-values 0)"),
    ("looked-up", "(Evaluates (M-Refl the-store (ref (loc 0))))"),
    ("typed", "(Value (T-Constant one the-store empty 0))"),
    ("precisely", "(P-IntX the-store)"),
    (
        "completed",
        "(Run-Expression x-is-bound x-replaced looked-up (I-Type the-values Int) typed precisely)",
    ),
    ("beginning", "(B-Whole all-items)"),
];

fn refusal(forged: &[(&str, &str)]) -> Option<String> {
    let script = Script::new(Calculus::built_in("dot").unwrap());
    let mut script = script.with(HONEST).with(forged);
    script.add("(Run the-file beginning completed)");
    let script = script.claim("anything", "L-True", "(literal true Bool)");
    let verdict = kernel::verify(script.end().as_bytes(), &Options::default());
    verdict.err().map(|error| error.to_string())
}

/// With this part replaced, `rule` refuses the run for this reason.
#[track_caller]
fn refuses(part: &str, forged: &str, rule: &str, reason: &str) {
    let error = refusal(&[(part, forged)]).expect("the forgery is accepted");
    let is_right = error.contains(&format!("rule {rule},")) && error.contains(reason);
    assert!(is_right, "{error}");
}

#[test]
fn the_honest_run_is_accepted() {
    assert_eq!(refusal(&[]), None);
}

#[test]
fn a_run_starts_from_the_empty_store() {
    let other = "(allocate no-store (constant true))";
    refuses(
        "first-store",
        other,
        "Run-Define",
        "expected ∅, found x0 ↦ ‹true›",
    );
}

#[test]
fn an_item_starts_from_the_store_that_the_one_before_left() {
    let other = "(Evaluates (M-Refl (allocate no-store (constant (number 42))) (ref (loc 0))))";
    refuses(
        "looked-up",
        other,
        "Run-Expression",
        "expected x0 ↦ ‹1›, found x0 ↦ ‹42›",
    );
}

#[test]
fn a_value_is_typed_in_the_store_of_the_run() {
    let other = "(Value (T-Constant one (allocate the-store (constant true)) empty 0))";
    refuses(
        "typed",
        other,
        "Run-Expression",
        "found x0 ↦ ‹1›, x1 ↦ ‹true›",
    );
}

#[test]
fn a_variable_has_the_value_of_its_definition() {
    let other = "(I-Var (assign no-values (loc 1)) 0)";
    refuses(
        "x-replaced",
        other,
        "Run-Expression",
        "expected z0 ↦ x0, found z0 ↦ x1",
    );
}

#[test]
fn the_term_that_is_evaluated_is_the_items() {
    let other = "(Evaluates (M-One (R-Literal (L-Number 42) the-store)))";
    refuses(
        "looked-up",
        other,
        "Run-Expression",
        "expected x0, found 42",
    );
}

#[test]
fn the_items_that_are_run_are_the_files() {
    let other = "(F-Expression defined (T-Literal one no-store with-x))";
    refuses("the-file", other, "Run", "run 1 : Int, found");
    refuses(
        "beginning",
        "(B-Expression (B-Whole all-items))",
        "Run",
        "expected val z0 : Int = 1, found",
    );
}

#[test]
fn no_variable_is_left_in_a_term_that_is_evaluated() {
    let left =
        "(Evaluates (M-One (R-IfTrue (allocate no-store (constant true)) 0 (ref (loc 0)) x)))";
    refuses("looked-up", left, "Evaluates", "z0");
}

#[test]
fn a_variable_is_not_passed_over() {
    refuses("x-replaced", "(I-Term the-values x)", "I-Term", "z0");
}

#[test]
fn the_inner_judgment_does_not_read_as_a_checked_run() {
    let script = Script::new(Calculus::built_in("dot").unwrap()).claim(
        "whole-run",
        "(Run-Typed Run-Start true Int)",
        "(completes (then-typed no-items true Int) (then-passed no-results) no-store no-values)",
    );
    let verdict = Sandbox::with("inner.cert", script.end()).verdict("inner.cert");
    let text = verdict["claims"][0]["text"].as_str().unwrap();
    assert!(
        text.starts_with("the unchecked items (true : Int)"),
        "{text}"
    );
}
