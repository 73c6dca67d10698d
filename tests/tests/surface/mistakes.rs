//! The ordinary mistakes get errors that name their cause, with fixes that work.

use serde_json::Value;
use support::{Sandbox, refused};

use crate::{FAMILIES, diagnostics, diagnostics_of};

/// The program after the first fix of its first error.
#[track_caller]
fn fixed(name: &str, program: &str) -> String {
    let errors = diagnostics_of(name, program);
    let fix = &errors[0]["fixes"][0];
    let replacement = fix["replacement"]
        .as_str()
        .unwrap_or_else(|| panic!("{errors:#?}"));
    let offset = |line: &Value, column: &Value| {
        let lines = program
            .split_inclusive('\n')
            .take(line.as_u64().unwrap() as usize - 1);
        let start: usize = lines.map(str::len).sum();
        let before = program[start..]
            .chars()
            .take(column.as_u64().unwrap() as usize - 1);
        start + before.map(char::len_utf8).sum::<usize>()
    };
    let span = &fix["span"];
    let start = offset(&span["line"], &span["column"]);
    let end = offset(&span["end_line"], &span["end_column"]);
    [&program[..start], replacement, &program[end..]].concat()
}

/// Asserts the advice, and that its fix gives an accepted program.
#[track_caller]
fn is_mended(language: &str, items: &str, advice: &str) {
    let program = format!("#lang {language}\n{items}");
    refused(&program, 1, &[advice]);
    let mended = fixed("test.fun", &program);
    assert_eq!(diagnostics(&mended), [] as [Value; 0], "{mended}");
}

#[test]
fn a_recursive_definition_is_told_how_to_recurse() {
    let item = "def f : Int -> Int = \\n : Int. f (n)";
    is_mended("fun", item, "`defrec f : T = …`");
    for language in ["fun", "fsub"] {
        is_mended(
            language,
            "let f (n : Int) : Int = f n in f 1",
            "`letrec f : T = … in …`",
        );
    }
    for (language, advice) in [
        ("fsub", "letrec f : T"),
        ("dot", "only methods recurse"),
        ("obj", "only methods recurse"),
        ("iso-sigma", "iso-sigma has no recursion"),
    ] {
        let reasons = ["`f` is not in scope in its own definition", advice];
        refused(&format!("#lang {language}\n{item}"), 1, &reasons);
    }
    refused("#lang obj\ntype T = [next : T]", 1, &["`mu T. A`"]);
    refused(
        "#lang dot\ntype T = { val next: T }",
        1,
        &["only a type member can be recursive"],
    );
    refused(
        "#lang dot\ndefrec f : Int = 1",
        1,
        &["dot has no `defrec`", "only methods recurse"],
    );
    let outside = &diagnostics("def g = (let f = 1 in f) + f")[0];
    assert_eq!(outside["notes"], Value::Array(Vec::new()));
}

#[test]
fn the_slips_of_other_languages_are_named_in_every_family() {
    for language in FAMILIES {
        is_mended(
            language,
            "def f = \\x : Int. \\y : Int. 1 + x * y",
            "`*` does not multiply",
        );
        is_mended(
            language,
            "def x = 1\nx + 1;",
            "a `;` may be missing at the end of line 2",
        );
        is_mended(
            language,
            "def f = \\x : Int. x + 1\nf(2);",
            "a `;` may be missing",
        );
        is_mended(
            language,
            "def x = 3; if (x < 1) 1 else 2",
            "`if c then a else b`",
        );
        is_mended(language, "if (true) (1) else 2", "not followed by `then`");
        is_mended(
            language,
            "def total = 1; (totl) + 1",
            "did you mean `total`?",
        );
    }
    is_mended("fsub", "x = 1\ny = 2;\ny;", "a `;` may be missing");
}

#[test]
fn a_near_label_is_offered() {
    is_mended("fsub", "{width = 1}.widht", "did you mean `width`?");
    is_mended("iso-sub", "{width = 1}.widht", "did you mean `width`?");
    is_mended(
        "dot",
        "new { val width = 1 }.widht",
        "did you mean `width`?",
    );
    is_mended("obj", "[width = 1].widht", "did you mean `width`?");
    is_mended(
        "fun",
        "data D = Leaf; case Leaf of Laef => 1",
        "did you mean `Leaf`?",
    );
}

#[test]
fn a_missing_cast_is_offered() {
    for language in ["fun", "fun-full", "iso-sub"] {
        let with = |item| {
            format!("def Id = \\a : *. a;\nassume x : Id Int; assume f : Id (Int -> Int);\n{item}")
        };
        is_mended(
            language,
            &with("def y : Id Int = 1 + 2;"),
            "write `castup [Id Int] (1 + 2)`",
        );
        is_mended(language, &with("(\\n : Int. n) x;"), "write `castdn");
        is_mended(language, &with("f 1;"), "write `castdn f`");
        is_mended(
            language,
            &with("def g : Id (Int -> Int) = \\n. n;"),
            "write `castup",
        );
    }
}

#[test]
fn a_keyword_used_as_a_name_is_called_one() {
    for (language, item, word) in [
        ("fun", "def data = 1", "data"),
        ("fun", "\\of : Int. 1", "of"),
        ("fun", "1 + case;", "case"),
        ("fsub", "succ = 1;", "succ"),
        ("fsub", "let in = 1 in 2", "in"),
        ("fsub", "{unit = 1}", "unit"),
        ("fsub", "def type = 1", "type"),
        ("dot", "def f(new: Int) = 1", "new"),
        ("dot", "new { val type = 1 }", "type"),
        ("obj", "def open = 1", "open"),
        ("obj", "fold + 1", "fold"),
    ] {
        let reason = format!("`{word}` is a keyword in {language}");
        let program = format!("#lang {language}\n{item}");
        refused(&program, 1, &[&reason]);
        assert_eq!(diagnostics(&program).len(), 1, "{program}");
    }
}

#[test]
fn a_file_named_after_its_calculus_is_told_to_say_so() {
    for (name, program) in [
        ("a.dot", "val x = new { };\nval y = x;"),
        ("a.obj", "[l = 1].l"),
    ] {
        assert_eq!(diagnostics_of(name, program).len(), 1);
        let output = Sandbox::with(name, program).cert(&["check", name]);
        output.fails(1, &["no `#lang` line", &format!("`#lang {}`", &name[2..])]);
        assert_eq!(
            diagnostics_of(name, &fixed(name, program)),
            [] as [Value; 0]
        );
    }
    Sandbox::with("a.dot", "\\a : *. a")
        .cert(&["check", "a.dot"])
        .success();
}

#[test]
fn a_recursive_function_in_a_calculus_without_them_has_one_error() {
    for language in ["fsub", "dot", "obj"] {
        let errors = diagnostics(&format!(
            "#lang {language}\ndefrec f (n : Int) : Int = f(n); f(5)"
        ));
        assert_eq!(errors.len(), 1, "{errors:#?}");
        assert_eq!(errors[0]["help"].as_array().unwrap().len(), 1);
    }
}

#[test]
fn a_negative_argument_needs_parentheses() {
    for language in ["fun", "fsub", "obj"] {
        is_mended(language, "def f (x : Int) = x; f -5", "written `(-5)`");
    }
    let subtraction = &diagnostics("def f (x : Int) = x; f - 5")[0];
    assert_eq!(subtraction["fixes"], Value::Array(Vec::new()));
}

#[test]
fn the_notation_of_another_calculus_is_translated() {
    is_mended("fun", "type T = Int; 1", "`def T = …`");
    is_mended("obj", "def id [X] (x : X) = x; id [Int] 1", "`@Int`");
}
