//! The `kernel` command.

mod verify;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser};

use crate::print::{Abbreviations, Printer, tame};
use crate::trusted::Kernel;
use crate::{Calculus, Error, Extent, Options, Verdict};

/// Re-verifies the certificates that `cert` writes.
#[derive(Parser)]
#[command(
    name = "kernel",
    version,
    after_help = "Exit: 0 valid, 1 invalid, 2 usage or I/O, 3 past a limit."
)]
enum Command {
    /// Check certificates, text or packed, and say what they prove
    Verify(verify::Arguments),
    /// Verify a certificate and print its claims in full
    Show {
        /// The certificate, or - for standard input
        certificate: PathBuf,
        #[command(flatten)]
        reading: Reading,
    },
    /// List the built-in rule sets, or print one as inference rules
    Rules {
        /// The name of a built-in rule set
        lang: Option<String>,
        /// Print this rule file
        #[arg(long, value_name = "FILE", conflicts_with = "lang")]
        rules: Option<PathBuf>,
    },
}

#[derive(Args)]
struct Reading {
    /// Check against this rule file, not the built-in rules
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Refuse a longer certificate
    #[arg(long, value_name = "N", default_value_t = Options::default().max_bytes)]
    max_bytes: u64,
    /// Refuse a certificate that needs more distinct terms
    #[arg(long, value_name = "N", default_value_t = Options::default().max_terms)]
    max_terms: u32,
}

impl Reading {
    fn options(&self) -> Result<Options, Error> {
        let rules = self.rules.as_deref().map(Calculus::from_file).transpose()?;
        Ok(Options {
            rules,
            max_bytes: self.max_bytes,
            max_terms: self.max_terms,
        })
    }

    fn rules_file(&self) -> Option<String> {
        self.rules
            .as_ref()
            .map(|path| path.to_string_lossy().into_owned())
    }
}

/// Opens a file, or standard input for `-`. An error names the file.
pub fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    let opened = match path.to_str() {
        Some("-") => return Ok(Box::new(io::stdin())),
        _ if path.is_dir() => Err(io::Error::other("it is a folder")),
        _ => File::open(path),
    };
    let name = path.to_string_lossy();
    Ok(Box::new(opened.map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot read {}: {error}", tame(&name)),
        )
    })?))
}

pub fn main() -> ExitCode {
    let (mut out, mut status) = (io::BufWriter::new(io::stdout().lock()), 0);
    let result = match Command::parse() {
        Command::Verify(arguments) => verify::run(&arguments, &mut out, &mut status),
        Command::Show {
            certificate,
            reading,
        } => show(&certificate, &reading, &mut out),
        Command::Rules {
            rules: Some(file), ..
        } => Calculus::from_file(&file).and_then(|it| rules(&it, &mut out)),
        Command::Rules {
            lang: Some(name), ..
        } => Calculus::built_in(&name)
            .map_err(|error| io::Error::other(error).into())
            .and_then(|it| rules(&it, &mut out)),
        Command::Rules { .. } => Calculus::built_in_names().into_iter().try_for_each(|name| {
            let calculus = Calculus::built_in(name)?;
            Ok(writeln!(
                out,
                "{name:<13} {}  {}",
                calculus.digest(),
                calculus.title
            )?)
        }),
    };
    ExitCode::from(match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => status,
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => status,
        Err(error) => {
            let _ = writeln!(io::stderr(), "kernel: {error}");
            error.exit_code()
        }
    })
}

fn show(path: &Path, reading: &Reading, out: &mut impl Write) -> Result<(), Error> {
    let name = tame(&path.to_string_lossy()).into_owned();
    let certificate =
        crate::verify(open(path)?, &reading.options()?).map_err(|error| error.at(&name))?;
    let mut verdict = Verdict::new(
        &certificate,
        Extent {
            claims: usize::MAX,
            definitions: usize::MAX,
            width: usize::MAX,
        },
    );
    verdict.rules_file = reading.rules_file();
    Ok(write!(out, "{name}: valid\n{verdict}")?)
}

fn rules(calculus: &Calculus, out: &mut impl Write) -> Result<(), Error> {
    let (kernel, no_names, rules) = (
        Kernel::new(calculus.rules.clone(), 0),
        Abbreviations::new(),
        &calculus.rules.rules,
    );
    let mut printer = Printer::new(calculus, kernel.terms(), &no_names, usize::MAX);
    writeln!(
        out,
        "{}: {}\ndigest {}",
        tame(calculus.name()),
        tame(&calculus.title),
        calculus.digest()
    )?;
    writeln!(out, "e⟨a⟩ is the body e with a for its bound variable.")?;
    for rule in rules.ids() {
        let mut lines: Vec<String> = printer
            .rule(rule)
            .into_iter()
            .map(|line| line.text)
            .collect();
        let bar = "─".repeat(
            lines
                .iter()
                .map(|line| line.chars().count())
                .max()
                .unwrap_or(0),
        );
        let (origin, citation) = (rules[rule].origin.name(), tame(&rules[rule].citation));
        lines.insert(
            lines.len() - 1,
            format!("{bar} {}  ({origin}: {citation})", rules.name(rule)),
        );
        writeln!(out, "\n  {}", lines.join("\n  "))?;
    }
    Ok(())
}
