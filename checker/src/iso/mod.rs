//! Iso-type systems, from Yanpeng Yang, "Iso-Type Systems: Simple Dependent Type Theories for Programming".
//!
//! All the calculi share one syntax, one elaborator and one evaluator, which ask [`Variant`] where they differ.

mod core;
mod derive;
mod elaborate;
mod print;
mod program;
mod run;
mod syntax;

pub use self::elaborate::{DataLayout, Declaration, Layout, Survey, SurveyedItem, survey};
pub use self::print::{KEYWORDS, respelled};
pub use self::program::checked;
pub use self::syntax::{Branch, Data, Expr, Item, Kind};

use self::core::Variant;
use crate::shared::Token::*;
use crate::shared::{Family, Feature, Language};

pub const FAMILY: Family = Family {
    languages: &[
        FUN,
        FUN_CBV,
        FUN_FULL,
        ISO_SUB,
        ISO_SUB_FULL,
        ISO_SIGMA,
        SIG,
    ],
    pushback: None,
};

const FUN: Language = Language {
    name: "fun",
    rule_set: "fun",
    reserved: &[
        Case, Cast, CastDown, CastUp, Data, Defrec, Letrec, Mu, Of, Pi, Rcrd,
    ],
    item_starts: &[Assert, Assume, Data, Def, Defrec, Rcrd],
    directives: &["infer", "spec", "sorts", "axiom", "rule"],
    features: &[
        Feature::InferCasts,
        Feature::Elaborated,
        Feature::Unchecked,
        Feature::SmallStep,
        Feature::Trace,
    ],
    fuel: 10_000_000,
    start: |session, proof| program::start(session, Variant::ByName, proof),
};

const FUN_CBV: Language = Language {
    name: "fun-cbv",
    rule_set: "fun-cbv",
    start: |session, proof| program::start(session, Variant::ByValue, proof),
    ..FUN
};

const FUN_FULL: Language = Language {
    name: "fun-full",
    rule_set: "fun-full",
    start: |session, proof| program::start(session, Variant::Full, proof),
    ..FUN
};

pub const ISO_SUB: Language = Language {
    name: "iso-sub",
    rule_set: "iso-sub",
    reserved: &[
        All, As, Case, Cast, CastDown, CastUp, Data, Defrec, Exists, Letrec, Mu, Of, Pack, Pi,
        Rcrd, Sigma, Top, Unpack,
    ],
    directives: &["infer"],
    start: |session, proof| program::start(session, Variant::Sub, proof),
    ..FUN
};

pub const ISO_SUB_FULL: Language = Language {
    name: "iso-sub-full",
    rule_set: "iso-sub-full",
    start: |session, proof| program::start(session, Variant::SubFull, proof),
    ..ISO_SUB
};

pub const ISO_SIGMA: Language = Language {
    name: "iso-sigma",
    rule_set: "iso-sigma",
    reserved: &[
        All, As, Cast, CastDown, CastUp, Exists, Open, Pack, Pi, Sigma, Top,
    ],
    item_starts: &[Assert, Assume, Def],
    start: |session, proof| program::start(session, Variant::Sigma, proof),
    ..ISO_SUB
};

const SIG: Language = Language {
    name: "sig",
    reserved: &[As, Obj, Trait, Type, Val],
    directives: &[],
    features: &[Feature::Elaborated, Feature::SmallStep, Feature::Trace],
    start: |session, proof| program::start(session, Variant::Sig, proof),
    ..ISO_SIGMA
};
