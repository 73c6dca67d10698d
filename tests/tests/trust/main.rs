//! What the kernel must refuse, each for its stated reason.

mod arena;
mod command;
mod forgeries;
mod frozen;
mod fun_rules;
mod hostile_names;
mod look_alikes;
mod origins;
mod packed;
mod rule_files;
mod verdicts;

use kernel::{Calculus, Options};
use support::Script;

/// A script for Fun, with names for the routine parts of a derivation.
fn fun() -> Script {
    Script::new(Calculus::built_in("fun").unwrap()).with(&[
        ("AXIOMS", "(with-axiom no-spec star star)"),
        ("SPEC", "(with-rule AXIOMS star star star)"),
        (
            "axiom*",
            "(Ax-PastRule (Ax-Here no-spec star star) star star star)",
        ),
        ("rule*", "(Pr-Here AXIOMS star star star)"),
        ("STAR", "(sort star)"),
        ("NIL", "(empty SPEC)"),
        // The contexts ∅; x : Int; and a : ⋆.
        ("wf", "(W-Nil SPEC)"),
        ("wf-x", "(W-Cons (T-Int wf))"),
        ("wf-a", "(W-Cons (T-Ax wf axiom*))"),
        ("one", "(T-Number wf 1)"),
        ("ID", "(lam Int (bound 0))"),
        ("id", "(T-Abs (T-Int wf) (T-Var wf-x 0) (T-Int wf-x) rule*)"),
        ("beta", "(R-Beta Int (bound 0) (number 1))"),
    ])
}

#[track_caller]
fn refusal(certificate: impl AsRef<[u8]>) -> String {
    match kernel::verify(certificate.as_ref(), &Options::default()) {
        Ok(_) => panic!(
            "accepted:\n{}",
            String::from_utf8_lossy(certificate.as_ref())
        ),
        Err(error) => {
            assert!(matches!(error, kernel::Error::Invalid(_)), "{error:?}");
            error.to_string()
        }
    }
}

#[track_caller]
fn refuses(certificate: impl AsRef<[u8]>, reason: &str) {
    let error = refusal(certificate);
    assert!(
        error.starts_with("line ") && error.contains(reason),
        "expected {reason:?} in: {error}"
    );
}

/// A certificate whose last step is `derivation`.
fn ending_in(derivation: &str) -> String {
    let mut script = fun();
    script.add(derivation);
    script.end()
}

fn identity() -> String {
    fun().claim("id", "id", "(types NIL ID (pi Int Int))").end()
}
