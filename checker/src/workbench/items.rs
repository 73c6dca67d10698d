//! Cuts a file of goals into items. An item starts in the first column, and goes on over indented lines.

use std::ops::Range;

use crate::shared::{Diagnostic, Result, Source, Span};

const KEYWORDS: [&str; 4] = ["def", "assert", "run", "property"];

pub type Bytes = Range<usize>;

pub enum Item {
    Def {
        name: Bytes,
        body: Bytes,
    },
    Assert(Bytes),
    Run(Bytes),
    Property {
        name: Bytes,
        judgments: Vec<Bytes>,
        premises: usize,
    },
}

pub fn span(bytes: &Bytes) -> Span {
    Span {
        start: bytes.start as u32,
        end: bytes.end as u32,
    }
}

/// A line that is neither blank nor a comment, without its indentation.
#[derive(Clone)]
pub struct Line {
    bytes: Bytes,
    indentation: usize,
    /// It has only dashes, three or more.
    is_bar: bool,
}

/// The lines of each item from the offset `start` on.
pub fn split(text: &str, start: usize, starts_comment: impl Fn(&str) -> bool) -> Vec<Vec<Line>> {
    let (mut items, mut next) = (Vec::<Vec<Line>>::new(), start);
    for whole in text[start..].split_inclusive('\n') {
        let (content, indentation) = (whole.trim(), whole.len() - whole.trim_start().len());
        let bytes = next + indentation..next + indentation + content.len();
        next += whole.len();
        let first_word = content.split(" --").next().unwrap_or_default().trim_end();
        let is_in_property = items
            .last()
            .is_some_and(|it| text[it[0].bytes.clone()].starts_with("property"));
        let is_dashes =
            first_word.chars().count() >= 3 && first_word.chars().all(|c| matches!(c, '-' | '─'));
        let is_bar = is_dashes && is_in_property && indentation > 0;
        let line = Line {
            bytes,
            indentation,
            is_bar,
        };
        match items.last_mut() {
            _ if content.is_empty() || starts_comment(content) && !is_bar => {}
            Some(item) if indentation > 0 => item.push(line),
            _ => items.push(vec![line]),
        }
    }
    items
}

pub fn extent(lines: &[Line]) -> Bytes {
    lines[0].bytes.start..lines[lines.len() - 1].bytes.end
}

/// The word at `start`, after any blanks.
fn word(text: &str, within: Bytes) -> Bytes {
    let rest = text[within.clone()].trim_start();
    let length = rest
        .find(|c: char| c.is_whitespace() || "=(".contains(c))
        .unwrap_or(rest.len());
    within.end - rest.len()..within.end - rest.len() + length
}

pub fn parse(source: &Source, lines: &[Line]) -> Result<Item> {
    let (text, whole) = (&source.text, extent(lines));
    let keyword = word(text, lines[0].bytes.clone());
    let rest = keyword.end..whole.end;
    match &text[keyword.clone()] {
        "def" => {
            let name = word(text, rest);
            match text[name.end..whole.end].trim_start().strip_prefix('=') {
                Some(body) if !name.is_empty() => Ok(Item::Def {
                    name,
                    body: whole.end - body.len()..whole.end,
                }),
                _ => Err(Diagnostic::syntax(
                    span(&(keyword.start..name.end)),
                    "expected `def NAME = TERM`",
                )),
            }
        }
        "assert" => Ok(Item::Assert(rest)),
        "run" => Ok(Item::Run(rest)),
        "property" => property(text, keyword, lines),
        other if other.starts_with('#') => Err(Diagnostic::syntax(
            span(&lines[0].bytes),
            "a `#` line comes before the first item",
        )),
        other => Err(Diagnostic::syntax(
            span(&keyword),
            "expected `def`, `assert`, `run` or `property`",
        )
        .near_name(other, span(&keyword), KEYWORDS.into_iter())
        .note("an item starts in the first column, and goes on over indented lines")),
    }
}

/// A line that is indented further than the first judgment goes on with the one before it.
fn property(text: &str, keyword: Bytes, lines: &[Line]) -> Result<Item> {
    let heading = &lines[0].bytes;
    let name = word(text, keyword.end..heading.end);
    let after = text[name.end..heading.end].trim_start();
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-_".contains(c);
    let written = &text[name.clone()];
    if !written.starts_with(char::is_alphabetic)
        || !written.chars().all(is_in_name)
        || !after.is_empty() && !after.starts_with("--")
    {
        return Err(Diagnostic::syntax(span(heading), "expected `property NAME`")
            .note("a name has ASCII letters, digits, `-` and `_`, and the judgments follow on indented lines"));
    }
    let (mut judgments, mut premises) = (Vec::<Bytes>::new(), None);
    let mut indentation = usize::MAX;
    for line in &lines[1..] {
        match judgments.last_mut() {
            _ if line.is_bar && premises.is_some() => {
                return Err(Diagnostic::syntax(
                    span(&line.bytes),
                    "a property has only one `---`",
                ));
            }
            _ if line.is_bar => (premises, indentation) = (Some(judgments.len()), usize::MAX),
            Some(judgment) if line.indentation > indentation => judgment.end = line.bytes.end,
            _ => {
                judgments.push(line.bytes.clone());
                indentation = line.indentation;
            }
        }
    }
    match premises {
        _ if judgments.len() > workbench::MOST_PREMISES => Err(Diagnostic::syntax(
            span(heading),
            format!(
                "a property has at most {} judgments",
                workbench::MOST_PREMISES
            ),
        )),
        Some(premises) => Ok(Item::Property {
            name,
            judgments,
            premises,
        }),
        None => Err(
            Diagnostic::syntax(span(heading), "this property has no line")
                .help("put an indented `---` between its premises and its conclusions"),
        ),
    }
}
