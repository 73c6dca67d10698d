//! `cert test`.

use support::{Output, in_parallel};

use crate::{NUMBERS, SYSTEM_F, example, sandbox, sums};

/// Tests an example's properties, with one replacement in its rules.
fn test(name: &str, old: &str, new: &str, flags: &[&str]) -> Output {
    let rules = example(&format!("{name}.rules"));
    assert!(old.is_empty() || rules.matches(old).count() == 1, "{old}");
    let sandbox = sandbox(&rules.replacen(old, new, 1), "");
    sandbox.write("a.goals", example(&format!("{name}.goals")));
    let arguments = ["test", "a.goals", "--rules", "a.rules", "--cert", "a.cert"];
    let output = sandbox.cert(&[&arguments, flags].concat());
    if output.code == Some(1) {
        let verdict = sandbox
            .kernel(&["verify", "a.cert", "--rules", "a.rules"])
            .success();
        assert!(verdict.contains(".premise-1: "), "{verdict}");
    }
    output
}

#[test]
fn the_nine_planted_mistakes_are_found() {
    let mistakes: Vec<&str> = include_str!("lists.mistakes").lines().collect();
    assert_eq!(mistakes.len(), 9);
    in_parallel(&mistakes, |line| {
        let parts: Vec<&str> = line.split(" | ").collect();
        test("lists", parts[1], parts[2], &["--cases", "3000"]).fails(1, &["has a counterexample"]);
    });
}

#[test]
fn so_are_mistakes_with_polymorphism_variants_and_recursive_types() {
    let mistakes = [
        (
            "variants",
            "(unfold (mu ?A) ?t) (open ?A (mu ?A))",
            "(unfold (mu ?A) ?t) (open ?A Int)",
        ),
        (
            "variants",
            "(step (second (pair ?v ?w)) ?w)",
            "(step (second (pair ?v ?w)) ?v)",
        ),
        (
            "variants",
            "(selects ?M ?l ?v ?t)\n  (distinct ?k ?l)",
            "(selects ?M ?l ?v ?t)",
        ),
        (
            "fomega",
            "(step (tapp ?t ?T) (tapp ?t' ?T))",
            "(step (tapp ?t Int) (tapp ?t' ?T))",
        ),
    ];
    in_parallel(&mistakes, |(name, old, new)| {
        test(name, old, new, &["--cases", "3000"]).fails(1, &["has a counterexample"]);
    });
}

#[test]
fn the_classic_mistakes_are_found_and_their_cures_pass() {
    let cures = [
        (
            "covariant-references",
            "(subtype ?S ?T) --- (subtype (Ref",
            "(subtype ?S ?T) (subtype ?T ?S) --- (subtype (Ref",
        ),
        (
            "covariant-update",
            "--- (updatable covariant)",
            "--- (updatable invariant)",
        ),
    ];
    in_parallel(&cures, |(name, old, new)| {
        test(name, "", "", &["--cases", "20000"]).fails(1, &["has a counterexample"]);
        assert!(
            test(name, old, new, &["--cases", "300"])
                .success()
                .contains("no counterexample in 300 cases")
        );
    });
}

#[test]
fn sound_rules_give_none_and_every_rule_is_used() {
    let report = test("lists", "", "", &["--cases", "4000"]).success();
    assert_eq!(
        report.matches("no counterexample in 4000 cases").count(),
        2,
        "{report}"
    );
    assert_eq!(
        report
            .matches(" 0 undecided)\n  every rule was used")
            .count(),
        2,
        "{report}"
    );
}

#[test]
fn a_counterexample_is_small_and_explained_and_repeats() {
    let broken = |seed| {
        test(
            "lists",
            "?w)) ?w)",
            "?w)) ?v)",
            &["--cases", "9000", "--seed", seed],
        )
        .stdout
    };
    let report = broken("7");
    assert_eq!(report, broken("7"));
    for part in [
        "?e = tl (cons 0 nil)\n",
        "by R-Tail",
        "no derivation:\n    ∅ ⊢ 0 : List",
        "`∅ ⊢ 0 : Int`",
    ] {
        assert!(report.contains(part), "{part} in {report}");
    }
}

#[test]
fn a_search_that_gave_up_refutes_nothing() {
    let rules = format!(
        r#"{NUMBERS} (judgment any (nat)) (judgment good (nat))
        (rule Any (paper "here") (given (?n nat)) --- (any ?n))
        (rule Up (paper "here") (good (next ?n)) --- (good ?n))"#
    );
    let sandbox = sandbox(&rules, "property p\n  any(?n)\n  ---\n  good(?n)");
    let output = sandbox.cert(&["test", "a.goals", "--cases", "5"]);
    assert!(
        output.stderr.contains("was not tested"),
        "{}",
        output.stderr
    );
    let report = output.success();
    assert!(
        report.contains("5 undecided") && report.contains("no case used: Up"),
        "{report}"
    );
}

