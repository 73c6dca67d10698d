//! Copies terms and derivations from one certificate in the making to another.

use std::sync::Arc;

use certs::{Proof, Refused, Step};
use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use crate::{Query, Searcher, deeper};

impl Searcher {
    /// A searcher whose arena has only this query and these terms, so that a long run can drop the rest.
    pub fn with_only(
        &self,
        query: &mut Query,
        terms: &mut Vec<Term>,
        max_terms: u32,
    ) -> Result<Self, Refused> {
        let mut proof = Proof::new(Arc::clone(&self.theory().calculus), max_terms);
        let mut transfer = Transfer::new(self.proof(), &mut proof);
        *query = query.copied(|term| transfer.term(term))?;
        *terms = transfer.all(terms)?;
        Ok(Self::new(Arc::clone(self.theory()), proof))
    }
}

pub struct Transfer<'t> {
    from: &'t Proof,
    to: &'t mut Proof,
    terms: HashMap<Term, Term>,
    theorems: HashMap<Theorem, Theorem>,
}

impl<'t> Transfer<'t> {
    pub fn new(from: &'t Proof, to: &'t mut Proof) -> Self {
        Self {
            from,
            to,
            terms: HashMap::new(),
            theorems: HashMap::new(),
        }
    }

    pub fn term(&mut self, term: Term) -> Result<Term, Refused> {
        let terms = self.from.terms();
        let copy = match (
            self.terms.get(&term),
            terms.as_int(term),
            terms.as_text(term),
        ) {
            (Some(&copy), ..) => copy,
            (_, Some(number), _) => self.to.int(number)?,
            (_, _, Some(text)) => self.to.text(text)?,
            _ => {
                let children = self.all(terms.children(term))?;
                let hint = terms.hint(term).map(|it| self.term(it)).transpose()?;
                self.to.term(terms.head(term), &children, hint)?
            }
        };
        self.terms.insert(term, copy);
        Ok(copy)
    }

    fn all(&mut self, terms: &[Term]) -> Result<Vec<Term>, Refused> {
        terms.iter().map(|&it| deeper(|| self.term(it))).collect()
    }

    /// The kernel checks each step again.
    pub fn theorem(&mut self, theorem: Theorem) -> Result<Theorem, Refused> {
        if let Some(&copy) = self.theorems.get(&theorem) {
            return Ok(copy);
        }
        let from = self.from;
        let step = from.steps().get(theorem);
        let arguments = self.all(from.statement(theorem).arguments)?;
        let hint = arguments
            .iter()
            .rev()
            .find_map(|&it| self.to.terms().hint(it));
        let cited = step.cited.iter().map(|&it| deeper(|| self.theorem(it)));
        let (cited, given) = (
            &cited.collect::<Result<Vec<_>, _>>()?,
            &self.all(step.given)?,
        );
        let copy = self.to.step(
            Step {
                cited,
                given,
                ..step
            },
            hint,
        )?;
        self.theorems.insert(theorem, copy);
        Ok(copy)
    }
}
