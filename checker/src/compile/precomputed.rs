//! `cert run` prints a function or a type as its term, of which compiled code has nothing left. Such
//! results are found here, by running those expressions alone.

use crate::driver;
use crate::iso::{Item, Survey, SurveyedItem};
use crate::shared::{Rendering, Result, Session, Settings, Span};

/// What `cert run` prints for each of them, up to the first that has no value.
pub fn lines(session: &Session, survey: &Survey) -> Result<Vec<String>> {
    let is_expression = |it: &&SurveyedItem| matches!(it.item, Item::Expression(_));
    let expressions = survey.items.iter().filter(is_expression);
    let (compiled, wanted): (Vec<_>, Vec<_>) = expressions.partition(|it| it.result.is_some());
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let text = without(&session.source.text, compiled.iter().map(|it| it.span));
    let settings = Settings {
        rendering: Rendering::Kept,
        run: true,
        ..session.settings.clone()
    };
    let alone = session.for_text(session.language, text, settings);
    let mut program = driver::check(&alone)?;
    let ending = driver::run(&alone, &mut *program);
    let lines: Vec<String> = alone.listing().lines().map(str::to_owned).collect();
    match (ending, lines.last().map(String::as_str)) {
        (Ok(()), _) | (Err(_), Some("overflow" | "stuck")) => Ok(lines),
        // More fuel might give a value, so this is not the program's outcome.
        (Err(error), _) => Err(error.note(
            "this result cannot be printed once types are erased, so the compiler computes it",
        )),
    }
}

/// Each span becomes as many `;`, so every other place stays where it was.
fn without(text: &str, spans: impl Iterator<Item = Span>) -> String {
    let mut text = text.to_owned();
    for span in spans {
        text.replace_range(span.range(), &";".repeat(span.range().len()));
    }
    text
}
