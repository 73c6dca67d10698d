//! What all calculi share in their source language: sugar, the ordinary mistakes, and names in printed types.

mod mistakes;
mod names;
mod pierce;
mod read_back;
mod recovery;
mod sugar;

use serde_json::Value;
use support::Sandbox;

/// One calculus of each family.
const FAMILIES: [&str; 4] = ["fun", "fsub", "dot", "obj"];

/// The errors and warnings about a file, as JSON.
fn diagnostics_of(name: &str, program: &str) -> Vec<Value> {
    let output = Sandbox::with(name, program).cert(&["check", name, "--json"]);
    let lines = output.stderr.lines();
    lines
        .map(|line| serde_json::from_str(line).expect(line))
        .collect()
}

fn diagnostics(program: &str) -> Vec<Value> {
    diagnostics_of("test.fun", program)
}

/// The lines of `cert check --types`.
#[track_caller]
fn types(program: &str) -> Vec<String> {
    let output = Sandbox::with("test.fun", program).cert(&["check", "test.fun", "--types"]);
    assert_eq!(output.code, Some(0), "{}\n{program}", output.stderr);
    output.stdout.lines().map(str::to_owned).collect()
}
