//! Gives the lines of a certificate to the core, and holds each claim against its step.

use std::sync::Arc;

use super::{Observer, lookahead};
use crate::digest::ClaimHasher;
use crate::error::invalid;
use crate::format::{Batch, Header, Kind, Line, MOST_TEXT_BYTES};
use crate::memory::exhausted;
use crate::print::{Abbreviations, Printer, excerpt};
use crate::trusted::{
    Constructor, Fault, Kernel, Origin, Refusal, RuleId, Statement, Term, Theorem,
};
use crate::{Calculus, Certificate, Claim, Error, RecentTexts};

const MESSAGE_WIDTH: usize = 300;

pub(super) struct Checker {
    pub so_far: Certificate,
    /// By text term.
    is_claim_name: Vec<bool>,
    texts: RecentTexts,
    /// What the current line cites.
    steps: Vec<Theorem>,
    terms: Vec<Term>,
}

impl Checker {
    pub fn new(header: Header, calculus: Arc<Calculus>, max_terms: u32) -> Self {
        let so_far = Certificate {
            header,
            kernel: Kernel::new(Arc::clone(&calculus.rules), max_terms),
            theorems: Vec::new(),
            terms: Vec::new(),
            claims: Vec::new(),
            abbreviations: Abbreviations::new(),
            uses: vec![0; calculus.rules.rules.ids().len()],
            assumed: Vec::new(),
            hasher: ClaimHasher::new(calculus.digest()),
            calculus,
        };
        Self {
            so_far,
            is_claim_name: Vec::new(),
            texts: RecentTexts::default(),
            steps: Vec::new(),
            terms: Vec::new(),
        }
    }

