//! The arguments of every command that reads a program.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{conclude, overwrite};
use crate::shared::{Diagnostic, Rendering, Result, Session, Settings, Source};
use crate::{languages, memory};

#[derive(Args)]
pub struct Input {
    /// The program, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    options: Options,
}

#[derive(Args)]
pub struct Options {
    /// The calculus, in place of the file's #lang line or extension
    #[arg(long, value_name = "NAME")]
    lang: Option<String>,
    /// Read goals under this rule file, in place of their #rules line
    #[arg(long, value_name = "FILE", conflicts_with = "lang")]
    rules: Option<PathBuf>,
    /// Insert casts wherever they are needed (the iso family)
    #[arg(long)]
    infer_casts: bool,
    /// Print diagnostics as JSON, one object on a line
    #[arg(long)]
    json: bool,
    /// Give up on a search after this many steps [default: by calculus]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    budget: Option<u64>,
    /// Give up on a longer file
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = 64 << 20, value_parser = clap::value_parser!(u32).range(..=1 << 31))]
    max_bytes: u32,
    /// Give up on a program that is nested deeper
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Settings::default().max_depth)]
    max_depth: u32,
    /// Give up when more distinct terms are needed
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Settings::default().max_terms)]
    max_terms: u32,
    /// Cut a printed type or value after this many bytes
    #[arg(long, value_name = "N", help_heading = "Limits", default_value_t = Settings::default().max_print)]
    max_print: usize,
}

impl Input {
    pub fn process(&self, settings: Settings, command: impl FnOnce(&Session) -> Result<()>) -> u8 {
        self.options.process(&self.file, settings, command)
    }

    pub fn refuse_to_overwrite(&self, output: &Path) -> Result<()> {
        overwrite::spare("the program", &self.file, output)
    }
}

impl Options {
    /// Reads the file and runs `command` on it. Gives the exit code.
    pub fn process(
        &self,
        file: &Path,
        settings: Settings,
        command: impl FnOnce(&Session) -> Result<()>,
    ) -> u8 {
        if self.json {
            memory::give_up_in_json();
        }
        match self.read(file) {
            Ok(source) => process(source, self.lang(), self.apply_to(settings), command),
            Err(error) => {
                let unread = Source::new(&file.to_string_lossy(), String::new());
                conclude(Err(error), &unread, self.rendering())
            }
        }
    }

    pub fn read(&self, file: &Path) -> Result<Source> {
        Source::read(file, self.max_bytes)
    }

    pub fn max_bytes(&self) -> u32 {
        self.max_bytes
    }

    pub fn lang(&self) -> Option<&str> {
        self.lang.as_deref()
    }

    pub fn rendering(&self) -> Rendering {
        if self.json {
            Rendering::Json
        } else {
            Rendering::Human
        }
    }

    pub fn apply_to(&self, settings: Settings) -> Settings {
        Settings {
            rendering: self.rendering(),
            rules: self.rules.clone(),
            infer_casts: self.infer_casts,
            budget: self.budget,
            max_depth: self.max_depth,
            max_terms: self.max_terms,
            max_print: self.max_print,
            ..settings
        }
    }
}

pub fn process(
    source: Source,
    lang: Option<&str>,
    settings: Settings,
    command: impl FnOnce(&Session) -> Result<()>,
) -> u8 {
    let rendering = settings.rendering;
    let (source, diagnostics) =
        languages::with_session(source, lang, settings, |session| command(session));
    for diagnostic in &diagnostics {
        diagnostic.emit(&source, rendering);
    }
    diagnostics.last().map_or(0, Diagnostic::exit_code)
}
