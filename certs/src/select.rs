//! Chooses and orders the lines of a certificate: only what the claims need, and each thing once.

use std::io::{self, Write};

use kernel::Digest;
use kernel::format::{Header, Kind, Line};
use kernel::print::Abbreviations;
use kernel::trusted::{Statement, Term, Terms};

use crate::{Encoder, Encoding, Proof};

const UNWRITTEN: u32 = u32::MAX;

struct Selection<'p, W> {
    terms: &'p Terms,
    encoder: Encoder<'p, W>,
    /// The number of each term's line.
    numbers: Vec<u32>,
    names: &'p Abbreviations,
    /// Spares most terms a look into `names`.
    is_named: Vec<bool>,
    pending: Vec<Term>,
    line: Line,
}

impl Proof {
    /// Writes the certificate of the claims made so far, about the source of this name and digest.
    pub fn write(
        &self,
        source_name: &str,
        source: Digest,
        encoding: Encoding,
        out: impl Write,
    ) -> io::Result<()> {
        let (calculus, terms) = (&*self.calculus, self.terms());
        let source_name = source_name.to_owned();
        let header = Header {
            calculus: calculus.name().into(),
            rules: calculus.digest(),
            source_name,
            source,
        };
        let encoder = Encoder::new(&calculus.rules, &header, encoding, out)?;
        let (numbers, pending, line) =
            (vec![UNWRITTEN; terms.count()], Vec::new(), Line::default());
        let (names, mut is_named) = (&self.abbreviations, vec![false; terms.count()]);
        let mut named = Vec::from_iter(names.keys().copied());
        named.sort_unstable();
        named.iter().for_each(|term| is_named[term.index()] = true);
        let mut selection = Selection {
            terms,
            encoder,
            numbers,
            names,
            is_named,
            pending,
            line,
        };

        let mut numbers = vec![UNWRITTEN; self.steps.count()];
        let mut claims = self.claims.iter().peekable();
        for (index, _) in self
            .needed()
            .into_iter()
            .enumerate()
            .filter(|&(_, is_needed)| is_needed)
        {
            let step = self.steps.at(index);
            numbers[index] = selection.encoder.counts().steps;
            let cited = step.cited.iter().map(|theorem| numbers[theorem.index()]);
            selection.write(
                Kind::Step(step.rule),
                cited,
                step.given,
                self.steps.hint_at(index),
            )?;
            // A claim comes as early as it can, when the kernel has just built its terms.
            while let Some(&(name, theorem)) =
                claims.next_if(|(_, theorem)| theorem.index() <= index)
            {
                let Statement {
                    judgment,
                    arguments,
                } = self.statement(theorem);
                selection.write(
                    Kind::Claim(judgment),
                    [numbers[theorem.index()]],
                    arguments,
                    Some(name),
                )?;
            }
        }
        selection.define(&named)?;
        selection.write(Kind::End, [], &[], None)
    }

    /// For each step, whether a claim rests on it.
    fn needed(&self) -> Vec<bool> {
        let mut needed = vec![false; self.steps.count()];
        self.claims
            .iter()
            .for_each(|(_, theorem)| needed[theorem.index()] = true);
        for index in (0..needed.len()).rev() {
            if needed[index] {
                self.steps
                    .at(index)
                    .cited
                    .iter()
                    .for_each(|theorem| needed[theorem.index()] = true);
            }
        }
        needed
    }
}

impl<W: Write> Selection<'_, W> {
    /// Writes a line, after the lines of the terms that it cites.
    fn write(
        &mut self,
        kind: Kind,
        steps: impl IntoIterator<Item = u32>,
        cited: &[Term],
        text: Option<Term>,
    ) -> io::Result<()> {
        self.define(cited)?;
        self.emit(kind, steps, cited, text)
    }

    fn define(&mut self, cited: &[Term]) -> io::Result<()> {
        let terms = self.terms;
        self.pending.extend(cited.iter().rev());
        while let Some(&term) = self.pending.last() {
            if self.numbers[term.index()] != UNWRITTEN {
                self.pending.pop();
                continue;
            }
            let children = terms.children(term);
            if let Some(&child) = children
                .iter()
                .find(|child| self.numbers[child.index()] == UNWRITTEN)
            {
                self.pending.push(child);
                continue;
            }
            self.numbers[term.index()] = self.encoder.counts().terms;
            let kind = terms
                .as_int(term)
                .map_or(Kind::Term(terms.head(term)), Kind::Int);
            self.emit(
                kind,
                [],
                children,
                terms.as_text(term).map(|_| term).or(terms.hint(term)),
            )?;
            if self.is_named[term.index()] {
                self.emit(Kind::Name, [], &[term], Some(self.names[&term]))?;
            }
        }
        Ok(())
    }

    fn emit(
        &mut self,
        kind: Kind,
        steps: impl IntoIterator<Item = u32>,
        cited: &[Term],
        text: Option<Term>,
    ) -> io::Result<()> {
        let line = self.line.reset(kind);
        line.steps.extend(steps);
        line.terms
            .extend(cited.iter().map(|term| self.numbers[term.index()]));
        line.text.push_str(
            text.and_then(|text| self.terms.as_text(text))
                .unwrap_or_default(),
        );
        self.encoder.line(line)
    }
}
