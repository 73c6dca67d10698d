//! Hands the lines of a certificate to the checker in batches. One thread checks them all, in order.

use std::sync::{Arc, mpsc};
use std::thread;

use super::Observer;
use super::checker::Checker;
use crate::Error;
use crate::error::invalid;
use crate::format::{Batch, Counts, Kind, Reader};
use crate::trusted::Rules;

/// A certificate of more batches is worth a second thread.
const BATCHES_ON_ONE_THREAD: usize = 8;
/// Waking a thread is slow, so it is handed several batches at once.
type Bundle = [Batch; 8];
const BUNDLES_READ_AHEAD: usize = 2;
/// A thread costs address space, which is better spent on terms when there is less than this.
const ROOM_FOR_A_THREAD: usize = 512 << 20;

#[derive(PartialEq)]
enum Progress {
    More,
    /// The end marker was read, and nothing follows it.
    Done,
}

pub(super) struct Feed<R> {
    reader: R,
    rules: Arc<Rules>,
    read: Counts,
}

impl<R: Reader> Feed<R> {
    pub fn new(reader: R, rules: Arc<Rules>) -> Self {
        Self {
            reader,
            rules,
            read: Counts::default(),
        }
    }

    /// Succeeds only if the checker accepted every line, up to the end marker. Else it gives the
    /// error of the earliest line.
    pub fn run(
        mut self,
        checker: &mut Checker,
        mut observer: Option<Observer>,
    ) -> Result<(), Error> {
        let (mut batch, mut batches) = (Batch::default(), 0);
        loop {
            let progress = self.refill(&mut batch);
            checker.accept_all(&batch, observer.as_mut())?;
            if progress? == Progress::Done {
                return Ok(());
            }
            batches += 1;
            if batches == BATCHES_ON_ONE_THREAD
                && observer.is_none()
                && let Some(result) = self.run_beside(checker)
            {
                return result;
            }
        }
    }

    /// Reads the rest here, while another thread checks it. `None` if there is no such thread.
    fn run_beside(&mut self, checker: &mut Checker) -> Option<Result<(), Error>> {
        thread::available_parallelism()
            .ok()
            .filter(|cores| cores.get() > 1)?;
        crate::memory::expect_room(ROOM_FOR_A_THREAD).ok()?;
        let (to_check, unchecked) = mpsc::sync_channel::<Bundle>(BUNDLES_READ_AHEAD);
        let (to_reuse, reusable) = mpsc::channel();
        let check = move || {
            for bundle in unchecked {
                for batch in &bundle {
                    checker.accept_all(batch, None)?;
                }
                let _ = to_reuse.send(bundle);
            }
            Ok(())
        };
        thread::scope(|scope| {
            let checking = thread::Builder::new().spawn_scoped(scope, check).ok()?;
            let read = loop {
                let mut bundle = reusable.try_recv().unwrap_or_default();
                let progress = self.refill_all(&mut bundle);
                // The checker hangs up only when it has refused a line.
                let is_refused = to_check.send(bundle).is_err();
                if is_refused || !matches!(progress, Ok(Progress::More)) {
                    break progress.map(drop);
                }
            };
            drop(to_check);
            let checked: Result<(), Error> = checking
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            Some(checked.and(read))
        })
    }

    /// The batches after the end, or after an error, are left empty.
    fn refill_all(&mut self, bundle: &mut Bundle) -> Result<Progress, Error> {
        bundle.iter_mut().for_each(Batch::clear);
        for batch in bundle {
            if self.refill(batch)? == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::More)
    }

    /// After an error the batch holds the lines before it.
    fn refill(&mut self, batch: &mut Batch) -> Result<Progress, Error> {
        batch.clear();
        self.fill(batch)
            .map_err(|error| error.at_line(self.reader.line_number()))
    }

    fn fill(&mut self, batch: &mut Batch) -> Result<Progress, Error> {
        while !batch.is_full() {
            let kind = self.reader.line(&self.rules, self.read, batch)?;
            batch.end_line(kind, self.reader.line_number());
            self.read.add(kind);
            if kind == Kind::End {
                let done = self.reader.is_at_end()?.then_some(Progress::Done);
                return done.ok_or_else(|| invalid("there is more after (end)"));
            }
        }
        Ok(Progress::More)
    }
}
