//! Files of goals in the notation of a user's own rule file. The `workbench` crate does the work.

mod errors;
mod goals;
mod items;
mod properties;
mod runs;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kernel::Calculus;

pub use goals::Goals;
pub use properties::Testing;

use crate::shared::{Diagnostic, Directive, Feature, Language, Result, Session, Source};

pub static LANGUAGE: Language = Language {
    name: "goals",
    rule_set: "",
    reserved: &[],
    item_starts: &[],
    directives: &["rules"],
    features: &[Feature::Trace],
    fuel: 2_000_000,
    start: |_, _| Err(Diagnostic::usage("this command does not read goals")),
};

/// Goals are known by their extension, or by their `#rules` line.
pub fn holds_goals(source: &Source, directives: &[Directive]) -> bool {
    let extension = Path::new(&source.name).extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("goals") || directives.iter().any(|it| it.name == "rules")
}

pub fn is_goals(session: &Session) -> bool {
    std::ptr::eq(session.language, &LANGUAGE)
}

/// The rule file that `--rules` or the `#rules` line names, or else the name of a built-in rule set.
enum Rules {
    File(PathBuf),
    BuiltIn(String),
}

impl Rules {
    fn at(path: PathBuf, name: &str) -> Self {
        if path.extension().is_some() || path.exists() && !path.is_dir() {
            Self::File(path)
        } else {
            Self::BuiltIn(name.to_owned())
        }
    }
}

/// `#lang NAME` names a built-in rule set too.
fn rules_line(session: &Session) -> Result<Option<&Directive>> {
    let mut lines = session.directives.iter();
    match (lines.next(), lines.next()) {
        (_, Some(second)) => Err(Diagnostic::syntax(
            second.span,
            "goals name their rules only once",
        )),
        (first, None) => Ok(first),
    }
}

fn rules(session: &Session) -> Result<Rules> {
    let line = match (&session.settings.rules, rules_line(session)?) {
        (Some(path), _) => return Ok(Rules::at(path.clone(), &path.to_string_lossy())),
        (None, Some(line)) => line,
        (None, None) => {
            return Err(
                Diagnostic::syntax(Default::default(), "these goals name no rule file")
                    .help("start the file with `#rules \"PATH\"`, or pass --rules"),
            );
        }
    };
    let written = &session.source.text[line.span.start as usize..];
    let written = written.lines().next().unwrap_or_default();
    let written = written.split_once(&line.name).map_or("", |it| it.1.trim());
    let (name, rest) = match written.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').unwrap_or_default(),
        None => written
            .split_once(char::is_whitespace)
            .unwrap_or((written, "")),
    };
    if name.is_empty() || !rest.is_empty() && !rest.trim_start().starts_with("--") {
        return Err(Diagnostic::syntax(
            line.span,
            "`#rules` takes one path, as in `#rules \"lists.rules\"`",
        ));
    }
    let folder = Path::new(&session.source.name)
        .parent()
        .unwrap_or(Path::new(""));
    Ok(Rules::at(folder.join(name), name))
}

/// The rule file that the session reads, which no output may replace.
pub fn rule_file(session: &Session) -> Option<PathBuf> {
    match is_goals(session).then(|| rules(session))? {
        Ok(Rules::File(path)) => Some(path),
        _ => None,
    }
}

fn calculus(session: &Session) -> Result<Arc<Calculus>> {
    let loaded = match rules(session)? {
        Rules::File(path) => Calculus::from_file(&path).map_err(Diagnostic::from),
        Rules::BuiltIn(name) => Calculus::built_in(&name).map_err(|_| {
            Diagnostic::usage(format!(
                "`{name}` is neither a file nor a built-in rule set"
            ))
            .note(format!(
                "the built-in ones are {}",
                Calculus::built_in_names().join(", ")
            ))
        }),
    };
    let line = rules_line(session)?.filter(|_| session.settings.rules.is_none());
    loaded.map_err(|error| match line {
        Some(line) => error.or_at(line.span),
        None => error,
    })
}
