//! Which characters of a certificate may reach a reader as they are.

use std::borrow::Cow;

use unicode_security::{GeneralSecurityProfile, skeleton};

const LONGEST_EXCERPT: usize = 64;

/// Escapes whatever could move the cursor, reorder the line or pass unseen.
pub fn tame(text: &str) -> Cow<'_, str> {
    escape_unless(text, is_visible)
}

/// A text in quotes, in which each character that `is_kept` refuses is escaped.
pub(crate) fn quoted(text: &str, is_kept: fn(char) -> bool) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escape_unless(&text, is_kept))
}

fn escape_unless(text: &str, is_kept: fn(char) -> bool) -> Cow<'_, str> {
    if text.chars().all(is_kept) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_kept(c) {
            escaped.push(c);
        } else {
            escaped.extend(c.escape_unicode());
        }
    }
    escaped.into()
}

/// The start of some input, fit to quote in a message.
pub fn excerpt(bytes: &[u8]) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_EXCERPT)]);
    let more = if bytes.len() > LONGEST_EXCERPT {
        "…"
    } else {
        ""
    };
    format!("`{}{more}`", tame(&start))
}

/// Not a control character, a combining mark or a letter that shows as a blank.
pub(super) fn is_visible(c: char) -> bool {
    let is_blank_letter = matches!(
        c,
        '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' | '\u{2800}'
    );
    matches!(c, ' '..='~') || c.escape_debug().len() == 1 && !is_blank_letter
}

/// Such a letter can make a terminal swap the two sides of an arrow.
pub(super) fn is_right_to_left(c: char) -> bool {
    matches!(
        c,
        '\u{590}'..='\u{8FF}'
            | '\u{FB1D}'..='\u{FEFF}'
            | '\u{10800}'..='\u{10FFF}'
            | '\u{1E800}'..='\u{1EFFF}'
    )
}

/// Printable ASCII, and the letters that Unicode does not list as imitating another character.
pub(crate) fn is_unmistakable(c: char) -> bool {
    if c.is_ascii() {
        return is_visible(c);
    }
    let is_letter = c.is_alphabetic() && c.identifier_allowed();
    let imitates_nothing = || skeleton(c.encode_utf8(&mut [0; 4])).eq([c]);
    is_letter && is_visible(c) && !is_right_to_left(c) && (is_accented(c) || imitates_nothing())
}

/// The accented letters of western Europe, but for those that look like an empty set.
pub(super) fn is_accented(c: char) -> bool {
    ('À'..='ÿ').contains(&c) && !"Øø×÷".contains(c)
}

/// Equal for names that look alike, or differ only by the marks above and below their letters.
pub(super) fn look(name: &str) -> String {
    skeleton(name).filter(|&c| is_visible(c)).collect()
}
