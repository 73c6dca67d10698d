//! A functional specification, with a derivation that each axiom and rule is in it.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::theory::{Rule, Theory, Tm};
use crate::shared::Result;

pub struct Spec {
    pub term: Term,
    axioms: HashMap<Term, Theorem>,
    products: HashMap<[Term; 2], Theorem>,
}

impl Spec {
    /// λ⋆, on which Fun is built.
    pub fn type_in_type(theory: &mut Theory) -> Result<Self> {
        let star = theory.make(Tm::Star)?;
        let spec = Self::new(theory, &[[star; 2]], &[[star; 3]])?;
        theory.abbreviate(spec.term, "Fun")?;
        Ok(spec)
    }

    fn new(theory: &mut Theory, axioms: &[[Term; 2]], rules: &[[Term; 3]]) -> Result<Self> {
        let (mut term, mut in_axioms, mut in_rules) = (theory.make(Tm::NoSpec)?, Vec::new(), Vec::new());
        let carry =
            |theory: &mut Theory, theorems: &mut [Theorem], rule: Rule, past: &[Term]| -> Result<()> {
                theorems
                    .iter_mut()
                    .try_for_each(|theorem| theory.by(rule, &[*theorem], past).map(|next| *theorem = next))
            };
        for &[s1, s2] in axioms {
            carry(theory, &mut in_axioms, Rule::AxPastAxiom, &[s1, s2])?;
            in_axioms.push(theory.by(Rule::AxHere, &[], &[term, s1, s2])?);
            term = theory.make(Tm::WithAxiom(term, s1, s2))?;
        }
        for &[s1, s2, s3] in rules {
            carry(theory, &mut in_axioms, Rule::AxPastRule, &[s1, s2, s3])?;
            carry(theory, &mut in_rules, Rule::PrPastRule, &[s1, s2, s3])?;
            in_rules.push(theory.by(Rule::PrHere, &[], &[term, s1, s2, s3])?);
            term = theory.make(Tm::WithRule(term, s1, s2, s3))?;
        }
        let axioms = axioms.iter().map(|axiom| axiom[0]).zip(in_axioms).collect();
        Ok(Self {
            term,
            axioms,
            products: rules.iter().map(|rule| [rule[0], rule[1]]).zip(in_rules).collect(),
        })
    }

    pub fn axiom(&self, sort: Term) -> Option<Theorem> {
        self.axioms.get(&sort).copied()
    }

    pub fn product(&self, domain: Term, codomain: Term) -> Option<Theorem> {
        self.products.get(&[domain, codomain]).copied()
    }
}
