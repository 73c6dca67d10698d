//! Translations from one calculus to another, as source text.

#[allow(dead_code, reason = "no one translation reads every part of the tree")]
mod annotated;
mod to_dot;
mod to_dsubsup;
mod to_iso_sigma;
mod to_iso_sub;

use crate::shared::{Result, Session};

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
];
