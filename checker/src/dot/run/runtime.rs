//! The state of the derivation transformers, which follow the soundness proof of sections 6.1 to 6.4.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::environment::{Environment, Environments};
use super::preserve::Bodies;
use super::pushback::Mode;
use super::substitute::{Entry, Image};
use super::values::Values;
use crate::dot::core::{Context, Core};
use crate::shared::Diagnostic;

/// What the transformers have found so far. It stays true as the store grows.
pub struct Memory {
    pub values: Values,
    pub environments: Environments<Entry>,
    pub extended: HashMap<(Environment, Entry), Environment>,
    pub substituted: HashMap<(Term, Environment), Term>,
    /// The first derivation of each subtyping. With it, a value that goes round a loop collects no casts.
    pub subtypings: HashMap<(Context, Term, Term), Theorem>,
    pub pushed_back: HashMap<(Theorem, Mode), Theorem>,
    /// By an object's definitions and a label, the suffix that starts with that label.
    pub suffixes: HashMap<(Term, Term), Theorem>,
    pub last_suffixes: HashMap<Term, Theorem>,
    pub bodies: Bodies,
}

impl Memory {
    pub fn new(core: &Core) -> Self {
        let environments = Environments::new(Entry {
            image: Image::None,
            target: core.empty,
        });
        let (
            values,
            extended,
            substituted,
            subtypings,
            pushed_back,
            suffixes,
            last_suffixes,
            bodies,
        ) = Default::default();
        Self {
            values,
            environments,
            extended,
            substituted,
            subtypings,
            pushed_back,
            suffixes,
            last_suffixes,
            bodies,
        }
    }
}

pub struct Runtime<'r, 's> {
    pub core: &'r mut Core<'s>,
    pub memory: &'r mut Memory,
}

/// What the soundness proof rules out.
#[cold]
pub fn impossible(what: &str) -> Diagnostic {
    Diagnostic::internal(format!("while a run was being certified: {what}"))
}
