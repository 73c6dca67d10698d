//! The functional object calculus, from Cătălin Hriţcu, "A Step-indexed Semantic Model of Types for the
//! Functional Object Calculus", chapter 4.

mod core;
mod derive;
mod elaborate;
mod print;
mod program;
mod run;
mod syntax;

use crate::shared::{Family, Feature, Language, Token};

pub const FAMILY: Family = Family {
    languages: &[OBJ],
    pushback: None,
};

/// The words that are no names here, or that name something already.
pub const KEYWORDS: &str = "All Bool Bot Int Some Top as assert assume def else exists false fold forall if in \
    lambda let mu mul open pack sigma then true type unfold";

const OBJ: Language = {
    use Token::*;
    Language {
        name: "obj",
        rule_set: "obj",
        reserved: &[
            All, As, Bot, Exists, Fold, Mu, Open, Pack, SelfBinder, Top, Type, Unfold,
        ],
        item_starts: &[Assert, Assume, Def, Type],
        directives: &[],
        features: &[Feature::Trace, Feature::Unchecked],
        // A run keeps about three terms for each step, and must not reach the limit on terms first.
        fuel: 2_000_000,
        start: program::start,
    }
};
