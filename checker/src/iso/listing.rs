//! Prints programs: with their casts written out, or in another calculus. What is printed is checked
//! before it is shown.

use super::elaborate::Script;
use super::items::Items;
use super::syntax::Item;
use super::variant::Variant;
use super::write::{for_parsing, respelled};
use crate::driver;
use crate::shared::{
    Diagnostic, Language, Rendering, Result, Session, Settings, Source, Span, directives,
};

/// Checks another text under the session's limits, and gives its listing.
pub fn check_text(
    session: &Session,
    language: &'static Language,
    text: String,
    settings: Settings,
) -> Result<String> {
    let (lines, source) = (directives(&text), Source::new(&session.source.name, text));
    let other = Session::new(source, language, lines, settings);
    driver::check(&other).map(|_| other.listing())
}

/// Settings under which a text is checked as it stands, with nothing printed.
pub fn silent(session: &Session) -> Settings {
    let rendering = Rendering::Silent;
    Settings {
        rendering,
        infer_casts: false,
        elaborated: false,
        list_types: false,
        ..session.settings.clone()
    }
}

/// The error's place is in a text that the user has not seen.
fn unwritable(_: Diagnostic) -> Diagnostic {
    Diagnostic::gave_up("the program is well typed, but a type that it needs cannot be written where it is needed")
        .help("do not shadow `Int`, `Bool` or the name of a sort, and state the type of each `Top` and `castup`")
}

pub fn checked(session: &Session, language: &'static Language, text: String) -> Result<String> {
    check_text(session, language, text.clone(), silent(session))
        .map(|_| text)
        .map_err(unwritable)
}

/// Lists the program with its casts written out.
pub fn list_elaborated(session: &Session, script: &Script) -> Result<()> {
    let text = match script.renamed(&session.source.text) {
        // The casts are found again, now that each variable in them has a name of its own.
        Some(renamed) => {
            let settings = Settings {
                rendering: Rendering::Silent,
                ..session.settings.clone()
            };
            check_text(session, session.language, renamed, settings).map_err(unwritable)?
        }
        None => checked(
            session,
            session.language,
            script.edited(&session.source.text),
        )?,
    };
    session.list(text.trim_end());
    Ok(())
}

pub fn sig_to_sigma(session: &Session) -> Result<String> {
    let settings = Settings {
        elaborated: true,
        ..session.settings.clone()
    };
    let text = check_text(
        session,
        session.language,
        session.source.text.clone(),
        settings,
    )?;
    checked(session, &super::ISO_SIGMA, text)
}

/// Checks an item of Sig, and lists its translation.
pub fn sig_item<'s>(items: &mut Items<'s>, item: &Item<'s>, start: Span) -> Result<()> {
    let typed = items.elaborate(item)?;
    let write = |items: &Items, term| {
        for_parsing(&items.elaborator, Variant::Sigma, term).map(|(text, _)| text)
    };
    let (session, before) = (items.elaborator.core.session, items.elaborator.file_context);
    if let Some(typed) = typed {
        let term = write(items, typed.term)?;
        session.list(&match item {
            Item::Define(binder, _) => format!("def {} = {term};", respelled(binder.name.text)),
            Item::Assert(..) => format!("assert {term} : {};", write(items, typed.of_type)?),
            _ => format!("{term};"),
        });
    }
    let Item::Assume(binder) = item else {
        return items.record(item, start, typed);
    };
    // The type is written before the name can shadow anything in it.
    let of_type = items.elaborator.bind(before, binder, None)?.domain.term;
    let (stated, name) = (write(items, of_type)?, respelled(binder.name.text));
    items.record(item, start, typed)?;
    let (elaborator, level) = (&items.elaborator, items.elaborator.core.length(before));
    if !elaborator.is_trait(of_type) {
        session.list(&format!("assume {name} : {stated};"));
        return Ok(());
    }
    let (terms, mut names) = (elaborator.core.terms(), Vec::new());
    for level in level..level + 2 {
        let entry = terms
            .prefix(elaborator.file_context.term, level + 1)
            .map_or(of_type, |it| terms.children(it)[1]);
        names.push(elaborator.variables[level as usize].text);
        session.list(&format!(
            "assume {} : {};",
            names[names.len() - 1],
            write(items, entry)?
        ));
    }
    session.list(&format!(
        "def {name} = pack ({}) as {stated};",
        names.join(", ")
    ));
    Ok(())
}
