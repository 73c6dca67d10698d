//! The types that are inferred, and syntax errors.

use crate::cert;

const ASSUMED: &str = "assume flag : Bool; assume N <: Int; assume A <: N; assume B <: N;\n";

#[track_caller]
fn infers(term: &str, of_type: &str) {
    let listing = cert("check", &format!("{ASSUMED}{term}"), &["--types"]).success();
    assert_eq!(
        listing.lines().last(),
        Some(&*format!("line-2 : {of_type}")),
        "{term}"
    );
}

#[test]
fn an_annotation_decides_the_minimal_type_of_an_object() {
    infers("[m = [n = 1]]", "[m : [n : Int]]");
    infers("[m = sigma(s : [m : []]) [n = 1]]", "[m : []]");
    infers(
        "[m = 1, k = sigma(s : [k :- Top, m :+ Top]) s]",
        "[k :- Top, m :+ Top]",
    );
    infers(
        "/\\X <: [m : Int]. \\x : X. x.m := 1",
        "All X <: [m : Int]. X -> [m : Int]",
    );
}

#[test]
fn branches_are_joined() {
    for (first, second, join) in [
        ("Int", "Bool", "Top"),
        ("A", "B", "N"),
        (
            "[a : Int, b : A, c : Int]",
            "[a : Int, b : B, d : Int]",
            "[a : Int, b :+ N]",
        ),
        ("[a :- Int, b :+ Int]", "[a : N, b :- Int]", "[a :- N]"),
        (
            "[a : Int] -> A",
            "[b : Int] -> B",
            "[a : Int, b : Int] -> N",
        ),
        ("[a : Int] -> A", "[a : Bool] -> A", "Bot -> A"),
        (
            "[a :+ Int, b : N] -> A",
            "[a :- N, b :+ Int] -> A",
            "[a : Int, b : N] -> A",
        ),
        (
            "All X <: Int. X -> A",
            "All X <: N. X -> B",
            "All X <: N. X -> N",
        ),
        (
            "Some X <: A. [a : X]",
            "Some X <: B. [a : X]",
            "Some X <: N. [a : X]",
        ),
    ] {
        let items = format!("assume x : {first}; assume y : {second}; if flag then x else y");
        infers(&items, join);
    }
}

#[test]
fn a_hidden_type_gives_way_to_its_bound() {
    for (content, visible) in [
        ("X", "Int"),
        ("X -> X", "Bot -> Int"),
        (
            "[a : X, b :- X, c : Bool]",
            "[a :+ Int, b :- Bot, c : Bool]",
        ),
        ("[a : X] -> Bool", "Bot -> Bool"),
        ("mu S. [a :+ X, b :+ S]", "mu S. [a :+ Int, b :+ S]"),
        ("[a : mu S. S -> X, b : X]", "[a :+ Top, b :+ Int]"),
        ("Some Y <: X. Y", "Some Y <: Int. Y"),
    ] {
        infers(
            &format!("assume p : Some X <: Int. {content}; open p as X, x in x"),
            visible,
        );
    }
}

#[test]
fn every_failing_assertion_is_reported() {
    let reasons = ["test.fun:1:8", "test.fun:3:8"];
    cert(
        "check",
        "assert Int <: Bool;\nassert Int <: Top;\nassert 1 : Bool;",
        &[],
    )
    .fails(1, &reasons);
}

#[test]
fn syntax_errors_say_what_is_expected() {
    for (items, reason) in [
        ("assert [a : Int, b :] <: Top", "expected a type, found `]`"),
        ("assert [a : Int]", "expected `<:`"),
        ("assert [a = 1]", "expected `:`"),
        ("{a = 1}", "an object is written `[l = b]`"),
        ("[1 = 2]", "expected a label"),
        ("[a = 1]. a", "no space on either side"),
        ("\\x : Int. x := 1", "only a method can be updated"),
        ("sigma(s) 1", "only in an object"),
        ("fold 1", "name the recursive type"),
        ("assume X >: Int", "no lower bounds"),
    ] {
        cert("check", items, &[]).fails(1, &["syntax error", reason]);
    }
}

#[test]
fn self_types_are_inferred_only_so_deep() {
    let nested = |depth| {
        (0..depth).fold("1".to_owned(), |inner, _| {
            format!("[a = {inner}, b = sigma(s) s.a].b")
        })
    };
    assert_eq!(cert("run", &nested(6), &[]).success(), "1 : Int\n");
    cert("check", &nested(200), &[]).fails(1, &["at most 6 nested objects", "sigma(x : A)"]);
}
