//! The item loop: each item is parsed and elaborated, and then the expressions are run in order.

use std::collections::VecDeque;

use certs::Proof;
use kernel::trusted::Term;

use super::core::Tm;
use super::elaborate::{Elaborator, Unchecked};
use super::run::{FileRun, Runner};
use super::syntax::{self, Item};
use crate::shared::{Outcome, Parser, Program, Result, Session, Span};

pub fn start<'s>(session: &'s Session, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    if session.settings.unchecked {
        let mut reader = Unchecked::new(session, proof)?;
        return Ok(Box::new(UncheckedFile {
            runner: Runner::new(session, &mut reader.theory)?,
            reader,
            pending: VecDeque::new(),
        }));
    }
    let mut elaborator = Elaborator::new(session, proof)?;
    Ok(Box::new(CheckedFile {
        run: FileRun::new(session, &mut elaborator.deriver.theory)?,
        elaborator,
    }))
}

struct CheckedFile<'s> {
    elaborator: Elaborator<'s>,
    run: FileRun<'s>,
}

impl<'s> Program<'s> for CheckedFile<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let start = parser.span();
        if let Some(item) = self.elaborator.item(start, syntax::item(parser)?)? {
            self.run.add(item);
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let proof = &mut self.elaborator.deriver.theory.proof;
        Ok(proof.claim_file(self.elaborator.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.run.next(&mut self.elaborator.deriver.theory)
    }

    fn proof(&self) -> &Proof {
        &self.elaborator.deriver.theory.proof
    }
}

/// A file under `--unchecked`, which claims nothing about types.
struct UncheckedFile<'s> {
    reader: Unchecked<'s>,
    runner: Runner<'s>,
    /// The expressions that the run has not reached.
    pending: VecDeque<(Span, Term)>,
}

impl<'s> Program<'s> for UncheckedFile<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        match syntax::item(parser)? {
            Item::Define(binder, value) => self.reader.define(binder.name.text, value),
            Item::Assume(name, _) => {
                self.reader.assume(name.text)?;
                self.runner
                    .declare(&mut self.reader.theory, name.text, Tm::TermVariable)
            }
            Item::Expression(expr) => {
                let erased = self.reader.erase(expr)?;
                self.pending.push_back((expr.span, erased));
                Ok(())
            }
            Item::Alias(..) | Item::AssumeType(_) | Item::Assert(..) | Item::AssertSubtype(..) => {
                Ok(())
            }
        }
    }

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some((span, term)) = self.pending.pop_front() else {
            return Ok(None);
        };
        let ended = self.runner.run(&mut self.reader.theory, span, term, None);
        let ending = ended.map_err(|error| error.or_at(span))?.ending;
        Ok(Some(Outcome { span, ending }))
    }

    fn proof(&self) -> &Proof {
        &self.reader.theory.proof
    }
}
