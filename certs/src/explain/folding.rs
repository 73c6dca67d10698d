//! Finds the steps that a paper would not show.

use kernel::print::{Abbreviations, Printer};
use kernel::trusted::{Term, Terms, Theorem};

use super::routine;
use crate::Verified;

/// A part is looked for among this many nodes of the whole.
const MOST_SEARCHED: usize = 64;
const COMPARED_BYTES: usize = 2000;

pub struct Folding<'c> {
    verified: &'c Verified,
    /// By rule, and then by premise.
    routine: Vec<Vec<bool>>,
    /// By theorem.
    steps: Vec<Folded>,
}

#[derive(Clone, Copy)]
pub struct Folded {
    /// The step whose rule and premises are shown: an earlier one, if this one only weakens or repeats it.
    pub shown: Theorem,
    /// It relates a term to itself or to a part of itself, and so does each step above it.
    pub is_evident: bool,
}

impl<'c> Folding<'c> {
    /// No step is folded, though routine premises are still marked.
    pub fn none(verified: &'c Verified) -> Self {
        Self {
            verified,
            routine: routine::premises(&verified.certificate.calculus.rules),
            steps: Vec::new(),
        }
    }

    pub fn new(verified: &'c Verified) -> Self {
        let mut folding = Self::none(verified);
        for &theorem in &verified.certificate.theorems {
            let folded = match folding.repeated_premise(theorem) {
                Some(premise) => folding.of(premise),
                None => Folded {
                    shown: theorem,
                    is_evident: folding.is_evident(theorem),
                },
            };
            folding.steps.push(folded);
        }
        folding
    }

    pub fn of(&self, theorem: Theorem) -> Folded {
        let unfolded = Folded {
            shown: theorem,
            is_evident: false,
        };
        self.steps.get(theorem.index()).copied().unwrap_or(unfolded)
    }

    /// Each premise, and whether it is routine.
    pub fn premises(&self, theorem: Theorem) -> impl Iterator<Item = (Theorem, bool)> {
        let step = self.verified.steps.get(theorem);
        let by_rule = &self.routine[usize::from(step.rule)];
        let premises = step.cited.iter().zip(by_rule);
        premises.map(move |(&premise, &is_routine)| {
            (premise, is_routine || self.is_empty_case(premise, theorem))
        })
    }

    fn essential(&self, theorem: Theorem) -> impl Iterator<Item = Theorem> {
        let premises = self.premises(theorem);
        premises.filter_map(|(premise, is_routine)| (!is_routine).then_some(premise))
    }

    fn terms(&self) -> &'c Terms {
        self.verified.certificate.kernel.terms()
    }

    fn is_context(&self, term: Term) -> bool {
        let signature = self.verified.certificate.calculus.signature();
        signature.sorts[self.terms().sort(term)].context.is_some()
    }

    /// The arguments that are no contexts.
    fn subjects(&self, theorem: Theorem) -> impl Iterator<Item = Term> {
        let statement = self.verified.certificate.kernel.statement(theorem);
        let arguments = statement.arguments.iter().copied();
        arguments.filter(|&it| !self.is_context(it))
    }

    fn have_one_judgment(&self, first: Theorem, second: Theorem) -> bool {
        let kernel = &self.verified.certificate.kernel;
        kernel.statement(first).judgment == kernel.statement(second).judgment
    }

    /// A premise that says the same as the step, perhaps in a shorter context or by another judgment.
    fn repeated_premise(&self, theorem: Theorem) -> Option<Theorem> {
        let kernel = &self.verified.certificate.kernel;
        let conclusion = kernel.statement(theorem);
        let is_only_premise = self.essential(theorem).count() == 1;
        let is_weakened = |(&short, &long): (&Term, &Term)| {
            let length = self.terms().length(short);
            short == long
                || self.is_context(long) && self.terms().prefix(long, length) == Some(short)
        };
        self.essential(theorem).find(|&premise| {
            let statement = kernel.statement(premise);
            if statement == conclusion || !is_only_premise {
                statement == conclusion
            } else if statement.judgment == conclusion.judgment {
                // Without a subject, a longer context is all that the step says.
                self.subjects(theorem).next().is_some()
                    && statement
                        .arguments
                        .iter()
                        .zip(conclusion.arguments)
                        .all(is_weakened)
            } else {
                statement
                    .arguments
                    .iter()
                    .all(|it| conclusion.arguments.contains(it))
                    && self.print_alike(premise, theorem)
            }
        })
    }

    fn print_alike(&self, first: Theorem, second: Theorem) -> bool {
        let certificate = &self.verified.certificate;
        let no_names = Abbreviations::new();
        let mut printer = Printer::new(
            &certificate.calculus,
            self.terms(),
            &no_names,
            COMPARED_BYTES,
        );
        let mut print = |theorem| {
            printer
                .statement(certificate.kernel.statement(theorem))
                .text
        };
        print(first) == print(second)
    }

    fn is_evident(&self, theorem: Theorem) -> bool {
        let mut subjects = self.subjects(theorem);
        let (Some(left), Some(right), None) = (subjects.next(), subjects.next(), subjects.next())
        else {
            return false;
        };
        let certificate = &self.verified.certificate;
        let judgment = certificate.kernel.statement(theorem).judgment;
        let follows =
            |premise| self.have_one_judgment(premise, theorem) && self.of(premise).is_evident;
        routine::has_context(certificate.calculus.signature(), judgment)
            && self.terms().sort(left) == self.terms().sort(right)
            && (left == right || self.essential(theorem).all(follows) && self.is_part(right, left))
    }

    fn is_part(&self, part: Term, whole: Term) -> bool {
        let mut pending = vec![whole];
        for _ in 0..MOST_SEARCHED {
            let Some(term) = pending.pop() else { break };
            let children = self.terms().children(term);
            if children.contains(&part) {
                return true;
            }
            // A term is made after its parts.
            pending.extend(children.iter().filter(|&&child| child > part));
        }
        false
    }

    /// Such as `Γ ⊢ {} : {}`, which ends a list or a tree of members.
    fn is_empty_case(&self, premise: Theorem, conclusion: Theorem) -> bool {
        let signature = self.verified.certificate.calculus.signature();
        let is_empty_list = |term| {
            let sort = self.terms().sort(term);
            self.terms().children(term).is_empty() && routine::is_auxiliary(signature, sort)
        };
        let step = self.verified.steps.get(premise);
        let certificate = &self.verified.certificate;
        self.have_one_judgment(premise, conclusion)
            && routine::has_context(signature, certificate.kernel.statement(premise).judgment)
            && self.routine[usize::from(step.rule)]
                .iter()
                .all(|&is_routine| is_routine)
            && self
                .subjects(premise)
                .filter(|&it| is_empty_list(it))
                .count()
                >= 2
    }
}
