//! Checks an item again, with more effort, before it is refused.
//!
//! The first attempt is cheap and takes the first choice everywhere. Since the others run only if it fails,
//! they never change the type or the term of an item that it accepts.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::Checker;
use crate::dot::core::Context;
use crate::dot::derive::{Effort, Findings};
use crate::shared::{Diagnostic, Result, Span};

/// The limits on binders that are tried in turn, once a search has not ended.
const DEEPENING: [u32; 6] = [2, 4, 8, 16, 32, 64];
/// An item of `n` bytes is checked for at most this, divided by `n`, combinations of signatures.
const BYTES_TO_REVISE: usize = 100_000;
const FEWEST_REVISIONS: usize = 8;
const MOST_REVISIONS: usize = 500;

/// A call that several signatures fit.
struct Choice {
    place: Span,
    taken: usize,
    count: usize,
}

/// The choices of the current attempt, in the order in which they came up.
#[derive(Default)]
pub(super) struct Choices {
    trail: Vec<Choice>,
    positions: HashMap<Span, usize>,
}

impl Choices {
    /// Which of `count` alternatives to take at this place.
    pub fn pick(&mut self, place: Span, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let position = *self.positions.entry(place).or_insert(self.trail.len());
        if position == self.trail.len() {
            self.trail.push(Choice {
                place,
                taken: 0,
                count,
            });
        }
        self.trail[position].taken.min(count - 1)
    }

    /// Moves on to the next combination, by changing the latest choice that has an alternative left.
    fn revise(&mut self) -> bool {
        while let Some(last) = self.trail.last_mut() {
            last.taken += 1;
            if last.taken < last.count {
                return true;
            }
            self.positions.remove(&last.place);
            self.trail.pop();
        }
        false
    }
}

/// The error of the attempt that came further.
fn further(earlier: Diagnostic, later: Diagnostic) -> Diagnostic {
    let start = |error: &Diagnostic| error.details().span.map(|span| span.start);
    if start(&later) > start(&earlier) {
        later
    } else {
        earlier
    }
}

/// Whether more effort may get past it.
fn may_yield(error: &Diagnostic) -> bool {
    error.has_given_up()
        || error.is_type_error() && !error.is_about_unknown_name() && !error.is_follow_on()
}

impl Checker<'_, '_> {
    /// Derives the judgment of the item at `span`, by as many attempts as it takes.
    pub(super) fn persist(
        &mut self,
        span: Span,
        derive: impl Fn(&mut Self) -> Result<Theorem>,
    ) -> Result<Theorem> {
        (self.choices, self.has_implicit_self) = (Choices::default(), false);
        let mut error = match self.attempt(&derive) {
            Err(error) if may_yield(&error) => error,
            result => return result,
        };
        if error.has_given_up() {
            // The search has left goals open.
            *self.findings = Findings::new(Effort::default());
        } else {
            match self.with_evidence(|checker| checker.revise_until_derived(span, &derive)) {
                Err(later) if later.has_given_up() => error = further(error, later),
                Err(later) if later.is_type_error() => return Err(further(error, later)),
                result => return result,
            }
        }
        for limit in DEEPENING {
            let limited = Findings::new(Effort {
                most_binders: Some(limit),
                ..Effort::EVIDENCE
            });
            let plain = std::mem::replace(self.findings, limited);
            let result = self.revise_until_derived(span, &derive);
            let was_cut_short = std::mem::replace(self.findings, plain).was_cut_short();
            match result {
                Err(later) if later.has_given_up() => break,
                Err(later) if was_cut_short && may_yield(&later) => {}
                Err(later) if later.is_type_error() => return Err(further(error, later)),
                result => return result,
            }
        }
        Err(error)
    }

    /// Runs searches that use evidence. What they find is kept apart, so that it changes no first attempt.
    fn with_evidence<T>(&mut self, search: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        std::mem::swap(&mut self.findings, &mut self.findings_by_evidence);
        let result = search(self);
        std::mem::swap(&mut self.findings, &mut self.findings_by_evidence);
        if result.as_ref().is_err_and(Diagnostic::has_given_up) {
            *self.findings_by_evidence = Findings::new(Effort::EVIDENCE);
        }
        result
    }

    pub(super) fn is_declared_by_evidence(
        &mut self,
        context: Context,
        path: Term,
        label: Term,
    ) -> bool {
        let search = |checker: &mut Self| {
            checker.solver().renew_budget();
            checker.solver().bounds(context, path, label)
        };
        !self.findings.effort().uses_evidence
            && self
                .with_evidence(search)
                .is_ok_and(|bounds| bounds.is_declared)
    }

    fn revise_until_derived(
        &mut self,
        span: Span,
        derive: &impl Fn(&mut Self) -> Result<Theorem>,
    ) -> Result<Theorem> {
        let revisions =
            (BYTES_TO_REVISE / span.range().len().max(1)).clamp(FEWEST_REVISIONS, MOST_REVISIONS);
        self.choices = Choices::default();
        let mut error = match self.attempt(derive) {
            Err(error) if may_yield(&error) && !error.has_given_up() => error,
            result => return result,
        };
        for _ in 0..revisions {
            if !self.choices.revise() {
                return Err(error);
            }
            match self.attempt(derive) {
                Err(later) if may_yield(&later) && !later.has_given_up() => {
                    error = further(error, later)
                }
                result => return result,
            }
        }
        Err(error.note(format!(
            "calls here have several signatures, and only {revisions} combinations of them were tried"
        )))
    }

    fn attempt(&mut self, derive: &impl Fn(&mut Self) -> Result<Theorem>) -> Result<Theorem> {
        let had_implicit_self = self.has_implicit_self;
        self.inferred.clear();
        self.arguments.clear();
        self.second_tries = 0;
        match derive(self) {
            Err(_) if self.has_implicit_self && !had_implicit_self => self.attempt(derive),
            result => result,
        }
    }
}