    pub fn accept_all(
        &mut self,
        batch: &Batch,
        mut observer: Option<&mut Observer>,
    ) -> Result<(), Error> {
        self.so_far
            .theorems
            .try_reserve(batch.count())
            .map_err(exhausted)?;
        self.so_far
            .terms
            .try_reserve(batch.count())
            .map_err(exhausted)?;
        lookahead::touch(batch, &self.so_far, &mut self.terms);
        for line in batch.lines() {
            self.accept(&line)
                .map_err(|error| error.at_line(line.number))?;
            if let Some(observe) = &mut observer {
                observe(&line, &self.so_far)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn accept(&mut self, line: &Line) -> Result<(), Error> {
        resolve('s', line.steps, &self.so_far.theorems, &mut self.steps)?;
        resolve('t', line.terms, &self.so_far.terms, &mut self.terms)?;
        let text = self.text(line)?;
        let terms = self.so_far.kernel.terms_mut();
        let term = match (line.kind, &self.steps[..], &self.terms[..], text) {
            (Kind::Step(rule), _, _, hint) => return self.step(rule, hint),
            (Kind::Int(value), [], [], None) => terms.int(value),
            (Kind::Term(Constructor::TEXT), [], [], Some(text)) => Ok(text),
            (Kind::Term(head), [], children, hint) if head != Constructor::TEXT => {
                let made = terms.make(head, children, None);
                if let (Ok(term), Some(hint)) = (made, hint) {
                    terms.set_hint(term, hint);
                }
                made
            }
            (Kind::Name, [], &[term], Some(name)) => {
                self.so_far
                    .abbreviations
                    .try_reserve(1)
                    .map_err(exhausted)?;
                self.so_far.abbreviations.entry(term).or_insert(name);
                return Ok(());
            }
            (Kind::Claim(judgment), &[theorem], _, Some(name)) => {
                return self.claim(
                    Claim {
                        name,
                        theorem,
                        judgment,
                    },
                    line.text,
                );
            }
            (Kind::End, [], [], None) if self.so_far.claims.is_empty() => {
                return Err(invalid("the certificate has no claim"));
            }
            (Kind::End, [], [], None) => return Ok(()),
            _ => return Err(invalid("this kind of line takes other arguments")),
        };
        let term = term.map_err(|fault| self.refuse(None, fault.into()))?;
        self.so_far.terms.push(term);
        Ok(())
    }

    #[inline(always)]
    fn text(&mut self, line: &Line) -> Result<Option<Term>, Error> {
        if line.text.is_empty() && line.kind != Kind::Term(Constructor::TEXT) {
            return Ok(None);
        }
        if line.text.len() > MOST_TEXT_BYTES {
            return Err(invalid(format!(
                "a text has at most {MOST_TEXT_BYTES} bytes"
            )));
        }
        let text = self.texts.text(self.so_far.kernel.terms_mut(), line.text);
        text.map(Some)
            .map_err(|fault| self.refuse(None, fault.into()))
    }

    #[inline(always)]
    fn step(&mut self, rule: RuleId, hint: Option<Term>) -> Result<(), Error> {
        let theorem = self
            .so_far
            .kernel
            .step(rule, &self.steps, &self.terms, hint);
        let theorem = theorem.map_err(|refusal| self.refuse(Some(rule), refusal))?;
        self.so_far.theorems.push(theorem);
        self.so_far.uses[usize::from(rule)] += 1;
        if self.so_far.calculus.rules.rules[rule].origin == Origin::Assumption {
            self.so_far.assumed.try_reserve(1).map_err(exhausted)?;
            self.so_far.assumed.push(theorem);
        }
        Ok(())
    }

    fn claim(&mut self, claim: Claim, name: &str) -> Result<(), Error> {
        let Certificate {
            kernel,
            hasher,
            claims,
            ..
        } = &mut self.so_far;
        let proved = kernel.statement(claim.theorem);
        let stated = Statement {
            judgment: claim.judgment,
            arguments: &self.terms,
        };
        if stated != proved {
            return Err(self.misstated(&claim, name));
        }
        let missing = kernel.terms().count() - self.is_claim_name.len();
        self.is_claim_name.try_reserve(missing).map_err(exhausted)?;
        self.is_claim_name.resize(kernel.terms().count(), false);
        if std::mem::replace(&mut self.is_claim_name[claim.name.index()], true) {
            let name = excerpt(name.as_bytes());
            return Err(invalid(format!("two claims are named {name}")));
        }
        hasher.add(kernel.terms(), proved).map_err(exhausted)?;
        claims.try_reserve(1).map_err(exhausted)?;
        claims.push(claim);
        Ok(())
    }

    #[cold]
    fn misstated(&self, claim: &Claim, name: &str) -> Error {
        let Certificate {
            kernel, calculus, ..
        } = &self.so_far;
        // The certificate's own names could hide the difference.
        let no_names = Abbreviations::new();
        let mut printer = Printer::new(calculus, kernel.terms(), &no_names, MESSAGE_WIDTH);
        let sorts = self.terms.iter().map(|&term| kernel.terms().sort(term));
        let stated = if sorts.eq(calculus.signature().judgments[claim.judgment]
            .iter()
            .copied())
        {
            let stated = Statement {
                judgment: claim.judgment,
                arguments: &self.terms,
            };
            printer.statement(stated).text
        } else {
            "arguments of the wrong number or sort".into()
        };
        let name = excerpt(name.as_bytes());
        let proved = printer.statement(kernel.statement(claim.theorem));
        invalid(format!(
            "the claim {name} is not what its step proves\n  expected {stated}\n  found    {proved}"
        ))
    }

    #[cold]
    fn refuse(&self, rule: Option<RuleId>, refusal: Refusal) -> Error {
        match refusal.fault {
            Fault::OutOfMemory => exhausted(refusal),
            Fault::TooManyTerms => {
                let count = self.so_far.kernel.terms().count();
                Error::Limit(format!(
                    "the certificate needs more than {count} terms: raise --max-terms"
                ))
            }
            _ => invalid(self.so_far.printer(MESSAGE_WIDTH).refusal(rule, refusal)),
        }
    }
}

#[inline(always)]
fn resolve<T: Copy>(
    letter: char,
    numbers: &[u32],
    earlier: &[T],
    resolved: &mut Vec<T>,
) -> Result<(), Error> {
    resolved.clear();
    for &number in numbers {
        let missing = || {
            invalid(format_args!(
                "{letter}{number} is not defined on an earlier line"
            ))
        };
        resolved.push(*earlier.get(number as usize).ok_or_else(missing)?);
    }
    Ok(())
}
