//! The list of calculi, and the choice of one for a file.

use std::path::Path;

use crate::shared::{
    Diagnostic, Directive, Family, Feature, Language, Result, Session, Settings, Source,
    directives, nearest,
};
use crate::{dot, fsub, iso, obj, workbench};

pub const FAMILIES: [Family; 4] = [iso::FAMILY, fsub::FAMILY, dot::FAMILY, obj::FAMILY];

/// Those of the files that are checked in a folder.
pub const EXTENSIONS: [&str; 6] = ["fun", "f", "sig", "dot", "obj", "goals"];

pub fn is_program(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    EXTENSIONS
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it))
}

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

/// Runs `command` on the source in its calculus. Gives the source back, with the diagnostics that are
/// still to be shown. If there was an error, it is the last of them.
pub fn with_session(
    source: Source,
    flag: Option<&str>,
    mut settings: Settings,
    command: impl FnOnce(&mut Session) -> Result<()>,
) -> (Source, Vec<Diagnostic>) {
    let directives = directives(&source.text);
    let chosen = if workbench::holds_goals(&source, &directives) || settings.rules.is_some() {
        settings.rules = settings.rules.or(flag.map(Into::into));
        Ok(&workbench::LANGUAGE)
    } else {
        choose(flag, &source, &directives)
    };
    let supported = chosen.and_then(|language| {
        expect_support(language, &directives, &settings)?;
        Ok(language)
    });
    let mut session = match supported {
        Ok(language) => Session::new(source, language, directives, settings),
        Err(error) => return (source, vec![error]),
    };
    let result = command(&mut session);
    let mut diagnostics = session.kept_diagnostics();
    diagnostics.extend(result.err());
    (session.source, diagnostics)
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
