//! The commands that take a certificate. Each has the kernel verify it first.

mod archive;
mod explain;
mod export;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use certs::{Encoding, Verified};
use clap::{Args, Subcommand};
use kernel::format::{BinaryReader, Header, Reader, TextReader};
use kernel::print::tame;
use kernel::{Calculus, Error, Options};

use super::overwrite;
use crate::languages;
use crate::shared::{Diagnostic, Result, terminal};

#[derive(Subcommand)]
pub enum Command {
    /// Show a certificate's derivations, or the rules of a calculus, as text, LaTeX or HTML
    Explain(explain::Arguments),
    /// Write a certificate, or the rules of a calculus, as a Coq file
    Export(export::Arguments),
    /// Write a certificate in the binary encoding
    Pack(Conversion),
    /// Write a certificate as text
    Unpack(Conversion),
    /// Keep certificates in a folder with their sources and rules
    #[command(subcommand)]
    Archive(archive::Command),
}

#[derive(Args)]
pub struct Conversion {
    /// The certificate, or - for standard input
    certificate: PathBuf,
    /// Write here, atomically
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub struct Reading {
    /// Use this rule file, not the built-in rules
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
pub struct Limits {
    /// Give up on a longer certificate
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Options::default().max_bytes)]
    max_bytes: u64,
    /// Give up on a certificate that needs more distinct terms
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Options::default().max_terms)]
    max_terms: u32,
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Explain(arguments) => arguments.run(),
            Self::Export(arguments) => arguments.run(),
            Self::Pack(conversion) => conversion.recode(Encoding::Binary),
            Self::Unpack(conversion) => conversion.recode(Encoding::Text),
            Self::Archive(command) => command.run(),
        }
    }
}

impl Conversion {
    fn recode(&self, encoding: Encoding) -> Result<()> {
        if encoding == Encoding::Binary
            && self.output == Path::new("-")
            && io::stdout().is_terminal()
        {
            return Err(
                Diagnostic::usage("a packed certificate is not text").help("name a file with -o")
            );
        }
        self.reading.spare_rules(&self.output)?;
        show_verifying(&self.certificate);
        let bytes = certs::recode(
            kernel::open(&self.certificate)?,
            &self.reading.options()?,
            encoding,
        );
        let bytes = bytes.map_err(about(&self.certificate))?;
        overwrite::spare_source(&self.certificate, &header(&bytes, encoding)?, &self.output)?;
        write(&self.output, |out| out.write_all(&bytes))
    }
}

fn header(certificate: &[u8], encoding: Encoding) -> Result<Header> {
    Ok(match encoding {
        Encoding::Text => TextReader::new(certificate).header()?,
        Encoding::Binary => BinaryReader::new(certificate).header()?,
    })
}

impl Reading {
    fn options(&self) -> Result<Options> {
        let mut options = self.limits.options();
        options.rules = self.rules.as_deref().map(Calculus::from_file).transpose()?;
        Ok(options)
    }

    fn spare_rules(&self, output: &Path) -> Result<()> {
        match &self.rules {
            Some(rules) => overwrite::spare("the rule file", rules, output),
            None => overwrite::spare_rule_files(output),
        }
    }

    /// The rules that are to be presented in `output`: those of `--rules`, or else those of `lang`.
    fn calculus(&self, lang: Option<&str>, output: &Path) -> Result<Arc<Calculus>> {
        self.spare_rules(output)?;
        if let Some(supplied) = self.options()?.rules {
            return Ok(supplied);
        }
        let name = lang.unwrap_or_default();
        let is_rule_set = name.contains('/') || Calculus::built_in_names().contains(&name);
        Ok(Calculus::built_in(if is_rule_set {
            name
        } else {
            languages::named(name, Diagnostic::usage)?.rule_set
        })?)
    }

    /// Verifies a certificate that is to be presented in `output`.
    fn load(&self, certificate: &Path, output: &Path) -> Result<Verified> {
        overwrite::spare("the certificate", certificate, output)?;
        self.spare_rules(output)?;
        show_verifying(certificate);
        let loaded = certs::load(kernel::open(certificate)?, &self.options()?);
        let (verified, steps) = loaded.map_err(about(certificate))?;
        overwrite::spare_source(certificate, &verified.header, output)?;
        let rules_file = self
            .rules
            .as_ref()
            .map(|file| file.to_string_lossy().into_owned());
        Ok(Verified {
            certificate: verified,
            steps,
            rules_file,
        })
    }
}

impl Limits {
    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.max_bytes, options.max_terms) = (self.max_bytes, self.max_terms);
        options
    }
}

/// Standard input may be the terminal, or come from a command that shows its own progress.
fn show_verifying(certificate: &Path) {
    if certificate != Path::new("-") {
        terminal::show_progress(|| format!("verifying {}", certificate.display()));
    }
}

/// Names the certificate in the kernel's refusal of it.
fn about(certificate: &Path) -> impl Fn(Error) -> Diagnostic {
    let name = tame(&certificate.to_string_lossy()).into_owned();
    move |error| match error {
        Error::Invalid(cause) => Diagnostic::invalid(format!("{name}: {cause}")),
        Error::Limit(cause) => Diagnostic::gave_up(format!("{name}: {cause}")),
        other => other.into(),
    }
}

fn write(output: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    terminal::show_progress(|| "writing".into());
    Ok(terminal::write(output, write)?)
}
