//! Derivations that the rules must not allow, each beside a near one that they do.

use kernel::{Calculus, Options};
use support::Script;

const MACROS: &[(&str, &str)] = &[
    ("int-type", "(TypeInt EnvEmpty)"),
    ("top-type", "(TypeTop EnvEmpty)"),
    ("with-X", "(EnvTypeVar top-type)"),
    ("with-x", "(EnvVar int-type)"),
    ("nothing", "(TypeObjNone EnvEmpty)"),
    (
        "a-Int",
        "(members no-members (member 'a covariant Int) no-members)",
    ),
    (
        "a-label",
        "(LabelsNode (LabelsNone ') (LabelsNone 'a) covariant Int)",
    ),
    (
        "a-type",
        "(TypeObj (TypeObjNode nothing int-type nothing 'a covariant) a-label)",
    ),
    ("with-o", "(EnvVar a-type)"),
    ("a-of-o", "(InHere (InWhole a-Int))"),
    ("one-step", "(M-Step (Red-IfTrue true false) (M-Refl true))"),
    // The file `def x = 1; x`.
    ("def-x", "(F-Def F-Empty (T-Number EnvEmpty 1))"),
    ("then-x", "(F-Expression def-x (SynVar with-x 0))"),
    ("ran-def-x", "(Ran-Def Ran-Empty def-x)"),
];

fn refusal(derivation: &str) -> Option<String> {
    let mut script = Script::new(Calculus::built_in("obj").unwrap()).with(MACROS);
    script.add(derivation);
    let certificate = script
        .claim("anything", "EnvEmpty", "(well-formed empty)")
        .end();
    kernel::verify(certificate.as_bytes(), &Options::default())
        .err()
        .map(|error| error.to_string())
}

/// `derivation` is right with `honest` in place of `@`, and with `forged` there `rule` refuses it.
#[track_caller]
fn only(derivation: &str, choices: [&str; 2], rule: &str) {
    why_only(derivation, choices, rule);
}

/// As `only`, and gives the refusal.
#[track_caller]
fn why_only(derivation: &str, [honest, forged]: [&str; 2], rule: &str) -> String {
    assert_eq!(refusal(&derivation.replace('@', honest)), None);
    let error = refusal(&derivation.replace('@', forged)).expect("the forgery is accepted");
    assert!(error.contains(&format!("rule {rule}")), "{error}");
    error
}

#[test]
fn terms_and_types_keep_their_own_variables() {
    only("(TypeVar @ 0)", ["with-X", "with-x"], "TypeVar");
    only("(SynVar @ 0)", ["with-x", "with-X"], "SynVar");
    only(
        "(E-Var (declare no-names @) 0)",
        ["term-variable", "type-variable"],
        "E-Var",
    );
}

#[test]
fn labels_are_distinct_ordered_and_balanced() {
    only(
        "(LabelsNode a-label (LabelsNone @) covariant Int)",
        ["'b", "'a"],
        "LabelsNode",
    );
    let (b, c) = (
        "(LabelsNode (LabelsNone 'a) (LabelsNone 'b) covariant Int)",
        "(LabelsNone 'a)",
    );
    only(
        "(LabelsNode (LabelsNone ') @ covariant Int)",
        [c, b],
        "LabelsNode",
    );
}

#[test]
fn a_recursive_type_is_contractive() {
    only(
        "(TypeRec @ ContrTop)",
        ["(TypeTop with-X)", "(TypeVar with-X 0)"],
        "TypeRec",
    );
}

#[test]
fn variance_guards_invocation_update_and_subtyping() {
    only(
        "(SynInv (SynVar with-o 0) a-of-o @)",
        ["InvCovariant", "InvInvariant"],
        "SynInv",
    );
    let body = "(T-Number (EnvVar (WeakenType a-type with-o)) 1)";
    let update = format!("(SynUpd (SynVar with-o 0) a-of-o {body} UpdInvariant)");
    let error = refusal(&update).unwrap();
    assert!(
        error.contains("rule SynUpd") && error.contains("∈ {-, 0}"),
        "{error}"
    );
    let same = "(SubObj2Same no-members)";
    let [keep, change] = [
        format!("(SubObj2Keep {same} {same} (member 'a covariant Int))"),
        format!("(SubObj2Change {same} {same} 'a contravariant Int)"),
    ];
    only("(SynSubObj2 a-type @)", [&keep, &change], "SynSubObj2");
    let width = "(SubObj1Node (SubObj1None a-type) a-of-o (@ (SynSubRefl int-type) 'a) (SubObj1None a-type))";
    only(width, ["SubCovariant", "SubContravariant"], "SubObj1Node");
}

