//! `kernel verify`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use clap::Args;
use serde::Serialize;

use super::{Reading, expect_room_to_print, open};
use crate::error::invalid;
use crate::print::tame;
use crate::{Certificate, Digest, Error, Extent, Options, Verdict, format};

/// How many claims and definitions a verdict gives, where it has no listing.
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
    /// Refuse a certificate that a known flaw of its rule set touches
    #[arg(long)]
    no_advisories: bool,
    /// Refuse admissible rules and extensions, but for those that list the file's items
    #[arg(long)]
    paper_rules_only: bool,
    /// Cut a printed term or claim after this many bytes
    #[arg(long, value_name = "N", default_value_t = 240)]
    max_print: usize,
    /// List only the start and the end of a file with more items
    #[arg(long, value_name = "N", default_value_t = 200)]
    max_items: usize,
    #[command(flatten)]
    reading: Reading,
}

/// A line of `--json`.
#[derive(Serialize)]
struct Report<'r, T> {
    #[serde(flatten)]
    verdict: T,
    certificate: &'r str,
}

#[derive(Serialize)]
struct Refusal {
    valid: bool,
    error: String,
}

/// Verifies on every core, and reports in the order given. `status` becomes the highest exit code
/// before anything is written, so that a reader who goes away cannot change it.
pub fn run(arguments: &Arguments, out: &mut impl Write, status: &mut u8) -> Result<(), Error> {
    let options = arguments.reading.options()?;
    let source = arguments
        .source
        .as_deref()
        .map(|path| source_digest(path, &options));
    let source = source.transpose()?;
    let paths = &arguments.certificates;
    let results = on_every_core(paths, |path| judge(path, arguments, &options, source));
    let codes = results.iter().filter_map(|it| it.as_ref().err());
    *status = codes.map(Error::exit_code).max().unwrap_or(0);
    let mut written = Ok(());
    for (path, result) in paths.iter().zip(results) {
        let name = path.to_string_lossy();
        match result {
            Ok(verdict) => written = written.and_then(|()| write!(out, "{verdict}")),
            Err(error) if arguments.json => {
                let refusal = Refusal {
                    valid: false,
                    error: error.to_string(),
                };
                let line = json_line(refusal, &name)?;
                written = written.and_then(|()| write!(out, "{line}"));
            }
            Err(error) => {
                let verdict = match error {
                    Error::Invalid(_) => "invalid",
                    _ => "not checked",
                };
                written = written.and_then(|()| out.flush());
                let _ = writeln!(io::stderr(), "{}: {verdict}: {error}", tame(&name));
            }
        }
    }
    Ok(written?)
}

fn on_every_core<T: Send + Sync>(paths: &[PathBuf], judge: impl Fn(&Path) -> T + Sync) -> Vec<T> {
    let results: Vec<OnceLock<T>> = paths.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        let jobs = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for job in jobs.take_while(|&job| job < paths.len()) {
            results[job].get_or_init(|| judge(&paths[job]));
        }
    };
    thread::scope(|scope| {
        if paths.len() > 1 {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            for _ in 1..cores.min(paths.len()) {
                // If the system has no thread to spare, this one does the work.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
        }
        work();
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

fn source_digest(path: &Path, options: &Options) -> Result<Digest, Error> {
    let (name, most) = (path.to_string_lossy(), options.max_bytes);
    let mut bytes = Vec::new();
    open(path)?
        .take(most.saturating_add(1))
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most {
        let message = format!("the source has more than {most} bytes: raise --max-bytes");
        return Err(Error::Limit(message).at(tame(&name)));
    }
    let text = format::decode(bytes).map_err(|error| invalid(error).at(tame(&name)))?;
    Ok(Digest::of(text.as_bytes()))
}

fn judge(
    path: &Path,
    arguments: &Arguments,
    options: &Options,
    source: Option<Digest>,
) -> Result<String, Error> {
    let certificate = crate::verify(open(path)?, options)?;
    let extent = Extent {
        claims: LISTED,
        definitions: LISTED,
        width: arguments.max_print,
    };
    expect_room_to_print(&certificate, arguments.json)?;
    let mut verdict = if arguments.json {
        Verdict::new(
            &certificate,
            Extent {
                claims: usize::MAX,
                ..extent
            },
        )
    } else {
        Verdict::listed(&certificate, extent, arguments.max_items)
    };
    verdict.rules_file = arguments.reading.rules_file();
    if let Some(unmet) = unmet_requirement(&certificate, &verdict, arguments, source) {
        return Err(invalid(unmet));
    }
    let name = path.to_string_lossy();
    let report = if arguments.json {
        json_line(verdict, &name)
    } else {
        Ok(format!("{}: valid\n{verdict}", tame(&name)))
    };
    // The command is about to end, and freeing a rule set takes a tenth of a small one's time.
    if arguments.certificates.len() == 1 {
        std::mem::forget(certificate);
    }
    report
}

fn unmet_requirement(
    certificate: &Certificate,
    verdict: &Verdict,
    arguments: &Arguments,
    source: Option<Digest>,
) -> Option<String> {
    let found = certificate.digest();
    if let Some(expected) = arguments.expect.filter(|&expected| expected != found) {
        return Some(format!(
            "--expect: expected the claim digest {expected}, found {found}"
        ));
    }
    if source.is_some_and(|source| source != certificate.header.source) {
        let cause = "the file has changed since the certificate was written, or is another file";
        return Some(format!("--source: {cause}"));
    }
    if arguments.no_assumptions
        && let Some(assumption) = verdict.assumptions.first()
    {
        return Some(format!(
            "--no-assumptions: the claims rest on the assumption {assumption}"
        ));
    }
    if arguments.no_advisories
        && let Some(advisory) = verdict.advisories.first()
    {
        let (flaw, remedy) = (advisory.flaw, advisory.remedy);
        return Some(format!(
            "--no-advisories: a known flaw of the rules touches the claims\n  {flaw}\n  {remedy}"
        ));
    }
    if arguments.paper_rules_only
        && let Some(rule) = verdict.rules_used.iter().find(|it| !it.is_within_paper)
    {
        let (origin, name) = (rule.origin, rule.name);
        return Some(format!(
            "--paper-rules-only: the proof uses the {origin} rule {name}"
        ));
    }
    None
}

/// JSON itself escapes only the control characters of ASCII, so this escapes the others.
fn json_line(verdict: impl Serialize, certificate: &str) -> Result<String, Error> {
    let json = serde_json::to_string(&Report {
        verdict,
        certificate,
    })
    .map_err(io::Error::other)?;
    let mut line = String::with_capacity(json.len() + 1);
    for c in json.chars() {
        if matches!(c, ' '..='~') || tame(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8() {
            line.push(c);
        } else {
            line.extend(
                c.encode_utf16(&mut [0; 2])
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}")),
            );
        }
    }
    line.push('\n');
    Ok(line)
}
