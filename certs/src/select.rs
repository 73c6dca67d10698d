//! Chooses and orders the lines of a certificate: only what the claims need, and each thing once.
//!
//! Terms and steps keep the order in which they were made. So the proof is read from start to end, here and
//! in the kernel, and any piece of the certificate can be written without the others.

use std::convert::Infallible;
use std::io;
use std::iter::{empty, once};
use std::ops::Range;

use kernel::format::{Counts, Kind};
use kernel::trusted::{Term, Terms};

use crate::encode::{Cited, Encoder};
use crate::numbering::{Marks, Numbering};
use crate::{Proof, Step};

/// A piece covers about this many of the proof's terms, steps and claims. Its bytes stay in the cache.
pub const PIECE: usize = 1 << 13;

/// How many of the proof's terms, steps and claims lie behind.
#[derive(Clone, Copy, Default)]
pub struct Position {
    term: usize,
    step: usize,
    claim: usize,
}

impl Position {
    fn distance(self) -> usize {
        self.term + self.step + self.claim
    }
}

/// What comes next, by its indices in the proof.
enum Stretch<'p> {
    /// Those of them that are needed.
    Terms(Range<usize>),
    Step(usize, Step<'p>),
    Claim(usize),
    End,
}

pub struct Selection<'p> {
    proof: &'p Proof,
    terms: Numbering,
    steps: Numbering,
    /// Spares most terms a look into the abbreviations.
    named: Marks,
    end: Position,
}

impl<'p> Selection<'p> {
    pub fn new(proof: &'p Proof) -> Self {
        let end = Position {
            term: proof.terms().count(),
            step: proof.steps.count(),
            claim: proof.claims.len(),
        };
        let (mut terms, mut named) = (Marks::new(end.term), Marks::new(end.term));
        for term in proof.abbreviations.keys() {
            terms.mark(term.index());
            named.mark(term.index());
        }
        let steps = needed_steps(proof, &mut terms);
        add_parts(proof.terms(), &mut terms);
        Self {
            proof,
            terms: terms.numbered(),
            steps: steps.numbered(),
            named,
            end,
        }
    }

    /// How many terms, steps and claims the pieces cover.
    pub fn size(&self) -> usize {
        self.end.distance()
    }

    pub fn is_end(&self, at: Position) -> bool {
        at.distance() == self.size()
    }

    /// Writes the piece that starts here, and gives the start of the next.
    pub fn encode_piece(&self, start: Position, encoder: &mut Encoder) -> io::Result<Position> {
        encoder.counts = Counts {
            terms: self.terms.count_before(start.term),
            steps: self.steps.count_before(start.step),
        };
        self.walk_piece(start, |stretch| match stretch {
            Stretch::Terms(indices) => self.encode_terms(indices, encoder),
            Stretch::Step(index, step) => self.encode_step(index, step, encoder),
            Stretch::Claim(index) => self.encode_claim(index, encoder),
            Stretch::End => Ok(()),
        })
    }

    pub fn skip_piece(&self, start: Position) -> Position {
        let Ok(end) = self.walk_piece(start, |_| Ok::<(), Infallible>(()));
        end
    }

    /// A claim comes as soon as its step is written, and a term no sooner than it must.
    #[inline(always)]
    fn walk_piece<E>(
        &self,
        start: Position,
        mut visit: impl FnMut(Stretch) -> Result<(), E>,
    ) -> Result<Position, E> {
        let Proof { claims, steps, .. } = self.proof;
        let mut at = start;
        let limit = self.size().min(start.distance() + PIECE);
        while at.distance() < limit {
            let (line, cited_terms) = match claims.get(at.claim) {
                Some(&(_, theorem)) if theorem.index() < at.step => {
                    let claimed = self.proof.statement(theorem).arguments;
                    (Stretch::Claim(at.claim), past(claimed))
                }
                _ if at.step == self.end.step => (Stretch::End, self.end.term),
                _ if !self.steps.is_needed(at.step) => {
                    at.step += 1;
                    continue;
                }
                _ => {
                    let step = steps.at(at.step);
                    (Stretch::Step(at.step, step), past(step.given))
                }
            };
            if at.term < cited_terms {
                let terms = at.term..cited_terms.min(at.term + PIECE);
                at.term = terms.end;
                visit(Stretch::Terms(terms))?;
                if at.term < cited_terms {
                    break;
                }
            }
            at.step += usize::from(matches!(line, Stretch::Step(..)));
            at.claim += usize::from(matches!(line, Stretch::Claim(_)));
            visit(line)?;
        }
        Ok(at)
    }

