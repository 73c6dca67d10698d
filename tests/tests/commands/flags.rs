use serde_json::Value;
use support::{Output, Sandbox, binary, refused};

use super::PROGRAM;

fn checked() -> Sandbox {
    let sandbox = Sandbox::with("p.fun", PROGRAM);
    assert_eq!(
        sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success(),
        ""
    );
    sandbox
}

#[test]
fn the_verdict_has_the_documented_keys() {
    let verdict = checked().verdict("p.cert");
    assert_eq!(
        (&verdict["valid"], &verdict["calculus"]),
        (&true.into(), &"fun".into())
    );
    assert!(
        verdict["steps"].as_u64().unwrap() > 0 && verdict["digest"].as_str().unwrap().len() == 64
    );
    let claims: Vec<_> = verdict["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| [&it["name"], &it["judgment"]])
        .collect();
    assert_eq!(
        claims,
        [["whole-file", "file"], ["id", "types"], ["line-4", "types"]]
    );
    assert_eq!(
        verdict["claims"][2]["text"],
        "∅[Fun], n : Int ⊢ id Int 3 : Int"
    );
    assert_eq!(verdict["assumptions"], serde_json::json!(["n : Int"]));
    let weaken = verdict["rules_used"]
        .as_array()
        .unwrap()
        .iter()
        .find(|rule| rule["name"] == "Weaken")
        .unwrap();
    assert_eq!(
        (&weaken["origin"], &weaken["count"]),
        (&"admissible".into(), &1.into())
    );
}

#[test]
fn the_kernel_holds_a_certificate_to_what_the_user_expects() {
    let sandbox = checked();
    let digest = sandbox.verdict("p.cert")["digest"]
        .as_str()
        .unwrap()
        .to_owned();
    sandbox
        .kernel(&["verify", "p.cert", "--expect", &digest, "--source", "p.fun"])
        .success();
    sandbox
        .kernel(&["verify", "p.cert", "--expect", &"0".repeat(64)])
        .fails(1, &["--expect", &digest]);
    sandbox
        .kernel(&["verify", "p.cert", "--expect", "abc"])
        .fails(2, &["64 hexadecimal digits"]);
    sandbox
        .kernel(&["verify", "p.cert", "--no-assumptions"])
        .fails(1, &["n : Int"]);
    sandbox
        .kernel(&["verify", "p.cert", "--paper-rules-only"])
        .fails(1, &["the extension rule T-Int"]);
    sandbox.write("p.fun", "\\a : *. \\x : a. x");
    sandbox
        .kernel(&["verify", "p.cert", "--source", "p.fun"])
        .fails(1, &["the file has changed"]);
    sandbox.cert(&["check", "p.fun", "-o", "p.cert"]).success();
    sandbox
        .kernel(&["verify", "p.cert", "--paper-rules-only", "--no-assumptions"])
        .success();
}

#[test]
fn the_same_program_gives_the_same_bytes_from_any_folder() {
    let sandbox = checked();
    let elsewhere = sandbox.path("p.fun");
    assert_eq!(
        Sandbox::default()
            .cert(&["check", elsewhere.to_str().unwrap()])
            .success(),
        sandbox.read("p.cert")
    );
}

#[test]
fn a_dash_is_standard_input() {
    let sandbox = checked();
    let reading = |name: &str, arguments: &[&str], input: &str| {
        Output::of(
            sandbox
                .command(binary(name), arguments)
                .stdin(std::fs::File::open(sandbox.path(input)).unwrap()),
        )
        .success()
    };
    assert_eq!(
        reading("cert", &["check", "-", "--types"], "p.fun"),
        "id : (a : *) -> a -> a\nn : Int\nline-4 : Int\n"
    );
    assert!(reading("kernel", &["show", "-"], "p.cert").contains("id = λa : ⋆. λx : a. x"));
}

#[test]
fn a_run_certificate_on_standard_output_is_kept_apart_from_the_results() {
    let sandbox = checked();
    let run = sandbox.cert(&["run", "p.fun", "--cert", "-"]);
    assert_eq!(run.stderr, "3 : Int\n");
    sandbox.write("run.cert", run.success());
    assert_eq!(
        sandbox.verdict("run.cert")["claims"][3]["text"],
        "id Int 3 ⇓ 3"
    );
}

#[test]
fn a_trace_shows_each_reduction() {
    let run = checked().cert(&["run", "p.fun", "--trace"]);
    assert_eq!(
        run.stderr,
        "id Int  ~>  \\x : Int. x\n(\\x : Int. x) 3  ~>  3\n"
    );
    assert_eq!(run.success(), "3 : Int\n");
}

#[test]
fn a_run_that_stops_early_certifies_what_came_before() {
    let cases = [
        (
            "(mu f : Int -> Int. \\n. f (n + 1)) 0",
            "timeout",
            3,
            "--fuel",
        ),
        ("mu n : Int. n + 1", "timeout", 3, "needs its own value"),
        ("9223372036854775807 × 2", "overflow", 3, "64-bit"),
        ("assume n : Int; n + 1", "stuck", 1, "`n` is only assumed"),
        ("(error : Int)", "error", 0, ""),
    ];
    for (ending, outcome, code, reason) in cases {
        let sandbox = Sandbox::with("p.fun", format!("1 + 1;\n{ending};\n3"));
        let run = sandbox.cert(&["run", "p.fun", "--fuel", "1000", "--cert", "run.cert"]);
        run.fails(code, &[reason]);
        assert_eq!(run.stdout, format!("2 : Int\n{outcome}\n"));
        let verdict = sandbox.verdict("run.cert");
        let runs: Vec<_> = verdict["claims"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["judgment"] == "evaluates")
            .collect();
        assert_eq!(
            runs.iter().map(|claim| &claim["text"]).collect::<Vec<_>>(),
            ["1 + 1 ⇓ 2"]
        );
    }
}

#[test]
fn diagnostics_as_json() {
    let output =
        Sandbox::with("p.fun", "1 + true;\n λx : Int. é").cert(&["check", "p.fun", "--json"]);
    let errors: Vec<Value> = output
        .stderr
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let places: Vec<_> = errors
        .iter()
        .map(|error| [&error["span"]["line"], &error["span"]["column"]])
        .collect();
    assert_eq!(
        (output.code, places),
        (
            Some(1),
            vec![[&1.into(), &5.into()], [&2.into(), &12.into()]]
        )
    );
    assert_eq!(
        [&errors[0]["kind"], &errors[0]["file"], &errors[0]["label"]],
        ["type error", "p.fun", "expected `Int`, found `Bool`"]
    );
}

#[test]
fn bad_programs_name_the_cause_and_the_place() {
    let cases = [
        ("", "the file is empty"),
        ("-- only a comment\n", "the file has no items"),
        ("#lang fnu\n1", "did you mean `fun`?"),
        ("#lang\n1", "`#lang` takes one name"),
        ("#colour blue\n1", "unknown line `#colour`"),
        ("1;\n#lang fun", "`#` lines come before the first item"),
        ("(1 + 2", "expected `)`, found the end of the file"),
        ("def if = 1", "`if` is a keyword in fun"),
        ("1 $ 2", "unexpected character `$` (U+0024)"),
        ("1 /* open", "this comment is never closed"),
        ("9223372036854775808", "does not fit in a 64-bit integer"),
        ("let x = 1; x", "starts with `def`"),
    ];
    for (program, reason) in cases {
        refused(program, 1, &["syntax error", "test.fun:", reason]);
    }
}

#[test]
fn bad_files_and_flags_name_the_cause() {
    let sandbox = checked();
    sandbox.write("image.fun", b"\x89PNG\r\n\x1A\n\0\0\0\r");
    sandbox
        .cert(&["check", "image.fun"])
        .fails(1, &["image.fun", "not a text file"]);
    sandbox
        .cert(&["check", "absent.fun"])
        .fails(2, &["cannot read absent.fun"]);
    sandbox.cert(&["run", "."]).fails(2, &["it is a folder"]);
    sandbox
        .cert(&["check", "p.fun", "--lang", "cobol"])
        .fails(2, &["unknown calculus `cobol`"]);
    sandbox
        .cert(&["run", "p.fun", "--infer-casts", "--lang", "dot"])
        .fails(2, &["--infer-casts does not apply"]);
    sandbox
        .cert(&["translate", "p.fun", "--to", "fun"])
        .fails(2, &["no translation from fun to fun"]);
    sandbox
        .cert(&["pushback", "p.cert"])
        .fails(1, &["has no runtime subtyping"]);
    sandbox
        .kernel(&["verify", "absent.cert"])
        .fails(2, &["cannot read absent.cert"]);
    sandbox
        .kernel(&["verify", "p.fun"])
        .fails(1, &["line 1: expected a certificate"]);
    sandbox
        .kernel(&["rules", "cobol"])
        .fails(2, &["no rule set is named cobol"]);
}

#[test]
fn control_characters_in_a_program_do_not_reach_the_terminal() {
    let output = Sandbox::with("p.fun", "1 \u{1B}[2J \u{202E} \u{9B}").cert(&["check", "p.fun"]);
    output.fails(1, &["U+001B"]);
    assert!(
        !output.stderr.contains(['\u{1B}', '\u{202E}', '\u{9B}']),
        "{:?}",
        output.stderr
    );
}

#[test]
fn a_negative_argument_does_not_print_as_a_subtraction() {
    let verdict = support::certified("assume f : Int -> Int; f (-1) - -2");
    assert_eq!(
        verdict["claims"][1]["text"],
        "∅[Fun], f : Int → Int ⊢ f (-1) - -2 : Int"
    );
}
