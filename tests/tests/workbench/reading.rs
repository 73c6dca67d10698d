//! How the text of a goal is read.

use crate::{NUMBERS, SYSTEM_F, check, derived, example, sandbox};

#[test]
fn ascii_prefix_form_and_notation_give_one_term() {
    let goals = "assert ∅ ⊢ (λf : Int → Int. f 1) : ?T
assert {} |- \\f : Int -> Int. -- a comment
    f 1 : ?T
assert types(empty(), lam(arrow(Int(), Int), f. app(f, number(1))), ?T)";
    let expected = "∅ ⊢ (λf : Int → Int. f 1) : (Int → Int) → Int";
    assert_eq!(derived(&example("lists.rules"), goals), [expected; 3]);
}

#[test]
fn a_file_with_a_mark_and_crlf_reads_the_same() {
    let sandbox = sandbox(&example("lists.rules"), "");
    sandbox.write(
        "a.goals",
        "\u{FEFF}#rules \"a.rules\"\r\nassert ∅ ⊢ hd\r\n  nil : ?T\r\n",
    );
    assert_eq!(
        sandbox.cert(&["check", "--types", "a.goals"]).success(),
        "∅ ⊢ hd nil : Int\n"
    );
}

#[test]
fn two_readings_are_both_shown() {
    let rules = format!(
        r#"{NUMBERS} (term plus nat (nat nat)) (notation (plus ?a ?b) 4 (?a 4) " + " (?b 4))
        (judgment any (nat)) (rule Any (paper "here") (given (?n nat)) --- (any ?n))"#
    );
    let readings = [
        "two readings",
        "plus(zero(), plus(zero(), zero()))",
        "plus(plus(zero(), zero()), zero())",
    ];
    check(&rules, "assert any(0 + 0 + 0)").fails(1, &readings);
    derived(&rules, "assert any((0 + 0) + 0)");
    let long = format!("assert any(0{})", " + 0".repeat(3000));
    check(&rules, &long).fails(3, &["too many ways"]);
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let cases: [(&str, &[&str]); 12] = [
        (
            "assert ∅ ⊢ (λx : Int x) : ?T",
            &["2:22", "expected `.` or `→`, found `x`"],
        ),
        (
            "assert ∅ ⊢ (λxs : List. xz) : ?T",
            &["unknown name `xz`", "did you mean `xs`"],
        ),
        (
            "assert ∅ ⊢ nil :",
            &["a term of the sort ty", "the end of the item"],
        ),
        (
            "assert ∅ ⊢ (λx : Int. λy : x. y) : ?T",
            &["`x` is a variable of the sort tm"],
        ),
        ("assert ∅ ⊢ ?a : ?a", &["`?a` is used with two sorts"]),
        (
            "assert ∅ ⊢ 9223372036854775808 : Int",
            &["does not fit in 64 bits"],
        ),
        ("def nil = 1", &["`nil` is a word of the notation"]),
        ("def f = λx : ?T. x", &["cannot hold an unknown"]),
        ("def f = λx : Int. y", &["unknown name `y`"]),
        ("asert ∅ ⊢ nil : List", &["did you mean `assert`"]),
        (
            "property p\n  ?e is a value",
            &["this property has no line"],
        ),
        ("run nil ↪ nil", &["no unknown for its next state"]),
    ];
    let rules = example("lists.rules");
    for (item, reasons) in cases {
        check(&rules, item).fails(1, reasons);
    }
}

#[test]
fn every_item_reports_its_error_once() {
    let output = check(
        &example("lists.rules"),
        "def f = (\nassert ∅ ⊢ f : ?T\nassert ∅ ⊢ nil : Int",
    );
    output.fails(1, &["a.goals:2:", "a.goals:4:"]);
    assert!(!output.stderr.contains("a.goals:3:"), "{}", output.stderr);
}

#[test]
fn deep_nesting_is_read_or_refused_by_its_limit() {
    let goal = format!(
        "assert ∅ ⊢ {}nil{} : ?T",
        "tl (".repeat(20_000),
        ")".repeat(20_000)
    );
    let sandbox = sandbox(&example("lists.rules"), &goal);
    sandbox
        .cert(&["check", "a.goals", "-o", "a.cert"])
        .success();
    sandbox
        .cert(&["check", "a.goals", "--max-depth", "1000"])
        .fails(3, &["nested too deeply"]);
}

#[test]
fn a_refusal_says_what_would_mend_it() {
    check(SYSTEM_F, "assert ∅ ⊢ ?e : Unit → ∀X. X")
        .fails(1, &["found `∀`", "put parentheses around it"]);
    check(SYSTEM_F, "assert ∅, X ⊢ X : ?T").fails(1, &["but entry 0 of the context is `is-type"]);
    let uses = "def k = λx : Unit. y\nassert ∅, y : Unit ⊢ k : ?T\nassert ∅ ⊢ (λy : Unit. k) : ?T";
    check(SYSTEM_F, uses).fails(1, &["`k` needs `y`", "a.goals:4:24"]);
    let output = check(SYSTEM_F, "def k = λx : Unit. y\nassert ∅ ⊢ k : ?T");
    output.fails(1, &["unknown name `y`"]);
    assert!(!output.stderr.contains("needs"), "{}", output.stderr);
}
