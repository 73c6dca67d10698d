//! A shown name means what it means in the source, and what is shadowed keeps one primed name.

use support::{Sandbox, refused};

use crate::types;

#[track_caller]
fn ends_with_types(language: &str, items: &str, expected: &[&str]) {
    let listing = types(&format!("#lang {language}\n{items}"));
    let shown: Vec<&str> = listing
        .iter()
        .filter_map(|line| Some(line.split_once(" : ")?.1))
        .collect();
    assert_eq!(shown[shown.len() - expected.len()..], *expected, "{items}");
}

#[test]
fn a_binder_gives_way_to_a_free_name() {
    for (language, items, expected) in [
        (
            "fsub",
            "T = {a:Nat}; v = {a=1} as T; lambda T. lambda w:T. v;",
            "All T'. T' -> T",
        ),
        (
            "fsub",
            "B; (lambda A. lambda B. lambda a:A. lambda b:B. a) [B];",
            "All B'. B -> B' -> B",
        ),
        (
            "fsub",
            "lambda Int. lambda x:Int. 1;",
            "All Int'. Int' -> Int",
        ),
        ("fsub", "B; lambda B. lambda b:B. b;", "All B. B -> B"),
        (
            "obj",
            "assume B; (/\\A. /\\B. \\a : A. \\b : B. a) @B",
            "All B'. B -> B' -> B",
        ),
        (
            "fun",
            "assume b : *; (\\a : *. \\b : *. \\x : a. \\y : b. x) b",
            "(b' : *) -> b -> b' -> b",
        ),
        (
            "dot",
            "type T = { val a: Int }; assume v : T; def f[T](w: T) = v",
            "[T'] -> T' -> T",
        ),
    ] {
        ends_with_types(language, items, &[expected]);
    }
}

#[test]
fn a_shadowed_variable_keeps_one_name() {
    let packages = "p = {*Nat,1} as {Some X,X}; {X,x} = p; {X,y} = p; {x,y}; {y,x};";
    ends_with_types("fsub", packages, &["{X', X}", "{X, X'}"]);
    for (language, declaration) in [
        ("fsub", "assume X"),
        ("obj", "assume X"),
        ("dot", "assume X"),
        ("fun", "assume X : *"),
        ("sig", "assume X : Type"),
    ] {
        let items = format!(
            "{declaration}; assume x : X; {declaration}; assume y : X; assume f : X -> Int; {declaration}; y; x; f;"
        );
        ends_with_types(language, &items, &["X'2", "X'", "X'2 -> Int"]);
    }
    let object =
        "def S = trait { type L; val a : L }; assume o : S; def a = o.a; assume o : S; a; o.a;";
    ends_with_types("sig", object, &["o'.L", "o.L"]);
}

#[test]
fn a_bound_that_mentions_its_parameter_is_shown_as_it_is_written() {
    let items = "def f[T <: { def below(o: T): Bool }](a: T) = a";
    ends_with_types(
        "dot",
        items,
        &["[T <: { def below(o: T): Bool }] -> T -> T"],
    );
}

#[test]
fn the_label_of_a_type_member_captures_nothing() {
    let items = "assume f : (A : Type) -> trait { type L; val a : A; val b : L };";
    let bound = "(L' : Type) -> Int -> trait { type L : Type; val a : L'; val b : L }";
    ends_with_types(
        "sig",
        &format!("{items} \\(L : Type) (n : Int) => f L"),
        &[bound],
    );
    let free = "trait { type L : Type; val a : L'; val b : L }";
    ends_with_types("sig", &format!("{items} assume L : Type; f L"), &[free]);
}

