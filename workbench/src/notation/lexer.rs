//! Cuts text into words, numbers and single signs. The words of a notation are cut in the same way.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use kernel::Calculus;
use kernel::print::{Notation, Piece};

use super::{Misreading, Read};

/// Each stands for the first of its signs that the notations have, unless they use it themselves.
/// Longer ones come first.
const SPELLINGS: [(&str, &str); 36] = [
    ("|->", "↦"),
    ("||-", "⊩"),
    ("-->", "⟶↪→⇝"),
    ("==>", "⟹⇛⇒⇓"),
    ("|-", "⊢"),
    ("|=", "⊨"),
    ("->", "→⟶↪"),
    ("~>", "↪⇝⟶↝"),
    ("<-", "←"),
    ("=>", "⇒⟹⇓"),
    ("<=", "≤⊑⇐"),
    (">=", "≥"),
    ("==", "≡"),
    ("!=", "≠"),
    ("/\\", "Λ∧"),
    ("\\/", "∨"),
    ("{}", "∅"),
    ("\\", "λ"),
    ("*", "⋆×★∗"),
    ("&", "∧"),
    ("|", "∨"),
    ("<", "⟨"),
    (">", "⟩"),
    ("lambda", "λ"),
    ("forall", "∀"),
    ("All", "∀"),
    ("exists", "∃"),
    ("Some", "∃"),
    ("Pi", "Π"),
    ("Sigma", "Σ"),
    ("sigma", "ς"),
    ("mu", "μ"),
    ("Top", "⊤"),
    ("Bot", "⊥"),
    ("Box", "□"),
    ("empty", "∅·"),
];
/// These letters start no name, as in what the kernel prints.
const BINDER_LETTERS: &str = "λΛΠΣμς";

/// A class of tokens, or one word or sign of the notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Terminal(pub u32);

impl Terminal {
    pub const END: Self = Self(0);
    /// A word that no notation of a term uses.
    pub const NAME: Self = Self(1);
    /// Any word, or a text in quotes.
    pub const LABEL: Self = Self(2);
    pub const NUMBER: Self = Self(3);
    pub const UNKNOWN: Self = Self(4);
    /// A name that abbreviates a number.
    pub const NUMBER_NAME: Self = Self(5);
    /// What the notations have no use for.
    const STRAY: Self = Self(6);
    const CLASSES: [&str; 7] = [
        "the end",
        "a name",
        "a label",
        "a number",
        "an unknown",
        "a number",
        "",
    ];
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub start: u32,
    pub end: u32,
    /// All that it can be.
    pub terminals: [Terminal; 3],
}

impl Token {
    pub fn is(&self, terminal: Terminal) -> bool {
        self.terminals.contains(&terminal)
    }

    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub struct Vocabulary {
    /// By terminal.
    texts: Vec<String>,
    terminals: HashMap<String, Terminal>,
    /// For ASCII signs, which are most tokens.
    signs: [Terminal; 128],
    keywords: HashSet<String>,
    /// Letters that are signs, as `λ` is.
    binder_letters: String,
    spellings: Vec<(&'static str, Terminal)>,
    /// The runs of signs in the notations that start as a comment does.
    dashed: Vec<String>,
}

fn continues_word(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '0'..='9' | '_' | '\'' | '′' | '₀'..='₉')
}

fn length_while(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.find(|c| !holds(c)).unwrap_or(text.len())
}

#[inline]
fn after_blanks(text: &str) -> &str {
    let rest = text.trim_ascii_start();
    match rest.as_bytes().first() {
        Some(byte) if byte.is_ascii_graphic() => rest,
        _ => rest.trim_start(),
    }
}

fn words(notation: &Notation) -> impl Iterator<Item = &str> {
    notation.pieces.iter().filter_map(|piece| match piece {
        Piece::Word(word) => Some(word.as_str()),
        _ => None,
    })
}

impl Vocabulary {
    pub fn new(calculus: &Calculus) -> Self {
        let (signature, notations) = (calculus.signature(), &calculus.notations);
        let of_terms = signature
            .constructors
            .ids()
            .flat_map(|it| notations.of_constructor(it));
        let of_judgments = signature
            .judgments
            .ids()
            .flat_map(|it| notations.of_judgment(it));
        let of_terms: Vec<&Notation> = of_terms.collect();
        let all: Vec<&Notation> = of_terms.iter().copied().chain(of_judgments).collect();
        let mut vocabulary = Self {
            texts: Terminal::CLASSES.map(String::from).to_vec(),
            terminals: HashMap::new(),
            signs: [Terminal::STRAY; 128],
            keywords: HashSet::new(),
            binder_letters: BINDER_LETTERS.to_owned(),
            spellings: Vec::new(),
            dashed: Vec::new(),
        };
        for pair in all.iter().flat_map(|notation| notation.pieces.windows(2)) {
            if let [Piece::Word(word), Piece::Name(_)] = pair
                && word.chars().count() == 1
                && !word.is_ascii()
            {
                vocabulary.binder_letters.push_str(word);
            }
        }
        for word in all.iter().flat_map(|it| words(it)).chain(["(", ")", "-"]) {
            vocabulary.declare(word);
        }
        for word in of_terms
            .iter()
            .filter(|it| !it.is_default)
            .flat_map(|it| words(it))
        {
            let parts = vocabulary.split(word).filter(|&part| part != "_");
            let parts: Vec<String> = parts.map(String::from).collect();
            vocabulary.keywords.extend(parts);
        }
        let declared = all.iter().filter(|it| !it.is_default);
        vocabulary.add_spellings(&declared.flat_map(|it| words(it)).collect::<Vec<_>>());
        vocabulary
    }

