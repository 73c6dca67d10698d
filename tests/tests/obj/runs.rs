//! What a run claims, `--unchecked` and `--trace`.

use serde_json::Value;

use crate::{cert, certified_run};

fn claim<'v>(verdict: &'v Value, name: &str) -> Option<&'v str> {
    verdict["claims"]
        .as_array()
        .unwrap()
        .iter()
        .find(|claim| claim["name"] == name)?["text"]
        .as_str()
}

#[test]
fn a_run_claims_the_erasure_and_its_value() {
    let (output, verdict) = certified_run(
        "(/\\X. \\x : X. unfold [mu Y. Int] (fold [mu Y. Int] 1)) @Bool true",
        &[],
    );
    assert_eq!(output.success(), "1 : Int\n");
    assert!(
        claim(&verdict, "line-1.erases")
            .unwrap()
            .ends_with("⇝ (Λ_. λx. 1) @_ true"),
        "{verdict}"
    );
    assert_eq!(
        claim(&verdict, "line-1.evaluates"),
        Some("(Λ_. λx. 1) @_ true ⇓ 1")
    );
}

#[test]
fn one_claim_has_the_results_of_the_items_that_were_taken() {
    let items = "def x = 1; x + 1; assert x : Int; 9223372036854775807 + x; x";
    let (output, verdict) = certified_run(items, &[]);
    output.fails(3, &["64-bit"]);
    let run = claim(&verdict, "whole-run").unwrap();
    assert!(run.ends_with("; run x : Int ⇓ passed; 2; passed"), "{run}");
}

#[test]
fn a_run_out_of_fuel_is_safe_for_that_many_steps() {
    let sum = "[a = 1 + 2].a + (if 3 < 4 then 5 else 6)";
    for fuel in 0..5 {
        let (output, verdict) = certified_run(sum, &["--fuel", &fuel.to_string()]);
        output.fails(3, &["gave up", "--fuel"]);
        assert!(
            claim(&verdict, "line-1.safe")
                .unwrap()
                .ends_with(&format!(" is safe for {fuel} steps"))
        );
        assert_eq!(claim(&verdict, "line-1.evaluates"), None);
    }
    let (output, verdict) = certified_run(sum, &["--fuel", "5"]);
    assert_eq!(
        (&*output.success(), claim(&verdict, "line-1.safe")),
        ("8 : Int\n", None)
    );
}

#[test]
fn a_loop_is_safe_for_any_fuel_by_a_short_certificate() {
    for body in ["s.m", "1 + s.m"] {
        let items = format!("2 × [m = sigma(s : [m : Int]) {body}].m");
        let (output, verdict) = certified_run(&items, &["--fuel", "1000000000000"]);
        assert_eq!(output.stdout, "timeout\n");
        assert!(
            claim(&verdict, "line-1.safe")
                .unwrap()
                .ends_with(" is safe for 1000000000000 steps")
        );
        assert!(verdict["steps"].as_u64().unwrap() < 200);
    }
}

#[test]
fn a_run_out_of_terms_claims_only_its_erasure() {
    let items = "[up = sigma(s : [up : Int -> Int]) \\n. s.up (n + 1)].up 0";
    let (output, verdict) = certified_run(items, &["--max-terms", "5000"]);
    output.fails(3, &["--max-terms", "or lower --fuel"]);
    assert!(claim(&verdict, "line-1.erases").is_some() && claim(&verdict, "line-1.safe").is_none());
    let run = claim(&verdict, "whole-run").unwrap();
    assert!(run.ends_with("⇓ no results"), "{run}");
}

