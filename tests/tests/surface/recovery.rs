//! An error hides no later one, and causes none.

use support::Sandbox;

use crate::{FAMILIES, diagnostics};

/// Asserts that the errors are on just the lines that are marked `-- !`.
#[track_caller]
fn has_marked_errors(language: &str, items: &str) {
    let program = format!("#lang {language}\n{items}");
    let marked = (1..)
        .zip(program.lines())
        .filter(|(_, line)| line.ends_with("-- !"));
    let expected: Vec<u64> = marked.map(|(number, _)| number).collect();
    let found = diagnostics(&program);
    let lines: Vec<u64> = found
        .iter()
        .filter_map(|it| it["span"]["line"].as_u64())
        .collect();
    assert_eq!(lines, expected, "{program}\n{found:#?}");
}

#[test]
fn later_definitions_are_checked_and_uses_of_a_failed_one_are_not_blamed() {
    for language in FAMILIES {
        has_marked_errors(
            language,
            "def a = true;
def a = 1 + true; -- !
def b = a + 1;
b + 1;
    def c = 2 + false; -- !
def f = \\a : Bool. a + 1; -- !
def a = true;
/* after a comment */ a + 1; -- !",
        );
    }
}

#[test]
fn a_failed_definition_keeps_the_type_that_it_states() {
    for language in FAMILIES {
        has_marked_errors(
            language,
            "def f (x : Int) : Int = true; -- !
def g : Int = 1 + ; -- !
f(g) + 1;
f(true); -- !",
        );
    }
}

#[test]
fn reading_goes_on_after_a_syntax_error() {
    for language in FAMILIES {
        has_marked_errors(
            language,
            "def a = 1 + ; -- !
def b = (1 + ? 2; -- !
def c = a + b
def d = 1 + true -- !
def e = 1 ) -- !
  + 2;
e + false;",
        );
    }
    has_marked_errors(
        "dot",
        "val o = new {\n  def f(x: Int) = x + ; -- !\n  def g(x: Int) = y\n}\no.f(1);\n1 + true; -- !",
    );
}

#[test]
fn failed_types_cause_no_more_errors() {
    for language in ["fsub", "dot", "obj"] {
        has_marked_errors(
            language,
            "type T = t -> Int; -- !\ndef x : T = 1;\nx + 1;\n1 + true; -- !",
        );
    }
    has_marked_errors(
        "fun",
        "def T : * = Intt; -- !\ndef U = T -> T;\ndef x : U = 1;\n1 + true; -- !",
    );
    has_marked_errors(
        "fun",
        "data D = A Intt | B { n : Int }; -- !\nA 1;\nn;\n\\d : D. d;\n1 + true; -- !",
    );
    has_marked_errors(
        "fsub",
        "{X, x} = 1; -- !\nlambda y : X. y;\nx;\n1 + true; -- !",
    );
}

#[test]
fn giving_up_later_does_not_put_a_mistake_in_doubt() {
    let program = "def a = 1 + true;\n((((((((1))))))));";
    let output =
        Sandbox::with("test.fun", program).cert(&["check", "test.fun", "--max-depth", "6"]);
    output.fails(1, &["mismatched types", "gave up"]);
}
