//! `cert pushback`, on certificates that no run wrote.

use kernel::Calculus;
use support::{Output, Sandbox, Script};

fn push_back(
    calculus: &str,
    macros: &[(&str, &str)],
    derivation: &str,
    claim: &str,
) -> (Sandbox, Output) {
    let script = Script::new(Calculus::built_in(calculus).unwrap())
        .with(macros)
        .claim("goal", derivation, claim);
    let sandbox = Sandbox::with("before.cert", script.end());
    sandbox.verdict("before.cert");
    let output = sandbox.cert(&["pushback", "before.cert", "-o", "after.cert"]);
    (sandbox, output)
}

#[track_caller]
fn becomes(calculus: &str, macros: &[(&str, &str)], derivation: &str, claim: &str, precise: &str) {
    let (sandbox, output) = push_back(calculus, macros, derivation, claim);
    output.success();
    let verdict = sandbox.verdict("after.cert");
    assert_eq!(verdict["claims"][0]["judgment"], "precise-subtype");
    assert_eq!(verdict["claims"][0]["text"], precise);
}

const NONE: (&str, &str) = ("E", "no-bindings");
const INT: (&str, &str) = ("INT", "(R-Precise (P-Base B-Int no-abstracts E E))");
const HOLDS_INT: (&str, &str) = ("H", "(with E (is (type-closure E Int)))");

#[test]
fn a_variable_in_the_middle_is_removed() {
    let through =
        "(R-Trans (R-Precise (P-ConcreteRight INT H 0)) (R-Precise (P-ConcreteLeft INT H 0)))";
    becomes(
        "fsub",
        &[NONE, INT, HOLDS_INT],
        through,
        "(runtime-subtype no-abstracts E Int E Int)",
        "∅ ⊢ ∅ Int <! ∅ Int",
    );
}

#[test]
fn a_selection_in_the_middle_is_looked_up_precisely() {
    let macros = [
        NONE,
        INT,
        HOLDS_INT,
        (
            "VALUE",
            "(V-Type (C-Empty no-locations) (T-Type empty Int))",
        ),
        (
            "INTO",
            "(R-SelectRight VALUE (R-Precise (P-Type INT (R-Precise (P-Top no-abstracts E Int E)))) H 0)",
        ),
        (
            "OUT",
            "(R-SelectLeft VALUE (R-Precise (P-Type (R-Precise (P-Bot no-abstracts E E Int)) INT)) H 0)",
        ),
    ];
    let claim = "(runtime-subtype no-abstracts E Int E Int)";
    becomes(
        "dsubsup",
        &macros,
        "(R-Trans INTO OUT)",
        claim,
        "∅ ⊢ ∅ Int <! ∅ Int",
    );
}

#[test]
fn quantifiers_are_narrowed() {
    // ∀Z <: Int. Z  <:  ∀Z <: Int. Int  <:  ∀Z <: Bot. Int
    let macros = [
        NONE,
        INT,
        (
            "J",
            "(suppose no-abstracts (hypothetical E (between Bot Int)))",
        ),
        (
            "K",
            "(suppose no-abstracts (hypothetical E (between Bot Bot)))",
        ),
        ("BOT", "(R-Precise (P-Bot no-abstracts E E Bot))"),
        (
            "FIRST",
            "(R-Precise (P-All BOT INT (R-Precise (P-AbstractLeft (R-Weaken INT J) E 0))))",
        ),
        (
            "SECOND",
            "(R-Precise (P-All BOT (R-Precise (P-Bot no-abstracts E E Int)) (R-Weaken INT K)))",
        ),
    ];
    let claim = "(runtime-subtype no-abstracts E (all (between Bot Int) (tbound 0)) E (all (between Bot Bot) Int))";
    becomes(
        "fsubsup",
        &macros,
        "(R-Trans FIRST SECOND)",
        claim,
        "∅ ⊢ ∅ (∀x <: Int. x) <! ∅ (∀x <: ⊥. Int)",
    );
}

#[test]
fn a_selection_from_any_term_has_a_precise_reflexivity() {
    let terms = [
        "true",
        "(lam Int true)",
        "(app true true)",
        "(type Int)",
        "(binary plus true true)",
        "(if true true true)",
        "(pred true)",
        "(timesfloat true true)",
        "(let true true)",
        "(fix true)",
        "(record no-inits)",
        "(project true 'a)",
    ];
    for of_type in terms.map(|term| format!("(select {term})")) {
        let derivation = format!("(R-Refl E E E {of_type})");
        let claim = format!("(runtime-subtype no-abstracts E {of_type} E {of_type})");
        let (sandbox, output) = push_back("dsubsup", &[NONE], &derivation, &claim);
        output.success();
        assert_eq!(
            sandbox.verdict("after.cert")["claims"][0]["judgment"],
            "precise-subtype"
        );

        let (_, output) = push_back("v1/dsubsup", &[NONE], &derivation, &claim);
        output.fails(1, &["no variable", "version 1"]);
    }
}

#[test]
fn bad_abstract_bounds_are_refused() {
    let macros = [
        NONE,
        (
            "J",
            "(suppose no-abstracts (hypothetical E (between Int Bool)))",
        ),
        (
            "INTO",
            "(R-Precise (P-AbstractRight (R-Precise (P-Base B-Int J E E)) E 0))",
        ),
        (
            "OUT",
            "(R-Precise (P-AbstractLeft (R-Precise (P-Base B-Bool J E E)) E 0))",
        ),
    ];
    let (_, output) = push_back(
        "fsubsup",
        &macros,
        "(R-Trans INTO OUT)",
        "(runtime-subtype J E Int E Bool)",
    );
    output.fails(1, &["`goal`", "its J is not empty", "Lemma 11"]);
}

#[test]
fn a_static_certificate_has_nothing_to_push_back() {
    let (_, output) = push_back("fsub", &[], "(S-Top empty Int)", "(subtype empty Int Top)");
    output.fails(1, &["no runtime subtyping claim"]);
}
