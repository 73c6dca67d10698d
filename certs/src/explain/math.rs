//! Turns printed judgments into LaTeX, and estimates how wide they will be.
//!
//! Widths are in characters: 1 is an average letter, about half an em.

use std::sync::LazyLock;

use hashbrown::HashMap;
use kernel::print::Style;

use super::Styled;

/// The macros of LaTeX and `amssymb`. In the file, each follows its character.
static SYMBOLS: LazyLock<HashMap<char, &str>> = LazyLock::new(|| {
    let entries = include_str!("symbols.txt")
        .split_whitespace()
        .map(str::chars);
    entries
        .filter_map(|mut entry| Some((entry.next()?, entry.as_str())))
        .collect()
});

const SPACE: f32 = 0.55;
const INDENT: f32 = 2.0;

/// A formula, on one line or more.
pub struct Math {
    pub source: String,
    pub width: f32,
    pub lines: usize,
}

/// What stands between two spaces.
#[derive(Default)]
struct Word {
    source: String,
    width: f32,
    /// It has a name, a bracket or punctuation, and so is no relation or operator.
    is_operand: bool,
    /// How many brackets are open before it.
    depth: usize,
}

/// Whether the digits that end a variable are a subscript, as they are in a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Digits {
    AsWritten,
    Lowered,
}

impl Math {
    pub fn new(text: &Styled, digits: Digits, most_width: f32) -> Self {
        let (words, mut lines) = (words(text, digits), Vec::new());
        let (mut rest, mut width) = (&words[..], 0f32);
        while !rest.is_empty() {
            let indent = if lines.is_empty() { 0.0 } else { INDENT };
            let line;
            (line, rest) = rest.split_at(first_line(rest, most_width - indent));
            width = width.max(indent + line.iter().map(|word| word.width + SPACE).sum::<f32>());
            lines.push(joined(line));
        }
        let source = match lines.len() {
            0 | 1 => lines.concat(),
            _ => format!("\\certLines{{{}}}", lines.join(" \\\\ \\quad ")),
        };
        Self {
            source,
            width,
            lines: lines.len().max(1),
        }
    }
}

/// How many words go on the first line. It ends inside as few brackets as it can, and there after
/// punctuation or before a relation.
fn first_line(words: &[Word], most_width: f32) -> usize {
    let widths = words.iter().scan(0.0, |width, word| {
        *width += word.width + SPACE;
        Some(*width)
    });
    let fitting = widths
        .take_while(|&width| width <= most_width)
        .count()
        .max(1);
    let cost = |&position: &usize| {
        let (before, after) = (&words[position - 1], &words[position]);
        let is_natural =
            before.source.ends_with('.') || before.source.ends_with("{,}") || !after.is_operand;
        (after.depth, !is_natural, after.source == "{:}")
    };
    if fitting == words.len() {
        fitting
    } else {
        (fitting * 2 / 5 + 1..=fitting)
            .rev()
            .min_by_key(cost)
            .unwrap_or(fitting)
    }
}

fn joined(words: &[Word]) -> String {
    let (mut source, mut after_operand) = (String::new(), false);
    for word in words {
        source += if source.is_empty() {
            ""
        } else if after_operand && word.is_operand {
            "\\;"
        } else {
            " "
        };
        source += &if word.is_operand {
            word.source.clone()
        } else {
            format!("\\mathrel{{{}}}", word.source)
        };
        after_operand = word.is_operand;
    }
    source
}

fn words(text: &Styled, digits: Digits) -> Vec<Word> {
    let (mut words, mut depth) = (vec![Word::default()], 0usize);
    for (style, mut piece) in text.pieces() {
        while let Some(first) = piece.chars().next() {
            let length = if style == Style::Notation {
                keyword_length(piece)
            } else {
                piece.len()
            };
            let token;
            (token, piece) = piece.split_at(length.max(first.len_utf8()));
            if style == Style::Notation {
                depth = (depth + usize::from("([{⟨".contains(first)))
                    .saturating_sub(")]}⟩".contains(first).into());
            }
            if style == Style::Notation && first == ' ' {
                words.push(Word {
                    depth,
                    ..Word::default()
                });
            } else if let Some(word) = words.last_mut() {
                word.source += &match style {
                    Style::Notation if length == 0 => symbol(first, word),
                    Style::Notation => format!("\\certKeyword{{{}}}", name(token)),
                    Style::Variable => format!("\\certVariable{{{}}}", subscripted(token, digits)),
                    Style::Abbreviation => abbreviation(token),
                    Style::Literal if token.parse::<i64>().is_ok() => format!("{{{token}}}"),
                    Style::Literal => format!("\\certLiteral{{{}}}", name(token)),
                };
                word.is_operand |= length > 0
                    || first.is_alphanumeric()
                    || "()[]{}⟨⟩‹›“”,.;⋆□⊤⊥∅·…".contains(first);
                word.width += width(token);
            }
        }
    }
    words.retain(|word| !word.source.is_empty());
    words
}

