//! A rule set alone as a Coq module, and the certificates that import it.
//! `proofs/build` does both for each built-in rule set.

use support::{Output, Sandbox, in_parallel, root};

use crate::coq::{coqc, expect_accepted, export};
use crate::{ODD_FILE, ODD_NAMES, certify, doubling, workshop};

fn module(sandbox: &Sandbox, flags: &[&str]) -> Output {
    sandbox.cert(&[&["export", "--coq"], flags].concat())
}

/// Compiles the module as `Rules`, without a warning.
fn compile_module(sandbox: &Sandbox, flags: &[&str]) {
    let output = coqc(sandbox, "Rules.v", &module(sandbox, flags).success());
    assert_eq!(output.stderr, "");
    output.success();
}

fn import(sandbox: &Sandbox, flags: &[&str]) -> String {
    export(sandbox, &[flags, &["--import", "Rules"]].concat())
}

#[test]
fn a_module_is_of_the_version_that_is_asked_for() {
    let sandbox = Sandbox::default();
    let [first, second, newest] =
        ["v1/fun", "v2/fun", "fun"].map(|name| module(&sandbox, &["--lang", name]).success());
    assert!(!first.contains("Inductive run ") && second.contains("Inductive run "));
    assert_eq!(newest, second);
    module(&sandbox, &["--lang", "fnu"]).fails(2, &["fnu"]);
    module(&sandbox, &[]).fails(2, &["CERTIFICATE"]);
}

#[test]
fn the_core_lacks_the_admissible_and_assumption_rules() {
    let text = module(&Sandbox::default(), &["--lang", "v1/fun"]).success();
    let (whole, rest) = text.split_once("Module Core.").unwrap();
    let (core, _) = rest.split_once("End Core.").unwrap();
    for (rule, is_kept) in [
        ("T_App", true),
        ("T_Int", true),
        ("Weaken", false),
        ("F_Assume", false),
    ] {
        let constructor = format!("| {rule} :");
        assert!(whole.contains(&constructor), "{rule}");
        assert_eq!(core.contains(&constructor), is_kept, "{rule}");
    }
}

#[test]
fn a_name_that_coq_would_refuse_is_refused_with_one_that_works() {
    let sandbox = certify("a.fun", "1;");
    for (name, better) in [
        ("my-proof.v", "my_proof.v"),
        ("2.x.v", "proof_2_x.v"),
        ("a b.v", "a_b.v"),
    ] {
        for source in [&["a.cert"][..], &["--lang", "fun"]] {
            module(&sandbox, &[source, &["-o", name]].concat())
                .fails(2, &["must be an identifier", &format!("-o {better}")]);
        }
        assert!(!sandbox.path(name).exists());
        module(&sandbox, &["a.cert", "-o", better]).success();
    }
    module(&sandbox, &["a.cert", "-o", "my-proof.txt"]).success();
    module(&sandbox, &["a.cert", "--import", "Rules. Axiom x : False"]).fails(
        2,
        &[
            "is not the name of a Coq module",
            "--import Rules._Axiom_x___False",
        ],
    );
}

#[test]
#[ignore = "needs Coq"]
fn coq_proves_the_lemmas_of_any_rule_file() {
    let files = [
        "docs/parity/parity.rules",
        "tests/tests/tools/corners.rules",
        "tests/tests/tools/workshop.rules",
    ];
    in_parallel(&files, |file| {
        let path = root().join(file);
        compile_module(&Sandbox::default(), &["--rules", path.to_str().unwrap()]);
    });
}

#[test]
#[ignore = "needs Coq"]
fn odd_names_and_exponential_terms_import_their_module_and_no_other() {
    in_parallel(&[ODD_NAMES, &doubling(60)], |program| {
        let sandbox = certify(ODD_FILE, program);
        compile_module(&sandbox, &["--lang", "fun", "--no-lemmas"]);
        expect_accepted(&sandbox, &import(&sandbox, &[]));
        compile_module(&sandbox, &["--lang", "fun-cbv", "--no-lemmas"]);
        coqc(&sandbox, "a.v", &import(&sandbox, &[])).fails(1, &["rules_digest"]);
    });
}

/// Theorems are about the module's predicates, so each is seen to mean what the kernel's test does.
#[test]
#[ignore = "needs Coq"]
fn a_module_has_every_feature_of_rule_files_and_the_kernels_tests() {
    let sandbox = workshop::sandbox();
    compile_module(&sandbox, &[&workshop::RULES[..], &["--no-lemmas"]].concat());
    expect_accepted(&sandbox, &import(&sandbox, &workshop::RULES));
    let user = "Require Import Rules.
        Goal closed_fun 0 (fix_ (bound 1)) /\\ ~ closed_fun 0 (fix_ (bound 2)). Proof. simpl. lia. Qed.
        Goal forall k, ~ closed_fun k (bound (-1)). Proof. simpl. lia. Qed.
        Goal ~ closed_fun 1 (closure (push (root S) (bound 0)) (bound 0)). Proof. simpl. lia. Qed.
        Goal scoped_fun_in_Set nil_ (var 0) /\\ ~ scoped_fun_in_store (root S) (var 0). Proof. simpl. lia. Qed.
        Goal forall G, ~ scoped_fun_in_store G (var (-1)). Proof. simpl. lia. Qed.
        Goal lookup_Set (extend nil_ Z_) 1 = None /\\ lookup_Set (extend nil_ Z_) (-1) = None. Proof. now split. Qed.
        Goal ~ prefix_Set (extend nil_ Z_) nil_. Proof. inversion 1. Qed.";
    coqc(&sandbox, "b.v", user).success();
}
