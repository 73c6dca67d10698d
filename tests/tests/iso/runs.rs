//! What runs claim, where they get stuck, and runs without checking.

use support::{Output, Sandbox};

fn run(program: &str, flags: &[&str]) -> Output {
    Sandbox::with("test.fun", program).cert(&[&["run", "test.fun"], flags].concat())
}

#[test]
fn a_full_run_claims_the_erasure_and_its_value() {
    let sandbox = Sandbox::with(
        "test.fun",
        "#lang fun-full\ncastup [(\\t : *. t) Int] (1 + 2)",
    );
    sandbox
        .cert(&["run", "test.fun", "--cert", "run.cert"])
        .success();
    let verdict = sandbox.kernel(&["show", "run.cert"]).success();
    assert!(
        verdict.contains("line-2.erases: |cast↑ [(λt : ⋆. t) Int] (1 + 2)| = 1 + 2"),
        "{verdict}"
    );
    assert!(verdict.contains("line-2.evaluates: 1 + 2 ⇓ 3"), "{verdict}");
}

#[test]
fn fun_cbv_goes_left_to_right_and_iso_sigma_right_to_left() {
    let first_redex = |language: &str| {
        let trace = run(
            &format!("#lang {language}\n(\\a : Int. \\b : Int. a) (1 + 1) (2 + 2)"),
            &["--trace"],
        )
        .stderr;
        trace.split("  ~>  ").next().unwrap().to_owned()
    };
    assert_eq!(first_redex("fun-cbv"), "1 + 1");
    assert_eq!(first_redex("iso-sigma"), "2 + 2");
    assert_eq!(first_redex("fun-full"), "(\\a : Int. \\b : Int. a) (1 + 1)");
}

#[test]
fn a_run_that_needs_an_assumption_is_stuck() {
    for language in ["fun-cbv", "fun-full", "iso-sigma", "sig"] {
        for item in [
            "n + 1",
            "1 + (\\(k : Int). k) n",
            "f 1",
            "if f 1 == 0 then 1 else 2",
        ] {
            let output = run(
                &format!("#lang {language}\nassume n : Int; assume f : Int -> Int;\n{item}"),
                &[],
            );
            output.fails(1, &["is only assumed", "test.fun:3:1"]);
            assert_eq!(output.stdout, "stuck\n");
        }
    }
}

#[test]
fn a_missing_branch_is_an_error_only_when_it_is_taken() {
    for language in ["fun-cbv", "fun-full", "iso-sub"] {
        let program = format!(
            "#lang {language}\ndata Coin = Heads | Tails;\ncase Heads of Heads => 1;\ncase Tails of Heads => 1"
        );
        assert_eq!(run(&program, &[]).success(), "1 : Int\nerror\n");
    }
}

#[test]
fn an_unchecked_run_ignores_types() {
    for (program, printed) in [
        (
            "def twice = \\f : Int. \\x : Int. f (f x); twice (\\n : *. mul n n) 3",
            "81",
        ),
        (
            "def Same = \\t : *. t; castdn^2 (castup^2 [Same (Same Bool)] 1) + 1",
            "2",
        ),
        (
            "#lang fun-cbv\n(mu f : Int. \\n : Int. if n == 0 then true else f (n - 1)) 3",
            "true",
        ),
        ("#lang fun-full\ncastdn [Bool] (1 + 1)", "2"),
        (
            "#lang iso-sub\nassume X <: Int : *; (\\r <: X : Int. r.a) { a = { b = 1 + 1 } }",
            "{ b = 2 }",
        ),
        (
            "#lang iso-sigma\ncastdn^2 (open pack (1, 2) as Sigma t : *. t as (a, b) in a - b)",
            "-1",
        ),
    ] {
        assert_eq!(
            run(program, &["--unchecked"]).success(),
            format!("{printed}\n")
        );
        run(program, &[]).fails(1, &["type error"]);
    }
}

#[test]
fn an_unchecked_run_may_get_stuck() {
    for language in ["fun", "fun-cbv", "fun-full", "iso-sub", "iso-sigma"] {
        for (item, cause) in [
            ("1 2", "`1 2`"),
            ("true + 1", "`true + 1`"),
            ("if 0 + 0 then 1 else 2", "`if 0 then 1 else 2`"),
        ] {
            run(&format!("#lang {language}\n{item}"), &["--unchecked"])
                .fails(1, &[&format!("{cause} does not reduce")]);
        }
    }
}

#[test]
fn what_needs_types_cannot_be_run_unchecked() {
    for (program, what) in [
        ("data D = C;", "`data`"),
        ("cast [Int] 1", "`cast`"),
        ("\\x. x", "the missing annotation of `x`"),
        ("#infer casts\n1", "cast inference"),
    ] {
        run(program, &["--unchecked"]).fails(2, &[&format!("{what} needs types")]);
    }
}

#[test]
fn a_run_that_stops_claims_the_items_before_it() {
    for language in [
        "fun",
        "fun-cbv",
        "fun-full",
        "iso-sub",
        "iso-sub-full",
        "iso-sigma",
        "sig",
    ] {
        let program =
            format!("#lang {language}\nassume n : Int;\ndef x = 1;\nx + 1;\nn + 1;\ndef y = 2;\n3");
        let sandbox = Sandbox::with("test.fun", program);
        let output = sandbox.cert(&["run", "test.fun", "--cert", "run.cert"]);
        let shown = sandbox.kernel(&["show", "run.cert"]).success();
        // Under bounds, a variable that is added to is inert, and so a value.
        let results = if language.starts_with("iso-sub") {
            "runs to (passed; passed; ⇓ 2; ⇓ n + 1; passed; ⇓ 3)"
        } else {
            output.fails(1, &["is only assumed"]);
            "runs to (passed; passed; ⇓ 2)"
        };
        assert!(shown.contains(results), "{shown}");
    }
}