    fn declare(&mut self, word: &str) {
        let dashed = word.split_whitespace().filter(|it| it.starts_with("--"));
        self.dashed.extend(dashed.map(String::from));
        for part in self.split(word).collect::<Vec<_>>() {
            let next = Terminal(self.texts.len() as u32);
            if *self.terminals.entry_ref(part).or_insert(next) == next {
                self.texts.push(part.to_owned());
                if let &[sign] = part.as_bytes() {
                    self.signs[usize::from(sign)] = next;
                }
            }
        }
    }

    fn add_spellings(&mut self, words: &[&str]) {
        for (spelling, signs) in SPELLINGS {
            let is_taken = match self.is_word(spelling) {
                true => words
                    .iter()
                    .flat_map(|it| self.split(it))
                    .any(|it| it == spelling),
                // Braces may be empty.
                false if spelling == "{}" => self.terminals.contains_key("{"),
                false => words.iter().any(|word| word.contains(spelling)),
            };
            let sign = signs
                .chars()
                .find_map(|it| self.terminals.get(&it.to_string()));
            if let Some(&sign) = sign.filter(|_| !is_taken) {
                self.spellings.push((spelling, sign));
            }
        }
    }

    pub fn terminal_count(&self) -> usize {
        self.texts.len()
    }

    /// The terminals of a word of a notation.
    pub fn terminals<'w>(&'w self, word: &'w str) -> impl Iterator<Item = Terminal> + 'w {
        self.split(word)
            .filter_map(|part| self.terminals.get(part).copied())
    }

    /// For a message about what was expected.
    pub fn describe(&self, terminal: Terminal) -> String {
        let text = &self.texts[terminal.0 as usize];
        match (terminal.0 as usize) < Terminal::CLASSES.len() {
            true => text.clone(),
            false => format!("`{text}`"),
        }
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.contains(word)
    }

    pub fn is_word(&self, text: &str) -> bool {
        text.starts_with(|c| self.starts_word(c)) && text.chars().all(continues_word)
    }

    fn starts_word(&self, c: char) -> bool {
        match c.is_ascii() {
            true => c.is_ascii_alphabetic() || c == '_',
            false => !self.binder_letters.chars().any(|it| it == c) && c.is_alphabetic(),
        }
    }

    /// Whether the two characters would run together into one token.
    pub fn would_join(&self, left: char, right: char) -> bool {
        continues_word(left) && !self.binder_letters.contains(left) && right.is_alphanumeric()
    }

    /// The length of the word, number or sign that `text` starts with.
    fn length(&self, text: &str) -> usize {
        match text.chars().next() {
            Some(c) if self.starts_word(c) => length_while(text, continues_word),
            Some('0'..='9') => length_while(text, |c| c.is_ascii_digit()),
            first => first.map_or(0, char::len_utf8),
        }
    }

