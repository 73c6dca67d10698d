//! F<: and the System D square, from Nada Amin and Tiark Rompf, "Type Soundness Proofs with Definitional
//! Interpreters".
//!
//! A translation out of this family starts from [`annotated::annotate`].

#[allow(dead_code, reason = "no one translation reads every part of the tree")]
pub mod annotated;
mod core;
mod dialect;
mod file;
mod print;
mod run;
mod soundness;
mod statics;
mod syntax;
mod theory;

use crate::shared::Family;
use dialect::Dialect::{D, Dsub, Dsubsup, F, Fsub, Fsubsup, Stlc};

pub const FAMILY: Family = Family {
    languages: &[
        Stlc.language(),
        F.language(),
        Fsub.language(),
        Fsubsup.language(),
        D.language(),
        Dsub.language(),
        Dsubsup.language(),
    ],
    pushback: Some(soundness::push_back_claims),
};
