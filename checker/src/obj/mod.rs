//! The functional object calculus, from Cătălin Hriţcu, "A Step-indexed Semantic Model of Types for the
//! Functional Object Calculus", chapter 4.

mod ast;
mod bounds;
mod core;
mod erase;
mod evaluate;
mod formed;
mod items;
mod mismatch;
mod names;
mod objects;
mod parse;
mod parse_types;
mod quantifiers;
mod reduce;
mod runs;
mod subtype;
mod subtype_objects;
mod theory;
mod trees;
mod typing;
mod unchecked;

use crate::shared::{Family, Feature, Language, Token};

pub const FAMILY: Family = Family {
    languages: &[OBJ],
    pushback: None,
};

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
        start: |session, proof| {
            if session.settings.unchecked {
                unchecked::start(session, proof)
            } else {
                items::start(session, proof)
            }
        },
    }
};
