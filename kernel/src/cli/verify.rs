//! `kernel verify`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;

use super::{Reading, open};
use crate::error::invalid;
use crate::print::tame;
use crate::{Digest, Error, Extent, Options, Verdict, format};

/// How many claims and definitions a verdict lists.
const LISTED: usize = 40;

#[derive(Args)]
pub struct Arguments {
    /// The certificates, or - for standard input
    #[arg(required = true)]
    certificates: Vec<PathBuf>,
    /// Print one JSON object per certificate
    #[arg(long)]
    json: bool,
    /// Require this claim digest
    #[arg(long, value_name = "DIGEST")]
    expect: Option<Digest>,
    /// Require that this file is the source that the certificate records
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    /// Refuse a certificate that rests on an assumption
    #[arg(long)]
    no_assumptions: bool,
    /// Refuse admissible rules and extensions, but for those that list the file's items
    #[arg(long)]
    paper_rules_only: bool,
    /// Cut a printed claim after this many bytes
    #[arg(long, value_name = "N", default_value_t = 240)]
    max_print: usize,
    #[command(flatten)]
    reading: Reading,
}

/// Verifies on every core, and reports in the order given. `status` becomes the highest exit code.
pub fn run(arguments: &Arguments, out: &mut impl Write, status: &mut u8) -> Result<(), Error> {
    let options = arguments.reading.options()?;
    let source = arguments
        .source
        .as_deref()
        .map(|path| source_digest(path, &options))
        .transpose()?;
    let (paths, next) = (&arguments.certificates, AtomicUsize::new(0));
    let results: Vec<OnceLock<Result<String, Error>>> =
        paths.iter().map(|_| OnceLock::new()).collect();
    let work = || {
        let mine = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&job| job < paths.len());
        mine.for_each(|job| _ = results[job].set(judge(&paths[job], arguments, &options, source)));
    };
    std::thread::scope(|scope| {
        let cores = if paths.len() == 1 {
            1
        } else {
            std::thread::available_parallelism().map_or(1, usize::from)
        };
        (1..cores.min(paths.len())).for_each(|_| _ = scope.spawn(work));
        work();
    });
    *status = results
        .iter()
        .filter_map(|result| Some(result.wait().as_ref().err()?.exit_code()))
        .max()
        .unwrap_or(0);
    for (path, result) in paths.iter().zip(&results) {
        let name = path.to_string_lossy();
        match result.wait() {
            Ok(verdict) if arguments.json => writeln!(out, "{verdict}")?,
            Ok(verdict) => write!(out, "{}: valid\n{verdict}", tame(&name))?,
            Err(error) if arguments.json => writeln!(
                out,
                "{}",
                serde_json::json!({ "valid": false, "error": error.to_string() })
            )?,
            Err(error) => {
                let verdict = if let Error::Invalid(_) = error {
                    "invalid"
                } else {
                    "not checked"
                };
                out.flush()?;
                writeln!(io::stderr(), "{}: {verdict}: {error}", tame(&name))?;
            }
        }
    }
    Ok(())
}

fn source_digest(path: &Path, options: &Options) -> Result<Digest, Error> {
    let mut bytes = Vec::new();
    open(path)?
        .take(options.max_bytes)
        .read_to_end(&mut bytes)?;
    let text =
        format::decode(bytes).map_err(|error| invalid(error).at(tame(&path.to_string_lossy())))?;
    Ok(Digest::of(text.as_bytes()))
}

fn judge(
    path: &Path,
    arguments: &Arguments,
    options: &Options,
    source: Option<Digest>,
) -> Result<String, Error> {
    let certificate = crate::verify(open(path)?, options)?;
    let claims = if arguments.json { usize::MAX } else { LISTED };
    let mut verdict = Verdict::new(
        &certificate,
        Extent {
            claims,
            definitions: LISTED,
            width: arguments.max_print,
        },
    );
    verdict.rules_file = arguments.reading.rules_file();
    if let Some(expected) = arguments
        .expect
        .filter(|expected| expected.to_string() != verdict.digest)
    {
        return Err(invalid(format!(
            "--expect: expected the claim digest {expected}, found {}",
            verdict.digest
        )));
    }
    if source.is_some_and(|source| source != certificate.header.source) {
        return Err(invalid(
            "--source: the file has changed since the certificate was written, or is another file",
        ));
    }
    if let Some(assumption) = verdict
        .assumptions
        .first()
        .filter(|_| arguments.no_assumptions)
    {
        return Err(invalid(format!(
            "--no-assumptions: the claims rest on the assumption {assumption}"
        )));
    }
    if let Some(rule) = verdict
        .rules_used
        .iter()
        .find(|rule| arguments.paper_rules_only && !rule.is_within_paper)
    {
        return Err(invalid(format!(
            "--paper-rules-only: the proof uses the {} rule {}",
            rule.origin, rule.name
        )));
    }
    if !arguments.json {
        return Ok(verdict.to_string());
    }
    // JSON escapes only the control characters of ASCII.
    let json = serde_json::to_string(&verdict).map_err(io::Error::other)?;
    let escape = |c: char| {
        c.encode_utf16(&mut [0; 2])
            .iter()
            .map(|unit| format!("\\u{unit:04x}"))
            .collect()
    };
    let is_tame = |c: char| tame(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8();
    Ok(if tame(&json) == json {
        json
    } else {
        json.chars()
            .map(|c| if is_tame(c) { c.to_string() } else { escape(c) })
            .collect()
    })
}
