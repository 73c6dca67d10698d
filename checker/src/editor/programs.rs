//! What the editor shows of a program or a file of goals.

use hashbrown::HashMap;

use super::{Findings, Tooltip, captions};
use crate::analysis::{analyse, derivation};
use crate::shared::{
    Description, Diagnostic, ItemKind, RecordedItem, Result, Settings, Source, Span, Use,
    directives,
};
use crate::workbench;

/// A tooltip shows so many lines of a derivation.
const TOOLTIP_LINES: usize = 30;

pub fn findings(source: Source) -> Findings {
    let analysis = analyse(source, Settings::default(), None, |_, _, _| Ok(()));
    let is_empty = analysis.recording.items.is_empty();
    let is_worth_showing = |it: &Diagnostic| {
        // A file that was only just begun is no mistake.
        !(is_empty
            && it
                .details()
                .message
                .ends_with("there is nothing to certify"))
    };
    let mut uses = analysis.recording.uses;
    if workbench::holds_goals(&analysis.source, &directives(&analysis.source.text)) {
        uses = uses_by_spelling(&analysis.source, &analysis.recording.items);
    }
    Findings {
        diagnostics: analysis
            .diagnostics
            .into_iter()
            .filter(is_worth_showing)
            .collect(),
        items: analysis.recording.items,
        uses,
    }
}

/// An abbreviation in a goal is read anew at each use, so its uses are found here, as words.
fn uses_by_spelling(source: &Source, items: &[RecordedItem]) -> Vec<Use> {
    let mut definitions = HashMap::new();
    let mut uses = Vec::new();
    for item in items {
        for word in source
            .slice(item.span)
            .split(|c: char| !c.is_alphanumeric() && !"_'′".contains(c))
        {
            let found = source.span_of(word).zip(definitions.get(word).copied());
            uses.extend(found.map(|(span, definition)| Use { span, definition }));
        }
        if item.kind == ItemKind::Abbreviation {
            definitions.insert(&*item.name, item.name_span);
        }
    }
    uses
}

/// The source up to the end of an item, since nothing after it bears on it.
pub fn through(source: &Source, item: &RecordedItem) -> Source {
    let text = source.slice(Span {
        start: 0,
        ..item.span
    });
    Source::new(&source.name, text.to_owned())
}

/// The type at `offset` in the source's last item, and at that item's name its derivation too.
pub fn tooltip(source: Source, offset: u32) -> Option<Tooltip> {
    let analysis = analyse(
        source,
        Settings::default(),
        Some(offset),
        |_, program, recording| {
            let is_named_here =
                |it: &&RecordedItem| it.name_span.range().contains(&(offset as usize));
            let item = recording.items.last().filter(is_named_here);
            Ok(item.and_then(|it| Some((it.name_span, derivation(program.proof(), it).ok()?))))
        },
    );
    let focus = analysis.recording.focus.map(|it| {
        let text = match it.description {
            Description::Type(of_type) => captions::typing(&analysis.source, it.span, &of_type),
            Description::Statement(text) => text,
        };
        (it.span, text)
    });
    let derived = analysis
        .result
        .flatten()
        .map(|(span, text)| (span, shortened(&text)));
    let (spans, blocks): (Vec<_>, Vec<_>) = focus.into_iter().chain(derived).unzip();
    let span = *spans.first()?;
    Some(Tooltip { span, blocks })
}

fn shortened(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().take(TOOLTIP_LINES + 1).collect();
    if let Some(last) = lines.get_mut(TOOLTIP_LINES) {
        *last = "… (the code action shows the whole derivation)";
    }
    lines.join("\n")
}

/// That of the source's last item.
pub fn whole_derivation(source: Source) -> Result<String> {
    let no_item = || Diagnostic::usage("there is no item here");
    let mut analysis = analyse(
        source,
        Settings::default(),
        None,
        |_, program, recording| {
            derivation(program.proof(), recording.items.last().ok_or_else(no_item)?)
        },
    );
    analysis
        .result
        .ok_or_else(|| analysis.diagnostics.pop().unwrap_or_else(no_item))
}