/// The length of the word of letters and inner hyphens that starts a piece of notation.
fn keyword_length(piece: &str) -> usize {
    let is_letter = |c: char| c.is_ascii_alphanumeric();
    let length = piece
        .find(|c| !is_letter(c) && c != '-' && c != '_')
        .unwrap_or(piece.len());
    if piece.starts_with(is_letter) {
        piece[..length].trim_end_matches('-').len()
    } else {
        0
    }
}

/// A symbol in braces, so that only the spaces of the notation space it.
fn symbol(c: char, before: &Word) -> String {
    match c {
        '*' if before.source.ends_with('}') && !before.is_operand => "^{*}".into(),
        '(' | ')' | '[' | ']' | '.' => c.into(),
        _ => format!("{{{}}}", character(c)),
    }
}

pub fn width(text: &str) -> f32 {
    let of = |c: char| match c {
        'i' | 'j' | 'l' | 'f' | 't' | '\'' | '.' | ',' | ':' | ';' | '[' | ']' | '|' | '!' => 0.65,
        '(' | ')' | 'r' | 's' | 'I' => 0.8,
        'm' | 'w' | 'A'..='Z' | '+' | '-' | '<' | '=' | '>' => 1.45,
        '←'..='⇿' | '…' => 2.0,
        _ if c.is_ascii() => 1.0,
        _ => 1.3,
    };
    text.chars().map(of).sum()
}

/// The names that are made up for contexts, types and terms are a letter and a number.
pub fn abbreviation(text: &str) -> String {
    let digits = match text.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "Γ" | "T" | "t" => Digits::Lowered,
        _ => Digits::AsWritten,
    };
    format!("\\certDefined{{{}}}", subscripted(text, digits))
}

fn subscripted(text: &str, digits: Digits) -> String {
    let unprimed = text.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    if digits == Digits::AsWritten
        || stem.len() == unprimed.len()
        || !stem.ends_with(char::is_alphabetic)
    {
        return name(text);
    }
    format!(
        "{}_{{{}}}{}",
        name(stem),
        &unprimed[stem.len()..],
        &text[unprimed.len()..]
    )
}

/// Any text, for math mode.
pub fn name(text: &str) -> String {
    let mut source = String::new();
    for c in text.chars() {
        source += &match c {
            '\'' | '′' if source.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '\'') => {
                "'".into()
            }
            '-' => "\\text{-}".into(),
            _ if c.is_ascii_alphanumeric() => c.into(),
            _ => format!("{{{}}}", character(c)),
        };
    }
    source
}

/// Any text, for text mode.
pub fn prose(text: &str) -> String {
    let mut source = String::new();
    for c in text.chars() {
        source += &match c {
            '-' if source.ends_with('-') => "{}-".into(),
            '_' => "\\_".into(),
            _ if c.is_ascii_alphanumeric() || " .,:;()-/*".contains(c) => c.into(),
            _ => format!("\\ensuremath{{{}}}", character(c)),
        };
    }
    source
}

fn character(c: char) -> String {
    let from = |first: char| u32::from(c) - u32::from(first);
    let letter = |first: char| char::from(b'A' + from(first) as u8);
    match c {
        ' ' => "\\ ".into(),
        '₀'..='₉' => format!("_{}", from('₀')),
        '𝒜'..='𝒵' => format!("\\mathcal{{{}}}", letter('𝒜')),
        '𝔸'..='𝕐' => format!("\\mathbb{{{}}}", letter('𝔸')),
        _ => match SYMBOLS.get(&c) {
            Some(&source) => source.into(),
            None if c.is_ascii() => c.into(),
            None => format!("\\certUnicode{{{:04X}}}{{{c}}}", u32::from(c)),
        },
    }
}