    fn split<'w>(&self, mut word: &'w str) -> impl Iterator<Item = &'w str> {
        std::iter::from_fn(move || {
            let part;
            (part, word) = word.trim_start().split_at(self.length(word.trim_start()));
            (!part.is_empty()).then_some(part)
        })
    }

    pub fn starts_comment(&self, text: &str) -> bool {
        let is_arrow = || text.starts_with("-->") && self.spellings.iter().any(|it| it.0 == "-->");
        text.starts_with("--") && !is_arrow() && !self.dashed.iter().any(|it| text.starts_with(it))
    }

    /// Appends the tokens of a part of `text`, and then one for its end.
    pub fn tokenize(
        &self,
        text: &str,
        range: Range<usize>,
        names_a_number: impl Fn(&str) -> bool,
        tokens: &mut Vec<Token>,
    ) -> Read<()> {
        let (mut rest, mut last_end) = (&text[range.clone()], range.start);
        loop {
            rest = after_blanks(rest);
            if self.starts_comment(rest) {
                rest = &rest[length_while(rest, |c| c != '\n')..];
                continue;
            }
            let start = if rest.is_empty() {
                last_end
            } else {
                range.end - rest.len()
            };
            let unclosed =
                || Misreading::other(start..start + 1, "this quote is not closed".into());
            let (length, mut terminals) = self.token(rest).ok_or_else(unclosed)?;
            if terminals[0] == Terminal::NAME && names_a_number(&rest[..length]) {
                terminals[2] = Terminal::NUMBER_NAME;
            }
            last_end = start + length;
            tokens.push(Token {
                start: start as u32,
                end: last_end as u32,
                terminals,
            });
            if rest.is_empty() {
                return Ok(());
            }
            rest = &rest[length..];
        }
    }

    /// The spellings that `text` starts with.
    fn spellings_at<'s>(&'s self, text: &'s str) -> impl Iterator<Item = (&'s str, Terminal)> {
        let first = text.as_bytes().first();
        let spellings = self.spellings.iter().copied();
        spellings.filter(move |it| it.0.as_bytes().first() == first && text.starts_with(it.0))
    }

    /// The length and the terminals of the token that `text` starts with.
    fn token(&self, text: &str) -> Option<(usize, [Terminal; 3])> {
        let only = |length, terminal| Some((length, [terminal; 3]));
        // No spelling starts with these, which are half of the tokens.
        if let &[sign @ (b'(' | b')' | b'.' | b':' | b','), ..] = text.as_bytes() {
            return only(1, self.signs[usize::from(sign)]);
        }
        let length = self.length(text);
        let own = || self.terminals.get(&text[..length]).copied();
        match text.chars().next() {
            None => only(0, Terminal::END),
            Some(c) if self.starts_word(c) => {
                let (word, own) = (&text[..length], own());
                let spelled = self
                    .spellings_at(word)
                    .find(|it| it.0 == word)
                    .map(|it| it.1);
                let class = match own {
                    Some(own) if self.is_keyword(word) => own,
                    // `mu(…)` may be a constructor's name, and `mu X. T` its notation.
                    Some(own) if spelled.is_some() && text[length..].starts_with('(') => own,
                    _ => Terminal::NAME,
                };
                Some((
                    length,
                    [class, Terminal::LABEL, spelled.or(own).unwrap_or(class)],
                ))
            }
            Some('0'..='9') => {
                let own = own().unwrap_or(Terminal::NUMBER);
                Some((length, [Terminal::NUMBER, own, own]))
            }
            Some('?') if text[1..].starts_with(char::is_alphabetic) => only(
                1 + length_while(&text[1..], continues_word),
                Terminal::UNKNOWN,
            ),
            Some('"') if own().is_none() => only(quoted_length(text)?, Terminal::LABEL),
            Some(c) => match self.spellings_at(text).next() {
                Some((spelling, sign)) => only(spelling.len(), sign),
                None if c.is_ascii() => only(1, self.signs[c as usize]),
                None => only(length, own().unwrap_or(Terminal::STRAY)),
            },
        }
    }
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (position, '"') => return Some(position + 1),
            (_, '\\') => drop(characters.next()),
            (_, '\n') => return None,
            _ => {}
        }
    }
}

/// The text that a label stands for. `None` if it has a wrong escape.
pub fn unquote(label: &str) -> Option<String> {
    let Some(mut rest) = label.strip_prefix('"').and_then(|it| it.strip_suffix('"')) else {
        return Some(label.to_owned());
    };
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let character;
        (character, rest) = match escape.strip_prefix("u{").and_then(|it| it.split_once('}')) {
            Some((digits, rest)) => (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest),
            None if escape.starts_with('"') => ('"', &escape[1..]),
            None => ('\\', escape.strip_prefix('\\')?),
        };
        text.push(character);
    }
    Some(text + rest)
}
