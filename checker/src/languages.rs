//! The list of calculi, and the choice of one for a file.

use std::path::Path;

use crate::shared::{Diagnostic, Directive, Family, Language, Result, Source, nearest};
use crate::{dot, fsub, iso, obj};

pub const FAMILIES: [Family; 4] = [iso::FAMILY, fsub::FAMILY, dot::FAMILY, obj::FAMILY];

fn all() -> impl Iterator<Item = &'static Language> {
    FAMILIES.into_iter().flat_map(|family| family.languages)
}

/// The calculus of this name, or an error of the kind that `error` makes.
pub fn named(name: &str, error: impl FnOnce(String) -> Diagnostic) -> Result<&'static Language> {
    all().find(|language| language.name == name).ok_or_else(|| {
        let names: Vec<&str> = all().map(|language| language.name).collect();
        error(format!("unknown calculus `{name}`"))
            .maybe_help(
                nearest(name, names.iter().copied()).map(|near| format!("did you mean `{near}`?")),
            )
            .note(format!("the calculi are {}", names.join(", ")))
    })
}

/// `--lang` comes first, then the `#lang` line, then the file's extension.
pub fn choose(
    flag: Option<&str>,
    source: &Source,
    directives: &[Directive],
) -> Result<&'static Language> {
    let mut lines = directives
        .iter()
        .filter(|directive| directive.name == "lang");
    let declared = lines.next();
    if let Some(second) = lines.next() {
        return Err(Diagnostic::syntax(
            second.span,
            "a file has at most one `#lang` line",
        ));
    }
    match (flag, declared) {
        (Some(name), _) => named(name, Diagnostic::usage),
        (None, Some(line)) => match &line.words[..] {
            [name] => named(name, |message| Diagnostic::syntax(line.span, message)),
            _ => Err(Diagnostic::syntax(
                line.span,
                "`#lang` takes one name, as in `#lang fun`",
            )),
        },
        (None, None) => match Path::new(&source.name)
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            Some("f") => named("fsub", Diagnostic::usage),
            Some("sig") => named("sig", Diagnostic::usage),
            _ => named("fun", Diagnostic::usage),
        },
    }
}
