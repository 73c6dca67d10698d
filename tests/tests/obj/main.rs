//! The object calculus: generated programs, forged derivations, runs and large inputs.

mod forgeries;
mod generator;
mod inference;
mod properties;
mod runs;
mod scale;
mod translation;
mod types;

use serde_json::Value;
use support::{Output, Sandbox};

/// Gives the items of an `obj` file to a command of `cert`.
fn cert(command: &str, items: &str, flags: &[&str]) -> Output {
    Sandbox::with("test.fun", items)
        .cert(&[&[command, "test.fun", "--lang", "obj"], flags].concat())
}

/// Runs the items with a certificate, and gives the output and the kernel's verdict.
#[track_caller]
fn certified_run(items: &str, flags: &[&str]) -> (Output, Value) {
    let sandbox = Sandbox::with("test.fun", items);
    let output = sandbox.cert(
        &[
            &["run", "test.fun", "--lang", "obj", "--cert", "run.cert"],
            flags,
        ]
        .concat(),
    );
    assert!(sandbox.path("run.cert").exists(), "{}", output.stderr);
    (output, sandbox.verdict("run.cert"))
}
