//! DOT, beyond what marked programs can say.

mod forgeries;
mod generator;
mod run_forgeries;
mod runs;
mod scale;
mod search;
mod soundness;
mod surface;
mod translation;

use support::{Output, Sandbox};

/// Runs a command of `cert` on a DOT program.
fn cert(command: &str, program: &str, flags: &[&str]) -> Output {
    Sandbox::with("test.dot", program)
        .cert(&[&[command, "test.dot", "--lang", "dot"], flags].concat())
}
