//! `cert test`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::input::Input;
use super::programs::{encoding, write_certificate};
use crate::shared::{Diagnostic, Program, Settings};
use crate::workbench::{self, Goals, Testing};

const DEFAULT_TIME: Duration = Duration::from_secs(3);

#[derive(Args)]
#[command(
    mut_arg("file", |it| it.help("The file of goals, or - for standard input")),
    mut_arg("lang", |it| it.hide(true)),
    mut_arg("infer_casts", |it| it.hide(true))
)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Look for so long at each property [default: 3, or no limit with --cases]
    #[arg(long, value_name = "N", help_heading = None, value_parser = seconds)]
    seconds: Option<Duration>,
    /// Try so many instances of each property's premises
    #[arg(long, value_name = "N", help_heading = None, value_parser = clap::value_parser!(u64).range(1..))]
    cases: Option<u64>,
    /// With the same seed and --cases, the output is the same
    #[arg(long, value_name = "N", help_heading = None, default_value_t = 0)]
    seed: u64,
    /// Write a certificate of the counterexamples' premises here, if there are any
    #[arg(long, value_name = "OUT", help_heading = None)]
    cert: Option<PathBuf>,
    /// Write the packed encoding
    #[arg(long, requires = "cert", help_heading = None)]
    binary: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text
        .parse()
        .ok()
        .and_then(|it| Duration::try_from_secs_f64(it).ok());
    time.filter(|it| !it.is_zero())
        .ok_or("expected a positive number")
}

impl Arguments {
    pub fn run(self) -> u8 {
        let testing = Testing {
            seed: self.seed,
            cases: self.cases,
            time: self
                .seconds
                .or(self.cases.is_none().then_some(DEFAULT_TIME)),
        };
        let settings = Settings {
            results_aside: self.cert.as_deref().is_some_and(certs::is_standard_output),
            ..Settings::default()
        };
        self.input.process(settings, |session| {
            if !workbench::is_goals(session) {
                return Err(Diagnostic::usage(
                    "cert test reads a file of goals, and this is a program",
                )
                .note("a file of goals starts with `#rules \"PATH\"`"));
            }
            self.cert
                .iter()
                .try_for_each(|path| self.input.refuse_to_overwrite(path))?;
            let mut goals = Goals::read(session)?;
            let mut failures = goals.test(&testing)?;
            let Some(last) = failures.pop() else {
                if let Some(path) = &self.cert {
                    let name = path.display();
                    session.trace(&format!(
                        "there is nothing to certify, so {name} was not written"
                    ))?;
                }
                return Ok(());
            };
            if let Some(path) = &self.cert {
                write_certificate(session, goals.proof(), encoding(self.binary), path)?;
            }
            failures.iter().for_each(|failure| session.report(failure));
            Err(last)
        })
    }
}
