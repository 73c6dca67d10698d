//! The lines of a certificate after its header, a batch at a time.

use crate::trusted::{Constructor, Judgment, RuleId};

/// A batch fits in the processor's cache, and is worth handing to another thread.
const MOST_LINES: usize = 2048;
/// A batch of long lines is full sooner.
const MOST_CONTENT: usize = 1 << 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    Int(i64),
    /// A term with this constructor. A text literal has no children, and its value is the line's text.
    Term(Constructor),
    Step(RuleId),
    Name,
    Claim(Judgment),
    #[default]
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Line<'l> {
    pub kind: Kind,
    /// The numbers of the steps and terms cited.
    pub steps: &'l [u32],
    pub terms: &'l [u32],
    /// A hint, a name or a literal. An empty text is the same as none.
    pub text: &'l str,
    /// From 1. In the binary encoding, that of the line that it unpacks to.
    pub number: u64,
}

/// How many term lines and step lines came before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub terms: u32,
    pub steps: u32,
}

impl Counts {
    #[inline]
    pub fn add(&mut self, kind: Kind) {
        match kind {
            Kind::Int(_) | Kind::Term(_) => self.terms = self.terms.saturating_add(1),
            Kind::Step(_) => self.steps = self.steps.saturating_add(1),
            Kind::Name | Kind::Claim(_) | Kind::End => {}
        }
    }
}

/// To add a line, append its parts to the three public fields, and then call `end_line`.
#[derive(Default)]
pub struct Batch {
    pub steps: Vec<u32>,
    pub terms: Vec<u32>,
    pub text: String,
    lines: Vec<Ended>,
}

/// A line, with where its parts end in the batch.
struct Ended {
    kind: Kind,
    number: u64,
    steps: u32,
    terms: u32,
    text: u32,
}

impl Batch {
    #[inline]
    pub fn end_line(&mut self, kind: Kind, number: u64) {
        self.lines.push(Ended {
            kind,
            number,
            steps: self.steps.len() as u32,
            terms: self.terms.len() as u32,
            text: self.text.len() as u32,
        });
    }

    /// Takes back the parts of a line that was not ended.
    pub(super) fn restart_line(&mut self) {
        let ends = |line: &Ended| (line.steps, line.terms, line.text);
        let (steps, terms, text) = self.lines.last().map(ends).unwrap_or_default();
        self.steps.truncate(steps as usize);
        self.terms.truncate(terms as usize);
        self.text.truncate(text as usize);
    }

    pub fn count(&self) -> usize {
        self.lines.len()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        let content = self.steps.len() + self.terms.len() + self.text.len();
        self.lines.len() >= MOST_LINES || content >= MOST_CONTENT
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.terms.clear();
        self.text.clear();
        self.lines.clear();
    }

    #[inline(always)]
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let (mut steps, mut terms, mut text) = (0, 0, 0);
        let up_to =
            |start: &mut usize, end: u32| std::mem::replace(start, end as usize)..end as usize;
        self.lines.iter().map(move |line| Line {
            kind: line.kind,
            steps: &self.steps[up_to(&mut steps, line.steps)],
            terms: &self.terms[up_to(&mut terms, line.terms)],
            text: match up_to(&mut text, line.text) {
                range if range.is_empty() => "",
                range => &self.text[range],
            },
            number: line.number,
        })
    }
}
