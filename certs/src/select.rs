//! Chooses and orders the lines of a certificate: only what the claims need, and each thing once.

use std::io::{self, Write};
use std::sync::mpsc;
use std::thread;

use kernel::Digest;
use kernel::format::{Batch, Counts, Header, Kind};
use kernel::trusted::{Term, Terms};

use crate::{Encoder, Encoding, Proof};

const UNWRITTEN: u32 = u32::MAX;
/// A proof of more steps is selected on one thread while it is encoded on another.
const STEPS_ON_ONE_THREAD: usize = 20_000;
/// Waking a thread is slow, so it is handed several batches at once.
const BATCHES_IN_A_BUNDLE: usize = 8;
const BUNDLES_AHEAD: usize = 2;
/// So many terms are brought into the cache at once.
const TERMS_READ_AHEAD: usize = 1024;
const HEADER_LINES: u64 = 3;

/// Takes a full batch, and leaves an empty one.
type Sink<'s> = &'s mut dyn FnMut(&mut Batch) -> io::Result<()>;

struct Selection<'p, 's> {
    proof: &'p Proof,
    terms: &'p Terms,
    /// The number of each term's line.
    numbers: Vec<u32>,
    /// Spares most terms a look into the abbreviations.
    is_named: Vec<bool>,
    /// The terms below this index have been brought into the cache.
    read_ahead: usize,
    pending: Vec<Term>,
    counts: Counts,
    lines: u64,
    batch: Batch,
    sink: Sink<'s>,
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
        let header = Header {
            calculus: self.calculus.name().into(),
            rules: self.calculus.digest(),
            source_name: source_name.to_owned(),
            source,
        };
        let mut encoder = Encoder::new(&self.calculus.rules, &header, encoding, out)?;
        let mut encode = |batch: &mut Batch| {
            batch.lines().try_for_each(|line| encoder.line(&line))?;
            batch.clear();
            Ok(())
        };
        self.select_beside(&mut encode)
            .unwrap_or_else(|| self.select(&mut encode))
    }

    /// As `select` on another thread, with `sink` on this one. `None` if that would not pay, or cannot be.
    fn select_beside(&self, sink: Sink) -> Option<io::Result<()>> {
        let has_second_core = || thread::available_parallelism().is_ok_and(|it| it.get() > 1);
        if self.steps.count() <= STEPS_ON_ONE_THREAD || !has_second_core() {
            return None;
        }
        let (to_encode, selected) = mpsc::sync_channel::<Vec<Batch>>(BUNDLES_AHEAD);
        let (to_reuse, reusable) = mpsc::channel();
        // Selecting fails only once `sink` has failed.
        let select = move || {
            let mut bundle = Vec::new();
            let send = |bundle| to_encode.send(bundle).or(Err(io::ErrorKind::BrokenPipe));
            self.select(&mut |batch| {
                let empty = reusable.try_recv().unwrap_or_default();
                bundle.push(std::mem::replace(batch, empty));
                if bundle.len() == BATCHES_IN_A_BUNDLE {
                    send(std::mem::take(&mut bundle))?;
                }
                Ok(())
            })?;
            io::Result::Ok(send(bundle)?)
        };
        thread::scope(|scope| {
            thread::Builder::new().spawn_scoped(scope, select).ok()?;
            Some(selected.into_iter().flatten().try_for_each(|mut batch| {
                sink(&mut batch)?;
                let _ = to_reuse.send(batch);
                Ok(())
            }))
        })
    }

    fn select(&self, sink: Sink) -> io::Result<()> {
        let mut selection = Selection::new(self, sink);
        let mut numbers = vec![UNWRITTEN; self.steps.count()];
        let mut claims = self.claims.iter().peekable();
        let needed = self.needed().into_iter().enumerate();
        for (index, _) in needed.filter(|&(_, is_needed)| is_needed) {
            let step = self.steps.at(index);
            selection.define(step.given)?;
            numbers[index] = selection.counts.steps;
            let cited = step.cited.iter().map(|theorem| numbers[theorem.index()]);
            selection.batch.steps.extend(cited);
            selection.emit(Kind::Step(step.rule), step.given, self.steps.hint_at(index))?;
            // A claim comes as early as it can, when the kernel has just built its terms.
            while let Some(&(name, theorem)) = claims.next_if(|(_, it)| it.index() <= index) {
                let claimed = self.statement(theorem);
                selection.define(claimed.arguments)?;
                selection.batch.steps.push(numbers[theorem.index()]);
                selection.emit(Kind::Claim(claimed.judgment), claimed.arguments, Some(name))?;
            }
        }
        selection.finish()
    }

    /// For each step, whether a claim rests on it.
    fn needed(&self) -> Vec<bool> {
        let mut needed = vec![false; self.steps.count()];
        for (_, theorem) in &self.claims {
            needed[theorem.index()] = true;
        }
        for index in (0..needed.len()).rev() {
            if needed[index] {
                for theorem in self.steps.at(index).cited {
                    needed[theorem.index()] = true;
                }
            }
        }
        needed
    }
}

