//! Names are the certificate's hints, so none is trusted to be harmless or distinct.

use std::borrow::Cow;

use hashbrown::{HashMap, HashSet};
use unicode_security::{GeneralSecurityProfile, skeleton};

const LONGEST_NAME: usize = 64;

/// Escapes whatever could move the cursor, reorder the line or pass unseen.
pub fn tame(text: &str) -> Cow<'_, str> {
    let is_plain =
        |c: char| matches!(c, ' '..='~') || c.escape_debug().len() == 1 && !is_blank_letter(c);
    let escape = |c: char| {
        if is_plain(c) {
            c.to_string()
        } else {
            c.escape_unicode().to_string()
        }
    };
    if text.chars().all(is_plain) {
        text.into()
    } else {
        text.chars().map(escape).collect::<String>().into()
    }
}

fn is_blank_letter(c: char) -> bool {
    matches!(
        c,
        '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' | '\u{2800}'
    )
}

/// The start of some input, fit to quote in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_NAME)]);
    format!(
        "`{}{}`",
        tame(&start),
        if bytes.len() > LONGEST_NAME {
            "…"
        } else {
            ""
        }
    )
}

/// Letters that Unicode deems safe in identifiers, digits, subscripts and primes. The letters that
/// serve as binders start no name.
pub fn is_identifier(name: &str) -> bool {
    let is_letter = |c: char| {
        c == '_' || c.is_alphabetic() && (c.identifier_allowed() || ('ℂ'..='ℤ').contains(&c))
    };
    name.starts_with(|c| is_letter(c) && !"λΛΠΣμς".contains(c))
        && name
            .chars()
            .all(|c| is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '\'' | '′'))
}

/// Hands out names, no two of which look alike while both are in use.
pub(crate) struct Names<'k> {
    keywords: &'k HashSet<String>,
    in_use: HashSet<String>,
    clashes: HashMap<String, usize>,
}

/// Equal for names that look alike.
pub(crate) fn look(name: &str) -> String {
    skeleton(name).collect()
}

impl<'k> Names<'k> {
    pub fn new(keywords: &'k HashSet<String>) -> Self {
        Self {
            keywords,
            in_use: HashSet::new(),
            clashes: HashMap::new(),
        }
    }

    fn reserve(&mut self, name: &str) -> bool {
        let look = look(name);
        !self.keywords.contains(&look) && self.in_use.insert(look)
    }

    pub fn release(&mut self, name: &str) {
        self.in_use.remove(&look(name));
        let stem = name.rsplit_once('\'').map_or(name, |(stem, _)| stem);
        self.clashes
            .get_mut(stem)
            .into_iter()
            .for_each(|count| *count = count.saturating_sub(1));
    }

    /// `hint` if it is an identifier and `fallback` if not, with a prime and a number if that is taken.
    pub fn take(&mut self, hint: &str, fallback: &str) -> String {
        let stem = if hint != "_" && is_identifier(hint) && hint.len() <= 4 * LONGEST_NAME {
            hint
        } else {
            fallback
        };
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
