//! Chooses and orders the lines of a certificate: only what the claims need, and each thing once.
//!
//! Terms and steps keep the order in which they were made. So the proof is read from start to end, here and
//! in the kernel, and any piece of the certificate can be written without the others.

use std::io;
use std::ops::Range;

use kernel::format::{Counts, Kind, Line};
use kernel::trusted::{Term, Terms};

use crate::Proof;
use crate::encode::Encoder;

/// A piece covers about this many of the proof's terms and steps.
const PIECE: usize = 1 << 15;

/// How many of the proof's terms, steps and claims lie behind.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Position {
    term: usize,
    step: usize,
    claim: usize,
}

/// What comes next, by its indices in the proof.
enum Stretch {
    /// Those of them that are needed.
    Terms(Range<usize>),
    Step(usize),
    Claim(usize),
    End,
}

/// For each index, and one past the last, how many before it are needed.
struct Numbering(Vec<u32>);

impl Numbering {
    fn new(is_needed: Vec<bool>) -> Self {
        let mut count = 0;
        let number = |is_needed| {
            let before = count;
            count += u32::from(is_needed);
            before
        };
        Self(is_needed.into_iter().chain([false]).map(number).collect())
    }

    #[inline]
    fn is_needed(&self, index: usize) -> bool {
        self.0[index] < self.0[index + 1]
    }

    /// The number of its line.
    #[inline]
    fn of(&self, index: usize) -> u32 {
        self.0[index]
    }
}

pub struct Selection<'p> {
    proof: &'p Proof,
    terms: Numbering,
    steps: Numbering,
    /// Spares most terms a look into the abbreviations.
    is_named: Vec<bool>,
}

impl<'p> Selection<'p> {
    pub fn new(proof: &'p Proof) -> Self {
        let mut is_named = vec![false; proof.terms().count()];
        for term in proof.abbreviations.keys() {
            is_named[term.index()] = true;
        }
        let mut terms = is_named.clone();
        let steps = needed_steps(proof, &mut terms);
        add_parts(proof.terms(), &mut terms);
        Self {
            proof,
            terms: Numbering::new(terms),
            steps: Numbering::new(steps),
            is_named,
        }
    }

    /// Each piece but the last ends where the next one starts.
    pub fn pieces(&self) -> Vec<Range<Position>> {
        let (mut pieces, mut start, mut at) =
            (Vec::new(), Position::default(), Position::default());
        while !matches!(self.advance(&mut at), Stretch::End) {
            if (at.term - start.term) + (at.step - start.step) + (at.claim - start.claim) >= PIECE {
                pieces.push(start..at);
                start = at;
            }
        }
        pieces.push(start..at);
        pieces
    }

    /// How many lines of terms and of steps come before a position.
    pub fn counts(&self, at: Position) -> Counts {
        Counts {
            terms: self.terms.of(at.term),
            steps: self.steps.of(at.step),
        }
    }

    /// A claim comes as soon as its step is written, and a term no sooner than it must.
    #[inline(always)]
    fn advance(&self, at: &mut Position) -> Stretch {
        let Proof { claims, steps, .. } = self.proof;
        let mut next = *at;
        while next.step < steps.count() && !self.steps.is_needed(next.step) {
            next.step += 1;
        }
        let (stretch, wanted) = match claims.get(at.claim) {
            Some(&(_, theorem)) if theorem.index() < at.step => {
                next = Position {
                    claim: at.claim + 1,
                    ..*at
                };
                let claimed = self.proof.statement(theorem).arguments;
                (Stretch::Claim(at.claim), past(claimed))
            }
            _ if next.step < steps.count() => {
                let index = next.step;
                (at.step, next.step) = (index, index + 1);
                (Stretch::Step(index), past(steps.at(index).given))
            }
            _ => (Stretch::End, self.proof.terms().count()),
        };
        if at.term < wanted {
            let start = at.term;
            at.term = wanted.min(start + PIECE);
            return Stretch::Terms(start..at.term);
        }
        *at = next;
        stretch
    }

