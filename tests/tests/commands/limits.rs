//! Each stated limit with its flag, and inputs that are far larger as trees than as files.

use std::fmt::Write;

use kernel::Calculus;
use support::{Output, Sandbox, Script, binary, in_parallel};

use super::PROGRAM;

const FAMILIES: [&str; 5] = ["fun", "fsub", "dot", "obj", "sig"];

/// Runs a command with at most 2 GiB of memory, where the system can impose that.
fn capped(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Output {
    let program = binary(name);
    if !cfg!(target_os = "linux") {
        return Output::of(&mut sandbox.command(program, arguments));
    }
    let shell = [
        "-c",
        "ulimit -v 2097152; exec \"$0\" \"$@\"",
        program.to_str().unwrap(),
    ];
    Output::of(&mut sandbox.command("sh", &[&shell, arguments].concat()))
}

#[test]
fn each_limit_names_its_flag() {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    for flag in ["--max-bytes", "--max-depth", "--max-terms"] {
        sandbox
            .cert(&["check", "p.fun", flag, "2"])
            .fails(3, &["gave up", flag]);
    }
    sandbox
        .cert(&["run", "p.fun", "--fuel", "1"])
        .fails(3, &["gave up", "--fuel"]);
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    for flag in ["--max-bytes", "--max-terms"] {
        sandbox
            .kernel(&["verify", "p.cert", flag, "10"])
            .fails(3, &["not checked", flag]);
    }
    assert!(
        sandbox
            .kernel(&["verify", "p.cert", "--max-print", "14"])
            .success()
            .contains(" …\n")
    );
    assert!(
        sandbox
            .cert(&["check", "p.fun", "--types", "--max-print", "8"])
            .success()
            .contains(" …\n")
    );
}

fn brackets(depth: usize) -> String {
    format!("{}1{}", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn brackets_nest_100_000_deep_and_a_million_are_refused() {
    in_parallel(&FAMILIES, |lang| {
        let sandbox = Sandbox::with("deep", brackets(100_000));
        assert_eq!(
            capped(&sandbox, "cert", &["run", "deep", "--lang", lang])
                .success()
                .split(" : ")
                .next(),
            Some("1")
        );
        sandbox.write("deeper", brackets(1_000_000));
        capped(&sandbox, "cert", &["check", "deeper", "--lang", lang])
            .fails(3, &["deeper:1:", "--max-depth"]);
    });
}

#[test]
fn a_million_brackets_are_no_certificate_and_no_rule_file() {
    let sandbox = Sandbox::with("deep", brackets(1_000_000));
    capped(&sandbox, "kernel", &["verify", "deep"]).fails(1, &["line 1: "]);
    capped(&sandbox, "kernel", &["rules", "--rules", "deep"])
        .fails(1, &["nested more than 64 deep"]);
}

#[test]
fn a_term_100_000_deep_is_checked_run_verified_and_shown() {
    let sandbox = Sandbox::with(
        "p.fun",
        format!("{}0{}", "1 + (".repeat(100_000), ")".repeat(100_000)),
    );
    assert_eq!(
        capped(&sandbox, "cert", &["run", "p.fun", "--cert", "p.cert"]).success(),
        "100000 : Int\n"
    );
    assert!(
        capped(&sandbox, "kernel", &["show", "p.cert"])
            .success()
            .contains("⇓ 100000")
    );
}

#[test]
fn a_claim_that_is_exponential_as_a_tree() {
    let doublings: String = (1..=64)
        .map(|n| format!("let t{n} = t{0} -> t{0} in ", n - 1))
        .collect();
    let sandbox = Sandbox::with("p.fun", format!("(\\t0 : *. {doublings} \\x : t64. x) Int"));
    capped(&sandbox, "cert", &["run", "p.fun", "--cert", "p.cert"]).success();
    let verdict = capped(&sandbox, "kernel", &["verify", "p.cert"]).success();
    assert!(verdict.contains('…') && verdict.len() < 5000);
    let whole = capped(&sandbox, "kernel", &["show", "p.cert"]).success();
    assert!(!whole.contains('…') && whole.len() < 200_000);
}

/// Each step doubles the number of distinct terms, by putting two different arguments into the last result.
#[test]
fn a_small_certificate_whose_terms_double_at_every_step() {
    let rules = "(calculus doubling \"\") (sort tm) (variable bound tm bound) (variable var tm concrete)
        (term lam tm ((bind tm tm))) (term pair tm (tm tm)) (term left tm (tm)) (term right tm (tm))
        (context ctx extend tm concrete data) (term nil ctx ()) (judgment body (tm)) (judgment opened (tm))
        (rule Start (paper \"\") (given (?e (bind tm tm))) --- (body (lam ?e)))
        (rule Double (paper \"\") (body (lam ?e)) (fresh ?x var nil)
          --- (opened (pair (open ?e (left ?x)) (open ?e (right ?x)))))
        (rule Close (paper \"\") (opened (open ?e ?x)) (fresh ?x var nil) --- (body (lam ?e)))";
    let mut script = Script::new(Calculus::parse("doubling", rules, None).unwrap());
    script.add("(Start (bound 0))");
    let mut steps = String::new();
    (0..100).for_each(|n| {
        writeln!(
            steps,
            "(s{} Double s{})\n(s{} Close s{0})",
            2 * n + 1,
            2 * n,
            2 * n + 2
        )
        .unwrap()
    });
    let sandbox = Sandbox::with("c.cert", script.line(&steps).end());
    sandbox.write("doubling.rules", rules);
    capped(
        &sandbox,
        "kernel",
        &["verify", "c.cert", "--rules", "doubling.rules"],
    )
    .fails(3, &["--max-terms"]);
}
