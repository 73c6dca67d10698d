//! The arguments of every command that reads a program.

use std::path::{Path, PathBuf};

use clap::Args;

use super::conclude;
use crate::languages;
use crate::shared::{
    Diagnostic, Directive, Feature, Language, Rendering, Result, Session, Settings, Source,
    directives,
};

#[derive(Args)]
pub struct Input {
    /// The program, or - for standard input
    file: PathBuf,
    /// The calculus, in place of the file's #lang line or extension
    #[arg(long, value_name = "NAME")]
    lang: Option<String>,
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
    /// Reads the file and runs `command` on it. Gives the exit code.
    pub fn process(&self, settings: Settings, command: impl FnOnce(&Session) -> Result<()>) -> u8 {
        let rendering = if self.json {
            Rendering::Json
        } else {
            Rendering::Human
        };
        let &Self {
            infer_casts,
            budget,
            max_depth,
            max_terms,
            max_print,
            ..
        } = self;
        let settings = Settings {
            rendering,
            infer_casts,
            budget,
            max_depth,
            max_terms,
            max_print,
            ..settings
        };
        match Source::read(&self.file, self.max_bytes) {
            Ok(source) => process(source, self.lang.as_deref(), settings, command),
            Err(error) => conclude(
                Err(error),
                &Source::new(&self.file.to_string_lossy(), String::new()),
                rendering,
            ),
        }
    }

    pub fn refuse_to_overwrite(&self, output: &Path) -> Result<()> {
        match (self.file.canonicalize(), output.canonicalize()) {
            (Ok(source), Ok(target)) if source == target && source.is_file() => {
                Err(Diagnostic::usage(format!(
                    "the output would replace the program {}",
                    output.display()
                )))
            }
            _ => Ok(()),
        }
    }
}

pub fn process(
    source: Source,
    lang: Option<&str>,
    settings: Settings,
    command: impl FnOnce(&Session) -> Result<()>,
) -> u8 {
    let (directives, rendering) = (directives(&source.text), settings.rendering);
    let chosen = languages::choose(lang, &source, &directives);
    match chosen
        .and_then(|language| expect_support(language, &directives, &settings).map(|()| language))
    {
        Ok(language) => {
            let session = Session::new(source, language, directives, settings);
            conclude(command(&session), &session.source, rendering)
        }
        Err(error) => conclude(Err(error), &source, rendering),
    }
}

fn expect_support(
    language: &Language,
    directives: &[Directive],
    settings: &Settings,
) -> Result<()> {
    let Language { name, features, .. } = language;
    let flags = [
        (Feature::InferCasts, settings.infer_casts, "--infer-casts"),
        (Feature::Elaborated, settings.elaborated, "--elaborated"),
        (Feature::Unchecked, settings.unchecked, "--unchecked"),
        (Feature::SmallStep, settings.small_step, "--small-step"),
        (Feature::Trace, settings.trace, "--trace"),
    ];
    if let Some((.., flag)) = flags
        .iter()
        .find(|(feature, is_set, _)| *is_set && !features.contains(feature))
    {
        return Err(Diagnostic::usage(format!(
            "{flag} does not apply to the calculus {name}"
        )));
    }
    match directives
        .iter()
        .find(|line| line.name != "lang" && !language.directives.contains(&&*line.name))
    {
        Some(line) => {
            let known: Vec<String> = ["lang"]
                .iter()
                .chain(language.directives)
                .map(|name| format!("`#{name}`"))
                .collect();
            Err(
                Diagnostic::syntax(line.span, format!("unknown line `#{}`", line.name))
                    .note(format!("{name} reads {}", known.join(", "))),
            )
        }
        None => Ok(()),
    }
}