#[test]
fn a_run_shows_its_types_in_the_same_names() {
    for (language, items, expected) in [
        (
            "fsub",
            "type T = {a : Int}; def v : T = {a = 1}; /\\T. \\w : T. v",
            ": All T'. T' -> T",
        ),
        (
            "obj",
            "type T = [a : Int]; def v : T = [a = 1]; /\\T. \\w : T. v",
            ": All T'. T' -> T",
        ),
        (
            "fun",
            "def T = Int -> Int; def v : T = \\n. n; \\T : *. \\w : T. v",
            ": (T' : *) -> T' -> T",
        ),
        (
            "dot",
            "type T = { val a: Int }; val v: T = new { val a = 1 }; [T] => (w: T) => v",
            ": [T'] -> T' -> T",
        ),
    ] {
        let sandbox = Sandbox::with("a.fun", format!("#lang {language}\n{items}"));
        let printed = sandbox.cert(&["run", "a.fun"]).success();
        assert!(
            printed.trim_end().ends_with(expected),
            "{language}: {printed}"
        );
    }
}

#[test]
fn a_shadowed_abbreviation_is_spelled_out() {
    for (language, keyword) in [
        ("fsub", "type"),
        ("obj", "type"),
        ("dot", "type"),
        ("fun", "def"),
    ] {
        let items =
            format!("{keyword} T = Int -> Int; assume f : T; f; {keyword} T = Bool -> Bool; f;");
        ends_with_types(language, &items, &["Int -> Int"]);
    }
}

#[test]
fn the_two_sides_of_a_mismatch_never_look_alike() {
    for (language, items, reason) in [
        (
            "fsub",
            "lambda x:A. lambda A. x as A;",
            "expected `A`, found `A'`",
        ),
        (
            "fsub",
            "lambda Bool. true as Bool;",
            "expected `Bool`, found `Bool'`",
        ),
        (
            "obj",
            "/\\A. \\x : A. /\\A. (x : A)",
            "expected `A`, found `A'`",
        ),
        ("obj", "/\\Int. (1 : Int)", "expected `Int`, found `Int'`"),
        (
            "fun",
            "\\a : *. \\x : a. \\a : *. (x : a)",
            "expected `a`, found `a'`",
        ),
        (
            "fun",
            "\\Bool : *. (true : Bool)",
            "expected `Bool`, found `Bool'`",
        ),
        (
            "dot",
            "def f[A](x: A)[A]: A = x",
            "expected `A`, found `A'`",
        ),
        ("dot", "def f[Int]: Int = 1", "expected `Int`, found `Int'`"),
    ] {
        refused(&format!("#lang {language}\n{items}"), 1, &[reason]);
    }
}

#[test]
fn later_items_do_not_change_what_a_run_prints() {
    let record = "type T = {a : Int}; \\x : T. x;";
    for (language, items, later) in [
        (
            "fsub",
            "type T = {a : Bool}; {a = 1};",
            "type T = {a : Int};",
        ),
        ("fsub", record, "type T = Int; type U = {a : Int};"),
        ("fsub", "assume X; \\x : X. x;", "assume X;"),
        (
            "fun",
            "def T = Bool -> Bool; \\x : Int. x;",
            "def T = Int -> Int;",
        ),
        (
            "fun",
            "\\f : Int -> Int. f;",
            "def T = Int -> Int; def Int = Bool;",
        ),
        ("iso-sub", "assume X : *; \\x : X. x;", "assume X : *;"),
        ("sig", "\\(x : Int) => x;", "def T = Int -> Int;"),
        (
            "obj",
            "assume n : Int; \\x : Int. n;",
            "assume n : Int; type T = Int -> Int;",
        ),
    ] {
        let unchecked = (language != "sig").then_some(&["--unchecked"][..]);
        for flags in [&[][..]].into_iter().chain(unchecked) {
            let run = |later| {
                Sandbox::with("a.fun", format!("#lang {language}\n{items}{later}"))
                    .cert(&[&["run", "a.fun"], flags].concat())
                    .success()
            };
            assert_eq!(run(later), run(""), "{language}: {items} {flags:?}");
        }
    }
}
