//! `proofs/build` vouches only for what is proved. These tests run it on a project of one small rule set.

use std::fs;

use support::{Output, Sandbox, binary, files_in, in_parallel, root};

const TABLE: &str = "kernel/src/soundness.txt";
const RULES: &str = "kernel/rules/v1/parity.rules";
const THEOREMS: &str = "proofs/parity/even/Theorems.v";
const ONE_IS_ODD: &str = "Theorem safety : ~ even (next zero).";

fn project() -> Sandbox {
    let sandbox = Sandbox::with(TABLE, "v1/parity Cert.parity_v1.Theorems.safety\n");
    for file in files_in("proofs/tools")
        .into_iter()
        .chain([root().join("proofs/build")])
    {
        let name = file.strip_prefix(root()).unwrap().to_str().unwrap();
        sandbox.write(name, fs::read(&file).unwrap());
    }
    sandbox.write(
        RULES,
        fs::read(root().join("docs/parity/parity.rules")).unwrap(),
    );
    sandbox.write("proofs/parity/targets", "v1/parity: even\n");
    prove(&sandbox, &format!("{ONE_IS_ODD} Proof. inversion 1. Qed."));
    sandbox
}

fn prove(sandbox: &Sandbox, text: &str) {
    sandbox.write(THEOREMS, format!("Require Import Rules.\n{text}\n"));
}

fn build(sandbox: &Sandbox) -> Output {
    Output::of(
        sandbox
            .command("python3", &["proofs/build"])
            .env("CERT", binary("cert")),
    )
}

#[test]
#[ignore = "needs Coq"]
fn a_changed_rule_breaks_its_proof() {
    let sandbox = project();
    assert!(build(&sandbox).success().ends_with("v1/parity: safety\n"));
    assert_eq!(build(&sandbox).success(), "v1/parity: safety\n");
    let loosened = sandbox.read(RULES).replace("(next (next ?n))", "(next ?n)");
    sandbox.write(RULES, loosened);
    build(&sandbox).fails(1, &["Coq refused", THEOREMS]);
}

#[test]
#[ignore = "needs Coq"]
fn what_is_not_proved_is_refused() {
    let cases = [
        (
            "SAFETY Admitted.",
            "Theorems.v:2: `Admitted` is not allowed",
        ),
        ("Axiom cheat : False.", "`Axiom` is not allowed"),
        ("Parameter cheat : False.", "`Parameter` is not allowed"),
        (
            "Unset Guard Checking.",
            "`Unset Guard Checking` is not allowed",
        ),
        (
            "Hypothesis cheat : False. SAFETY Proof. destruct cheat. Qed.",
            "not closed",
        ),
        (
            "Require Import Coq.Logic.Classical. SAFETY Proof. apply NNPP. intro H. apply H. inversion 1. Qed.",
            "not closed",
        ),
        (
            "(* SAFETY *)",
            "Cert.parity_v1.Theorems.safety is not proved",
        ),
    ];
    in_parallel(&cases, |(text, reason)| {
        let sandbox = project();
        prove(&sandbox, &text.replace("SAFETY", ONE_IS_ODD));
        build(&sandbox).fails(1, &[reason]);
    });
}

#[test]
#[ignore = "needs Coq"]
fn the_kernels_table_lists_just_what_is_proved() {
    let sandbox = project();
    for (table, reason) in [
        ("", "add `v1/parity Cert.parity_v1.Theorems.safety`"),
        (
            "v1/parity Cert.fun_v1.Theorems.safety",
            "must be Cert.parity_v1.Theorems.safety",
        ),
        (
            "v1/other Cert.other_v1.Theorems.safety",
            "no `targets` file lists v1/other",
        ),
    ] {
        sandbox.write(TABLE, table);
        build(&sandbox).fails(1, &[reason]);
    }
}

#[test]
#[ignore = "needs Coq"]
fn a_deleted_file_proves_nothing() {
    let sandbox = project();
    let lemmas = "proofs/parity/even/Lemmas.v";
    sandbox.write(lemmas, sandbox.read(THEOREMS));
    prove(
        &sandbox,
        &format!("Require Lemmas. {ONE_IS_ODD} Proof. exact Lemmas.safety. Qed."),
    );
    build(&sandbox).success();
    fs::remove_file(sandbox.path(lemmas)).unwrap();
    build(&sandbox).fails(1, &["Coq refused", THEOREMS]);
}
