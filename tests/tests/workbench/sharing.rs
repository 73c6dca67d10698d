//! An unknown is one text in all its places.

use crate::properties::try_out;
use crate::{SYSTEM_F, check, derived, sums};

#[track_caller]
fn holds(rules: &str, property: &str) {
    let report = try_out(rules, &format!("property p\n  {property}")).success();
    assert!(
        report.contains("in 300 cases") && report.contains(" 0 undecided"),
        "{report}"
    );
}

#[track_caller]
fn counterexample(rules: &str, property: &str) -> String {
    let output = try_out(rules, &format!("property p\n  {property}"));
    let report = output.stdout.clone();
    output.fails(1, &["has a counterexample"]);
    report
}

#[test]
fn a_second_context_names_only_what_follows_it() {
    let rules = sums()
        + r#"(judgment uses (ctx tm ctx))
        (notation (uses ?G ?e ?D) 0 ?G " ⊢ " (?e 1) " ⊣ " ?D)
        (rule U (paper "here") (given (?D ctx)) (types ?G ?e ?T) --- (uses ?G ?e ?D))
        (judgment both (ctx tm ctx tm))
        (rule B (paper "here") (types ?G ?e ?T) (types ?D ?f ?U) --- (both ?G ?e ?D ?f))"#;
    holds(
        &rules,
        "∅, x : Unit ⊢ ?e ⊣ ?D\n  ---\n  ∅ ⊢ (λx : Unit. ?e) : ?T",
    );
    holds(
        &rules,
        "both((∅, x : Unit), ?e, (∅, y : Unit), ?f)\n  ---\n  ∅ ⊢ (λx : Unit. λy : Unit. ?f) : ?T",
    );
    let report = counterexample(
        &rules,
        "∅, x : Unit ⊢ ?e ⊣ ?D\n  ---\n  ∅, y : Unit ⊢ ?e : ?T",
    );
    assert!(report.contains("?e = x\n"), "{report}");
}

#[test]
fn each_field_keeps_the_names_of_its_binders() {
    let goal = "assert ∅, x : Unit → Unit ⊢ case(left unit, x. x, y. unit) : Unit
assert ∅ ⊢ case(left unit, x. x, y. y) : ?T";
    derived(&sums(), goal);
    holds(
        &sums(),
        "∅ ⊢ ?s : ?A + ?B\n  ∅, x : ?A ⊢ ?l : ?T\n  ∅, y : ?B ⊢ ?r : ?T\n  ---\n  ∅ ⊢ case(?s, x. ?l, y. ?r) : ?T",
    );
    let rules = sums()
        + r#"(term twice tm ((bind tm tm)))
        (notation (twice ?e) 10 "begin " (name) ". " ?e " end " (name))"#;
    check(&rules, "assert ∅ ⊢ begin x. x end y : ?T").fails(1, &["both `x` and `y`"]);
}

#[test]
fn an_unknown_context_takes_no_names_from_another() {
    let conclusion = "---\n  ?G ⊢ (λx : Unit. ?e) : Unit → ?T";
    holds(
        &sums(),
        &format!("?G ⊢ ?e : ?T\n  ∅, x : Unit ⊢ x : Unit\n  {conclusion}"),
    );
    for premises in [
        "?G ⊢ ?e : ?T\n  ∅, x : Unit ⊢ ?e : ?T",
        "?G ⊢ ?d : ?T\n  ?d ↪ ?e\n  ∅, x : Unit ⊢ x : Unit",
    ] {
        try_out(
            &sums(),
            &format!("property p\n  {premises}\n  {conclusion}"),
        )
        .fails(1, &["`?e` cannot take `x` along"]);
    }
}

#[test]
fn an_entry_does_not_see_later_names() {
    check(SYSTEM_F, "assert ∅, X, x : ?A, Y, y : ?A ⊢ y : Y").fails(1, &["no derivation"]);
    let goals = "assert ∅, X, x : ?A, Y, y : ?A ⊢ y : X\nassert ∅, X, x : ?A, X, y : ?A ⊢ y : X";
    let lines = derived(SYSTEM_F, goals);
    assert_eq!(lines[0], "∅, X, x : X, Y, y : X ⊢ y : X");
    assert_eq!(lines[1], "∅, X, x : X, X', y : X' ⊢ y : X'");
}

#[test]
fn an_unknown_may_stand_in_thousands_of_entries() {
    let entries: String = (0..9000).map(|it| format!(", a{it} : ?A")).collect();
    derived(SYSTEM_F, &format!("assert ∅{entries} ⊢ a0 : Unit"));
}

#[test]
fn an_entry_that_is_out_of_scope_is_pointed_out() {
    for property in [
        "?G ⊢ ?e : ?T\n  ---\n  ?G, x : Unit ⊢ ?e : ?T",
        "∅, X, x : ?A ⊢ ?e : ?T\n  ---\n  ∅, Y, X, x : ?A ⊢ ?e : ?T",
    ] {
        let report = counterexample(SYSTEM_F, property);
        assert!(report.contains("is declared by no context"), "{report}");
    }
}

#[test]
fn no_term_is_a_part_of_its_own_renaming() {
    check(SYSTEM_F, "assert same(∀X. ∀Y. ?A, ∀Y. ∀X. ?A → Unit)").fails(1, &["no derivation"]);
}

#[test]
fn an_explanation_names_an_entry_after_its_binder() {
    let property = "∅, X, Y ⊢ ?e : ?T\n  ---\n  ∅ ⊢ (ΛY. ΛX. ?e) : ∀X. ∀Y. ?T";
    let report = counterexample(SYSTEM_F, property);
    assert!(
        report.contains("∅, Y ⊢ (ΛX. ") && report.contains("∅, Y, X ⊢ "),
        "{report}"
    );
}
