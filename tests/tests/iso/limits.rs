//! Searches that do not end, and programs that are deep, wide or heavily shared.

use support::{Sandbox, certified, refused, values};

#[track_caller]
fn gives_up(program: &str, goal: &str) {
    let output = Sandbox::with("test.fun", program).cert(&["check", "test.fun", "--budget", "500"]);
    output.fails(
        3,
        &[
            "gave up",
            &format!("the search for {goal} did not end within 500 steps"),
            "--budget",
        ],
    );
    assert!(!output.stderr.contains("type error"));
}

#[test]
fn a_type_that_reduces_for_ever_exhausts_the_budget() {
    for language in ["fun", "fun-cbv", "fun-full", "iso-sub"] {
        let start = format!("#lang {language}\ndefrec Grow : Int -> * = \\k. Grow (k + 1);\n");
        gives_up(
            &format!("{start}\\x : Grow 0. cast [Int] x"),
            "a chain of casts",
        );
        gives_up(
            &format!("#infer casts\n{start}\\x : Grow 0. x 1"),
            "a chain of casts",
        );
        refused(
            &format!("{start}\\x : Grow 0. x + 1"),
            1,
            &["expected `Int`, found `Grow 0`"],
        );
    }
}

#[test]
fn only_contravariant_bounds_let_subtyping_diverge() {
    let program = "def T = All X. (Z <: (Y <: X) -> (W <: Y) -> W) -> Z;\nassume X0 <: T;\n\
        assert X0 <: (X1 <: X0) -> (W <: X1) -> W;";
    gives_up(
        &format!("#lang iso-sub-full\n{program}"),
        "a subtyping derivation",
    );
    refused(
        &format!("#lang iso-sub\n{program}"),
        1,
        &["iso-sub needs equal bounds"],
    );
}

/// Two towers of types, of which `A` and `B` are the lowest, each of 2⁶⁰ nodes as a tree.
fn towers(a: &str, b: &str) -> String {
    let floor = |n: usize| format!("def A{0} = B{n} -> A{n}; def B{0} = A{n} -> B{n};\n", n + 1);
    format!(
        "def Same = \\t : *. t; def A0 = {a}; def B0 = {b};\n{}",
        (0..60).map(floor).collect::<String>()
    )
}

#[test]
fn shared_types_are_never_walked_as_trees() {
    certified(&format!(
        "#lang iso-sub\n{}assert A60 <: B60",
        towers("Int", "Top")
    ));
    certified(&format!(
        "#lang iso-sigma\n{}assert A60 <: B60",
        towers("{ a : Int }", "{}")
    ));
    certified(&format!(
        "#lang fun-full\n{}\\x : A60. cast [B60] x",
        towers("Same (Same Int)", "Same Int")
    ));
    certified(&format!(
        "#lang fun-full\n{}\\x : A60. cast [B60] x",
        towers("Same (Same Int)", "Int")
    ));
    refused(
        &format!("#lang iso-sub\n{}assert B60 <: A60", towers("Int", "Top")),
        1,
        &["`B60` is not a subtype of `A60`"],
    );
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let nested = |opening: &str, core: &str, closing: &str| {
        [&opening.repeat(4000), core, &closing.repeat(4000)].concat()
    };
    let records = format!(
        "#lang iso-sub\n{}{}",
        nested("{ a = ", "1", " }"),
        nested("", "", ".a")
    );
    assert_eq!(values(&records, &[]), ["1"]);
    let casts = format!(
        "#lang fun-full\ndef Same = \\t : *. t;\n{}",
        nested("castdn [Int] (castup [Same Int] (", "1", "))")
    );
    assert_eq!(values(&casts, &[]), ["1"]);
    certified(&format!(
        "#lang iso-sigma\nassert ({}) <: ({})",
        nested("Top -> ", "Int", ""),
        nested("Int -> ", "Top", "")
    ));
}

#[test]
fn a_selection_from_a_wide_record_takes_few_steps() {
    let fields: Vec<String> = (0..1000).map(|n| format!("l{n} = {n}")).collect();
    let record = format!("#lang iso-sub\ndef r = {{ {} }};\n", fields.join(", "));
    let steps = |program: &str| certified(program)["steps"].as_u64().unwrap();
    assert!(steps(&format!("{record}r.l999")) - steps(&record) < 20);
}
