//! The three answers of the search.

use crate::{NUMBERS, SYSTEM_F, check, derived, example, sandbox};

#[test]
fn one_judgment_serves_in_any_mode() {
    let goals = "assert ∅ ⊢ (λx : ?A. plus x) : ?T
assert ∅, xs : List, n : Int ⊢ ?e : List
assert ∅ ⊢ (λx : ?A. x) : ?T
assert plus 3 ?n ↪ 10
assert (λx : Int. ?e) 5 ↪ plus 1";
    let expected = [
        "∅ ⊢ (λx : Int. plus x) : Int → Int → Int",
        "∅, xs : List, n : Int ⊢ xs : List",
        "∅ ⊢ (λx : ?A. x) : ?A → ?A",
        "plus 3 7 ↪ 10",
        "(λx : Int. plus 1) 5 ↪ plus 1",
    ];
    assert_eq!(derived(&example("lists.rules"), goals), expected);
}

#[test]
fn unknowns_under_binders_may_use_them() {
    let goals = "assert ∅ ⊢ (ΛX :: ⋆. λx : ?A. x) : ∀Y :: ⋆. Y → Y";
    let expected = "∅ ⊢ (ΛX :: ⋆. λx : X. x) : ∀Y :: ⋆. Y → Y";
    assert_eq!(derived(&example("fomega.rules"), goals), [expected]);
}

#[test]
fn a_failure_shows_the_premise_where_it_stopped() {
    let output = check(
        &example("lists.rules"),
        "assert ∅ ⊢ (λxs : List. plus (tl xs)) : ?T",
    );
    let reasons = [
        "no derivation",
        "by T-Abs",
        "by T-App",
        "xs : List ⊢ tl : ?ty1 → Int   stops here",
        "a.goals:2:31",
    ];
    output.fails(1, &reasons);
}

#[test]
fn the_order_of_the_rules_hides_no_derivation() {
    let rules = [
        "(rule Up (paper \"here\") (good (next ?n)) --- (good ?n))",
        "(rule Same (paper \"here\") (good ?n) --- (good ?n))",
        "(rule Down (paper \"here\") (good ?n) --- (good (next ?n)))",
        "(rule Three (paper \"here\") --- (good (next (next (next zero)))))",
    ];
    for first in 0..rules.len() {
        let order = [&rules[first..], &rules[..first]].concat().join("\n");
        derived(
            &format!("{NUMBERS} (judgment good (nat)) {order}"),
            "assert good(0)\nassert good(S S S S S 0)",
        );
    }
}

#[test]
fn transitivity_is_exhausted() {
    let rules = example("covariant-references.rules");
    derived(&rules, "assert ⊤ → Ref Int <: (Int → Int) → Ref ⊤");
    for goal in [
        "⊤ <: Int",
        "⊤ → Int <: Int → Unit",
        "[·] ∅ ⊢ (λx : ⊤. x) : Int → Int",
    ] {
        check(&rules, &format!("assert {goal}")).fails(1, &["no derivation"]);
    }
}

#[test]
fn a_search_that_cannot_end_says_what_grew() {
    let rules = format!(
        "{NUMBERS} (judgment good (nat)) (rule Up (paper \"here\") (good (next ?n)) --- (good ?n))"
    );
    let output = sandbox(&rules, "assert good(0)").cert(&["check", "a.goals", "--budget", "20000"]);
    output.fails(3, &["gave up", "kept growing", "good(S S 0)"]);
}

#[test]
fn a_shared_term_is_not_walked_as_a_tree() {
    let doubling = (1..=60).map(|n| format!("def n{n} = plus n{0} n{0}\n", n - 1));
    let goals = format!(
        "def n0 = 1\n{}assert ∅ ⊢ n60 : ?T",
        doubling.collect::<String>()
    );
    assert_eq!(derived(&example("lists.rules"), &goals), ["∅ ⊢ n60 : Int"]);
}

#[test]
fn an_unknown_is_one_text_under_any_binders() {
    let goals = "assert ∅ ⊢ (ΛX. λx : ?A. λy : ?A. x) : ∀X. X → X → X
assert same((∀X. ∀Y. ?A) → (∀Y. ∀X. ?A), (∀X. ∀Y. X) → (∀Y. ∀X. X))
assert ∅, X, f : ?A ⊢ (ΛY. ΛX. λx : ?A. x) : ∀Y. ∀Z. Z → Z";
    let listing = derived(SYSTEM_F, goals);
    assert_eq!(listing[0], "∅ ⊢ (ΛX. λx : X. λy : X. x) : ∀X. X → X → X");
    assert!(listing[2].starts_with("∅, X, f : X ⊢"), "{}", listing[2]);
    for goal in [
        "same((∀X. ∀Y. ?A) → (∀Y. ∀X. ?A), (∀X. ∀Y. X) → (∀Y. ∀X. Y))",
        "same((∀X. ?A) → (∀Y. ?A), (∀X. X) → (∀Y. Y))",
    ] {
        check(SYSTEM_F, &format!("assert {goal}")).fails(1, &["no derivation"]);
    }
}

#[test]
fn a_type_is_generalised_before_it_is_used() {
    let goal = "assert ∅ ⊢ (let id = λx. x in id id) : ?T";
    let listing = derived(include_str!("damas-milner.rules"), goal);
    assert!(listing[0].contains(" → "), "{}", listing[0]);
}

#[test]
fn the_goal_that_grew_is_named_though_a_side_premise_is_deeper() {
    let goal = "assert (λx : Unit. x x x) (λx : Unit. x x x) ⇓ ?v";
    for budget in ["20000", "200000"] {
        let output = sandbox(SYSTEM_F, goal).cert(&["check", "a.goals", "--budget", budget]);
        output.fails(3, &["kept growing"]);
    }
}
