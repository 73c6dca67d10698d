//! Forms that only some of the calculi have.

use support::refused;

#[test]
fn what_a_calculus_lacks_is_named() {
    for (language, item, reason) in [
        (
            "iso-sigma",
            "Pointed = Sigma T : *. T",
            "a definition starts with `def`",
        ),
        ("sig", "assert Int <: Int", "sig has no subtyping"),
        (
            "iso-sigma",
            "defrec f : Int = f",
            "iso-sigma has no recursion",
        ),
        (
            "iso-sigma",
            "\\X <: Int. X",
            "variables have no bounds in iso-sigma",
        ),
        (
            "iso-sub",
            "mu X <: Int. X",
            "this variable cannot have a bound",
        ),
        ("iso-sub", "\\x:Int.x", "put a space after a binder's dot"),
        (
            "fun-cbv",
            "castdn [Int] 1",
            "`castdn` carries its target only in fun-full",
        ),
    ] {
        refused(
            &format!("#lang {language}\n{item}"),
            1,
            &["syntax error", "test.fun:2:", reason],
        );
    }
}

#[test]
fn a_trait_has_one_type_member() {
    refused(
        "#lang sig\ntrait { val a : Int }",
        1,
        &["syntax error", "this has no type member"],
    );
    refused(
        "#lang sig\ntrait { type A; type B }",
        1,
        &["this is a second type member", "test.fun:2:22"],
    );
}
