//! A verdict means what it seems to say. The files under `tests/verdicts` once misled their reader.

use std::fs;

use kernel::{Advisory, Calculus};
use support::{Sandbox, root};

/// A folder with `c.cert`: the file itself, or the certificate of the program.
fn case(name: &str) -> Sandbox {
    let content = fs::read(root().join("tests/verdicts").join(name)).unwrap();
    if name.ends_with(".cert") {
        return Sandbox::with("c.cert", content);
    }
    let sandbox = Sandbox::with("p.fun", content);
    sandbox.cert(&["check", "p.fun", "-o", "c.cert"]).success();
    sandbox
}

fn run(program: &str) -> Sandbox {
    let sandbox = Sandbox::with("p.fun", program);
    let output = sandbox.cert(&["run", "p.fun", "--cert", "c.cert", "--fuel", "1000"]);
    assert!(matches!(output.code, Some(0 | 3)), "{}", output.stderr);
    sandbox
}

fn printed(sandbox: &Sandbox, command: &str) -> String {
    sandbox.kernel(&[command, "c.cert"]).success()
}

#[track_caller]
fn says(verdict: &str, parts: &[&str]) {
    for part in parts {
        assert!(verdict.contains(part), "expected {part:?} in:\n{verdict}");
    }
}

#[track_caller]
fn both_say(name: &str, parts: &[&str]) {
    let sandbox = case(name);
    says(&printed(&sandbox, "verify"), parts);
    says(&printed(&sandbox, "show"), parts);
}

#[test]
fn a_flaw_of_released_rules_is_an_advisory() {
    for (name, flaw) in [
        ("two-values.cert", "two results"),
        ("other-environment.cert", "environment"),
        ("repeated-label.cert", "repeat a label"),
        ("not-admissible.cert", "marked admissible"),
    ] {
        both_say(name, &["\nadvisory: v1/", flaw]);
        let sandbox = case(name);
        says(
            &sandbox.verdict("c.cert")["advisories"].to_string(),
            &[flaw],
        );
        let refusal = sandbox.kernel(&["verify", "--no-advisories", "c.cert"]);
        refusal.fails(1, &["--no-advisories: a known flaw"]);
        says(&sandbox.cert(&["explain", "c.cert"]).success(), &[flaw]);
    }
}

#[test]
fn a_copy_of_released_rules_keeps_their_advisories() {
    let sandbox = case("two-values.cert");
    sandbox.write("copy.rules", &Calculus::built_in("v1/fsub").unwrap().text);
    let refusal = sandbox.kernel(&[
        "verify",
        "--no-advisories",
        "--rules",
        "copy.rules",
        "c.cert",
    ]);
    refusal.fails(1, &["--no-advisories"]);
}

#[test]
fn fresh_certificates_have_no_advisory() {
    for lang in ["fun", "fsub", "dsubsup", "dot", "obj"] {
        let sandbox = run(&format!("#lang {lang}\n1 + 2;"));
        sandbox
            .cert(&["check", "p.fun", "-o", "static.cert"])
            .success();
        sandbox
            .kernel(&["verify", "--no-advisories", "c.cert", "static.cert"])
            .success();
    }
}

#[test]
fn the_tables_name_what_exists() {
    for advisory in Advisory::all() {
        assert!(
            advisory.flaw.ends_with('.') && advisory.remedy.ends_with('.'),
            "{}",
            advisory.flaw
        );
        let sets = advisory
            .rule_sets
            .iter()
            .map(|name| Calculus::built_in(name).unwrap());
        let sets: Vec<_> = sets.collect();
        let has = |set: &Calculus, name| {
            set.signature().judgments.find(name).is_some() || set.rules.rules.find(name).is_some()
        };
        assert!(
            sets.iter()
                .all(|set| advisory.affects.iter().any(|it| has(set, it)))
        );
        for name in &advisory.affects {
            assert!(sets.iter().any(|set| has(set, name)), "{name}");
        }
    }
    let table = fs::read_to_string(root().join("kernel/src/soundness.txt")).unwrap();
    for line in table.lines().filter(|line| line.starts_with('v')) {
        Calculus::built_in(line.split(' ').next().unwrap()).unwrap();
    }
}

#[test]
fn a_verdict_names_its_safety_theorem_or_says_that_there_is_none() {
    let table = fs::read_to_string(root().join("kernel/src/soundness.txt")).unwrap();
    for lang in ["fun", "stlc", "iso-sub-full", "obj"] {
        let sandbox = run(&format!("#lang {lang}\n1;"));
        let theorem = table
            .lines()
            .find_map(|line| line.strip_prefix(&format!("v2/{lang} ")));
        let theorem = theorem.map(str::trim);
        assert_eq!(sandbox.verdict("c.cert")["soundness"].as_str(), theorem);
        let last_line = match theorem {
            Some(theorem) => format!("\nsafety theorem for v2/{lang}: {theorem}\n"),
            None => format!("\nno safety theorem is proved for v2/{lang}\n"),
        };
        assert!(printed(&sandbox, "verify").ends_with(&last_line));
    }
}

#[test]
fn claims_after_a_definition_rest_on_its_value() {
    let proviso = "only if the definitions before it have values; they bind\n";
    both_say(
        "absurd-definition.fun",
        &[proviso, "\n  X : ⊤..⊥, x : Int\nassuming nothing else\n"],
    );
    both_say(
        "false-empty-context.cert",
        &[proviso, "\n  e : {L : ⊤..⊥}\n"],
    );
    let provisos = &case("absurd-definition.fun").verdict("c.cert")["provisos"];
    assert_eq!(*provisos, serde_json::json!(["X : ⊤..⊥", "x : Int"]));
}