    pub fn encode(&self, piece: &Range<Position>, encoder: &mut Encoder) -> io::Result<()> {
        let mut writer = LineWriter {
            selection: self,
            encoder,
            steps: Vec::new(),
            terms: Vec::new(),
        };
        let mut at = piece.start;
        while at != piece.end {
            match self.advance(&mut at) {
                Stretch::Terms(indices) => writer.terms(indices)?,
                Stretch::Step(index) => writer.step(index)?,
                Stretch::Claim(index) => writer.claim(index)?,
                Stretch::End => break,
            }
        }
        Ok(())
    }
}

/// One more than the highest index of these terms.
#[inline]
fn past(terms: &[Term]) -> usize {
    terms
        .iter()
        .fold(0, |most, term| most.max(term.index() + 1))
}

fn mark(terms: &[Term], is_needed: &mut [bool]) {
    for term in terms {
        is_needed[term.index()] = true;
    }
}

/// For each step, whether a claim rests on it. It also marks the terms that those steps and claims cite.
fn needed_steps(proof: &Proof, terms: &mut [bool]) -> Vec<bool> {
    let mut is_needed = vec![false; proof.steps.count()];
    for &(_, theorem) in &proof.claims {
        is_needed[theorem.index()] = true;
        mark(proof.statement(theorem).arguments, terms);
    }
    for index in (0..is_needed.len()).rev() {
        if is_needed[index] {
            let step = proof.steps.at(index);
            mark(step.given, terms);
            for theorem in step.cited {
                is_needed[theorem.index()] = true;
            }
        }
    }
    is_needed
}

fn add_parts(terms: &Terms, is_needed: &mut [bool]) {
    for index in (0..is_needed.len()).rev() {
        if let Some(term) = terms.at(index).filter(|_| is_needed[index]) {
            mark(terms.children(term), is_needed);
        }
    }
}

struct LineWriter<'w, 'r> {
    selection: &'w Selection<'w>,
    encoder: &'w mut Encoder<'r>,
    /// The numbers that the current line cites.
    steps: Vec<u32>,
    terms: Vec<u32>,
}

impl LineWriter<'_, '_> {
    fn terms(&mut self, indices: Range<usize>) -> io::Result<()> {
        let Selection {
            proof, is_named, ..
        } = self.selection;
        let terms = proof.terms();
        let needed = indices.filter(|&index| self.selection.terms.is_needed(index));
        for term in needed.filter_map(|index| terms.at(index)) {
            let kind = terms
                .as_int(term)
                .map_or(Kind::Term(terms.head(term)), Kind::Int);
            let text = terms.as_text(term).map(|_| term).or(terms.hint(term));
            self.line(kind, terms.children(term), text)?;
            if is_named[term.index()] {
                self.line(Kind::Name, &[term], Some(proof.abbreviations[&term]))?;
            }
        }
        Ok(())
    }

    fn step(&mut self, index: usize) -> io::Result<()> {
        let steps = &self.selection.proof.steps;
        let step = steps.at(index);
        for theorem in step.cited {
            self.steps.push(self.selection.steps.of(theorem.index()));
        }
        self.line(Kind::Step(step.rule), step.given, steps.hint_at(index))
    }

    fn claim(&mut self, index: usize) -> io::Result<()> {
        let proof = self.selection.proof;
        let (name, theorem) = proof.claims[index];
        let claimed = proof.statement(theorem);
        self.steps.push(self.selection.steps.of(theorem.index()));
        self.line(Kind::Claim(claimed.judgment), claimed.arguments, Some(name))
    }

    /// Ends a line, whose steps are in `steps` already.
    #[inline(always)]
    fn line(&mut self, kind: Kind, cited: &[Term], text: Option<Term>) -> io::Result<()> {
        let Selection { proof, terms, .. } = self.selection;
        for term in cited {
            self.terms.push(terms.of(term.index()));
        }
        self.encoder.line(&Line {
            kind,
            steps: &self.steps,
            terms: &self.terms,
            text: text
                .and_then(|it| proof.terms().as_text(it))
                .unwrap_or_default(),
            number: 0,
        })?;
        self.steps.clear();
        self.terms.clear();
        Ok(())
    }
}
