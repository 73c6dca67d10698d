//! Names are the certificate's hints, so none is trusted to be harmless or distinct.

use hashbrown::{HashMap, HashSet};
use unicode_security::{GeneralSecurityProfile, skeleton};

use super::characters::{is_accented, is_right_to_left, is_visible, look};

const LONGEST_NAME_BYTES: usize = 256;
/// Notations put these right before a name, so no name starts with one.
pub(super) const BINDER_LETTERS: &str = "λΛΠΣμς";

/// Letters that Unicode deems safe in identifiers, digits, subscripts and primes.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c| is_letter(c) && !BINDER_LETTERS.contains(c))
        && name.chars().all(is_in_name)
}

fn is_letter(c: char) -> bool {
    c == '_' || c.is_alphabetic() && (c.identifier_allowed() || is_double_struck(c))
}

fn is_double_struck(c: char) -> bool {
    ('ℂ'..='ℤ').contains(&c)
}

pub(super) fn is_in_name(c: char) -> bool {
    is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '′')
}

/// Whether an identifier can neither disturb its line nor pass for a symbol, as `Ø` does for `∅`.
fn is_harmless(name: &str) -> bool {
    let is_familiar = |c: char| {
        let looks_like_ascii = skeleton(c.encode_utf8(&mut [0; 4])).all(|c| c.is_ascii());
        looks_like_ascii || is_accented(c) || ('Α'..='ω').contains(&c) || is_double_struck(c)
    };
    let letters: Vec<char> = name.chars().filter(|c| c.is_alphabetic()).collect();
    let may_be_a_symbol = matches!(letters[..], [only] if !is_familiar(only));
    !may_be_a_symbol && name.chars().all(|c| is_visible(c) && !is_right_to_left(c))
}

/// Hands out names, no two of which look alike while both are in use.
pub(super) struct Names<'k> {
    keywords: &'k HashSet<String>,
    /// Takes only harmless hints.
    pub is_wary: bool,
    in_use: HashSet<String>,
    clashes: HashMap<String, usize>,
}

impl<'k> Names<'k> {
    pub fn new(keywords: &'k HashSet<String>) -> Self {
        Self {
            keywords,
            is_wary: false,
            in_use: HashSet::new(),
            clashes: HashMap::new(),
        }
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.contains(&look(word))
    }

    /// Whether the name was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        let look = look(name);
        !self.keywords.contains(&look) && self.in_use.insert(look)
    }

    pub fn release(&mut self, name: &str) {
        self.in_use.remove(&look(name));
        let stem = name.rsplit_once('\'').map_or(name, |(stem, _)| stem);
        if let Some(count) = self.clashes.get_mut(stem) {
            *count = count.saturating_sub(1);
        }
    }

    fn is_usable(&self, hint: &str) -> bool {
        let is_name = hint != "_" && hint.len() <= LONGEST_NAME_BYTES && is_identifier(hint);
        let may_deceive = || self.is_keyword(hint) || self.is_wary && !is_harmless(hint);
        is_name && (hint.is_ascii() || !may_deceive())
    }

    /// `hint` if it is usable and `fallback` if not, with a prime and a number if that is taken.
    pub fn take(&mut self, hint: &str, fallback: &str) -> String {
        let stem = if self.is_usable(hint) { hint } else { fallback };
        let mut name = stem.to_owned();
        while !self.reserve(&name) {
            let clashes = self.clashes.entry_ref(stem).or_default();
            *clashes += 1;
            name = if *clashes == 1 {
                format!("{stem}'")
            } else {
                format!("{stem}'{clashes}")
            };
        }
        name
    }
}
