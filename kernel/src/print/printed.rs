//! Printed text, with the style of each of its parts.

use std::fmt;

use super::names::{BINDER_LETTERS, is_in_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Notation,
    Variable,
    Abbreviation,
    Literal,
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// The style of each run of `text`, and where the run ends.
    pub runs: Vec<(Style, usize)>,
}

impl Printed {
    pub fn push(&mut self, style: Style, text: &str) {
        self.text.push_str(text);
        self.runs.push((style, self.text.len()));
    }

    /// As `push`, with a space first if a name would run into its neighbour.
    pub(super) fn push_apart(&mut self, style: Style, text: &str) {
        if text.is_empty() {
            return;
        }
        if text.starts_with(is_in_name) && self.would_join(style) {
            self.push(Style::Notation, " ");
        }
        self.push(style, text);
    }

    fn would_join(&self, next: Style) -> bool {
        let Some(&(last, _)) = self.runs.last() else {
            return false;
        };
        let is_name = |style| matches!(style, Style::Variable | Style::Abbreviation);
        let after_binder =
            last == Style::Notation && self.text.ends_with(|c| BINDER_LETTERS.contains(c));
        let are_literals = last == Style::Literal && next == Style::Literal;
        (is_name(last) || is_name(next) || are_literals)
            && self.text.ends_with(is_in_name)
            && !after_binder
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Style, &str)> {
        self.runs.iter().scan(0, |start, &(style, end)| {
            Some((style, &self.text[std::mem::replace(start, end)..end]))
        })
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}
