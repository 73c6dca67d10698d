//! How each theorem was derived. The kernel keeps only what it says.

use std::io::Read;

use kernel::format::Kind;
use kernel::trusted::{RuleId, Term, Theorem};
use kernel::{Certificate, Error, Options};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<'s> {
    pub rule: RuleId,
    pub cited: &'s [Theorem],
    pub given: &'s [Term],
}

struct Record {
    rule: RuleId,
    cited_count: u16,
    given_count: u16,
    first_cited: u32,
    first_given: u32,
    hint: Option<Term>,
}

/// One step for each theorem of a kernel, in the same order.
#[derive(Default)]
pub struct Steps {
    records: Vec<Record>,
    cited: Vec<Theorem>,
    given: Vec<Term>,
}

impl Steps {
    pub fn count(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub fn get(&self, theorem: Theorem) -> Step<'_> {
        self.at(theorem.index())
    }

    #[inline]
    pub(crate) fn at(&self, index: usize) -> Step<'_> {
        let record = &self.records[index];
        Step {
            rule: record.rule,
            cited: &self.cited[record.first_cited as usize..][..record.cited_count.into()],
            given: &self.given[record.first_given as usize..][..record.given_count.into()],
        }
    }

    /// The text that names the variable which the step binds.
    pub fn hint(&self, theorem: Theorem) -> Option<Term> {
        self.hint_at(theorem.index())
    }

    pub(crate) fn hint_at(&self, index: usize) -> Option<Term> {
        self.records[index].hint
    }

    #[inline]
    pub(crate) fn push(&mut self, Step { rule, cited, given }: Step, hint: Option<Term>) {
        let (first_cited, first_given) = (self.cited.len() as u32, self.given.len() as u32);
        let (cited_count, given_count) = (cited.len() as u16, given.len() as u16);
        self.records.push(Record {
            rule,
            cited_count,
            given_count,
            first_cited,
            first_given,
            hint,
        });
        self.cited.extend(cited.iter().copied());
        self.given.extend(given.iter().copied());
    }
}

/// Verifies a certificate, and keeps its steps.
pub fn load(input: impl Read, options: &Options) -> Result<(Certificate, Steps), Error> {
    let (mut steps, mut cited, mut given) = (Steps::default(), Vec::new(), Vec::new());
    let mut hints = Vec::new();
    let mut certificate = kernel::replay(input, options, |line, so_far| {
        if let Kind::Step(rule) = line.kind {
            cited.clear();
            cited.extend(
                line.steps
                    .iter()
                    .map(|&number| so_far.theorems[number as usize]),
            );
            given.clear();
            given.extend(
                line.terms
                    .iter()
                    .map(|&number| so_far.terms[number as usize]),
            );
            hints.extend((!line.text.is_empty()).then(|| (steps.count(), line.text.to_owned())));
            steps.push(
                Step {
                    rule,
                    cited: &cited,
                    given: &given,
                },
                None,
            );
        }
        Ok(())
    })?;
    for (index, hint) in hints {
        steps.records[index].hint = certificate.kernel.terms_mut().text(&hint).ok();
    }
    Ok((certificate, steps))
}
