//! Erasure, call-by-name evaluation, and their certification.

mod erase;
mod evaluate;
mod file;
mod many_steps;
mod plain;
mod reduce;
mod values;

use kernel::trusted::{Term, Theorem};

use erase::Declarations;
use evaluate::{Ended, Evaluator};
pub use file::FileRun;
use plain::PlainEvaluator;
use reduce::Reducer;
use values::Values;

use crate::obj::core::{Theory, Tm};
use crate::shared::{Integers, Result, Session, Span};

/// Runs expressions, under the definitions that it has passed.
pub struct Runner<'s> {
    session: &'s Session,
    integers: Integers,
    declarations: Declarations,
    evaluator: Evaluator,
    /// Takes the place of `evaluator` for as long as it can.
    plain: Option<PlainEvaluator>,
    values: Values,
}

impl<'s> Runner<'s> {
    pub fn new(session: &'s Session, theory: &mut Theory) -> Result<Self> {
        let keeps_steps = session.settings.certify_run || session.settings.trace;
        Ok(Self {
            session,
            integers: Integers::new(&theory.proof),
            declarations: Declarations::new(theory)?,
            evaluator: Evaluator::default(),
            plain: (!keeps_steps).then(PlainEvaluator::default),
            values: Values::default(),
        })
    }

    /// Passes an item that declares a variable.
    pub fn declare(&mut self, theory: &mut Theory, name: &str, meaning: Tm) -> Result<()> {
        self.declarations
            .declare(self.session, theory, name, meaning)
    }

    /// Derives and claims the erasure of an item's expression.
    fn erase(&mut self, theory: &mut Theory, span: Span, term: Term) -> Result<Theorem> {
        let erases = self.declarations.erase(self.session, theory, term)?;
        let name = format!("{}.erases", self.session.source.claim_name(span));
        theory.proof.claim(&name, erases)?;
        let scope = self.declarations.scope;
        if theory.proof.terms().length(scope) > 0 {
            theory.proof.abbreviate(scope, "definitions")?;
        }
        Ok(erases)
    }

    /// Runs an untyped term.
    pub fn run(
        &mut self,
        theory: &mut Theory,
        span: Span,
        term: Term,
        of_type: Option<String>,
    ) -> Result<Ended> {
        let mut reducer = Reducer {
            session: self.session,
            theory,
            integers: &self.integers,
            values: &mut self.values,
        };
        let scope = self.declarations.scope;
        if let Some(plain) = &mut self.plain {
            if let Some(ending) = plain.run(&mut reducer, scope, term, of_type.clone())? {
                let evaluates = None;
                return Ok(Ended { ending, evaluates });
            }
            let evaluated = std::mem::take(&mut plain.evaluated);
            self.plain = None;
            // Their values cost this expression no fuel.
            for earlier in evaluated {
                self.evaluator
                    .run(&mut reducer, span, scope, earlier, None)?;
            }
        }
        self.evaluator.run(&mut reducer, span, scope, term, of_type)
    }
}
