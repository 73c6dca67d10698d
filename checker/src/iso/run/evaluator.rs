//! What the term machine remembers, within a run and from one run to the next.

use kernel::trusted::Term;

use super::machine::{Run, Waiting};

#[derive(Clone, Copy, Default)]
pub enum Progress {
    #[default]
    Unknown,
    Running,
    Done(Run),
}

#[derive(Default)]
pub struct Evaluator {
    /// The steps of all runs so far.
    pub paid: u64,
    /// The expressions whose values the closure machine found, so that nothing of their runs is known here.
    pub skipped: Vec<Term>,
    progress: Vec<Progress>,
    stack: Vec<(Term, Waiting)>,
    /// While some expression is skipped, the terms that have got their values in this attempt.
    finished: Vec<Term>,
}

impl Evaluator {
    pub fn progress(&self, term: Term) -> Progress {
        self.progress.get(term.index()).copied().unwrap_or_default()
    }

    fn set(&mut self, term: Term, progress: Progress) {
        let length = self.progress.len().max(term.index() + 1);
        self.progress.resize(length, Progress::Unknown);
        self.progress[term.index()] = progress;
    }

    /// The term waits for another's value.
    pub fn suspend(&mut self, term: Term, waiting: Waiting) {
        self.set(term, Progress::Running);
        self.stack.push((term, waiting));
    }

    /// Notes the term's value, and gives the term that waits for it.
    pub fn finish(&mut self, term: Term, run: Run) -> Option<(Term, Waiting)> {
        if !self.skipped.is_empty() && !matches!(self.progress(term), Progress::Done(_)) {
            self.finished.push(term);
        }
        self.set(term, Progress::Done(run));
        self.stack.pop()
    }

    /// Forgets that this term, and those that wait for it, are running.
    pub fn abandon(&mut self, term: Term) {
        self.set(term, Progress::Unknown);
        for (waiting, _) in std::mem::take(&mut self.stack) {
            self.set(waiting, Progress::Unknown);
        }
    }

    pub fn begin_attempt(&mut self) {
        self.finished.clear();
    }

    /// Forgets the values that this attempt found, so that the next must pay for them.
    pub fn undo_attempt(&mut self) {
        for term in std::mem::take(&mut self.finished) {
            self.set(term, Progress::Unknown);
        }
    }
}
