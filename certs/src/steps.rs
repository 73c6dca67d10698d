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

/// Its lists start where those of the record before it end.
struct Record {
    rule: RuleId,
    cited_end: u32,
    given_end: u32,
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
        let before = index.checked_sub(1).map(|before| &self.records[before]);
        let (cited, given) = before.map_or((0, 0), |it| (it.cited_end, it.given_end));
        Step {
            rule: record.rule,
            cited: &self.cited[cited as usize..record.cited_end as usize],
            given: &self.given[given as usize..record.given_end as usize],
        }
    }

    #[inline(always)]
    pub(crate) fn is(&self, theorem: Theorem, step: Step) -> bool {
        if self.records[theorem.index()].rule != step.rule {
            return false;
        }
        let own = self.get(theorem);
        own.cited.iter().eq(step.cited) && own.given.iter().eq(step.given)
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
        // For one or two items, `extend` is slower.
        cited.iter().for_each(|&theorem| self.cited.push(theorem));
        given.iter().for_each(|&term| self.given.push(term));
        self.records.push(Record {
            rule,
            cited_end: self.cited.len() as u32,
            given_end: self.given.len() as u32,
            hint,
        });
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
