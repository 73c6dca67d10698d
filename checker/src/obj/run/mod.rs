//! Erasure, call-by-name evaluation, and their certification.

mod erase;
mod evaluate;
mod many_steps;
mod reduce;

use kernel::trusted::{Term, Theorem};

use erase::Declarations;
use evaluate::Evaluator;
use reduce::Reducer;

use crate::obj::core::{Theory, Tm};
use crate::obj::print::Printer;
use crate::shared::{Integers, Outcome, Result, Session, Span};

/// The run of a file, as far as it has come.
pub struct Runner<'s> {
    session: &'s Session,
    integers: Integers,
    declarations: Declarations,
    evaluator: Evaluator,
}

impl<'s> Runner<'s> {
    pub fn new(session: &'s Session, theory: &mut Theory) -> Result<Self> {
        Ok(Self {
            session,
            integers: Integers::new(&theory.proof),
            declarations: Declarations::new(theory)?,
            evaluator: Evaluator::default(),
        })
    }

    /// Passes an item that declares a variable.
    pub fn declare(&mut self, theory: &mut Theory, name: &str, meaning: Tm) -> Result<()> {
        self.declarations
            .declare(self.session, theory, name, meaning)
    }

    /// Erases and runs the expression of a typing.
    pub fn run_typed(
        &mut self,
        theory: &mut Theory,
        span: Span,
        typing: Theorem,
    ) -> Result<Outcome> {
        let [context, term, of_type] = [0, 1, 2].map(|position| theory.argument(typing, position));
        let erases = self.declarations.erase(self.session, theory, term)?;
        let name = format!("{}.erases", self.session.source.claim_name(span));
        theory.proof.claim(&name, erases)?;
        let scope = self.declarations.scope;
        if theory.proof.terms().length(scope) > 0 {
            theory.proof.abbreviate(scope, "definitions")?;
        }
        let erased = theory.argument(erases, 2);
        let of_type = Printer::new(self.session, theory).show(context, of_type);
        self.run(theory, span, erased, Some(of_type))
    }

    /// Runs an untyped term.
    pub fn run(
        &mut self,
        theory: &mut Theory,
        span: Span,
        term: Term,
        of_type: Option<String>,
    ) -> Result<Outcome> {
        let mut reducer = Reducer {
            session: self.session,
            theory,
            integers: &self.integers,
        };
        let scope = self.declarations.scope;
        let ending = self
            .evaluator
            .run(&mut reducer, span, scope, term, of_type)?;
        Ok(Outcome { span, ending })
    }
}