#[test]
fn covariant_update_is_refused_and_would_get_stuck() {
    let items = "def box = [item = [weight = 3], load = sigma(b : [item : [weight : Int], load : Int]) b.item.weight];
                 ((box : [item : [], load : Int]).item := []).load + 1";
    cert("run", items, &[]).fails(1, &["type error", "the member `item` is invariant"]);
    let output = cert("run", items, &["--unchecked"]);
    output.fails(
        1,
        &[
            "after 3 steps, `[].weight` in `[].weight + 1` does not reduce",
            "no method `weight`",
            "test.fun:2:",
        ],
    );
    assert_eq!(output.stdout, "stuck\n");
}

#[test]
fn untyped_terms_run_unchecked() {
    let items = "def self = \\x. x x; self (\\y. y) 4; [a = 1, b = sigma(s) s.a].a := true;
                 open pack (mul 2 3) as n in (/\\_. n) @_; assert 1 : Unknown; assume z : Int; [a = z]";
    let printed = cert("run", items, &["--unchecked"]).success();
    assert_eq!(printed, "4\n[a = true, b = sigma(s) s.a]\n6\n[a = z]\n");
    cert("run", "\\x. y", &["--unchecked"]).fails(1, &["unknown name `y`"]);
}

#[test]
fn each_way_to_get_stuck_is_named() {
    for (term, cause) in [
        ("1.a", "`1` is not an object"),
        ("[a = 1].b := 2", "the object has no method `b`"),
        ("[] 1", "`[]` is not a procedure"),
        ("(\\x. x) @Int", "`\\x. x` is not a type abstraction"),
        ("open 1 as x in x", "`1` is not a package"),
        ("if 0 then 1 else 2", "`0` is not a boolean"),
        ("true + 1", "`true` is not an integer"),
        ("1 + (pack 1)", "`pack 1` is not an integer"),
    ] {
        cert("run", term, &["--unchecked"]).fails(1, &["stuck", cause]);
    }
}

#[test]
fn a_trace_shows_each_step_and_each_value_that_is_reused() {
    let output = cert(
        "run",
        "def o = [a = 2 × 3]; (\\n : Int. n + n) o.a",
        &["--trace"],
    );
    let steps = [
        "(\\n. n + n) o.a  ~>  o.a + o.a",
        "o.a  ~>  2 × 3",
        "2 × 3  ~>  6",
        "o.a  ~>*  6",
        "6 + 6  ~>  12",
    ];
    assert_eq!(Vec::from_iter(output.stderr.lines()), steps);
    assert_eq!(output.success(), "12 : Int\n");
}

/// `up n` counts from `n` to 10,000 in four steps for each, and so outgrows the heap that is never collected.
const COUNTER: &str =
    "def o = [up = sigma(s : [up : Int -> Int]) \\n. if n < 10000 then s.up (n + 1) else n];";

#[test]
fn a_long_run_keeps_what_it_reaches_through_a_collection() {
    let items = format!(
        "{COUNTER} open (pack X = Int in 2 + o.up 0 : X) as X, n in ([it = n] : [it : Top]); o.up 9999"
    );
    assert_eq!(
        cert("run", &items, &[]).success(),
        "[it = 10002] : [it : Top]\n10000 : Int\n"
    );
}

#[test]
fn a_result_that_was_collected_costs_no_fuel_again() {
    // The second count comes to the terms of the first, which nothing reached in between.
    let items = format!("{COUNTER} o.up 0 + o.up (0 + 1)");
    assert_eq!(
        cert("run", &items, &["--fuel", "45000"]).success(),
        "20000 : Int\n"
    );
}

#[test]
fn a_run_without_a_certificate_spends_the_same_fuel() {
    let items = "def o = [a = 2 × 3]; (\\n : Int. n + n) o.a; open (pack X = Int in o.a + 1 : Int) as X, n in n";
    for fuel in ["0", "3", "4"] {
        let (certified, _) = certified_run(items, &["--fuel", fuel]);
        let plain = cert("run", items, &["--fuel", fuel]);
        assert_eq!(plain.stdout, certified.stdout);
        assert_eq!(plain.stdout == "12 : Int\n7 : Int\n", fuel == "4");
    }
}
