//! Runs that the rules of version 1 let through, and that those of version 2 must refuse.

use kernel::{Calculus, Options};
use support::{Sandbox, Script};

const MACROS: &[(&str, &str)] = &[
    ("ONE", "(const (number 1))"),
    ("X-IS-1", "(with no-bindings (is ONE))"),
    ("X-IS-41", "(with no-bindings (is (const (number 41))))"),
    // def x = 1; x
    ("CONTEXT", "(extend empty (has Int))"),
    ("DEFINED", "(F-Define F-Empty (T-Const (K-Number 1) empty))"),
    ("FILE", "(F-Expression DEFINED (T-Var CONTEXT 0))"),
    ("START", "(Ran-Nothing FILE)"),
    (
        "AFTER-X",
        "(Ran-Define START (E-Const (K-Number 1) no-cells no-bindings))",
    ),
];

fn verify(calculus: &str, derivation: &str) -> Result<(), String> {
    let mut script = Script::new(Calculus::built_in(calculus).unwrap()).with(MACROS);
    script.add(derivation);
    let script = script.claim("goal", "F-Empty", "(file empty no-items)");
    kernel::verify(script.end().as_bytes(), &Options::default())
        .map(drop)
        .map_err(|error| error.to_string())
}

#[track_caller]
fn refused(derivation: &str, rule: &str, reasons: &[&str]) {
    let error = verify("fsub", derivation).unwrap_err();
    assert!(error.contains(&format!("rule {rule}")), "{error}");
    assert!(reasons.iter().all(|it| error.contains(it)), "{error}");
}

/// The run of the expression `x`, from this store and environment, to this number.
fn expression(store: &str, environment: &str, number: i64) -> String {
    format!(
        "(Ran-Expression AFTER-X (E-Var {store} {environment} 0) (V-Const (K-Number {number}) no-locations) \
         (P-Base B-Int no-abstracts no-bindings {environment}))"
    )
}

#[test]
fn the_true_run_is_accepted() {
    let ran = expression("no-cells", "X-IS-1", 1);
    verify("fsub", &format!("(Run FILE (Items-All FILE) {ran})")).unwrap();
}

#[test]
fn a_run_cannot_change_its_environment() {
    let forged = expression("no-cells", "X-IS-41", 41);
    refused(&forged, "Ran-Expression", &["= 1", "= 41"]);
}

#[test]
fn a_run_cannot_change_its_store() {
    let forged = expression("(cell 0 ONE)", "X-IS-1", 1);
    refused(&forged, "Ran-Expression", &["∅", "#0 ↦ 1"]);
}

#[test]
fn a_run_takes_the_items_of_its_own_file() {
    let other = "(Ran-Define START (E-Const (K-Number 41) no-cells no-bindings))";
    let forged = format!("(Run FILE (Before-Expression (Items-All FILE)) {other})");
    refused(&forged, "Run", &["def", "41"]);
}

#[test]
fn unchecked_items_make_no_run_and_do_not_look_like_one() {
    let ran = "(Ran-Typed (Ran-Nothing F-Empty) true Int)";
    refused(
        &format!("(Run F-Empty (Items-All F-Empty) {ran})"),
        "Run",
        &["true"],
    );

    let judgment =
        "(ran empty (then-typed no-items true Int) (then-passed no-results) no-cells no-bindings)";
    let script = Script::new(Calculus::built_in("fsub").unwrap()).claim("whole-run", ran, judgment);
    let verdict = Sandbox::with("ran.cert", script.end()).verdict("ran.cert");
    let text = verdict["claims"][0]["text"].as_str().unwrap();
    assert!(
        text.contains("unchecked items") && !text.contains('⊩'),
        "{text}"
    );
}

#[test]
fn a_store_that_is_no_list_cannot_be_read() {
    let store = "(cells (cell 0 (const true)) (cell 0 ONE))";
    let location = format!("(E-Var {store} (with no-bindings (is (loc 0))) 0)");
    let reads = "(Read-Right (Read-Here 0 ONE) (cell 0 (const true)))";
    verify("v1/fsub", &format!("(E-Deref {location} {reads})")).unwrap();

    let size = "(Size-Cells (Span-Both (Span-One 0 (const true)) (Span-One 0 ONE)))";
    let forged = format!("(E-Deref {location} {size} {reads})");
    refused(&forged, "Span-Both", &["1", "0"]);
    let forged = format!("(E-Deref {location} (Size-Cells (Span-One 0 ONE)) {reads})");
    refused(&forged, "E-Deref", &["#0 ↦ true"]);
}

#[test]
fn a_projection_cannot_pass_over_its_label() {
    let second = "(Slots-Rest (Slots-All (slot 'a ONE (slot 'a (const true) no-slots))))";
    verify("v1/fsub", second).unwrap();
    refused(second, "Slots-Rest", &["`l < k`"]);
}

#[test]
fn only_floats_are_multiplied() {
    let one = "(E-Const (K-Number 1) no-cells no-bindings)";
    let real = "(Real-Product (Real-Literal 'one) (Real-Literal 'one))";
    let forged = format!("(E-TimesFloat {one} {one} {real})");
    refused(&forged, "E-TimesFloat", &["float"]);
}
