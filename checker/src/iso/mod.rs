//! Iso-type systems, from Yanpeng Yang, "Iso-Type Systems: Simple Dependent Type Theories for Programming".

mod ast;
mod case;
mod casts;
mod data;
mod derive;
mod elaborate;
mod evaluate;
mod items;
mod names;
mod parse;
mod reduce;
mod spec;
mod theory;
mod typing;
mod values;

use crate::shared::{Family, Feature, Language, Token};

pub const FAMILY: Family = Family { languages: &[FUN], translations: &[], pushback: None };

const FUN: Language = {
    use Token::*;
    Language {
        name: "fun",
        rule_set: "fun",
        reserved: &[Case, Cast, CastDown, CastUp, Data, Defrec, Letrec, Mu, Of, Pi, Rcrd],
        item_starts: &[Assert, Assume, Data, Def, Defrec, Rcrd],
        directives: &[],
        features: &[Feature::Trace],
        start: items::start,
    }
};
