//! Derivations that a careless rule would let through.

use kernel::{Calculus, Options};
use support::Script;

#[track_caller]
fn refused(calculus: &str, derivation: &str, rule: &str, reason: &str) {
    let mut script = Script::new(Calculus::built_in(calculus).unwrap())
        .with(&[("ONE", "(T-Const (K-Number 1) empty)")]);
    script.add(derivation);
    let error = kernel::verify(script.end().as_bytes(), &Options::default())
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.contains(&format!("rule {rule}")) && error.contains(reason),
        "{error}"
    );
}

#[test]
fn a_type_cannot_leave_the_scope_of_its_variable() {
    let inner = "(extend empty (has (Type Bot Top)))";
    let held = format!("(T-Type {inner} (select (var 0)))");
    refused(
        "dsubsup",
        &format!(
            "(T-Let (T-Sub (T-Type empty Int) (S-Type (S-Bot empty Int) (S-Top empty Int))) {held})"
        ),
        "T-Let",
        "scope",
    );
    refused("fsub", "(T-Raise empty (tvar 0))", "T-Raise", "scope");
    refused(
        "fsub",
        "(T-Abs (T-Var (extend empty (has (tvar 0))) 0))",
        "T-Abs",
        "scope",
    );
    refused(
        "f",
        "(T-TApp (T-TAbs (T-Const K-Unit (extend empty (ranges unbounded)))) (tvar 0))",
        "T-TApp",
        "scope",
    );
}

#[test]
fn a_record_has_no_label_twice() {
    refused(
        "stlc",
        "(T-Field ONE (T-LastField ONE 'a) 'a)",
        "T-Field",
        "`l < k`",
    );
    let one = "(E-Const (K-Number 1) no-cells no-bindings)";
    refused(
        "stlc",
        &format!("(E-Field {one} (E-LastField {one} 'a) 'a)"),
        "E-Field",
        "`l < k`",
    );
}

#[test]
fn an_abstract_variable_is_not_captured_through_an_environment() {
    let abstracts = "(suppose no-abstracts (hypothetical no-bindings (under Int)))";
    let same = format!("(R-Precise (P-SameAbstract {abstracts} no-bindings no-bindings 0))");
    let environment = "(with no-bindings (is (type-closure no-bindings (avar 0))))";
    refused(
        "fsub",
        &format!("(P-ConcreteLeft {same} {environment} 0)"),
        "P-ConcreteLeft",
        "scope",
    );
}

#[test]
fn reflexivity_needs_environments_that_agree() {
    let [int, bool] = ["Int", "Bool"]
        .map(|it| format!("(with no-bindings (is (type-closure no-bindings {it})))"));
    refused(
        "fsub",
        &format!("(R-Refl no-bindings {int} {bool} (tvar 0))"),
        "R-Refl",
        "scope",
    );
    refused(
        "fsub",
        &format!("(R-Refl {int} {int} {bool} (tvar 0))"),
        "R-Refl",
        "`H ⊑ H2`",
    );
}

#[test]
fn recursion_cannot_conjure_bad_bounds() {
    let identity = "(T-Abs (T-Var (extend empty (has (Type Top Bot))) 0))";
    refused(
        "dsubsup",
        &format!("(T-Fix {identity} (Rec-Record no-fields))"),
        "T-Fix",
        "{Type : ⊤..⊥}",
    );
}

#[test]
fn a_cell_holds_the_type_that_the_store_typing_gives_it() {
    let typing = "(allot no-locations (holding no-bindings Bool))";
    refused(
        "fsub",
        &format!("(Cells-One (V-Grow (V-Const (K-Number 1) no-locations) {typing}) 0)"),
        "Cells-One",
        "Bool",
    );
}
