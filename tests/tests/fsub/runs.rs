//! Outcomes, flags, and what a run certificate leaves out.

use support::{Output, Sandbox};

fn run(program: &str, flags: &[&str]) -> Output {
    Sandbox::with("test.f", program).cert(&[&["run", "test.f"], flags].concat())
}

/// Standard error, and the names of the claims about runs.
fn run_claims(program: &str) -> (String, Vec<String>) {
    let sandbox = Sandbox::with("test.f", program);
    let output = sandbox.cert(&["run", "test.f", "--cert", "run.cert"]);
    assert_eq!(output.code, Some(0), "{}", output.stderr);
    let verdict = sandbox.verdict("run.cert");
    let names = verdict["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| claim["name"].as_str().unwrap());
    (
        output.stderr,
        names
            .filter(|name| name.contains('.'))
            .map(str::to_owned)
            .collect(),
    )
}

#[test]
fn an_unchecked_run_gets_stuck_and_says_why() {
    let cases = [
        ("1 2", "`1` is not a function"),
        ("(lambda x:Nat. x) [Nat]", "is not a type abstraction"),
        ("if 0 then 1 else 2", "`0` is not a boolean"),
        ("1 + true", "`true` is not an integer"),
        ("{a=1}.b", "`{a = 1}` is not a record with the field `b`"),
        ("unit := 1", "`unit` is not a reference"),
        ("timesfloat 1.0 2", "`2` is not a float"),
    ];
    for (program, cause) in cases {
        let output = run(program, &["--unchecked"]);
        output.fails(1, &["stuck", cause]);
        assert_eq!(output.stdout, "stuck\n");
    }
    run("1 2", &["--unchecked", "--small-step"])
        .fails(1, &["`1 2` is no value, and takes no step"]);
}

#[test]
fn an_ill_typed_program_may_still_end_in_a_value() {
    let program = "{X,x} = {*Nat, 2} as {Some X, X}; (lambda f. f f) (lambda g. mul x 3);";
    run(program, &[]).fails(1, &["type error"]);
    assert_eq!(run(program, &["--unchecked"]).success(), "6\n");
}

#[test]
fn small_steps_and_translations_refuse_effects() {
    run("!(ref 1)", &["--small-step"]).fails(2, &["uses a reference"]);
    run("try 1 catch 2", &["--small-step"]).fails(2, &["uses exceptions"]);
    let translate = |program| {
        Sandbox::with("test.f", program).cert(&["translate", "test.f", "--to", "dsubsup"])
    };
    translate("1;\nref 1;").fails(2, &["dsubsup has no references", "test.f:2:"]);
    translate("fix (lambda n:Nat. 1)").fails(2, &["no recursion but for functions and records"]);
}

#[test]
fn a_translation_keeps_shadowed_names_apart() {
    let program = "x = 1; x = {x, 2}; (lambda X. lambda x:X. lambda X. lambda Int:X. x) [Nat] x.1 [Bool] true;";
    let translation = Sandbox::with("test.f", program)
        .cert(&["translate", "test.f", "--to", "dsubsup"])
        .success();
    assert_eq!(support::values(&translation, &[]), ["1"]);
}

#[test]
fn a_trace_shows_each_term_with_its_environment() {
    let output = run("(lambda x:Nat. succ x) 2", &["--trace"]);
    assert_eq!(
        output.stderr,
        "(\\x : Int. x + 1) 2\n  \\x : Int. x + 1\n  2\n2 + 1\n  2\n  1\n"
    );
}

#[test]
fn an_exception_is_a_certified_outcome() {
    assert_eq!(run_claims("1 + raise;\n2;").1, ["line-1.evaluates"]);
}

#[test]
fn a_store_is_claimed_to_conform() {
    let judgments = [
        "evaluates",
        "value-has-type",
        "precise-subtype",
        "store-has-type",
    ];
    let names = judgments.map(|judgment| format!("line-1.{judgment}"));
    assert_eq!(run_claims("ref 1").1, names);
    assert_eq!(run_claims("1").1, names);
}

/// The cells of the `run` claim.
fn results(program: &str) -> String {
    let sandbox = Sandbox::with("test.f", program);
    sandbox.cert(&["run", "test.f", "--fuel", "1000", "--cert", "run.cert"]);
    let verdict = sandbox.verdict("run.cert");
    let claim = verdict["claims"].as_array().unwrap().last().unwrap();
    assert_eq!(claim["name"], "whole-run");
    let (_, cells) = claim["text"].as_str().unwrap().split_once('⇓').unwrap();
    cells.trim().to_owned()
}

#[test]
fn one_claim_covers_the_whole_run() {
    assert_eq!(
        results("r = ref 1; assert r : Top; r := 2; !r;"),
        "passed; passed; unit : Unit; 2 : Int"
    );
}

#[test]
fn a_run_that_stops_early_claims_the_items_before() {
    assert_eq!(results("1; raise + 1; 2;"), "1 : Int; raise");
    assert_eq!(results("1; succ 9223372036854775807; 2;"), "1 : Int");
    assert_eq!(results("fix (lambda n:Nat. n); 2;"), "no results");
}

#[test]
fn a_product_of_floats_is_written_out() {
    assert_eq!(
        results("timesfloat 1.5 2.0"),
        r#"(timesfloat (float "1.5") (float "2.0")) : Float"#
    );
}

#[test]
fn what_is_not_certified_is_said() {
    let (warnings, claims) = run_claims("#lang fsubsup\nassume X >: Int <: Bool; (1 : Bool);");
    assert!(
        warnings.contains("no type is known to meet these bounds"),
        "{warnings}"
    );
    assert!(claims.is_empty());
}

#[test]
fn an_assumed_number_that_is_taken_for_a_type_is_not_certified() {
    let program = "#lang dsubsup
        type Absurd = {Type : Int..{Type <: Bool}};
        def identity = \\y : {Type}. \\x : y.Type. x;
        assume n : Int;
        let use = \\b : Absurd. identity n in let wider : (b : Absurd) -> Bot -> Bool = use in 4";
    assert_eq!(run(program, &[]).success(), "4 : Int\n");
    run(program, &["--cert", "run.cert"]).fails(3, &["cannot be certified", "assumed variable"]);
}
