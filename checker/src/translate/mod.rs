//! Translations from one calculus to another, as source text.

#[allow(dead_code, reason = "no one translation reads every part of the tree")]
mod annotated;
mod to_dot;
mod to_dsubsup;
mod to_iso_sigma;
mod to_iso_sub;
mod to_obj;

use crate::shared::{Diagnostic, Result, Session};

pub struct Translation {
    pub from: &'static [&'static str],
    pub to: &'static str,
    /// Checks the session's source, and gives the translated file with its `#lang` line.
    pub translate: fn(&Session) -> Result<String>,
}

const PURE_FSUB: &[&str] = &["stlc", "f", "fsub"];

pub const TRANSLATIONS: &[Translation] = &[
    Translation {
        from: &["sig"],
        to: "iso-sigma",
        translate: to_iso_sigma::from_sig,
    },
    Translation {
        from: PURE_FSUB,
        to: "iso-sub",
        translate: to_iso_sub::to_iso_sub,
    },
    Translation {
        from: PURE_FSUB,
        to: "iso-sub-full",
        translate: to_iso_sub::to_iso_sub_full,
    },
    Translation {
        from: &["stlc", "f", "fsub", "fsubsup"],
        to: "dsubsup",
        translate: to_dsubsup::to_dsubsup,
    },
    Translation {
        from: &["stlc", "f", "fsub", "fsubsup", "d", "dsub", "dsubsup"],
        to: "dot",
        translate: to_dot::from_fsub,
    },
    Translation {
        from: PURE_FSUB,
        to: "obj",
        translate: to_obj::from_fsub,
    },
];

/// Abbreviations are expanded, so a short file can have an enormous translation.
fn require_short(translation: &str) -> Result<()> {
    const LONGEST: usize = 64 << 20;
    if translation.len() > LONGEST {
        let message = format!("the translation is longer than {LONGEST} bytes");
        return Err(Diagnostic::gave_up(message));
    }
    Ok(())
}
