//! Tests the rules themselves, with `cert test` and without the checkers: whatever they derive is well
//! scoped, and no well-typed term gets stuck. The properties are in the files beside this one.

use kernel::Calculus;
use support::{Output, Sandbox, in_parallel};

const SCOPE_RULES: &str = include_str!("scope.rules");
const SCOPE: &str = include_str!("scope.goals");
const FSUB: &str = include_str!("fsub.goals");
const BOUNDS: &str = include_str!("bounds.goals");
const FUN: &str = include_str!("fun.goals");
const ISO: &str = include_str!("iso.goals");
const DOT: &str = include_str!("dot.goals");
const OBJ: &str = include_str!("obj.goals");

/// The newest rules of a calculus, without `fix` and with the judgments that the properties need.
fn rules(name: &str) -> String {
    let calculus = Calculus::built_in(name).unwrap();
    let signature = calculus.signature();
    let context = signature.sorts[signature.sorts.find("ctx").unwrap()]
        .context
        .unwrap();
    let scope = SCOPE_RULES.replace("ENTRY", signature.sorts.name(context.entry));
    let runs = match name {
        "dot" => include_str!("dot.rules"),
        "obj" => include_str!("obj.rules"),
        _ => "",
    };
    let forms = calculus
        .text
        .split("\n(")
        .filter(|it| !it.starts_with("rule T-Fix "));
    forms.collect::<Vec<_>>().join("\n(") + &scope + runs
}

/// The properties of a file whose names start so.
fn properties(name: &str, goals: &str, start: &str) -> String {
    let goals = goals.replace("STORE ", if name == "dot" { "∅, " } else { "" });
    let mut parts = goals.split("\nproperty ");
    let definitions = parts.next().unwrap();
    let chosen = parts.filter(|it| it.starts_with(start));
    chosen.fold(definitions.to_owned(), |text, it| text + "\nproperty " + it)
}

fn test(rules: &str, goals: &str, cases: u32) -> Output {
    let sandbox = Sandbox::with("a.rules", rules);
    sandbox.write("a.goals", goals);
    sandbox.cert(&[
        "test",
        "a.goals",
        "--rules",
        "a.rules",
        "--cases",
        &cases.to_string(),
    ])
}

/// `SOUNDNESS_CASES=100000` makes a long search of it.
#[test]
fn random_derivations_are_well_scoped_and_never_get_stuck() {
    let cases = std::env::var("SOUNDNESS_CASES").map_or(30, |it| it.parse().unwrap());
    let suites = [
        ("stlc", SCOPE, "typings"),
        ("stlc", FSUB, "closed"),
        ("f", SCOPE, "typings"),
        ("f", FSUB, "closed"),
        ("fsub", SCOPE, ""),
        ("fsub", FSUB, ""),
        ("fsub", BOUNDS, ""),
        ("fsubsup", SCOPE, ""),
        ("fsubsup", FSUB, "closed"),
        ("dsubsup", SCOPE, ""),
        ("dsubsup", FSUB, ""),
        ("fun", SCOPE, "typings"),
        ("fun", FUN, ""),
        ("fun-cbv", FUN, "progress"),
        ("iso-sub", ISO, ""),
        ("iso-sub-full", ISO, ""),
        ("iso-sigma", ISO, ""),
        ("dot", SCOPE, ""),
        ("dot", DOT, ""),
        ("obj", SCOPE, ""),
        ("obj", OBJ, ""),
    ];
    in_parallel(&suites, |&(name, goals, start)| {
        let output = test(&rules(name), &properties(name, goals, start), cases);
        let is_tested = output.code == Some(0) && output.stderr.is_empty();
        assert!(is_tested, "{name}: {}{}", output.stdout, output.stderr);
    });
}

/// A rule set with one part of one rule replaced.
fn broken(name: &str, rule: &str, old: &str, new: &str) -> String {
    let text = rules(name);
    let (before, rest) = text.split_at(text.find(&format!("(rule {rule} ")).unwrap());
    assert!(
        rest.find(old) < rest.find("\n(") && rest.contains(old),
        "{rule} has no {old}"
    );
    format!("{before}{}", rest.replacen(old, new, 1))
}

#[test]
fn broken_rules_are_caught() {
    let contravariant = ["(subtype ?Γ ?S2 ?S1)", "(subtype ?Γ ?S1 ?S2)"];
    let mutants = [
        // A freshness condition is deleted.
        (
            "fun",
            "T-Mu",
            ["(open ?e ?x) ?A)\n  (fresh ?x var ?Γ)", "?e ?A)"],
            SCOPE,
            "typings",
        ),
        ("f", "T-TAbs", ["(open ?T ?Y))", "?T)"], SCOPE, "typings"),
        ("dot", "Bind1", ["(scoped ?Γ ?T2)", ""], SCOPE, "subtypings"),
        // A variance is flipped.
        ("fsub", "S-Arrow", contravariant, FSUB, "subsumed"),
        (
            "obj",
            "SynSubProc",
            ["(subtype ?Γ ?A' ?A)", "(subtype ?Γ ?A ?A')"],
            OBJ,
            "subsumed",
        ),
        ("dsubsup", "S-All", contravariant, FSUB, "subsumed"),
        // A bound or an argument goes unchecked.
        (
            "fsub",
            "T-TApp",
            ["(subtype ?Γ ?T2 ?U)", "(subtype ?Γ ?T2 ?T2)"],
            BOUNDS,
            "instances",
        ),
        (
            "obj",
            "SynTApp",
            ["(subtype ?Γ ?A' ?A)", "(is-type ?Γ ?A')"],
            OBJ,
            "instances",
        ),
        (
            "fun",
            "T-App",
            ["(types ?Γ ?e2 ?A)", "(types ?Γ ?e2 ?C)"],
            FUN,
            "preservation",
        ),
        (
            "dot",
            "TApp",
            ["(types ?ρ ?Γ ?t2 ?T1)", "(types ?ρ ?Γ ?t2 ?S)"],
            DOT,
            "calls",
        ),
    ];
    in_parallel(&mutants, |&(name, rule, [old, new], goals, start)| {
        let output = test(
            &broken(name, rule, old, new),
            &properties(name, goals, start),
            2000,
        );
        output.fails(1, &["has a counterexample"]);
        assert!(
            output.stdout.contains(&format!("by {rule}\n")),
            "{name}: {}",
            output.stdout
        );
    });
}

#[test]
fn the_released_store_with_two_values_is_found_from_determinism() {
    let rules = r#"(include "v1/fsub")
        (judgment same (result result))
        (rule Same (extension "tests") (given (?r result)) --- (same ?r ?r))"#;
    let goals = "property deterministic
  [?ρ] ∅ ⊢ ?t ⇓ ?r1 [?ρ1]
  [?ρ] ∅ ⊢ ?t ⇓ ?r2 [?ρ2]
  ---
  same(?r1, ?r2)";
    let output = test(rules, goals, 100_000);
    output.fails(1, &["has a counterexample"]);
    assert!(output.stdout.contains("by Read-"), "{}", output.stdout);
}
