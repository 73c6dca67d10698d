use support::{Output, Sandbox, in_parallel};

use crate::{ODD_FILE, ODD_NAMES, SAMPLES, certify, doubling, smallest, workshop};

pub fn export(sandbox: &Sandbox, flags: &[&str]) -> String {
    sandbox
        .cert(&[&["export", "--coq", "a.cert"], flags].concat())
        .success()
}

pub fn coqc(sandbox: &Sandbox, file: &str, text: &str) -> Output {
    sandbox.write(file, text);
    Output::of(&mut sandbox.command("coqc", &[file]))
}

/// The name, statement and proof of each theorem.
fn theorems(text: &str) -> Vec<[&str; 3]> {
    let parts = text.split("\nTheorem ").skip(1).map(|rest| {
        let mut lines = rest.lines();
        [0; 3].map(|_| lines.next().unwrap().trim().trim_end_matches(" :"))
    });
    parts.collect()
}

/// Compiles `a.v`, without a warning, and finds that no theorem rests on an axiom.
pub fn expect_accepted(sandbox: &Sandbox, text: &str) {
    let all: String = theorems(text)
        .iter()
        .map(|[name, ..]| format!("let _ := {name} in "))
        .collect();
    let output = coqc(
        sandbox,
        "a.v",
        &format!("{text}Definition all'' := {all}tt.\nPrint Assumptions all''.\n"),
    );
    assert_eq!(output.stderr, "");
    assert_eq!(output.success(), "Closed under the global context\n");
}

#[test]
fn every_claim_of_every_example_is_a_theorem() {
    in_parallel(&SAMPLES, |sample| {
        let text = export(&Sandbox::with("a.cert", &sample.text), &[]);
        assert_eq!(
            theorems(&text).len(),
            sample.text.matches("\n(claim ").count(),
            "{}",
            sample.name
        );
    });
}

#[test]
fn the_file_grows_with_the_certificate() {
    let [short, long] =
        [30, 60].map(|count| export(&certify("a.fun", &doubling(count)), &[]).len());
    assert!(long < 2 * short, "{short} bytes became {long}");
}

#[test]
fn names_that_coq_reserves_are_changed() {
    let text = export(&certify(ODD_FILE, ODD_NAMES), &[]);
    let names: Vec<&str> = theorems(&text).iter().map(|theorem| theorem[0]).collect();
    assert_eq!(
        names,
        [
            "fix'",
            "Definition_",
            "types_",
            "世界",
            "s1_",
            "line_6",
            "whole_file",
            "line_6_evaluates",
            "whole_run"
        ]
    );
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_every_calculus_and_refuses_a_false_theorem() {
    in_parallel(&smallest(), |sample| {
        let sandbox = Sandbox::with("a.cert", &sample.text);
        let text = export(&sandbox, &[]);
        expect_accepted(&sandbox, &text);

        // Another file restates a theorem, first as it is and then with another type or number.
        let theorems = theorems(&text);
        let falsify = |&[name, statement, _]: &[&str; 3]| {
            let changes = [
                ("(number ", "(number 1"),
                (" Int", " Bool"),
                (" true_", " false_"),
                (" false_", " true_"),
            ];
            let (from, to) = changes
                .into_iter()
                .find(|change| statement.contains(change.0))?;
            let goal = |statement: &str| format!("Goal {statement}\nexact {name}. Qed.\n");
            Some(goal(statement) + &goal(&statement.replacen(from, to, 1)))
        };
        let goals = theorems
            .iter()
            .rev()
            .find_map(falsify)
            .unwrap_or_else(|| panic!("{} has no constant", sample.name));
        let falsified = format!("Require Import ZArith String a. Open Scope Z_scope.\n{goals}");
        coqc(&sandbox, "b.v", &falsified).fails(1, &["line 5", "expected to have type"]);
    });
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_a_wrong_result_and_a_false_side_condition() {
    let sandbox = certify("a.fun", "(\\x : Int. x + 20) 22;");
    let text = export(&sandbox, &[]);
    let (before, claims) = text.split_once("The claims").unwrap();
    let in_the_theorem = format!(
        "{before}The claims{}",
        claims.replace("(number 42)", "(number 43)")
    );
    coqc(&sandbox, "a.v", &in_the_theorem).fails(1, &["number 43", "expected to have type"]);
    let everywhere = text.replace(" 42", " 43");
    coqc(&sandbox, "a.v", &everywhere).fails(1, &["in_64_bits (22 + 20) = Some 43"]);
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_odd_names_and_exponential_terms() {
    in_parallel(&[ODD_NAMES, &doubling(60)], |program| {
        let sandbox = certify(ODD_FILE, program);
        expect_accepted(&sandbox, &export(&sandbox, &[]));
    });
}

/// The relations must not be larger than the kernel's, so each hidden test is seen to be there.
#[test]
#[ignore = "needs Coq"]
fn coq_has_every_feature_of_rule_files_and_the_kernels_tests() {
    let sandbox = workshop::sandbox();
    let text = export(&sandbox, &workshop::RULES);
    assert!(text.contains("Sharing.Two_Binders' ") && text.contains(":= Two_Binders "));
    expect_accepted(&sandbox, &text);
    let user = "Require Import ZArith a. Open Scope Z_scope.
        Goal Prop_ nil_ (of_ (fix_ (bound 0))).
        Proof. apply (Down _ (root S)), Any; reflexivity. Qed.
        Goal ~ closed_fun 0 (fix_ (bound 2)). Proof. discriminate. Qed.
        Goal ~ closed_fun 0 (bound (-1)). Proof. discriminate. Qed.
        Goal ~ closed_fun 1 (closure (push (root S) (bound 0)) (bound 0)). Proof. discriminate. Qed.
        Goal ~ scoped_fun_in_store (root S) (var 0). Proof. discriminate. Qed.
        Goal ~ scoped_fun_in_Set nil_ (as_ (var 0) (type_var 0)). Proof. discriminate. Qed.
        Goal lookup_Set (extend nil_ Z_) 1 = None /\\ lookup_Set (extend nil_ Z_) (-1) = None. Proof. now split. Qed.
        Goal ~ prefix_Set (extend nil_ Z_) nil_. Proof. discriminate. Qed.
        Goal in_64_bits (2 ^ 63) = None. Proof. reflexivity. Qed.
        Check Two_Binders : forall G H v body X x,
          end_ (extend G Z_) (push H v) (open_fun_in_fun 0 x (open_Type_in_fun 1 X body)) ->
          X = type_var (length_Set G) -> x = var (length_store H) ->
          scoped_fun_in_Set G body -> scoped_fun_in_store H (open_Type_in_fun 1 X body) ->
          end_ G H (fix_ body).";
    coqc(&sandbox, "b.v", user).success();
}
