//! The `cert` command.

mod certificates;
mod check;
mod compile;
mod input;
mod overwrite;
mod programs;
mod pushback;
mod repl;
mod several;
mod test;

use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

pub use programs::{check_bytes, write_certificate};

use crate::shared::{Rendering, Result, Source, terminal};
use crate::{editor, memory};

const STACK_BYTES: usize = 8 << 20;

/// Type checks and runs programs, and writes certificates that `kernel verify` re-verifies.
#[derive(Parser)]
#[command(
    name = "cert",
    version,
    after_help = "Exit: 0 done, 1 syntax error, type error or stuck, 2 usage or I/O, 3 gave up, 4 internal error."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Colour diagnostics; auto means on a terminal, unless NO_COLOR is set or TERM is dumb
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value_t,
        help_heading = "Display"
    )]
    color: ColorChoice,
}

#[derive(Subcommand)]
enum Command {
    /// Type check programs and write their certificates
    Check(check::Check),
    /// Type check a program and evaluate its expressions
    Run(programs::Run),
    /// Look for counterexamples to the properties in a file of goals
    Test(test::Arguments),
    /// Print a program in another calculus
    Translate(programs::Translate),
    /// Compile a Fun program to JavaScript or Haskell. The compiler is not certified
    Compile(compile::Arguments),
    /// Turn runtime subtyping claims that end in transitivity into precise ones
    Pushback(pushback::Arguments),
    #[command(flatten)]
    Certificates(certificates::Command),
    /// Enter definitions and expressions at a prompt
    Repl(repl::Arguments),
    /// Serve an editor, by the Language Server Protocol on the standard streams
    Lsp {
        /// Some clients add this; it is the only way
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a script that completes cert's commands in a shell
    Completions { shell: Shell },
}

pub fn main() -> ExitCode {
    let Arguments { command, color } = Arguments::parse();
    terminal::choose_colour(color);
    // The first stack grows as it is used, and that is a crash when memory has run out.
    let code = memory::on_a_new_stack(STACK_BYTES, || command.run());
    terminal::end_progress();
    ExitCode::from(code)
}

impl Command {
    fn run(self) -> u8 {
        let plainly = |result| conclude(result, &Source::default(), Rendering::Human);
        match self {
            Self::Check(arguments) => arguments.run(),
            Self::Run(arguments) => arguments.run(),
            Self::Test(arguments) => arguments.run(),
            Self::Translate(arguments) => arguments.run(),
            Self::Compile(arguments) => arguments.run(),
            Self::Pushback(arguments) => plainly(arguments.run()),
            Self::Certificates(command) => plainly(command.run()),
            Self::Repl(arguments) => arguments.run(),
            Self::Lsp { .. } => editor::serve().unwrap_or_else(|error| plainly(Err(error))),
            Self::Completions { shell } => plainly(print_completions(shell)),
        }
    }
}

fn print_completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cert", &mut script);
    Ok(terminal::print(&String::from_utf8_lossy(&script))?)
}

/// Reports the error, if there is one, and gives the exit code.
fn conclude(result: Result<()>, source: &Source, rendering: Rendering) -> u8 {
    result
        .inspect_err(|error| error.emit(source, rendering))
        .err()
        .map_or(0, |error| error.exit_code())
}
