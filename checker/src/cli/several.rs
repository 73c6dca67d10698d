//! Checks several files on every core, and reports on them in order.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use certs::Encoding;
use kernel::print::tame;
use rayon::prelude::*;
use walkdir::{DirEntry, WalkDir};

use super::input::Options;
use super::overwrite::Programs;
use super::programs::write_certificate;
use crate::languages::EXTENSIONS;
use crate::shared::{Diagnostic, Rendering, Result, Session, Settings, Source, terminal};
use crate::{driver, languages};

pub struct Several<'a> {
    pub options: &'a Options,
    pub settings: Settings,
    pub out_dir: Option<&'a Path>,
    pub encoding: Encoding,
}

struct Job {
    file: PathBuf,
    certificate: Option<PathBuf>,
}

impl Job {
    /// The warning, for a job that failed, that an earlier certificate is still there.
    fn stale_certificate(&self, programs: &Programs) -> Option<Diagnostic> {
        let path = self.certificate.as_deref()?;
        (path.is_file() && programs.spare(path).is_ok()).then(|| {
            let message = format!("{} is stale: an earlier check wrote it", path.display());
            Diagnostic::caution(message).help("remove it, or start from an empty folder")
        })
    }
}

/// What there is to say of one file.
struct Report {
    diagnostics: String,
    summary: String,
    exit_code: u8,
}

impl Several<'_> {
    /// Gives the highest of the files' exit codes.
    pub fn check(&self, paths: &[PathBuf]) -> Result<u8> {
        let jobs = self.jobs(paths)?;
        let programs = Programs::new(jobs.iter().map(|job| job.file.as_path()));
        let total = jobs.len();
        let (sender, reports) = mpsc::channel();
        let mut exit_codes = Vec::new();
        std::thread::scope(|scope| {
            let work = || {
                let numbered = jobs.iter().enumerate().par_bridge();
                numbered.try_for_each_with(sender, |sender, (position, job)| {
                    sender.send((position, self.report(job, &programs))).ok()
                })
            };
            std::thread::Builder::new().spawn_scoped(scope, work)?;
            let mut early = BTreeMap::new();
            terminal::show_progress(|| format!("checked 0 of {total} files"));
            for (done, (position, report)) in (1..).zip(reports) {
                terminal::show_progress(|| format!("checked {done} of {total} files"));
                early.insert(position, report);
                while let Some(report) = early.remove(&exit_codes.len()) {
                    terminal::print_aside(&report.diagnostics)?;
                    terminal::print(&report.summary)?;
                    exit_codes.push(report.exit_code);
                }
            }
            Result::Ok(())
        })?;
        let certified = exit_codes.iter().filter(|code| **code == 0).count();
        terminal::print(&format!("{certified} of {total} files are certified\n"))?;
        Ok(exit_codes.into_iter().max().unwrap_or_default())
    }

    fn jobs(&self, paths: &[PathBuf]) -> Result<Vec<Job>> {
        if paths.iter().any(|path| path == Path::new("-")) {
            return Err(Diagnostic::usage(
                "standard input is checked alone, and without --out-dir",
            ));
        }
        let base = common_folder(paths);
        let mut seen = HashSet::new();
        let mut jobs = Vec::new();
        for path in paths {
            let resolved = resolve(path);
            for file in files_at(path)? {
                let below = file.strip_prefix(path).unwrap_or(&file);
                let place: PathBuf = resolved.iter().chain(below).collect();
                let mut name = place.strip_prefix(&base).unwrap_or(below).to_owned();
                name.as_mut_os_string().push(".cert");
                let certificate = self.out_dir.map(|folder| folder.join(name));
                if seen.insert(place) {
                    jobs.push(Job { file, certificate });
                }
            }
        }
        Ok(jobs)
    }

    fn report(&self, job: &Job, programs: &Programs) -> Report {
        let settings = Settings {
            rendering: Rendering::Kept,
            ..self.options.apply_to(self.settings.clone())
        };
        let mut listing = String::new();
        let (source, mut diagnostics) = match self.options.read(&job.file) {
            Ok(source) => {
                languages::with_session(source, self.options.lang(), settings, |session| {
                    self.certify(session, job, programs)?;
                    listing = session.listing();
                    Ok(())
                })
            }
            Err(error) => (
                Source::new(&job.file.to_string_lossy(), String::new()),
                vec![error],
            ),
        };
        if diagnostics.iter().any(|it| it.exit_code() != 0) {
            diagnostics.extend(job.stale_certificate(programs));
        }
        let failure = diagnostics.iter().rfind(|it| it.exit_code() != 0);
        let verdict = failure.map_or("certified", Diagnostic::phrase);
        let render = |it: &Diagnostic| it.render(&source, self.options.rendering());
        let indented: String = listing.lines().flat_map(|it| ["  ", it, "\n"]).collect();
        Report {
            diagnostics: diagnostics.iter().map(render).collect(),
            summary: format!("{}: {verdict}\n{indented}", tame(&source.name)),
            exit_code: failure.map_or(0, Diagnostic::exit_code),
        }
    }

    fn certify(&self, session: &Session, job: &Job, programs: &Programs) -> Result<()> {
        let program = driver::check(session)?;
        let Some(path) = &job.certificate else {
            return Ok(());
        };
        programs.spare(path)?;
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder).map_err(|error| {
                Diagnostic::usage(format!("cannot make {}: {error}", folder.display()))
            })?;
        }
        write_certificate(session, program.proof(), self.encoding, path)
    }
}

/// The file, or the programs below the folder in the order of their names. Hidden ones are left out.
fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    let walk = WalkDir::new(path).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(is_shown) {
        let file = entry.map_err(Diagnostic::usage)?.into_path();
        // A link that dangles is an error to report.
        if languages::is_program(&file) && (file.is_file() || !file.exists()) {
            files.push(file);
        }
    }
    if files.is_empty() {
        let message = format!("the folder {} has no program", path.display());
        let note = format!("their names end in .{}", EXTENSIONS.join(", ."));
        return Err(Diagnostic::usage(message).note(note));
    }
    Ok(files)
}

/// The absolute path. A file keeps its own name, even if it is a link.
fn resolve(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_default();
    let resolved = match (absolute.parent(), absolute.file_name()) {
        (Some(folder), Some(name)) if !path.is_dir() => {
            folder.canonicalize().map(|it| it.join(name))
        }
        _ => absolute.canonicalize(),
    };
    resolved.unwrap_or(absolute)
}

/// The deepest folder that holds them all. Paths from it tell all the files apart.
fn common_folder(paths: &[PathBuf]) -> PathBuf {
    let folder = |path: &PathBuf| {
        let mut folder = resolve(path);
        if !path.is_dir() {
            folder.pop();
        }
        folder
    };
    let shared = |mut common: PathBuf, next: PathBuf| {
        while !next.starts_with(&common) && common.pop() {}
        common
    };
    paths.iter().map(folder).reduce(shared).unwrap_or_default()
}
