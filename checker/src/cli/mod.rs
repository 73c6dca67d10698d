//! The `cert` command.

mod certificates;
mod input;
mod programs;
mod pushback;

use std::process::ExitCode;

use clap::Parser;

pub use programs::check_bytes;

use crate::shared::{Rendering, Result, Source};

/// Type checks and runs programs, and writes certificates that `kernel verify` re-verifies.
#[derive(Parser)]
#[command(
    name = "cert",
    version,
    after_help = "Exit: 0 done, 1 syntax error, type error or stuck, 2 usage or I/O, 3 gave up, 4 internal error."
)]
enum Command {
    /// Type check a program and write its certificate
    Check(programs::Check),
    /// Type check a program and evaluate its expressions
    Run(programs::Run),
    /// Print a program in another calculus
    Translate(programs::Translate),
    /// Turn runtime subtyping claims that end in transitivity into precise ones
    Pushback(pushback::Arguments),
    #[command(flatten)]
    Certificates(certificates::Command),
}

pub fn main() -> ExitCode {
    ExitCode::from(match Command::parse() {
        Command::Check(arguments) => arguments.run(),
        Command::Run(arguments) => arguments.run(),
        Command::Translate(arguments) => arguments.run(),
        Command::Pushback(arguments) => {
            conclude(arguments.run(), &Source::default(), Rendering::Human)
        }
        Command::Certificates(command) => {
            conclude(command.run(), &Source::default(), Rendering::Human)
        }
    })
}

/// Reports the error, if there is one, and gives the exit code.
fn conclude(result: Result<()>, source: &Source, rendering: Rendering) -> u8 {
    result
        .inspect_err(|error| error.emit(source, rendering))
        .err()
        .map_or(0, |error| error.exit_code())
}