impl<'p, 's> Selection<'p, 's> {
    fn new(proof: &'p Proof, sink: Sink<'s>) -> Self {
        let terms = proof.terms();
        let mut is_named = vec![false; terms.count()];
        for term in proof.abbreviations.keys() {
            is_named[term.index()] = true;
        }
        Self {
            proof,
            terms,
            numbers: vec![UNWRITTEN; terms.count()],
            is_named,
            read_ahead: 0,
            pending: Vec::new(),
            counts: Counts::default(),
            lines: HEADER_LINES,
            batch: Batch::default(),
            sink,
        }
    }

    fn is_written(&self, term: Term) -> bool {
        self.numbers[term.index()] != UNWRITTEN
    }

    /// Writes the lines of these terms, and of all that they hold.
    #[inline]
    fn define(&mut self, cited: &[Term]) -> io::Result<()> {
        for &term in cited {
            if !self.is_written(term) {
                self.define_new(term)?;
            }
        }
        Ok(())
    }

    /// Terms are wanted roughly in the order in which they were made. Read exactly in that order, they
    /// come from memory much faster.
    fn read_ahead_of(&mut self, wanted: Term) {
        if wanted.index() >= self.read_ahead {
            let end = wanted.index() + TERMS_READ_AHEAD;
            let start = self
                .read_ahead
                .max(wanted.index().saturating_sub(TERMS_READ_AHEAD));
            for term in (start..end).map_while(|index| self.terms.at(index)) {
                std::hint::black_box(self.terms.head(term));
            }
            self.read_ahead = end;
        }
    }

    fn define_new(&mut self, root: Term) -> io::Result<()> {
        let terms = self.terms;
        self.read_ahead_of(root);
        self.pending.push(root);
        while let Some(&term) = self.pending.last() {
            let children = terms.children(term);
            if let Some(&child) = children.iter().find(|&&child| !self.is_written(child)) {
                self.pending.push(child);
                continue;
            }
            self.pending.pop();
            self.numbers[term.index()] = self.counts.terms;
            let kind = terms
                .as_int(term)
                .map_or(Kind::Term(terms.head(term)), Kind::Int);
            let text = terms.as_text(term).map(|_| term).or(terms.hint(term));
            self.emit(kind, children, text)?;
            if self.is_named[term.index()] {
                self.emit(Kind::Name, &[term], Some(self.proof.abbreviations[&term]))?;
            }
        }
        Ok(())
    }

    /// Ends a line, whose steps are in the batch already.
    #[inline(always)]
    fn emit(&mut self, kind: Kind, cited: &[Term], text: Option<Term>) -> io::Result<()> {
        let numbers = cited.iter().map(|term| self.numbers[term.index()]);
        self.batch.terms.extend(numbers);
        if let Some(text) = text.and_then(|text| self.terms.as_text(text)) {
            self.batch.text.push_str(text);
        }
        self.lines += 1;
        self.batch.end_line(kind, self.lines);
        self.counts.add(kind);
        if self.batch.is_full() || kind == Kind::End {
            (self.sink)(&mut self.batch)?;
        }
        Ok(())
    }

    /// Writes the named terms that no line has cited, and the end marker.
    fn finish(mut self) -> io::Result<()> {
        let named = self.proof.abbreviations.keys().copied();
        let mut unwritten: Vec<Term> = named.filter(|&term| !self.is_written(term)).collect();
        unwritten.sort_unstable();
        self.define(&unwritten)?;
        self.emit(Kind::End, &[], None)
    }
}
