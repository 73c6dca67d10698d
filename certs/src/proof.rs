//! Builds a derivation through the kernel, so that a wrong step fails where it is made.

use std::sync::Arc;

use kernel::print::{Abbreviations, Printer};
use kernel::trusted::{
    Constructor, Fault, Kernel, Refusal, RuleId, Statement, Term, Terms, Theorem,
};
use kernel::{Calculus, Certificate, RecentTexts};

use crate::index::StepIndex;
use crate::{Step, Steps, TermMap};

const MESSAGE_WIDTH: usize = 400;

/// Why the kernel would not build a term or take a step.
#[derive(Debug)]
pub enum Refused {
    TooManyTerms(usize),
    /// A mistake of the caller's, in the kernel's words.
    Wrong(Box<str>),
}

/// A certificate in the making.
pub struct Proof {
    pub(crate) calculus: Arc<Calculus>,
    pub(crate) steps: Steps,
    /// Each claim's name and theorem.
    pub(crate) claims: Vec<(Term, Theorem)>,
    pub(crate) abbreviations: Abbreviations,
    kernel: Kernel,
    /// How many claims asked for each name.
    claim_names: TermMap<u32>,
    index: StepIndex,
    recent_texts: RecentTexts,
}

impl Proof {
    pub fn new(calculus: Arc<Calculus>, max_terms: u32) -> Self {
        let kernel = Kernel::new(Arc::clone(&calculus.rules), max_terms);
        let (steps, claims, abbreviations, claim_names, index) = Default::default();
        Self {
            calculus,
            steps,
            claims,
            abbreviations,
            kernel,
            claim_names,
            index,
            recent_texts: RecentTexts::default(),
        }
    }

    /// Goes on from a verified certificate, with its claims.
    pub fn resume(certificate: Certificate, steps: Steps) -> Self {
        let Certificate {
            calculus,
            kernel,
            claims,
            abbreviations,
            ..
        } = certificate;
        let mut claim_names = TermMap::default();
        for claim in &claims {
            claim_names.get_or_insert(claim.name, 1);
        }
        let index = StepIndex::after(steps.count(), kernel.terms().count());
        let claims = claims
            .iter()
            .map(|claim| (claim.name, claim.theorem))
            .collect();
        Self {
            calculus,
            steps,
            claims,
            abbreviations,
            kernel,
            claim_names,
            index,
            recent_texts: RecentTexts::default(),
        }
    }

    pub fn calculus(&self) -> &Arc<Calculus> {
        &self.calculus
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        self.kernel.terms()
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        self.kernel.terms_mut()
    }

    pub fn steps(&self) -> &Steps {
        &self.steps
    }

    #[inline]
    pub fn statement(&self, theorem: Theorem) -> Statement<'_> {
        self.kernel.statement(theorem)
    }

    pub fn printer(&self, width: usize) -> Printer<'_> {
        Printer::new(&self.calculus, self.terms(), &self.abbreviations, width)
    }

    #[inline]
    fn build<T>(
        &mut self,
        build: impl FnOnce(&mut Terms) -> Result<T, Fault>,
    ) -> Result<T, Refused> {
        build(self.kernel.terms_mut()).map_err(|fault| self.refused(None, fault.into()))
    }

    #[cold]
    fn refused(&self, rule: Option<RuleId>, refusal: Refusal) -> Refused {
        match refusal.fault {
            Fault::TooManyTerms => Refused::TooManyTerms(self.terms().count()),
            _ => Refused::Wrong(self.printer(MESSAGE_WIDTH).refusal(rule, refusal).into()),
        }
    }

    pub fn int(&mut self, value: i64) -> Result<Term, Refused> {
        self.build(|terms| terms.int(value))
    }

    pub fn text(&mut self, value: &str) -> Result<Term, Refused> {
        let text = self.recent_texts.text(self.kernel.terms_mut(), value);
        text.map_err(|fault| self.refused(None, fault.into()))
    }

    pub fn term(
        &mut self,
        head: Constructor,
        children: &[Term],
        hint: Option<Term>,
    ) -> Result<Term, Refused> {
        self.build(|terms| terms.make(head, children, hint))
    }

    /// The body of a single binder, with `value` for its variable.
    pub fn open(&mut self, body: Term, value: Term) -> Result<Term, Refused> {
        self.open_at(body, 0, value)
    }

    /// As `open`, for the outermost variable of a body that stands under `index + 1` binders.
    pub fn open_at(&mut self, body: Term, index: u32, value: Term) -> Result<Term, Refused> {
        self.build(|terms| terms.open(body, index, value))
    }

    /// The inverse of `open`. `variable` must have the highest level in `term`.
    pub fn close(&mut self, term: Term, variable: Term) -> Result<Term, Refused> {
        self.close_at(term, 0, variable)
    }

    pub fn close_at(&mut self, term: Term, index: u32, variable: Term) -> Result<Term, Refused> {
        let closed = self.build(|terms| terms.close(term, index, variable))?;
        closed.ok_or_else(|| {
            self.refused(
                None,
                Fault::Scope {
                    context: variable,
                    found: term,
                }
                .into(),
            )
        })
    }

    /// Takes a step, or finds the same one taken before.
    pub fn step(&mut self, step: Step, hint: Option<Term>) -> Result<Theorem, Refused> {
        let vacancy = match self.index.find(step, &self.steps) {
            Ok(theorem) => return Ok(theorem),
            Err(vacancy) => vacancy,
        };
        let theorem = self.kernel.step(step.rule, step.cited, step.given, hint);
        let theorem = theorem.map_err(|refusal| self.refused(Some(step.rule), refusal))?;
        self.steps.push(step, hint);
        self.index.insert(vacancy, theorem, self.terms().count());
        Ok(theorem)
    }

    /// Claims a theorem. If the name is taken, `.2`, `.3` and so on is added. Gives the name used.
    pub fn claim(&mut self, name: &str, theorem: Theorem) -> Result<Term, Refused> {
        let text = self.text(name)?;
        let count = self.claim_names.get_or_insert(text, 0);
        *count += 1;
        if *count > 1 {
            let numbered = format!("{name}.{count}");
            return self.claim(&numbered, theorem);
        }
        self.claims.push((text, theorem));
        Ok(text)
    }

    /// Claims the `file` judgment.
    pub fn claim_file(&mut self, theorem: Theorem) -> Result<(), Refused> {
        self.claim("whole-file", theorem).map(drop)
    }

    /// Each claim's name and theorem.
    pub fn claims_mut(&mut self) -> &mut [(Term, Theorem)] {
        &mut self.claims
    }

    /// Prints `term` as `name` from now on, unless it has a name already.
    pub fn abbreviate(&mut self, term: Term, name: &str) -> Result<(), Refused> {
        let name = self.text(name)?;
        self.abbreviations.entry(term).or_insert(name);
        Ok(())
    }

    /// Names the variable that a binder or a context introduces. Equal terms are one term, so it may
    /// carry the name of an earlier variable.
    pub fn rename(&mut self, term: Term, name: &str) -> Result<(), Refused> {
        let name = self.text(name)?;
        self.kernel.terms_mut().set_hint(term, name);
        Ok(())
    }
}