    #[inline(never)]
    fn encode_terms(&self, indices: Range<usize>, encoder: &mut Encoder) -> io::Result<()> {
        let terms = self.proof.terms();
        let needed = indices.filter(|&index| self.terms.is_needed(index));
        for term in needed.filter_map(|index| terms.at(index)) {
            let (kind, text) = match (terms.as_int(term), terms.as_text(term)) {
                (Some(value), _) => (Kind::Int(value), self.text(terms.hint(term))),
                (_, Some(text)) => (Kind::Term(terms.head(term)), text),
                _ => (Kind::Term(terms.head(term)), self.text(terms.hint(term))),
            };
            encoder.line(kind, empty(), self.numbers(terms.children(term)), text)?;
            if self.named.has(term.index()) {
                let name = self.text(Some(self.proof.abbreviations[&term]));
                encoder.line(Kind::Name, empty(), self.numbers(&[term]), name)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn encode_step(&self, index: usize, step: Step, encoder: &mut Encoder) -> io::Result<()> {
        let cited = step.cited.iter().map(|it| self.steps.of(it.index()));
        let hint = self.text(self.proof.steps.hint_at(index));
        encoder.line(Kind::Step(step.rule), cited, self.numbers(step.given), hint)
    }

    #[inline(never)]
    fn encode_claim(&self, index: usize, encoder: &mut Encoder) -> io::Result<()> {
        let (name, theorem) = self.proof.claims[index];
        let claimed = self.proof.statement(theorem);
        encoder.line(
            Kind::Claim(claimed.judgment),
            once(self.steps.of(theorem.index())),
            self.numbers(claimed.arguments),
            self.text(Some(name)),
        )
    }

    #[inline(always)]
    fn numbers(&self, terms: &[Term]) -> impl Cited {
        terms.iter().map(|term| self.terms.of(term.index()))
    }

    #[inline(always)]
    fn text(&self, text: Option<Term>) -> &'p str {
        let text = text.and_then(|it| self.proof.terms().as_text(it));
        text.unwrap_or_default()
    }
}

/// One more than the highest index of these terms.
#[inline(always)]
fn past(terms: &[Term]) -> usize {
    match terms {
        [] => 0,
        [first, rest @ ..] => rest.iter().fold(first, Ord::max).index() + 1,
    }
}

#[inline(always)]
fn mark(terms: &[Term], needed: &mut Marks) {
    for term in terms {
        needed.mark(term.index());
    }
}

/// The steps that a claim rests on. It also marks the terms that those steps and claims cite.
fn needed_steps(proof: &Proof, terms: &mut Marks) -> Marks {
    let mut needed = Marks::new(proof.steps.count());
    for &(_, theorem) in &proof.claims {
        needed.mark(theorem.index());
        mark(proof.statement(theorem).arguments, terms);
    }
    for index in (0..proof.steps.count()).rev() {
        if needed.has(index) {
            let step = proof.steps.at(index);
            mark(step.given, terms);
            for theorem in step.cited {
                needed.mark(theorem.index());
            }
        }
    }
    needed
}

fn add_parts(terms: &Terms, needed: &mut Marks) {
    for index in (0..terms.count()).rev() {
        if let Some(term) = terms.at(index).filter(|_| needed.has(index)) {
            mark(terms.children(term), needed);
        }
    }
}
