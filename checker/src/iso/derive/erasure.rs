//! Erasure and parallel reduction, by which full casts relate types.

use kernel::trusted::{Term, Theorem};

use super::{Deriver, Reduction};
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::{Diagnostic, Result};

/// Terms of one compound form, taken apart alike.
pub(super) struct Parts<const N: usize> {
    /// For each place, what each term has there. Bodies are opened with `variable`.
    pub places: Vec<[Term; N]>,
    variable: Option<Term>,
    erasure: Rule,
    parallel: Rule,
    /// What those rules are given.
    given: Option<Term>,
}

impl Deriver<'_> {
    /// None unless the terms have the same form, and that form is an erased term's and has parts.
    pub(super) fn parts<const N: usize>(&mut self, terms: [Term; N]) -> Result<Option<Parts<N>>> {
        let (erasure, parallel, operator) = match self.theory.view(terms[0]) {
            Tm::App(..) => (Rule::EApp, Rule::PApp, None),
            Tm::Lam(..) => (Rule::EAbs, Rule::PAbs, None),
            Tm::Pi(..) => (Rule::EProd, Rule::PProd, None),
            Tm::Mu(..) => (Rule::EMu, Rule::PMu, None),
            Tm::If(..) => (Rule::EIf, Rule::PIf, None),
            Tm::Binary(operator, ..) => (Rule::EOp, Rule::POp, Some(operator)),
            _ => return Ok(None),
        };
        let all = self.theory.proof.terms();
        let is_alike = |&term: &Term| {
            all.head(term) == all.head(terms[0])
                && operator.is_none_or(|it| it == all.children(term)[0])
        };
        if !terms.iter().all(is_alike) {
            return Ok(None);
        }
        let positions = usize::from(operator.is_some())..all.children(terms[0]).len();
        let places = positions
            .map(|position| terms.map(|term| all.children(term)[position]))
            .collect();
        let mut parts = Parts {
            places,
            variable: None,
            erasure,
            parallel,
            given: operator,
        };
        if matches!(erasure, Rule::EAbs | Rule::EProd | Rule::EMu) {
            let level = terms
                .iter()
                .map(|&term| self.theory.reach(term))
                .max()
                .unwrap_or_default();
            let variable = self.variable_at(level)?;
            for body in &mut parts.places[1] {
                *body = self.theory.proof.open(*body, variable)?;
            }
            (parts.variable, parts.given) = (Some(variable), Some(self.supply(level)?));
        }
        Ok(Some(parts))
    }

    /// A term like `model`, which `parts` came from, with other terms in its places.
    pub(super) fn rebuild(
        &mut self,
        model: Term,
        parts: &Parts<2>,
        mut children: Vec<Term>,
    ) -> Result<Term> {
        match (parts.variable, parts.given) {
            (Some(variable), _) => children[1] = self.theory.proof.close(children[1], variable)?,
            (None, Some(operator)) => children.insert(0, operator),
            (None, None) => {}
        }
        let (head, hint) = (
            self.theory.proof.terms().head(model),
            self.theory.proof.terms().hint(model),
        );
        Ok(self.theory.proof.term(head, &children, hint)?)
    }

    fn supply(&mut self, length: u32) -> Result<Term> {
        while let [.., last] = self.memory.supplies[..]
            && self.memory.supplies.len() <= length as usize
        {
            let star = self.star;
            let longer = self.theory.make(Tm::Extend(last, star))?;
            self.memory.supplies.push(longer);
        }
        Ok(self.memory.supplies[length as usize])
    }

    /// Derives that an atom is related to itself, by the rule for a variable, a sort or a constant.
    fn atom_to_itself(
        &mut self,
        term: Term,
        [variable, sort, constant]: [Rule; 3],
    ) -> Result<Theorem> {
        let is_constant = match self.theory.view(term) {
            Tm::Var(level) => return self.by(variable, &[], &[level]),
            Tm::Sort(its) => return self.by(sort, &[], &[its]),
            Tm::Number(value) => self.by(Rule::KNumber, &[], &[value])?,
            Tm::Int => self.by(Rule::KInt, &[], &[])?,
            Tm::Bool => self.by(Rule::KBool, &[], &[])?,
            Tm::True => self.by(Rule::KTrue, &[], &[])?,
            Tm::False => self.by(Rule::KFalse, &[], &[])?,
            _ => {
                return Err(Diagnostic::internal(
                    "an erased term has an unexpected form",
                ));
            }
        };
        self.by(constant, &[is_constant], &[])
    }

    /// The term without its casts, where they are full. Weak casts take part in reduction, and stay.
    pub fn erase(&mut self, term: Term) -> Result<Term> {
        if self.variant != Variant::Full {
            return Ok(term);
        }
        self.erasure(term)
            .map(|erasure| self.theory.argument(erasure, 1))
    }

    /// Derives `|term| = r`.
    pub fn erasure(&mut self, term: Term) -> Result<Theorem> {
        if let Some(&known) = self.memory.erasures.get(&term) {
            return Ok(known);
        }
        let theorem = self.session.nested(|| {
            let (rule, given, places) = match (self.theory.view(term), self.parts([term])?) {
                (Tm::CastUp(target, operand), _) => (Rule::ECastUp, Some(target), vec![[operand]]),
                (Tm::CastDnTo(target, operand), _) => {
                    (Rule::ECastDn, Some(target), vec![[operand]])
                }
                (_, Some(parts)) => (parts.erasure, parts.given, parts.places),
                (_, None) => {
                    return self.atom_to_itself(term, [Rule::EVar, Rule::ESort, Rule::EConst]);
                }
            };
            let premises = places
                .into_iter()
                .map(|[part]| self.erasure(part))
                .collect::<Result<Vec<_>>>()?;
            let hint = self.theory.proof.terms().hint(term);
            self.theory
                .by_named(rule, &premises, given.as_slice(), hint)
        })?;
        self.memory.erasures.insert(term, theorem);
        Ok(theorem)
    }

    /// Decides `|from| ↪ₚ |to|`.
    pub fn full_reduction(&mut self, from: Term, to: Term) -> Result<Option<Reduction>> {
        let erased = [self.erase(from)?, self.erase(to)?];
        Ok(self
            .parallel(erased)?
            .map(|theorem| Reduction { from, to, theorem }))
    }

    fn parallel(&mut self, terms @ [from, to]: [Term; 2]) -> Result<Option<Theorem>> {
        if let Some(&known) = self.memory.parallel.get(&terms) {
            return Ok(known);
        }
        let theorem = self.session.nested(|| {
            if from != to
                && let Some(step) = self.parallel_contraction(from)?
                && self.reduct(step) == to
            {
                return Ok(Some(step));
            }
            let Some(parts) = self.parts(terms)? else {
                let rules = [Rule::PVar, Rule::PSort, Rule::PConst];
                return (from == to)
                    .then(|| self.atom_to_itself(from, rules))
                    .transpose();
            };
            let mut premises = Vec::new();
            for place in parts.places {
                premises.push(attempt!(self.parallel(place)));
            }
            self.by(parts.parallel, &premises, parts.given.as_slice())
                .map(Some)
        })?;
        self.memory.parallel.insert(terms, theorem);
        Ok(theorem)
    }

    fn parallel_contraction(&mut self, term: Term) -> Result<Option<Theorem>> {
        let (rule, given): (_, &[Term]) = match self.theory.view(term) {
            Tm::Mu(annotation, body) => (Rule::PMuRed, &[annotation, body]),
            Tm::App(function, argument) => match self.theory.view(function) {
                Tm::Lam(domain, body) => (Rule::PRed, &[domain, body, argument]),
                _ => return Ok(None),
            },
            Tm::If(condition, yes, no) => match self.theory.view(condition) {
                Tm::True => (Rule::PIfTrue, &[yes, no]),
                Tm::False => (Rule::PIfFalse, &[yes, no]),
                _ => return Ok(None),
            },
            Tm::Binary(operator, left, right) => {
                let computes = attempt!(self.operate(operator, left, right));
                return self.by(Rule::POpRed, &[computes], &[]).map(Some);
            }
            _ => return Ok(None),
        };
        self.by(rule, &[], given).map(Some)
    }
}
