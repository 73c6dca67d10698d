//! Operators and parameters that stand for other forms.

use support::{Sandbox, certified, refused, values};

use crate::{FAMILIES, types};

#[test]
fn comparisons_and_connectives_compute_what_they_say() {
    let mut cases = Vec::new();
    for (a, b) in [(1, 2), (2, 2), (i64::MAX, i64::MIN)] {
        for (sign, holds) in [(">", a > b), ("<=", a <= b), (">=", a >= b), ("!=", a != b)] {
            cases.push((format!("{a} {sign} {b}"), holds));
            cases.push((format!("0 + {a} {sign} 0 + {b}"), holds));
        }
    }
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        cases.push((format!("{a} && {b}"), a && b));
        cases.push((format!("{a} || {b}"), a || b));
    }
    cases.push(("1 < 2 || 2 < 1 && 1 ≠ 1".into(), true));
    cases.push(("false && 9223372036854775807 + 1 > 0".into(), false));
    let items: String = cases.iter().map(|case| format!("{};\n", case.0)).collect();
    let expected: Vec<String> = cases.iter().map(|case| case.1.to_string()).collect();
    for language in FAMILIES {
        assert_eq!(
            values(&format!("#lang {language}\n{items}"), &[]),
            expected,
            "{language}"
        );
    }
}

#[test]
fn operands_are_evaluated_once_and_from_the_left() {
    let program = "#lang fsub\nr = ref 0; next = \\_ : Unit. (r := !r + 1; !r);\n\
        next unit > next unit; next unit <= next unit; !r;";
    assert_eq!(values(program, &[]), ["false", "true", "4"]);
}

#[test]
fn a_connective_takes_only_booleans_even_with_subtyping() {
    for language in FAMILIES {
        for item in ["true && 1", "1 || true"] {
            refused(
                &format!("#lang {language}\n{item}"),
                1,
                &["expected `Bool`, found `Int`"],
            );
        }
    }
}

#[test]
fn parameters_give_the_claims_of_the_functions_that_they_stand_for() {
    let simple = (
        "def f (x : Int) (y : Bool) : Int = let g (z : Int) = z + x in g (1)",
        "def f : Int -> Bool -> Int = \\x : Int. \\y : Bool. let g = \\z : Int. z + x in g (1)",
    );
    let others = [
        (
            "fun",
            "def id (a : *) (x : a) : a = x",
            "def id = \\a : *. \\x : a. x",
        ),
        (
            "fun",
            "defrec f (n : Int) : Int = f n",
            "defrec f : Int -> Int = \\n. f n",
        ),
        (
            "iso-sub",
            "def id (a <: Int) (x : a) : Int = x",
            "def id : (a <: Int) -> a -> Int = \\a x. x",
        ),
        (
            "sig",
            "def id (a : Type) (x : a) = x",
            "def id = \\(a : Type) => \\(x : a) => x",
        ),
        (
            "fsub",
            "def id [X <: Int] (x : X) : X = x",
            "def id = /\\X <: Int. \\x : X. x",
        ),
        (
            "fsub",
            "letrec f (n : Int) : Int = f n in 1",
            "letrec f : Int -> Int = \\n. f n in 1",
        ),
        (
            "dsub",
            "def id (t : {Type}, x : t.Type) : t.Type = x",
            "def id = \\t : {Type}. \\x : t.Type. x",
        ),
        (
            "obj",
            "def id [X] (x : X) : X = x",
            "def id = /\\X. \\x : X. x",
        ),
    ];
    let cases = FAMILIES.map(|language| (language, simple.0, simple.1));
    for (language, sweet, plain) in cases.into_iter().chain(others) {
        let digest = |item| certified(&format!("#lang {language}\n{item}"))["digest"].clone();
        assert!(digest(sweet).is_string());
        assert_eq!(digest(sweet), digest(plain), "{language}: {sweet}");
    }
}

#[test]
fn a_parameter_needs_a_type() {
    for language in ["fun", "fsub", "obj"] {
        let program = |item| format!("#lang {language}\n{item}");
        refused(
            &program("def f x : Int = 1"),
            1,
            &["the parameter `x` has no type", "`(x : T)`"],
        );
        refused(
            &program("def f x = 1"),
            1,
            &["the type of `x` is not known"],
        );
        assert_eq!(
            types(&program("def f (x : Int) = x > 0")),
            ["f : Int -> Bool"]
        );
    }
}

#[test]
fn sugar_needs_no_types_to_run() {
    for language in FAMILIES {
        let program =
            format!("#lang {language}\ndef f (n : Int) : Bool = n >= 1 && n != 3;\nf (2);");
        let output = Sandbox::with("a.fun", program).cert(&["run", "a.fun", "--unchecked"]);
        assert_eq!(output.success(), "true\n", "{language}");
    }
}

#[test]
fn inferred_casts_go_around_sugar_and_not_inside_it() {
    let program = "#infer casts\ndef Id (a : *) = a;\n\
        def f (n : Id Int) (b : Id Bool) : Id Bool = n + 1 > n + 0 && b || n != 2;";
    let output = Sandbox::with("a.fun", program).cert(&["check", "a.fun", "--elaborated"]);
    assert_eq!(
        certified(&output.success())["digest"],
        certified(program)["digest"]
    );
}

#[test]
fn no_name_captures_the_booleans_of_an_operator() {
    let program = "#lang obj\ndef true = 7; def false = 8;\n\
        1 <= 2; 1 >= 2; 1 != 2; 2 < 1 && 1 < 2; 1 < 2 || 2 < 1; true;";
    for flags in [&[][..], &["--unchecked"]] {
        let arguments = [&["run", "a.fun"], flags].concat();
        let output = Sandbox::with("a.fun", program).cert(&arguments).success();
        let shown = output.replace(" : Bool", "").replace(" : Int", "");
        assert_eq!(shown, "true\nfalse\ntrue\nfalse\ntrue\n7\n");
    }
}

#[test]
fn a_name_that_is_passed_unevaluated_keeps_its_turn() {
    let overflow = "9223372036854775807 + 1";
    for (language, endless, ending) in [
        ("fun", "(error : Int)", "error"),
        ("iso-sub", "(error : Int)", "error"),
        ("obj", "[m = sigma(s : [m : Int]) s.m].m", "timeout"),
    ] {
        for item in ["a > b", "a <= b", &format!("a > {overflow}")] {
            let program =
                format!("#lang {language}\ndef a = {endless}; def b = {overflow}; {item}");
            assert_eq!(values(&program, &["--fuel", "1000"]), [ending], "{program}");
        }
    }
}
