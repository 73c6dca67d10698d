//! F<: and the System D square, from Nada Amin and Tiark Rompf, "Type Soundness Proofs with Definitional
//! Interpreters".

pub mod core;
mod derive;
mod elaborate;
mod print;
mod program;
mod run;
mod syntax;

use self::core::{Construct, Dialect};
use crate::shared::{Family, Feature, Language, Token};

pub use print::quoted;
pub use program::{Checked, check};

pub const FAMILY: Family = Family {
    languages: &[
        language(Dialect::Stlc),
        language(Dialect::F),
        language(Dialect::Fsub),
        language(Dialect::Fsubsup),
        language(Dialect::D),
        language(Dialect::Dsub),
        language(Dialect::Dsubsup),
    ],
    pushback: Some(run::push_back_claims),
};

const fn language(dialect: Dialect) -> Language {
    use Token::*;
    const WORDS: &[Token] = &[
        All, As, Exists, Fix, Float, IsZero, Letrec, Pred, Succ, TimesFloat, Top, Type,
        Unit, //
        Catch, Raise, Ref, Try,
    ];
    const OF_EFFECTS: usize = 4;
    Language {
        fuel: 10_000_000,
        name: dialect.name(),
        rule_set: dialect.name(),
        reserved: if dialect.has(Construct::Effects) {
            WORDS
        } else {
            WORDS.split_at(WORDS.len() - OF_EFFECTS).0
        },
        item_starts: &[Assert, Assume, Def, Type],
        directives: &[],
        features: if dialect.is_dependent() {
            &[Feature::Trace, Feature::Unchecked]
        } else {
            &[Feature::Trace, Feature::Unchecked, Feature::SmallStep]
        },
        start: program::start,
    }
}
