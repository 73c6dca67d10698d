//! The diagnostics for goals that cannot be read, derived or run.

use kernel::print::excerpt;
use workbench::notation::{Misreading, Problem};
use workbench::{NoStep, Stop};

use super::items::span;
use crate::shared::{Diagnostic, Session, Span};

/// Of more possibilities than this, only the first are listed.
const MOST_EXPECTED: usize = 8;

pub fn misread(session: &Session, misreading: &Misreading) -> Diagnostic {
    let (Some(used_at), Problem::UnknownName(_)) = (&misreading.used_at, &misreading.problem)
    else {
        return problem(session, misreading);
    };
    let (place, inside) = (span(used_at), span(&misreading.span));
    let [abbreviation, name] =
        [place, inside].map(|it| excerpt(session.source.slice(it).as_bytes()));
    Diagnostic::type_error(
        place,
        format!("{abbreviation} needs {name}, which no context declares here"),
    )
    .related(inside, "this name is free in the abbreviation")
    .note("an abbreviation sees the contexts where it is used, but not the binders around it")
}

fn problem(session: &Session, misreading: &Misreading) -> Diagnostic {
    let place = span(&misreading.span);
    let written = session.source.slice(place);
    match &misreading.problem {
        Problem::Unexpected(expected) => {
            let found = match written {
                "" => "the end of the item".to_owned(),
                _ => excerpt(written.as_bytes()),
            };
            match &expected[..] {
                [] => Diagnostic::syntax(place, format!("no notation goes on with {found}")),
                _ => Diagnostic::syntax(
                    place,
                    format!("expected {}, found {found}", one_of(expected)),
                ),
            }
        }
        Problem::TooLoose(expected) => {
            let found = excerpt(written.as_bytes());
            Diagnostic::syntax(place, format!("expected {}, found {found}", one_of(expected)))
                .note(format!("a term that starts with {found} binds too loosely to stand here"))
                .help("put parentheses around it")
        }
        Problem::UnknownName(names) => Diagnostic::type_error(
            place,
            format!("unknown name {}", excerpt(written.as_bytes())),
        )
        .near_name(written, place, names.iter().map(String::as_str)),
        Problem::TwoReadings([one, other]) => {
            Diagnostic::syntax(place, "this text has two readings")
                .note(format!("one is `{one}`"))
                .note(format!("the other is `{other}`"))
                .help("add parentheses, or write a constructor by its name, as in `name(a, b)`")
        }
        Problem::Unplaced(variable) => Diagnostic::syntax(
            place,
            format!("`{written}` cannot take `{variable}` along, since its context starts with an unknown"),
        )
        .note(format!("`{variable}` is not the same entry of the same context wherever `{written}` stands"))
        .help("write the context out from the empty one, with unknowns in its entries"),
        Problem::TooManyPlaces => {
            Diagnostic::gave_up("the unknowns stand in too many scopes with too many names")
                .or_at(place)
                .help("write some of them out")
        }
        Problem::FollowsAnError => {
            Diagnostic::type_error(place, "this name has no term").into_follow_on()
        }
        Problem::TooDeep => session.too_deep().or_at(place),
        Problem::TooManyReadings => {
            Diagnostic::gave_up("the notations group this text in too many ways")
                .or_at(place)
                .help("add parentheses, or give the notations precedences")
        }
        Problem::TooManyTerms => Diagnostic::from(certs::Refused::TooManyTerms(
            session.settings.max_terms as usize,
        ))
        .or_at(place),
        Problem::Other(message) => Diagnostic::syntax(place, message),
    }
}

fn one_of(expected: &[String]) -> String {
    match expected {
        _ if expected.len() > MOST_EXPECTED => {
            format!("{} or another", expected[..MOST_EXPECTED].join(", "))
        }
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => expected.concat(),
    }
}

pub fn underivable(place: Span, stop: &Stop) -> Diagnostic {
    let mut error = Diagnostic::type_error(place, "this goal has no derivation");
    if stop.lines.len() > 1 {
        error = error
            .label(format!("the search stopped at `{}`", stop.premise))
            .note(format!(
                "this attempt got furthest:\n  {}",
                stop.lines.join("\n  ")
            ));
    }
    stop.reasons.iter().fold(error, Diagnostic::note)
}

pub fn endless(steps: u64, growth: Option<String>) -> Diagnostic {
    let error = Diagnostic::gave_up(format!(
        "the search for a derivation did not end within {steps} steps"
    ));
    growth
        .into_iter()
        .fold(error, Diagnostic::note)
        .note("the goal may or may not have a derivation")
        .help("raise the limit with --budget")
}

pub fn unsolved() -> Diagnostic {
    Diagnostic::gave_up("no terms were found that meet the side conditions on the unknowns")
        .note("the goal may or may not have a derivation")
        .help("write a term in place of an unknown")
}

pub fn not_a_step(place: Span, cause: NoStep) -> Diagnostic {
    let message = match cause {
        NoStep::NoUnknown => "this run has no unknown for its next state".to_owned(),
        NoStep::PartlyKnown => {
            "each argument of a run is either known or an unknown of its own".to_owned()
        }
        NoStep::Unpaired(name) => {
            format!("no known argument has the sort of `?{name}`, for it to replace")
        }
    };
    Diagnostic::syntax(place, message)
        .help("write the first state and then unknowns, as in `run TERM ↪ ?next`")
}
