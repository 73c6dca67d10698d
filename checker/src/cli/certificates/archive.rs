//! `cert archive`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use certs::archive::{
    Added, Addition, Archive, Changes, Condition, Entry, Findings, Others, Trust,
};
use clap::Subcommand;
use kernel::print::tame;
use kernel::{Advisory, Calculus};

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
    /// Print the entries as the manifest states them, with their advisories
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
        /// Refuse an entry that a known flaw of its rule set touches
        #[arg(long)]
        no_advisories: bool,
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
                dropped: Archive::at(&archive).remove(&entries)?,
                ..Changes::default()
            }),
            Self::List { archive } => list(&Archive::at(&archive)),
            Self::Verify {
                archive,
                sources,
                rules,
                no_advisories,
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
                    no_advisories,
                )
            }
        }
    }
}

fn report(changes: &Changes) -> Result<()> {
    for (entry, outcome, advisories) in &changes.added {
        let outcome = match outcome {
            Added::New => "added",
            Added::Present => "already there",
            Added::Repaired => "repaired",
        };
        terminal::print(&format!("{}: {outcome}\n", entry.title()))?;
        terminal::print_aside(&advisory_lines(&format!("{}: ", entry.title()), advisories))?;
    }
    for entry in &changes.dropped {
        terminal::print(&format!("{}: removed\n", entry.title()))?;
    }
    for entry in &changes.doubtful {
        terminal::print_aside(&format!(
            "{}: kept, since it may be of another program: if it is not, drop it with `cert archive remove`\n",
            entry.title()
        ))?;
    }
    Ok(())
}

fn advisory_lines(start: &str, advisories: &[Advisory]) -> String {
    let line = |it: &Advisory| format!("{start}advisory: {} {}\n", it.flaw, it.remedy);
    advisories.iter().map(line).collect()
}

fn list(archive: &Archive) -> Result<()> {
    let entries = archive.entries()?;
    let describe = |(entry, advisories): (&Entry, Option<Vec<Advisory>>)| {
        let Entry {
            name,
            claims,
            steps,
            claim_digest,
            ..
        } = entry;
        let calculus = tame(&entry.calculus);
        let [certificate, ..] = entry.objects();
        let advisories = match advisories {
            Some(advisories) => advisory_lines("  ", &advisories),
            None => "  its advisories are unknown: see `cert archive verify`\n".into(),
        };
        format!(
            "{name}: {calculus}, {claims} claims, {steps} steps\n  \
             digest {claim_digest}\n  file   {certificate}\n{advisories}"
        )
    };
    let described = entries
        .iter()
        .zip(archive.advisories(&entries))
        .map(describe);
    Ok(terminal::print(&described.collect::<String>())?)
}

fn verify(folder: &Path, trust: &Trust, no_advisories: bool) -> Result<()> {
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
    let findings = archive.verify(&entries, trust, count);
    for (entry, found) in entries.iter().zip(&findings) {
        let start = format!("{}: ", entry.title());
        // The exit code must tell of a problem even if these cannot be written.
        for problem in &found.problems {
            let _ = terminal::print_aside(&format!("{start}{problem}\n"));
        }
        let _ = terminal::print_aside(&advisory_lines(&start, &found.advisories));
    }
    let is_advised = |found: &Findings| !found.advisories.is_empty();
    let is_refused = |found: &Findings| no_advisories && is_advised(found);
    let has_failed = |found: &&Findings| !found.problems.is_empty() || is_refused(found);
    let failed = findings.iter().filter(has_failed).count();
    let only = |conditions: &[Condition]| {
        let mut problems = findings.iter().flat_map(|found| &found.problems);
        problems.all(|it| conditions.contains(&it.condition)) && !findings.iter().any(is_refused)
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
        let advised = match findings.iter().filter(|it| is_advised(it)).count() {
            0 => String::new(),
            count => format!("a known flaw of the rules touches {count} of them\n"),
        };
        let verdict = format!("{total} of {total} entries are valid{supplied}\n{advised}");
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
