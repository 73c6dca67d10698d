//! The kernel's notation, as it is typed.

use kernel::print::{Printed, Style};

const SPELLINGS: [(&str, &str); 19] = [
    ("cast↑", "castup"),
    ("cast↓", "castdn"),
    ("λ", "\\"),
    ("Λ", "/\\"),
    ("Π", "Pi "),
    ("Σ", "Sigma "),
    ("∀", "All "),
    ("∃", "Some "),
    ("μ", "mu "),
    ("ς", "sigma"),
    ("→", "->"),
    ("⇒", "=>"),
    ("≡", "="),
    ("⋆", "*"),
    ("□", "Box"),
    ("⊤", "Top"),
    ("⊥", "Bot"),
    ("∧", "&"),
    ("∨", "|"),
];

/// Spells the notation in ASCII, and leaves names and literals as they are.
pub fn ascii(printed: &Printed) -> String {
    let respell = |text: &str| {
        SPELLINGS
            .iter()
            .fold(text.to_owned(), |text, (sign, word)| {
                text.replace(sign, word)
            })
    };
    let piece = |(style, text): (Style, &str)| {
        if style == Style::Notation && !text.is_ascii() {
            respell(text)
        } else {
            text.to_owned()
        }
    };
    printed.pieces().map(piece).collect()
}