#[test]
fn a_name_hides_nothing() {
    let shown = printed(&case("open-abbreviation.fun"), "show");
    says(&shown, &["(a → a → a", "b → b → b"]);
    assert!(!shown.contains('^'), "{shown}");
    both_say("glued-name.cert", &["∀X <: Int. X → Int"]);
    both_say("combining-mark.cert", &["true : t0\nwhere\n  t0 = Bool"]);
    says(
        &printed(&case("false-empty-context.cert"), "show"),
        &["collapse: e : {L : ⊤..⊥} ⊢ ⊤ <: ⊥"],
    );
}

#[test]
fn look_alikes_are_escaped() {
    both_say(
        "twin-claims.cert",
        &["\"m\\u{430}in\": ∅ ⊢ true", "  main: ∅ ⊢ 1"],
    );
    both_say(
        "look-alike-labels.fun",
        &["p.\"\\u{43e}\" : Int", "p.\"\\u{3bf}\" : Int"],
    );
    both_say("empty-record.cert", &["a: record{a : Int} ↪*"]);
    both_say("empty-record-type.cert", &["a: {a : Int} ↪*"]);
}

#[test]
fn a_shared_body_is_shown_without_being_unfolded() {
    let doublings: String = (1..60)
        .map(|i| format!("(t{} app t{i} t{i})\n", i + 1))
        .collect();
    let lines = format!(
        "(t0 int 0)\n(t1 bound t0)\n{doublings}(t61 Int)\n(t62 lam t61 t60 \"a\")\n(s0 V-Abs t61 t60)\n(claim value s0 t62 \"c\")"
    );
    let shown = printed(
        &Sandbox::with("c.cert", super::fun().line(&lines).end()),
        "show",
    );
    says(&shown, &["λa : Int. ", "⟨a⟩", "⟨x⟩ = "]);
    assert!(shown.len() < 100_000 && !shown.contains('^'));
}

#[test]
fn a_run_is_listed_an_item_to_a_line() {
    let verdict = printed(
        &run("#lang fsub\ndef x = 1;\nx + 1;\nassert x : Top;"),
        "verify",
    );
    let listing = "\nproves this program and its run\n  def x = 1  -- x : Int\n  run x + 1 : Int  ⇓ 2 : Int\n  x : ⊤  -- not run\nand ";
    says(&verdict, &[listing]);
}

#[test]
fn a_claim_in_a_chosen_environment_has_a_caveat() {
    let sandbox = case("other-environment.cert");
    says(
        &printed(&sandbox, "show"),
        &["⇓ 42", "which need not be the program's\n"],
    );
    says(&printed(&sandbox, "verify"), &["need not be the program's"]);
    assert!(sandbox.verdict("c.cert")["caveat"].is_string());
    assert!(case("swap.fun").verdict("c.cert")["caveat"].is_null());
}

#[test]
fn an_unpacked_value_is_listed_with_its_type() {
    let program = "#lang fsub\n{X, x} = /\\R. \\k : (All X. X -> R). k [Int] 1;";
    says(&printed(&run(program), "verify"), &["  -- X, x : X\n"]);
}

#[test]
fn a_listing_says_where_the_run_stopped() {
    let verdict = printed(&run("1 + 1;\nmu x : Int. x;\n3;"), "verify");
    says(
        &verdict,
        &["⇓ 2\n  -- the run stops here\n  run (μx : Int. x) : Int\n  run 3 : Int\n"],
    );
}

#[test]
fn a_long_listing_keeps_its_results_and_a_long_item_its_type() {
    let definitions: String = (0..300).map(|i| format!("def x{i} = {i};\n")).collect();
    let sum = vec!["x1"; 200].join(" + ");
    let sandbox = run(&format!(
        "#lang fsub\n{definitions}if true then 7 else {sum};"
    ));
    says(
        &printed(&sandbox, "verify"),
        &[
            "… 101 more items",
            " … : Int  ⇓ 7 : Int\n",
            "and 294 more\n",
        ],
    );
    let all = sandbox
        .kernel(&["verify", "--max-items", "301", "c.cert"])
        .success();
    says(&all, &["\n  def x150 = 150  -- x150 : Int\n"]);
}

#[test]
fn a_run_that_stopped_early_is_only_a_start() {
    for items in ["", "1;"] {
        let sandbox = run(&format!("#lang fsub\n{items}9223372036854775807 + 1"));
        let heading = "\nproves this program and the start of its run\n";
        says(&printed(&sandbox, "verify"), &[heading]);
    }
}

#[test]
fn exactly_the_terms_that_a_run_passes_over_are_marked() {
    for (language, count) in [
        ("fun", 2),
        ("iso-sub", 2),
        ("obj", 2),
        ("fsub", 1),
        ("dot", 1),
    ] {
        let sandbox = run(&format!(
            "#lang {language}\ndef x = 1 + 1; assert x : Int; x"
        ));
        let verdict = printed(&sandbox, "verify");
        assert_eq!(verdict.matches("-- not run").count(), count, "{verdict}");
    }
}

#[test]
fn each_assumption_is_listed_once() {
    for language in ["fun", "fsub", "dot", "obj"] {
        let sandbox = run(&format!(
            "#lang {language}\nassume a : Int; assume a : Int; 1"
        ));
        let listed = &sandbox.verdict("c.cert")["assumptions"];
        assert_eq!(listed.as_array().unwrap().len(), 2, "{language}: {listed}");
    }
}
