//! The commands that take a program.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use certs::{Encoding, Proof};
use clap::Args;
use kernel::Digest;

use super::input::{self, Input};
use crate::shared::{Diagnostic, Rendering, Result, Session, Settings, Source};
use crate::translate::TRANSLATIONS;
use crate::{driver, languages};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Write the certificate here, atomically
    #[arg(short, long, value_name = "OUT", help_heading = None)]
    output: Option<PathBuf>,
    /// Print each item's type in place of the certificate, as on a terminal
    #[arg(long, help_heading = None)]
    types: bool,
    /// Print the program with its casts written out, in place of the certificate
    #[arg(long, conflicts_with = "types", help_heading = None)]
    elaborated: bool,
    /// Write the packed encoding
    #[arg(long, help_heading = None)]
    binary: bool,
}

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

fn write_certificate(session: &Session, proof: &Proof, binary: bool, path: &Path) -> Result<()> {
    let (source, encoding) = (
        &session.source,
        if binary {
            Encoding::Binary
        } else {
            Encoding::Text
        },
    );
    Ok(certs::write_to(path, |out| {
        proof.write(
            source.base_name(),
            Digest::of(source.text.as_bytes()),
            encoding,
            out,
        )
    })?)
}

fn print(text: &str) -> Result<()> {
    Ok(certs::write_to(Path::new("-"), |out| {
        out.write_all(text.as_bytes())
    })?)
}

impl Check {
    pub fn run(self) -> u8 {
        let is_watched = self.output.is_none() && io::stdout().is_terminal();
        let (elaborated, list_types) = (
            self.elaborated,
            self.types || is_watched && !self.elaborated,
        );
        let output = self
            .output
            .as_deref()
            .or((!list_types && !elaborated).then_some(Path::new("-")));
        self.input.process(
            Settings {
                list_types,
                elaborated,
                ..Settings::default()
            },
            |session| {
                output
                    .iter()
                    .try_for_each(|path| self.input.refuse_to_overwrite(path))?;
                let program = driver::check(session)?;
                output.iter().try_for_each(|path| {
                    write_certificate(session, program.proof(), self.binary, path)
                })?;
                print(&session.listing())
            },
        )
    }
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
        let results_aside = self.cert.as_deref() == Some(Path::new("-"));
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
            let mut program = driver::check(session)?;
            let ending = driver::run(session, &mut *program);
            self.cert.iter().try_for_each(|path| {
                write_certificate(session, program.proof(), self.binary, path)
            })?;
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
            print(&(translation.translate)(session)?)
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
