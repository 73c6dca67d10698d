//! The item loop that every calculus shares: check the whole file, then run its expressions.

use certs::Proof;
use kernel::{Calculus, Version};

use crate::shared::{
    Diagnostic, Ending, FailedItem, Heading, ItemKind, Language, Outcome, Parser, Program,
    Rendering, Result, Session, Settings, Span, Token, calculus_meant,
};
use crate::workbench;

pub const MOST_ERRORS: usize = 20;

pub fn check<'s>(session: &'s Session) -> Result<Box<dyn Program<'s> + 's>> {
    if workbench::is_goals(session) {
        return Ok(Box::new(workbench::Goals::check(session)?));
    }
    let mut program = (session.language.start)(session, empty_proof(session)?)?;
    check_items(session, &mut *program).map(|()| program)
}

/// Checks another text under the session's limits, and gives its listing.
pub fn check_text(
    session: &Session,
    language: &'static Language,
    text: String,
    settings: Settings,
) -> Result<String> {
    let other = session.for_text(language, text, settings);
    check(&other).map(|_| other.listing())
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

/// A check keeps to the first version of the rules, and so keeps its claim digest. A run needs the newest.
pub fn empty_proof(session: &Session) -> Result<Proof> {
    let name = session.language.rule_set;
    let calculus = if session.settings.run {
        Calculus::built_in(name)
    } else {
        Calculus::built_in_at(name, Version::V1)
    };
    let calculus = calculus.map_err(Diagnostic::internal)?;
    Ok(Proof::new(calculus, session.settings.max_terms))
}

/// Errors before the last are reported through the session.
pub fn check_items<'s>(session: &'s Session, program: &mut dyn Program<'s>) -> Result<()> {
    let (mut parser, mut errors) = (Parser::new(session), Vec::new());
    while parser.eat(Token::Semicolon) {}
    if parser.at(Token::End) {
        let cause = if session.source.text.trim().is_empty() {
            "is empty"
        } else {
            "has no items"
        };
        return Err(Diagnostic::syntax(
            Span::default(),
            format!("the file {cause}, so there is nothing to certify"),
        ));
    }
    while !parser.at(Token::End) && errors.len() < MOST_ERRORS {
        let start = parser;
        match program.item(&mut parser) {
            Ok(()) if session.recorder.is_on() => {
                let span = parser.since(start.span());
                session.note_item(&Heading::of(start, span.end), start.span(), span);
            }
            Ok(()) => {}
            Err(error) => {
                let item = FailedItem::new(start, parser);
                session.note_item(&item.heading(), start.span(), item.span());
                let can_go_on = error.is_mistake()
                    && !item.swallows_the_rest()
                    && calculus_meant(session).is_none();
                if !error.is_follow_on() {
                    errors.push(item.explain(error.or_at(parser.since(start.span()))));
                }
                if !can_go_on {
                    break;
                }
                stand_in(program, start, &item);
                parser = item.rest;
            }
        }
        while parser.eat(Token::Semicolon) {}
    }
    report_errors(session, errors)?;
    program.finish()
}

/// Gives the error that decides the exit code, if there is one, and reports the others.
pub fn report_errors(session: &Session, mut errors: Vec<Diagnostic>) -> Result<()> {
    // That a search gave up later does not put an earlier mistake in doubt.
    let verdict = errors.iter().rposition(|error| !error.has_given_up());
    let verdict = verdict.map(|at| errors.remove(at)).or_else(|| errors.pop());
    errors.iter().for_each(|error| session.report(error));
    verdict.map_or(Ok(()), Err)
}

/// Lets later items be checked without one that failed. A definition that states its type is assumed to
/// have it, and any other name is abandoned.
fn stand_in<'s>(program: &mut dyn Program<'s>, start: Parser<'s>, item: &FailedItem<'s>) {
    let Heading { kind, mut names } = item.heading();
    let has_keyword = matches!(start.peek(), Token::Def | Token::Defrec | Token::Val);
    if kind == ItemKind::Definition
        && has_keyword
        && program.item(&mut start.for_signature()).is_ok()
    {
        names.clear();
    }
    for name in names.into_iter().chain(item.swallowed_names()) {
        start.session.abandon(name);
    }
}

/// Prints one line for each expression, until one ends in something else than a value.
pub fn run<'s>(session: &'s Session, program: &mut dyn Program<'s>) -> Result<()> {
    while let Some(outcome) = program.run_next()? {
        let is_value = matches!(outcome.ending, Ending::Value { .. });
        let (line, error) = describe(session, outcome);
        session.print(&line)?;
        if !is_value {
            return error.map_or(Ok(()), Err);
        }
    }
    Ok(())
}

/// The line that a run prints for an outcome, and the error that it is, if any.
pub fn describe(session: &Session, outcome: Outcome) -> (String, Option<Diagnostic>) {
    let (word, error) = match outcome.ending {
        Ending::Value {
            value,
            of_type: None,
        } => return (value, None),
        Ending::Value {
            value,
            of_type: Some(of_type),
        } => return (format!("{value} : {of_type}"), None),
        Ending::Raise => return ("raise".into(), None),
        Ending::Error => return ("error".into(), None),
        Ending::Stuck(cause) => ("stuck", Diagnostic::stuck(cause)),
        Ending::Timeout => {
            let message = format!("no value within {} steps", session.fuel().total());
            (
                "timeout",
                Diagnostic::gave_up(message).help("raise the limit with --fuel"),
            )
        }
        Ending::Diverges => {
            let message =
                "this expression needs its own value, so no amount of --fuel would end its run";
            ("timeout", Diagnostic::gave_up(message))
        }
        Ending::Overflow => {
            let message = "a result does not fit in a 64-bit integer";
            ("overflow", Diagnostic::gave_up(message))
        }
    };
    (word.into(), Some(error.or_at(outcome.span)))
}
