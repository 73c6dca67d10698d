//! Which items rest on an `assume` item, and so cannot be run.

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use crate::dot::core::Core;

#[derive(Default)]
pub struct Assumptions<'s> {
    /// For each of the file's variables, the assumption for which it has no value.
    variables: Vec<Option<&'s str>>,
    has_any: bool,
}

impl<'s> Assumptions<'s> {
    pub fn declare(&mut self, assumption: Option<&'s str>) {
        self.has_any |= assumption.is_some();
        self.variables.push(assumption);
    }

    /// An assumption that the term or its derivation uses, if only through definitions.
    pub fn under(
        &self,
        core: &Core,
        term: Option<Term>,
        derivation: Option<Theorem>,
    ) -> Option<&'s str> {
        if !self.has_any {
            return None;
        }
        let globals = self.variables.len() as u32;
        let mut pending = Vec::from_iter(term.map(|term| (term, globals)));
        if let Some(derivation) = derivation {
            pending.extend(terms_of(core, derivation, globals));
        }
        let mut seen = HashSet::new();
        while let Some((term, globals)) = pending.pop() {
            let global = core.level(term).filter(|level| level.0 < globals);
            if let Some(assumption) = global.and_then(|level| self.variables[level.0 as usize]) {
                return Some(assumption);
            }
            if core.scope(term) > 0 && seen.insert((term, globals)) {
                let children = core.terms().children(term);
                pending.extend(children.iter().map(|&child| (child, globals)));
            }
        }
        None
    }
}

/// The terms and types in a derivation, each with how many of its levels are the file's variables. A step
/// in a shorter context has variables of its own at the levels of later items.
fn terms_of(core: &Core, derivation: Theorem, globals: u32) -> Vec<(Term, u32)> {
    let proof = &core.theory.proof;
    let mut pending = vec![(derivation, globals)];
    let (mut seen, mut terms) = (HashSet::new(), Vec::new());
    while let Some((theorem, globals)) = pending.pop() {
        let arguments = proof.statement(theorem).arguments;
        if arguments.len() > 2 && seen.insert((theorem, globals)) {
            let globals = globals.min(core.length(core.context(theorem)));
            terms.extend(arguments[2..].iter().map(|&term| (term, globals)));
            let premises = proof.steps().get(theorem).cited;
            pending.extend(premises.iter().map(|&premise| (premise, globals)));
        }
    }
    terms
}
