//! `cert archive`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use certs::archive::{Added, Addition, Archive, Condition, Entry, Trust};
use clap::Subcommand;
use kernel::Calculus;
use kernel::print::tame;

use super::{Limits, Reading, about};
use crate::shared::{Diagnostic, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Verify certificates, and store each with its source and its rules
    Add {
        /// The archive's folder, which is made if need be
        archive: PathBuf,
        /// The certificates, or - for standard input
        #[arg(required = true)]
        certificates: Vec<PathBuf>,
        /// The program [default: the file of the recorded name, beside the certificate or here]
        #[arg(long, value_name = "FILE")]
        source: Option<PathBuf>,
        /// Drop the program's other entries
        #[arg(long)]
        replace: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Print the entries as the manifest states them, without checking
    List {
        /// The archive's folder
        archive: PathBuf,
    },
    /// Check every entry, and name each that is missing, altered, stale, untrusted or invalid
    Verify {
        /// The archive's folder
        archive: PathBuf,
        /// Also require that the programs in this folder are the archived ones
        #[arg(long, value_name = "FOLDER")]
        sources: Option<PathBuf>,
        /// Trust this rule file beside the built-in rules; may be repeated
        #[arg(long, value_name = "FILE")]
        rules: Vec<PathBuf>,
        #[command(flatten)]
        limits: Limits,
    },
}

impl Command {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Add {
                archive,
                certificates,
                source,
                replace,
                reading,
            } => {
                let options = reading.options()?;
                let read = |path: &PathBuf| {
                    Addition::read(path, source.as_deref(), &options).map_err(about(path))
                };
                add(
                    &archive,
                    &certificates.iter().map(read).collect::<Result<Vec<_>>>()?,
                    replace,
                )
            }
            Self::List { archive } => list(&Archive::at(&archive).entries()?),
            Self::Verify {
                archive,
                sources,
                rules,
                limits,
            } => {
                let rule_sets = rules.iter().map(|file| Ok(Calculus::from_file(file)?));
                let rule_sets = &rule_sets.collect::<Result<Vec<_>>>()?;
                verify(
                    &archive,
                    &Trust {
                        rule_sets,
                        limits: limits.options(),
                        sources: sources.as_deref(),
                    },
                )
            }
        }
    }
}

fn add(folder: &Path, additions: &[Addition], replace: bool) -> Result<()> {
    for (outcome, addition) in Archive::at(folder)
        .add(additions, replace)?
        .into_iter()
        .zip(additions)
    {
        let outcome = match outcome {
            Added::New => "added",
            Added::Present => "already there",
            Added::Repaired => "repaired",
        };
        writeln!(io::stdout(), "{}: {outcome}", title(&addition.entry))?;
    }
    Ok(())
}

fn list(entries: &[Entry]) -> Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for entry in entries {
        let (
            Entry {
                name,
                claims,
                steps,
                claim_digest,
                ..
            },
            [certificate, ..],
        ) = (entry, entry.objects());
        writeln!(
            out,
            "{name}: {}, {claims} claims, {steps} steps",
            tame(&entry.calculus)
        )?;
        writeln!(out, "  digest {claim_digest}\n  file   {certificate}")?;
    }
    Ok(out.flush()?)
}

fn verify(folder: &Path, trust: &Trust) -> Result<()> {
    let archive = Archive::at(folder);
    let entries = archive.entries()?;
    let total = entries.len();
    if total == 0 {
        return Err(Diagnostic::invalid("the manifest lists no entry"));
    }
    let (done, is_watched) = (Mutex::new(0), io::stderr().is_terminal());
    let show_progress = || {
        if is_watched && let Ok(mut done) = done.lock() {
            *done += 1;
            let line = format!("checked {done} of {total}");
            let line = if *done < total {
                line
            } else {
                " ".repeat(line.len())
            };
            let _ = write!(io::stderr(), "{line}\r");
        }
    };
    let problems = archive.verify(&entries, trust, show_progress);
    for (entry, problems) in entries.iter().zip(&problems) {
        // The exit code must tell of a problem even if nobody reads this.
        problems
            .iter()
            .for_each(|problem| _ = writeln!(io::stderr(), "{}: {problem}", title(entry)));
    }
    let failed = problems
        .iter()
        .filter(|problems| !problems.is_empty())
        .count();
    let only = |conditions: &[Condition]| {
        problems
            .iter()
            .flatten()
            .all(|it| conditions.contains(&it.condition))
    };
    if failed == 0 {
        let is_supplied = |entry: &&Entry| {
            trust
                .rule_sets
                .iter()
                .any(|set| entry.rules_digest == set.digest().into())
        };
        let supplied = match entries.iter().filter(is_supplied).count() {
            0 => String::new(),
            count => format!(", {count} of them under rules supplied with --rules"),
        };
        return Ok(writeln!(
            io::stdout(),
            "{total} of {total} entries are valid{supplied}"
        )?);
    }
    Err(if only(&[Condition::PastLimit]) {
        Diagnostic::gave_up(format!("{failed} of {total} entries are past a limit"))
    } else if only(&[Condition::PastLimit, Condition::Unreadable]) {
        Diagnostic::usage(format!("{failed} of {total} entries could not be checked"))
    } else {
        Diagnostic::invalid(format!("{failed} of {total} entries failed"))
    })
}

/// A program may have several certificates, so the start of the file's name tells them apart.
fn title(entry: &Entry) -> String {
    format!("{} ({})", entry.name, &entry.certificate.to_string()[..8])
}
