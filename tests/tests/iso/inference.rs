//! Cast inference, and the programs that `--elaborated` prints.

use support::{Marked, Sandbox, refused};

/// The program with its casts written out, once that is seen to make the same claims without inference.
#[track_caller]
pub fn elaborated(program: &str) -> String {
    let sandbox = Sandbox::with("inferred.fun", program);
    let written = sandbox.cert(&[
        "check",
        "inferred.fun",
        "--infer-casts",
        "--elaborated",
        "-o",
        "inferred.cert",
    ]);
    assert_eq!(written.code, Some(0), "{}\n{program}", written.stderr);
    assert!(
        !written.stdout.contains("#infer casts\n") && !written.stdout.contains(" cast ["),
        "{}",
        written.stdout
    );
    sandbox.write("written.fun", &written.stdout);
    sandbox
        .cert(&["check", "written.fun", "-o", "written.cert"])
        .success();
    let digest = |name| sandbox.verdict(name)["digest"].clone();
    assert_eq!(
        digest("inferred.cert"),
        digest("written.cert"),
        "{program}\n{}",
        written.stdout
    );
    written.stdout
}

#[track_caller]
fn last_line_becomes(header: &str, item: &str, expected: &str) {
    let written = elaborated(&format!("{header}\ndef Same = \\t : *. t;\n{item}"));
    assert_eq!(written.lines().last(), Some(expected));
}

#[test]
fn casts_are_written_where_they_belong_and_the_rest_is_kept() {
    for (item, expected) in [
        (
            r"\n : Same Int. n + 1; -- note",
            r"\n : Same Int. castdn n + 1; -- note",
        ),
        (
            r"\f : Same (Int -> Int). \n : Same Int. f n",
            r"\f : Same (Int -> Int). \n : Same Int. castdn f (castdn n)",
        ),
        (
            r"(1 + 2 : Same (Same Int))",
            r"(castup^2 [Same (Same Int)] (1 + 2) : Same (Same Int))",
        ),
        (
            r"\n : (\t : *. Int) *. (n : Same Int)",
            r"\n : (\t : *. Int) *. (castup [Same Int] (castdn n) : Same Int)",
        ),
        (
            r"(\a b. b : Int -> Same (Int -> Int))",
            r"(\a. castup [Same (Int -> Int)] (\b. b) : Int -> Same (Int -> Int))",
        ),
        (r"\T : Same *. \x : T. x", r"\T : Same *. \x : castdn T. x"),
        (
            r"\T : Same *. mul (cast [Int] 2) 3",
            r"\T : Same *. mul ((2 : Int)) 3",
        ),
        (
            r"data D (T : Same *) = C T",
            r"data D (T : Same *) = C (castdn T)",
        ),
    ] {
        last_line_becomes("", item, expected);
    }
}

#[test]
fn a_variable_that_a_cast_must_mention_gets_a_name_of_its_own() {
    last_line_becomes(
        "",
        r"(\_ x. x : (a : *) -> a -> Same a)",
        r"(\x'1 x. castup [Same x'1] x : (a : *) -> a -> Same a)",
    );
    last_line_becomes(
        "",
        r"\a : *. \f : Same a -> Int. \x : (a). \a : Int. f x + a",
        r"\a'1 : *. \f : Same a'1 -> Int. \x : (a'1). \a : Int. f (castup [Same a'1] x) + a",
    );
}

#[test]
fn a_definition_that_is_shadowed_is_written_out() {
    last_line_becomes(
        "",
        r"\f : Same Int -> Int. let Same = 1 in f Same",
        r"\f : Same Int -> Int. let Same = 1 in f (castup [(\t : *. t) Int] Same)",
    );
}

#[test]
fn each_calculus_writes_its_own_casts() {
    last_line_becomes(
        "#lang fun-full\nassume Row : Int -> *;",
        r"\r : Row (1 + 1 + 1). (r : Row 3)",
        r"\r : Row (1 + 1 + 1). (castdn [Row 3] (castdn [Row (2 + 1)] r) : Row 3)",
    );
    last_line_becomes(
        "#lang fun-cbv",
        r"(1 : Same (Same Int))",
        r"(castup^2 [Same (Same Int)] 1 : Same (Same Int))",
    );
    last_line_becomes(
        "#lang iso-sub",
        r"\F <: Same. \r : F { a : Int }. r.a",
        r"\F <: Same. \r : F { a : Int }. (castdn r).a",
    );
    last_line_becomes(
        "#lang iso-sigma\ndef p = pack (Int, 1) as Sigma t : *. t;",
        "p.2 + 1",
        "castdn^2 p.2 + 1",
    );
}

#[test]
fn every_program_of_the_family_can_be_written_out() {
    let mut programs = Marked::all();
    programs.retain(|program| {
        program.path.parent().unwrap().ends_with("iso") && program.name().ends_with(".fun")
    });
    assert!(programs.len() > 10);
    support::in_parallel(&programs, |program| elaborated(&program.source(None)));
}

#[test]
fn data_types_stay_apart_in_every_calculus() {
    let declarations =
        "def Same = \\t : *. t; data Metres = M Int; data Feet = F Int; data Crate a = C a;";
    for language in ["fun", "fun-cbv", "fun-full", "iso-sub"] {
        for item in [
            "(F 1 : Metres)",
            "cast [Metres] (F 1)",
            "cast [Same Feet] (M 1)",
            "cast [Crate Metres] (C Feet (F 1))",
            "cast [Int -> Metres] F",
            "cast [Crate Int] (M 1)",
        ] {
            refused(
                &format!("#lang {language}\n#infer casts\n{declarations}\n{item}"),
                1,
                &["mismatched types", "test.fun:4:"],
            );
        }
    }
}

#[test]
fn full_casts_compare_heads_before_they_unfold_them() {
    let program = "#lang fun-full\ndef Same = \\t : *. t;\n\
        defrec Tower : * -> * = \\t. t -> Tower (t -> t);\n\
        \\x : Tower (Same Int). cast [Tower Int] x";
    assert!(elaborated(program).ends_with("\\x : Tower (Same Int). castdn [Tower Int] x\n"));
}

#[test]
fn only_casts_can_be_inferred() {
    refused(
        "#infer types\n1",
        1,
        &["syntax error", "expected `#infer casts`"],
    );
    refused("#lang sig\n#infer casts\n1", 1, &["unknown line `#infer`"]);
}
