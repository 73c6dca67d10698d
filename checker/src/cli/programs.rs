//! `cert run` and `cert translate`.

use std::path::{Path, PathBuf};

use certs::{Encoding, Proof};
use clap::Args;
use kernel::Digest;

use super::input::{self, Input};
use super::overwrite;
use crate::shared::{Diagnostic, Rendering, Result, Session, Settings, Source, terminal};
use crate::translate::TRANSLATIONS;
use crate::{driver, languages, workbench};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    input: Input,
    /// Write a certificate of the runs here, atomically
    #[arg(long, value_name = "OUT", help_heading = None)]
    cert: Option<PathBuf>,
    /// Write the packed encoding
    #[arg(long, requires = "cert", help_heading = None)]
    binary: bool,
    /// Print each step of evaluation to standard error
    #[arg(long, help_heading = None)]
    trace: bool,
    /// Run without type checking
    #[arg(long, conflicts_with = "cert", help_heading = None)]
    unchecked: bool,
    /// Run by single steps of substitution (pure F<: and the iso family)
    #[arg(long, help_heading = None)]
    small_step: bool,
    /// Give up on an expression after this many steps [default: 10000000, or 2000000 in obj]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    fuel: Option<u64>,
}

#[derive(Args)]
pub struct Translate {
    #[command(flatten)]
    input: Input,
    /// The calculus to translate to
    #[arg(long, value_name = "LANG", help_heading = None)]
    to: String,
}

pub fn encoding(is_binary: bool) -> Encoding {
    if is_binary {
        Encoding::Binary
    } else {
        Encoding::Text
    }
}

pub fn write_certificate(
    session: &Session,
    proof: &Proof,
    encoding: Encoding,
    path: &Path,
) -> Result<()> {
    if workbench::is_goals(session) && proof.steps().count() == 0 {
        let error = Diagnostic::unreadable("nothing was derived, so there is nothing to certify");
        return Err(error
            .help("add an `assert`, or use `cert run` for runs and `cert test` for properties"));
    }
    if let Some(rules) = workbench::rule_file(session) {
        overwrite::spare("the rule file", &rules, path)?;
    }
    let name = session.source.base_name();
    let digest = Digest::of(session.source.text.as_bytes());
    Ok(terminal::write(path, |out| {
        proof.write(name, digest, encoding, out)
    })?)
}

impl Run {
    pub fn run(self) -> u8 {
        let Self {
            trace,
            unchecked,
            small_step,
            fuel,
            ..
        } = self;
        let certify_run = self.cert.is_some();
        let results_aside = self.cert.as_deref().is_some_and(certs::is_standard_output);
        let settings = Settings {
            run: true,
            certify_run,
            results_aside,
            trace,
            unchecked,
            small_step,
            fuel,
            ..Settings::default()
        };
        self.input.process(settings, |session| {
            self.cert
                .iter()
                .try_for_each(|path| self.input.refuse_to_overwrite(path))?;
            terminal::show_progress(|| format!("checking {}", session.source.name));
            let mut program = driver::check(session)?;
            terminal::show_progress(|| format!("running {}", session.source.name));
            let ending = driver::run(session, &mut *program);
            if let Some(path) = &self.cert {
                terminal::show_progress(|| "writing the certificate".into());
                write_certificate(session, program.proof(), encoding(self.binary), path)?;
            }
            ending
        })
    }
}

impl Translate {
    pub fn run(self) -> u8 {
        self.input.process(Settings::default(), |session| {
            let (from, to) = (
                session.language.name,
                languages::named(&self.to, Diagnostic::usage)?.name,
            );
            let all = TRANSLATIONS.iter();
            let possible: Vec<_> = all
                .filter(|translation| translation.from.contains(&from))
                .collect();
            let translation = possible
                .iter()
                .find(|translation| translation.to == to)
                .ok_or_else(|| {
                    let targets: Vec<&str> =
                        possible.iter().map(|translation| translation.to).collect();
                    Diagnostic::usage(format!("there is no translation from {from} to {to}"))
                        .maybe_help(
                            (!targets.is_empty())
                                .then(|| format!("{from} translates to {}", targets.join(", "))),
                        )
                })?;
            terminal::show_progress(|| format!("translating {}", session.source.name));
            Ok(terminal::print(&(translation.translate)(session)?)?)
        })
    }
}

/// Checks and runs a program in memory, silently and within small limits, for fuzzing. Gives the exit
/// code, and the certificate if the program is well typed.
pub fn check_bytes(bytes: &[u8]) -> (u8, Option<Vec<u8>>) {
    let Ok(source) = Source::decode("input", bytes.to_vec()) else {
        return (1, None);
    };
    let limits = Settings {
        budget: Some(2000),
        fuel: Some(500),
        max_depth: 2000,
        max_terms: 200_000,
        ..Settings::default()
    };
    let settings = Settings {
        rendering: Rendering::Silent,
        run: true,
        certify_run: true,
        list_types: true,
        ..limits
    };
    let mut certificate = None;
    let status = input::process(source, None, settings, |session| {
        let mut program = driver::check(session)?;
        let ending = driver::run(session, &mut *program);
        program.proof().write(
            "input",
            Digest::of(bytes),
            Encoding::Text,
            certificate.insert(Vec::new()),
        )?;
        ending
    });
    (status, certificate)
}
