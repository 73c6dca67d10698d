//! Dependent Object Types, from Rompf and Amin, "Type Soundness for Dependent Object Types (DOT)".

mod derive;
mod elaborate;
mod items;
mod run;
mod solve;
mod syntax;
mod theory;
mod translate;

use crate::shared::{Family, Feature, Language, Token, Translation};

pub const FAMILY: Family = Family {
    languages: &[DOT],
    translations: &[Translation {
        from: &["stlc", "f", "fsub", "fsubsup", "d", "dsub", "dsubsup"],
        to: DOT.name,
        translate: translate::from_fsub,
    }],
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
        start: items::start,
    }
};
