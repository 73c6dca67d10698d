//! The `kernel` command.

mod rules;
mod verify;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser};

use crate::print::tame;
use crate::{Calculus, Certificate, Error, Extent, Options, Verdict};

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
    Rules(rules::Arguments),
}

#[derive(Args)]
struct Reading {
    /// Check against this rule file, not the built-in rules
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Refuse a longer certificate or source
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
        Command::Rules(arguments) => rules::run(&arguments, &mut out),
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
    expect_room_to_print(&certificate, true)?;
    let mut verdict = Verdict::new(&certificate, Extent::WHOLE);
    verdict.rules_file = reading.rules_file();
    Ok(write!(out, "{name}: valid\n{verdict}")?)
}

/// Asks for about as much memory as the verdict will take. Printing cannot give up halfway.
fn expect_room_to_print(certificate: &Certificate, prints_every_claim: bool) -> Result<(), Error> {
    const FOR_ANY_VERDICT: usize = 2 << 20;
    let (for_a_claim, for_a_term) = if prints_every_claim {
        (1024, 32)
    } else {
        (32, 0)
    };
    let for_claims = for_a_claim * certificate.claims.len() + 1024 * certificate.assumed.len();
    let for_terms = for_a_term * certificate.kernel.terms().count();
    crate::memory::expect_room(FOR_ANY_VERDICT + for_claims + for_terms)
}
