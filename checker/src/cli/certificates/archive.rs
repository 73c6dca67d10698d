//! `cert archive`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use certs::archive::{Added, Addition, Archive, Changes, Condition, Entry, Others, Trust};
use clap::Subcommand;
use kernel::Calculus;
use kernel::print::tame;

use super::{Limits, Reading, about, show_verifying};
use crate::shared::{Diagnostic, Result, terminal};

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
        /// Name programs by their paths from this folder [default: as the other entries are named]
        #[arg(long, value_name = "FOLDER")]
        sources: Option<PathBuf>,
        /// Drop the program's other entries
        #[arg(long)]
        replace: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Remove entries, with the files that no other entry has
    Remove {
        /// The archive's folder
        archive: PathBuf,
        /// A program's name or path, for all its entries, or the eight digits of one entry
        #[arg(required = true, value_name = "ENTRY")]
        entries: Vec<String>,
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
                sources,
                replace,
                reading,
            } => {
                let options = reading.options()?;
                let read = |path: &PathBuf| {
                    show_verifying(path);
                    Addition::read(path, source.as_deref(), &options).map_err(about(path))
                };
                let additions = certificates.iter().map(read).collect::<Result<_>>()?;
                let others = if replace { Others::Drop } else { Others::Keep };
                report(&Archive::at(&archive).add(additions, others, sources.as_deref())?)
            }
            Self::Remove { archive, entries } => report(&Changes {
                added: Vec::new(),
                dropped: Archive::at(&archive).remove(&entries)?,
            }),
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

fn report(changes: &Changes) -> Result<()> {
    for (entry, outcome) in &changes.added {
        let outcome = match outcome {
            Added::New => "added",
            Added::Present => "already there",
            Added::Repaired => "repaired",
        };
        terminal::print(&format!("{}: {outcome}\n", entry.title()))?;
    }
    for entry in &changes.dropped {
        terminal::print(&format!("{}: removed\n", entry.title()))?;
    }
    Ok(())
}

fn list(entries: &[Entry]) -> Result<()> {
    let describe = |entry: &Entry| {
        let Entry {
            name,
            claims,
            steps,
            claim_digest,
            ..
        } = entry;
        let calculus = tame(&entry.calculus);
        let [certificate, ..] = entry.objects();
        format!(
            "{name}: {calculus}, {claims} claims, {steps} steps\n  \
             digest {claim_digest}\n  file   {certificate}\n"
        )
    };
    Ok(terminal::print(
        &entries.iter().map(describe).collect::<String>(),
    )?)
}

fn verify(folder: &Path, trust: &Trust) -> Result<()> {
    let archive = Archive::at(folder);
    let entries = archive.entries()?;
    let total = entries.len();
    if total == 0 {
        return Err(Diagnostic::invalid("the manifest lists no entry"));
    }
    let finished = AtomicUsize::new(0);
    let show = |done| terminal::show_progress(|| format!("checked {done} of {total} entries"));
    show(0);
    let count = || show(finished.fetch_add(1, Ordering::Relaxed) + 1);
    let problems = archive.verify(&entries, trust, count);
    for (entry, problems) in entries.iter().zip(&problems) {
        for problem in problems {
            // The exit code must tell of a problem even if this cannot be written.
            let _ = terminal::print_aside(&format!("{}: {problem}\n", entry.title()));
        }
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
        let verdict = format!("{total} of {total} entries are valid{supplied}\n");
        return Ok(terminal::print(&verdict)?);
    }
    Err(if only(&[Condition::PastLimit]) {
        Diagnostic::gave_up(format!("{failed} of {total} entries are past a limit"))
    } else if only(&[Condition::PastLimit, Condition::Unreadable]) {
        Diagnostic::usage(format!("{failed} of {total} entries could not be checked"))
    } else {
        Diagnostic::invalid(format!("{failed} of {total} entries failed"))
    })
}
