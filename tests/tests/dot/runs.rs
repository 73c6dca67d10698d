//! What `cert run` prints and claims, and `cert pushback`.

use support::Sandbox;

use crate::cert;

/// The judgment and the text of the claim with this name.
fn claim(sandbox: &Sandbox, certificate: &str, name: &str) -> (String, String) {
    let verdict = sandbox.verdict(certificate);
    let claim = verdict["claims"]
        .as_array()
        .unwrap()
        .iter()
        .find(|claim| claim["name"] == name);
    let text = |key| {
        claim.unwrap_or_else(|| panic!("no claim {name}"))[key]
            .as_str()
            .unwrap()
            .to_owned()
    };
    (text("judgment"), text("text"))
}

fn certified_run(program: &str) -> Sandbox {
    let sandbox = Sandbox::with("test.fun", format!("#lang dot\n{program}"));
    sandbox
        .cert(&["run", "test.fun", "--cert", "run.cert"])
        .success();
    sandbox
}

#[test]
fn a_value_gets_the_static_type_with_locations_for_variables() {
    let sandbox = certified_run(
        "val m: { z => type K; val k: z.K } = new { type K = Int; val k = 7 };\nm.k;",
    );
    let text = |name| claim(&sandbox, "run.cert", name).1.replace('\'', "");
    assert!(
        text("line-3.evaluates").ends_with("↦ ‹7›"),
        "{}",
        text("line-3.evaluates")
    );
    assert!(
        text("line-3.value-has-type").ends_with(" : m.K"),
        "{}",
        text("line-3.value-has-type")
    );
    assert!(
        text("line-3.precise-subtype").ends_with("⊢ Int <! m.K"),
        "{}",
        text("line-3.precise-subtype")
    );
}

#[test]
fn pushback_makes_claims_in_the_empty_context_precise() {
    let sandbox = certified_run("val m = new { type A = Int };\nassert m.A <: Int | Bool;\n1;");
    sandbox
        .cert(&["pushback", "run.cert", "-o", "precise.cert"])
        .success();
    let (before, statement) = claim(&sandbox, "run.cert", "line-3.at-run-time");
    let (after, precise) = claim(&sandbox, "precise.cert", "line-3.at-run-time");
    assert_eq!([before, after], ["subtype", "precise-subtype"]);
    assert_eq!(statement.replace("<:", "<!"), precise);
    assert_eq!(claim(&sandbox, "precise.cert", "line-3").0, "subtype");
}

#[test]
fn a_run_that_stops_early_still_certifies_what_came_before() {
    let sandbox = Sandbox::with(
        "test.fun",
        "#lang dot\n1;\nnew { z => def f(): Bot = z.f() }.f();",
    );
    let run = sandbox.cert(&["run", "test.fun", "--cert", "run.cert", "--fuel", "1000"]);
    run.fails(3, &["no value within 1000 steps"]);
    assert_eq!(run.stdout, "1 : Int\ntimeout\n");
    assert_eq!(
        claim(&sandbox, "run.cert", "line-2.value-has-type").0,
        "value-has-type"
    );
    let (judgment, text) = claim(&sandbox, "run.cert", "whole-run");
    assert_eq!(
        (&*judgment, text.matches('⇓').count()),
        ("run", 1),
        "{text}"
    );
}

#[test]
fn a_run_goes_on_past_a_definition_that_rests_on_an_assumption() {
    let sandbox = certified_run("assume n : Int; val m = n; val k = 2; k + 1;");
    let (_, text) = claim(&sandbox, "run.cert", "whole-run");
    assert!(text.contains("not run: val m"), "{text}");
    assert!(text.contains("(passed; passed; passed; ⇓ 3,"), "{text}");
}

#[test]
fn a_long_chain_of_objects_is_freed() {
    let program = "new { z => def chain(n: Int, last: Top): Top =
        if n == 0 then 0 else z.chain(n - 1, new { val before = last }) }.chain(100000, 0)";
    assert_eq!(cert("run", program, &[]).success(), "0 : Top\n");
}

#[test]
fn fuel_counts_the_steps_of_the_calculus() {
    // The function, its argument, the call, the literal, the sum and its result.
    let program = "(\\x : Int. x + 1)(2)";
    assert_eq!(
        cert("run", program, &["--fuel", "6"]).success(),
        "3 : Int\n"
    );
    cert("run", program, &["--fuel", "5"]).fails(3, &["no value within 5 steps"]);
}

#[test]
fn a_run_that_rests_on_an_assumption_is_stuck() {
    for program in [
        "assume n : Int; val m = n + 1; m",
        "assume n : { type L : Int..Bool }; if 1 then 2 else 3",
    ] {
        cert("run", program, &[]).fails(1, &["stuck", "rests on `n`, which is assumed"]);
    }
}

#[test]
fn an_unchecked_run_may_get_stuck() {
    assert_eq!(
        cert("run", "(\\x : Bool. x + 1)(2)", &["--unchecked"]).success(),
        "3\n"
    );
    for (program, cause) in [
        ("new { val a = 1 }.b", "`<object a>` has no method `b`"),
        ("new { type T = Int }.T", "has no method `T`"),
        ("1(2)", "`1` has no method `apply`"),
        ("true + 1", "needs two integers, but has `true` and `1`"),
        (
            "if new {} then 1 else 2",
            "needs a boolean, but has `<object>`",
        ),
    ] {
        let run = cert("run", program, &["--unchecked"]);
        run.fails(1, &[cause]);
        assert_eq!(run.stdout, "stuck\n");
    }
}

#[test]
fn a_trace_shows_the_receiver_before_the_argument() {
    let run = cert(
        "run",
        "new { def f(x: Top) = 1 < 2 }.f(new {})",
        &["--trace"],
    );
    assert_eq!(
        run.stderr,
        "#0 = <object f>\n#1 = <object>\n#0.f(#1)\n1 < 2 → true\n"
    );
}