pub fn try_out(rules: &str, items: &str) -> Output {
    sandbox(rules, items).cert(&["test", "a.goals", "--cases", "300"])
}

#[test]
fn a_shrunk_counterexample_is_an_instance_of_the_premises() {
    let of_type = "(Unit → Unit) → Unit → Unit → Unit";
    let report = try_out(&sums(), &format!("property p\n  ∅ ⊢ ?e : {of_type}\n  ---")).stdout;
    let term = report
        .lines()
        .find_map(|it| it.strip_prefix("  ?e = "))
        .unwrap();
    assert!(
        report.contains(&format!("holds:\n    ∅ ⊢ ({term}) : {of_type}   by")),
        "{report}"
    );
    crate::derived(&sums(), &format!("assert ∅ ⊢ ({term}) : {of_type}"));
}

#[test]
fn a_term_keeps_its_names_across_binders_and_contexts() {
    let truths = [
        "∅, x : ?A ⊢ ?e : ?B\n  ---\n  ∅ ⊢ (λx : ?A. ?e) : ?A → ?B",
        "∅ ⊢ (λx : ?A. ?e) : ?A → ?B\n  ---\n  ∅, x : ?A ⊢ ?e : ?B",
        "∅, x : ?A, y : ?B ⊢ ?e : ?C\n  ---\n  ∅, y : ?B, x : ?A ⊢ ?e : ?C",
        "∅, y : ?A ⊢ ?e : ?C\n  ---\n  ∅, x : Unit, y : ?A ⊢ ?e : ?C",
        "∅, x : ?A ⊢ ?e : ?B\n  ?e ↪ ?d\n  ---\n  ∅ ⊢ (λx : ?A. ?d) : ?A → ?B",
        "∅ ⊢ (λx : ?A. ?e) : ?A → ?B\n  ---\n  ∅ ⊢ ?e : ?B",
        "?G ⊢ ?e : ?B\n  ---\n  ?G, x : Unit ⊢ ?e : ?B",
    ];
    in_parallel(&truths, |truth| {
        let report = try_out(&sums(), &format!("property p\n  {truth}")).success();
        assert!(
            report.contains("in 300 cases") && report.contains(" 0 undecided"),
            "{truth}: {report}"
        );
    });
    let retype =
        "property p\n  ∅ ⊢ (λx : Unit. ?e) : Unit → ?B\n  ---\n  ∅, x : Unit + Unit ⊢ ?e : ?B";
    try_out(&sums(), retype).fails(1, &["has a counterexample"]);
    let open = "property p\n  ?G, x : ?A ⊢ ?e : ?B\n  ---\n  ?G ⊢ (λx : ?A. ?e) : ?A → ?B";
    try_out(&sums(), open).fails(1, &["`?e` cannot take `x` along"]);
}

#[test]
fn a_counterexample_has_the_names_of_its_property() {
    let items = "property a\n  ∅, y : Unit ⊢ ?e : Unit\n  ---\n  ∅ ⊢ ?e : Unit
property b\n  ∅ ⊢ (λx : Unit. ?e) : Unit → Unit\n  ---\n  ∅ ⊢ (λx : Unit + Unit. ?e) : ?A → Unit";
    let report = try_out(&sums(), items).stdout;
    for part in [
        "?e = y\n",
        "    ∅ ⊢ y : Unit\n",
        "?e = x\n",
        "∅, x : Unit ⊢ x : Unit   by T-Var",
    ] {
        assert!(report.contains(part), "{part} in {report}");
    }
    assert!(!report.contains("no context"), "{report}");
}

#[test]
fn a_variable_that_no_context_declares_is_pointed_out() {
    let items = "property p\n  ∅ ⊢ ?e : ?T\n  ?e ↪ ?d\n  ---\n  ∅ ⊢ ?d : ?T";
    let test = |rules: &str| sandbox(rules, items).cert(&["test", "a.goals", "--cases", "3000"]);
    let report = test(SYSTEM_F).stdout;
    let note = "is declared by no context: a rule probably lacks `(scoped ?Γ …)`";
    assert!(report.contains(note), "{report}");
    let cured = SYSTEM_F
        .replace("(fresh ?x var ?Γ)", "(fresh ?x var ?Γ) (scoped ?Γ ?A)")
        .replace(
            "(types ?Γ ?e (all ?B))",
            "(types ?Γ ?e (all ?B)) (scoped ?Γ ?A)",
        );
    test(&cured).success();
}
