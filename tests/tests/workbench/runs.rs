//! `cert run` on goals.

use support::{Sandbox, root};

use crate::{SYSTEM_F, example, sandbox};

#[test]
fn the_examples_end_as_they_say() {
    for (name, results) in [
        ("lists", "7\nerror\n"),
        ("variants", "42\n"),
        ("fomega", "7\n"),
    ] {
        let goals = root().join(format!("examples/workbench/{name}.goals"));
        assert_eq!(
            Sandbox::default()
                .cert(&["run", goals.to_str().unwrap()])
                .success(),
            results
        );
    }
}

#[test]
fn each_step_is_traced_and_claimed() {
    let sandbox = sandbox(&example("lists.rules"), "run plus 1 (plus 2 3) ↪ ?e");
    let output = sandbox.cert(&["run", "a.goals", "--trace", "--cert", "a.cert"]);
    assert_eq!(output.stderr, "plus 1 (plus 2 3)\nplus 1 5\n6\n");
    let verdict = sandbox
        .kernel(&["verify", "a.cert", "--rules", "a.rules"])
        .success();
    for claim in [
        "line-2.step-1: plus 1 (plus 2 3) ↪ plus 1 5",
        "line-2.step-2: plus 1 5 ↪ 6",
    ] {
        assert!(verdict.contains(claim), "{verdict}");
    }
    assert_eq!(
        sandbox.cert(&["run", "a.goals", "--fuel", "2"]).success(),
        "6\n"
    );
    sandbox
        .cert(&["run", "a.goals", "--fuel", "1"])
        .fails(3, &["--fuel"]);
}

#[test]
fn a_state_may_have_several_parts() {
    let run = "run [·] (λr : Ref Int. (λu : Unit. !r) (r := 2)) (ref 1) ↪ [?μ] ?t";
    let output = sandbox(&example("covariant-references.rules"), run).cert(&["run", "a.goals"]);
    assert_eq!(output.success(), "·, 2 | 2\n");
}

#[test]
fn a_long_run_drops_its_old_terms_and_later_runs_keep_theirs() {
    let doubling = (1..=13).map(|n| format!("def f{n} = λx : Int. f{0} (f{0} x)\n", n - 1));
    let runs = "run f13 (f13 0) ↪ ?e\nrun f1 0 ↪ ?e";
    let goals = format!("def f0 = plus 1\n{}{runs}", doubling.collect::<String>());
    let sandbox = sandbox(&example("lists.rules"), &goals);
    let output = sandbox.cert(&["run", "a.goals", "--max-terms", "110000"]);
    assert_eq!(output.success(), "16384\n2\n");
    sandbox
        .cert(&["check", "a.goals", "-o", "a.cert"])
        .fails(1, &["nothing to certify"]);
}

#[test]
fn a_run_stops_at_a_state_that_steps_to_itself() {
    let output = sandbox(SYSTEM_F, "run (λx : Unit. x) unit ⇓ ?v").cert(&["run", "a.goals"]);
    output.fails(3, &["`unit` steps to itself", "write `assert`"]);
    assert_eq!(output.stdout, "timeout\n");
}
