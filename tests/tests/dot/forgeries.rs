//! Derivations that the rules must not allow, each beside a near one that they do.

use kernel::{Calculus, Options};
use support::Script;

const MACROS: &[(&str, &str)] = &[
    ("any-A", "(typ 'A bot top)"),
    ("with-x", "(extend empty any-A)"),
    ("with-x-y", "(extend with-x (typ 'B top bot))"),
    ("x-A", "(sel (var 0) 'A)"),
    ("int-is-int", "(IntX no-store empty)"),
    ("define-A", "(DTyp int-is-int 'A)"),
    ("A-is-Int", "(with 'A (alias Int) no-defs)"),
    ("one-object", "(allocate no-store (object A-is-Int))"),
];

fn refusal(derivation: &str) -> Option<String> {
    let mut script = Script::new(Calculus::built_in("dot").unwrap()).with(MACROS);
    script.add(derivation);
    let certificate = script
        .claim("anything", "L-True", "(literal true Bool)")
        .end();
    kernel::verify(certificate.as_bytes(), &Options::default())
        .err()
        .map(|error| error.to_string())
}

/// With the first text in place of `@` the derivation is right, and with the second `rule` refuses it.
#[track_caller]
fn guards(rule: &str, derivation: &str, honest: &str, forged: &str) {
    let [honest, forged] = [honest, forged].map(|text| refusal(&derivation.replace('@', text)));
    assert_eq!(honest, None);
    assert!(
        forged
            .as_ref()
            .is_some_and(|error| error.contains(&format!("rule {rule}"))),
        "{forged:?}"
    );
}

#[test]
fn every_type_is_well_scoped() {
    guards("Top", "(Top no-store @ x-A)", "with-x", "empty");
    guards(
        "Bot",
        "(Bot @ empty (sel (loc 0) 'A))",
        "one-object",
        "no-store",
    );
    guards("And11", "(And11 int-is-int @)", "Bool", "x-A");
    guards("Or22", "(Or22 int-is-int @)", "Bool", "(sel (loc 0) 'A)");
    guards("SelX", "(SelX no-store with-x (var @) 'A)", "0", "1");
    guards(
        "DFun",
        "(DFun (T-Literal L-True no-store (extend empty @)) 'm)",
        "Int",
        "x-A",
    );
    guards("F-Assume", "(F-Assume F-Empty @)", "Int", "x-A");
}

#[test]
fn the_type_of_a_variable_mentions_no_later_one() {
    for rule in ["Var", "Var-Path"] {
        guards(
            rule,
            &format!("({rule} no-store (extend (extend empty (sel (var @) 'A)) Int) 0)"),
            "0",
            "1",
        );
    }
}

#[test]
fn a_path_is_typed_in_its_cut_context() {
    guards(
        "Sub-Path",
        "(Sub-Path (Var-Path no-store with-x-y 0) (Top no-store @ any-A))",
        "with-x",
        "with-x-y",
    );
    guards(
        "Sel1",
        "(Sel1 (Var-Path no-store with-x 0) @)",
        "with-x-y",
        "(extend empty Int)",
    );
}

#[test]
fn a_path_is_never_packed() {
    guards(
        "VarPack",
        "(VarPack (@ no-store with-x 0) any-A)",
        "Var",
        "Var-Path",
    );
    guards(
        "Sel1",
        "(Sel1 (@ no-store with-x 0) with-x)",
        "Var-Path",
        "Var",
    );
}

#[test]
fn bind1_lets_no_self_variable_escape() {
    guards(
        "Bind1",
        "(Bind1 (Bot no-store (extend empty bot) @))",
        "Int",
        "x-A",
    );
}

#[test]
fn only_a_variable_is_passed_to_a_dependent_method() {
    let context = "(extend empty (fun 'm Bool @))";
    let call = format!("(TApp (Var no-store {context} 0) (T-Literal L-True no-store {context}))");
    guards("TApp", &call, "Int", "(sel (bound 0) 'A)");
}

#[test]
fn an_object_has_aliases_under_distinct_labels() {
    guards(
        "DTyp",
        "(DTyp @ 'A)",
        "int-is-int",
        "(Top no-store empty Int)",
    );
    guards(
        "DMore",
        "(DMore define-A (DLast (DTyp (BoolX no-store empty) @)))",
        "'B",
        "'A",
    );
}

#[test]
fn an_object_is_typed_under_its_own_type_and_no_better() {
    guards(
        "TNew",
        "(TNew (DNone no-store (extend empty @)))",
        "top",
        "bot",
    );
}

#[test]
fn no_store_defines_a_label_twice() {
    guards(
        "Suffix-Next",
        "(Suffix-Next (Suffix-Whole (with 'B (alias Int) (with @ (alias Bool) no-defs))))",
        "'C",
        "'B",
    );
}

#[test]
fn a_location_has_what_the_store_holds() {
    let members = "(DLast (DTyp (IntX one-object (extend empty (and (typ @ Int Int) top))) @))";
    guards("TLoc", &format!("(TLoc {members} empty 0)"), "'A", "'B");
    guards(
        "SSel1",
        "(SSel1 (Suffix-Whole A-is-Int) (IntX one-object @) with-x 0)",
        "empty",
        "with-x",
    );
    guards(
        "SSel2",
        "(SSel2 (Suffix-Whole A-is-Int) (@ one-object empty) empty 0)",
        "IntX",
        "BoolX",
    );
    guards(
        "T-Constant",
        "(T-Constant @ (allocate no-store (constant true)) empty 0)",
        "L-True",
        "(L-Number 1)",
    );
}

#[test]
fn weakening_only_extends() {
    guards(
        "Weaken-Subtype",
        "(Weaken-Subtype (IntX no-store with-x) no-store @)",
        "with-x-y",
        "empty",
    );
    guards(
        "Weaken-Types",
        "(Weaken-Types (T-Literal L-True one-object empty) @ empty)",
        "one-object",
        "no-store",
    );
}

#[test]
fn precise_subtyping_has_an_empty_context() {
    guards(
        "P-And11",
        "(P-And11 (IntX no-store @) Bool)",
        "empty",
        "with-x",
    );
}