#[test]
fn the_amber_rule_keeps_its_two_variables_apart() {
    let inside = "(EnvTypeVar (TypeVar with-X 0))";
    let amber = |left: &str, results: &str| {
        let bodies = format!("(SynSubProc (SynSubRefl (TypeTop {inside})) {results})");
        format!("(RegularSubRec (ContrProc Top {left}) (ContrProc Top (tvar 0)) {bodies})")
    };
    let [honest, forged] = [
        amber("(tvar 1)", &format!("(SynSubVar {inside} 1)")),
        amber("(tvar 0)", &format!("(SynSubRefl (TypeVar {inside} 0))")),
    ];
    only("@", [&honest, &forged], "RegularSubRec");
}

#[test]
fn a_hidden_type_does_not_escape() {
    let with_p = "(EnvVar (TypeExist (TypeVar with-X 0)))";
    let hidden = format!("(EnvTypeVar (TypeTop {with_p}))");
    let (content, inside) = (
        format!("(TypeVar {hidden} 1)"),
        format!("(EnvVar (TypeVar {hidden} 1))"),
    );
    let open = |result: &str, body: &str| format!("(SynOpen (SynVar {with_p} 0) {result} {body})");
    let honest = open(
        &format!("(TypeTop {with_p})"),
        &format!("(SynSub (SynVar {inside} 2) (SynSubVar {inside} 1))"),
    );
    only(
        "@",
        [&honest, &open(&content, &format!("(SynVar {inside} 2)"))],
        "SynOpen",
    );
}

#[test]
fn weakening_only_extends_a_context() {
    only(
        "(WeakenType (TypeVar with-X 0) @)",
        ["(EnvVar (TypeInt with-X))", "with-x"],
        "WeakenType",
    );
}

#[test]
fn a_repeated_label_has_one_method() {
    let find = "(Find-Left (Find-Here no-methods 'a true no-methods) @ false no-methods)";
    only(find, ["'b", "'a"], "Find-Left");
}

#[test]
fn safety_is_claimed_for_no_more_steps_than_were_taken() {
    only("(Safe (Reach-Run one-step) @)", ["1", "2"], "Safe");
    only("(M-Fewer one-step @)", ["0", "2"], "M-Fewer");
}

#[test]
fn a_run_has_the_definitions_of_its_file() {
    let erases = "(E-Def (E-Number no-names @) (declare no-names (defined (number @))) 0)";
    let evaluates = "(Evaluates (M-Refl (number @)) (V-Number @))";
    let run = format!("(Run (Ran-Expression ran-def-x then-x {erases} {evaluates}))");
    let error = why_only(&run, ["1", "42"], "Ran-Expression");
    assert!(
        error.contains("premise `σ ⊢ a ⇝ e`") && error.contains("= 42"),
        "{error}"
    );
}

#[test]
fn a_run_takes_the_items_of_its_file_in_order() {
    let error = why_only("(Ran-Def @ def-x)", ["Ran-Empty", "ran-def-x"], "Ran-Def");
    assert!(error.contains("found no items"), "{error}");
    let other_file = "(Ran-Def Ran-Empty (F-Def F-Empty (T-Number EnvEmpty 42)))";
    let stopped = "(Stop-Expression (Run @) then-x)";
    let error = why_only(stopped, ["ran-def-x", other_file], "Stop-Expression");
    assert!(error.contains("expected def x0 : Int = 42"), "{error}");
}

#[test]
fn an_object_that_repeats_a_label_is_no_value_and_does_not_reduce() {
    let first = "(MethodsNode (MethodsNone ') (MethodsNone 'a) true)";
    let labels = format!("(MethodsNode {first} (MethodsNone @) false)");
    let error = why_only(&labels, ["'b", "'a"], "MethodsNode");
    assert!(error.contains("fails for a and a"), "{error}");

    let left = "(methods no-methods (bare-method 'a true) no-methods)";
    let value = format!("(V-Obj {})", labels.replace('@', "'b"));
    let invoke = format!("(Red-Inv {value} (Find-Here {left} @ false no-methods))");
    let update = format!("(Red-Upd {value} (Replace-Here {left} @ false no-methods true))");
    for (step, rule) in [(invoke, "Red-Inv"), (update, "Red-Upd")] {
        let error = why_only(&step, ["'b", "'a"], rule);
        assert!(error.contains("found a = true, a = false"), "{error}");
    }
}
