//! Diagnostics as people and programs read them.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use kernel::print::tame;
use serde_json::json;

use super::diagnostic::{Details, Kind};
use super::{Diagnostic, Source, Span, terminal};

/// A longer span is marked on its first line only.
const MOST_MARKED_LINES: usize = 4;
/// A line of more bytes than this is not shown.
const LONGEST_LINE: u32 = 20_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rendering {
    #[default]
    Human,
    /// One object on a line.
    Json,
    Silent,
    /// The session keeps diagnostics and results for whoever made it.
    Kept,
}

impl Diagnostic {
    /// Writes it to standard error.
    pub fn emit(&self, source: &Source, rendering: Rendering) {
        let text = self.render(source, rendering);
        // A silent one is rendered all the same, so that fuzzing covers it.
        if matches!(rendering, Rendering::Human | Rendering::Json) {
            // Nothing is left to tell if standard error is gone.
            let _ = terminal::print_aside(&text);
        }
    }

    pub fn render(&self, source: &Source, rendering: Rendering) -> String {
        match rendering {
            Rendering::Json => self.0.json(source) + "\n",
            _ => self.0.human(source, terminal::is_coloured()) + "\n",
        }
    }
}

fn tame_lines(text: &str) -> String {
    text.split('\n').map(tame).collect::<Vec<_>>().join("\n")
}

impl Details {
    fn json(&self, source: &Source) -> String {
        let place = |span: Span| {
            let (line, column) = (source.line(span.start), source.column(span.start));
            json!({ "line": line, "column": column, "end_line": source.line(span.end), "end_column": source.column(span.end) })
        };
        let related = self
            .related
            .iter()
            .map(|(span, label)| json!({ "span": place(*span), "label": label }));
        let fixes = self.fixes.iter().map(|fix| {
            json!({ "title": fix.title, "span": place(fix.span), "replacement": fix.replacement })
        });
        json!({
            "kind": self.kind.phrase(),
            "message": self.message,
            "file": source.name,
            "span": self.span.map(place),
            "label": self.label,
            "related": related.collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.helps,
            "fixes": fixes.collect::<Vec<_>>(),
        })
        .to_string()
    }

    fn human(&self, source: &Source, coloured: bool) -> String {
        let level = if self.kind == Kind::Warning {
            Level::WARNING
        } else {
            Level::ERROR
        };
        let mut group = Group::with_title(
            level
                .with_name(self.kind.phrase())
                .primary_title(tame_lines(&self.message)),
        );
        let primary = self
            .span
            .map(|span| (AnnotationKind::Primary, span, self.label.as_deref()));
        let related = self
            .related
            .iter()
            .map(|(span, label)| (AnnotationKind::Context, *span, Some(&**label)));
        let marks: Vec<_> = primary
            .into_iter()
            .chain(related)
            .map(|(kind, span, label)| (kind, shorten(source, span), label))
            .collect();
        let lines = || {
            marks
                .iter()
                .flat_map(|mark| [source.line(mark.1.start), source.line(mark.1.end)])
        };
        let is_readable = lines()
            .map(|line| source.line_span(line))
            .all(|line| line.end - line.start <= LONGEST_LINE);
        let name = tame(&source.name);
        if let (Some(first), Some(last), Some(span)) = (lines().min(), lines().max(), self.span) {
            let shown = source.line_span(first).to(source.line_span(last));
            group = if is_readable && shown.start < shown.end {
                let annotations = marks.iter().map(|&(kind, span, label)| {
                    let range =
                        (span.start - shown.start) as usize..(span.end - shown.start) as usize;
                    kind.span(range).label(label.map(tame_lines))
                });
                group.element(
                    Snippet::source(without_wide_controls(source.slice(shown)))
                        .line_start(first)
                        .path(&*name)
                        .annotations(annotations),
                )
            } else {
                let place = annotate_snippets::Origin::path(&*name).line(source.line(span.start));
                let label = self
                    .label
                    .iter()
                    .map(|label| Level::NOTE.message(tame_lines(label)));
                group
                    .element(place.char_column(source.column(span.start)))
                    .elements(label)
            };
        }
        let notes = self
            .notes
            .iter()
            .map(|note| Level::NOTE.message(tame_lines(note)));
        let helps = self
            .helps
            .iter()
            .map(|help| Level::HELP.message(tame_lines(help)));
        let renderer = if coloured {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group.elements(notes.chain(helps))])
            + if marks.is_empty() { "" } else { "\n" }
    }
}

/// The renderer replaces only the control characters of ASCII. `¿` is as long as these, so spans still fit.
fn without_wide_controls(text: &str) -> String {
    text.replace(|c: char| c.is_control() && !c.is_ascii(), "¿")
}

fn shorten(source: &Source, span: Span) -> Span {
    let first = source.line(span.start);
    if source.line(span.end) - first < MOST_MARKED_LINES {
        span
    } else {
        Span {
            end: source.line_span(first).end,
            ..span
        }
    }
}
