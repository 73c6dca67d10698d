//! Reads some lines ahead of their checking. This changes only the speed.
//!
//! A line that cites something old costs several cache misses, one after the other. Touching what
//! many lines cite, in one short loop, lets the processor wait for them all at once.

use std::hint::black_box;

use crate::format::{Counts, Kind, Line, Reader};
use crate::trusted::{Rules, Term};
use crate::{Certificate, Error};

const LINES: usize = 512;
/// The first and the latest terms and steps are cited so often that they stay in the cache.
const WARM: u32 = 1024;

#[derive(Default)]
pub struct Batch {
    /// With their line numbers. Those past `count` are kept for their buffers.
    lines: Vec<(u64, Line)>,
    count: usize,
    read: Counts,
    cold_steps: Vec<u32>,
    cold_terms: Vec<u32>,
    cited: Vec<Term>,
}

impl Batch {
    pub fn lines(&self) -> &[(u64, Line)] {
        &self.lines[..self.count]
    }

    /// Reads the next lines, but none past the end marker. After an error it holds the lines before it.
    pub fn refill(&mut self, reader: &mut impl Reader, rules: &Rules) -> Result<(), Error> {
        self.lines.resize_with(LINES, Default::default);
        self.count = 0;
        let [steps, terms] =
            [self.read.steps, self.read.terms].map(|count| WARM..count.saturating_sub(WARM));
        for (number, line) in &mut self.lines {
            reader.line(rules, self.read, line)?;
            (*number, self.count) = (reader.line_number(), self.count + 1);
            self.read.add(line.kind);
            self.cold_steps
                .extend(line.steps.iter().filter(|&step| steps.contains(step)));
            self.cold_terms
                .extend(line.terms.iter().filter(|&term| terms.contains(term)));
            if line.kind == Kind::End {
                break;
            }
        }
        Ok(())
    }

    /// Brings into the cache what the lines cite from earlier batches, all of which were accepted.
    pub fn touch(
        &mut self,
        Certificate {
            kernel,
            theorems,
            terms,
            hasher,
            ..
        }: &Certificate,
    ) {
        self.cited.extend(
            self.cold_terms
                .drain(..)
                .map(|number| terms[number as usize]),
        );
        for number in self.cold_steps.drain(..) {
            self.cited
                .extend(kernel.statement(theorems[number as usize]).arguments);
        }
        for term in self.cited.drain(..) {
            // Two fields, because a node may span two cache lines.
            black_box((
                kernel.terms().head(term),
                kernel.terms().hint(term),
                hasher.number(term),
            ));
        }
    }
}
