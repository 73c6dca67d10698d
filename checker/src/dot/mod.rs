//! Dependent Object Types, from Rompf and Amin, "Type Soundness for Dependent Object Types (DOT)".

mod core;
mod derive;
mod elaborate;
mod print;
mod program;
mod run;
mod syntax;

pub use self::core::TYPE_ARGUMENT;

use crate::shared::{Family, Feature, Language, Token};

pub const FAMILY: Family = Family {
    languages: &[DOT],
    pushback: Some(run::pushback),
};

const DOT: Language = {
    use Token::*;
    Language {
        name: "dot",
        rule_set: "dot",
        reserved: &[Bot, New, Top, Type, Val],
        item_starts: &[Assert, Assume, Def, Type, Val],
        directives: &[],
        features: &[Feature::Trace, Feature::Unchecked],
        fuel: 10_000_000,
        start: program::start,
    }
};
