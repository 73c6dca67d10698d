//! Printed text with its styles, in one string, since a derivation holds millions of them.

use std::fmt;

use hashbrown::HashMap;
use kernel::print::{Printed, Style};

/// Each run starts with its style's mark. The printer writes no control character itself, and JSON
/// has a short escape for each of these. `explorer.js` reads them too.
const MARKS: [(char, Style); 4] = [
    ('\t', Style::Notation),
    ('\n', Style::Variable),
    ('\r', Style::Abbreviation),
    ('\x0C', Style::Literal),
];

#[derive(Clone, Default)]
pub struct Styled(String);

impl Styled {
    pub fn marked(&self) -> &str {
        &self.0
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Style, &str)> {
        let styles = self.0.chars().filter_map(style_of);
        styles.zip(self.0.split(|c| style_of(c).is_some()).skip(1))
    }

    /// With the abbreviations replaced that `names` has.
    pub fn with_names(&self, names: &HashMap<String, String>) -> Self {
        let mut text = String::with_capacity(self.0.len());
        for (style, piece) in self.pieces() {
            let new_name = names.get(piece).filter(|_| style == Style::Abbreviation);
            text.extend(mark_of(style));
            text.push_str(new_name.map_or(piece, String::as_str));
        }
        Self(text)
    }

    pub fn abbreviations(&self) -> impl Iterator<Item = &str> {
        self.pieces()
            .filter(|piece| piece.0 == Style::Abbreviation)
            .map(|piece| piece.1)
    }
}

fn mark_of(style: Style) -> Option<char> {
    MARKS.iter().find(|mark| mark.1 == style).map(|mark| mark.0)
}

fn style_of(c: char) -> Option<Style> {
    MARKS.iter().find(|mark| mark.0 == c).map(|mark| mark.1)
}

impl From<&Printed> for Styled {
    fn from(printed: &Printed) -> Self {
        let (mut text, mut previous) = (
            String::with_capacity(printed.text.len() + printed.runs.len()),
            None,
        );
        for (style, piece) in printed.pieces() {
            if previous.replace(style) != Some(Style::Notation) || style != Style::Notation {
                text.extend(mark_of(style));
            }
            text.push_str(piece);
        }
        Self(text)
    }
}

impl fmt::Display for Styled {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.pieces()
            .try_for_each(|(_, piece)| out.write_str(piece))
    }
}
