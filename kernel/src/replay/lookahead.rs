//! Brings into the cache what a batch cites. This changes only the speed.
//!
//! A line that cites something old costs several cache misses, one after the other. Touching what
//! many lines cite, in one short loop, lets the processor wait for them all at once.

use std::hint::black_box;

use crate::Certificate;
use crate::format::Batch;
use crate::trusted::Term;

/// The first and the latest terms and steps are cited so often that they stay in the cache.
const WARM: usize = 1024;

/// What the numbers stand for, if that is known already and likely to be out of the cache.
fn cold<'c, T: Copy>(numbers: &'c [u32], known: &'c [T]) -> impl Iterator<Item = T> + 'c {
    let cold = known
        .get(WARM..known.len().saturating_sub(WARM))
        .unwrap_or_default();
    numbers
        .iter()
        .filter_map(|&number| cold.get((number as usize).wrapping_sub(WARM)).copied())
}

/// `cited` is only a buffer.
pub(super) fn touch(batch: &Batch, so_far: &Certificate, cited: &mut Vec<Term>) {
    let Certificate {
        kernel,
        theorems,
        terms,
        hasher,
        ..
    } = so_far;
    cited.clear();
    cited.extend(cold(&batch.terms, terms));
    for theorem in cold(&batch.steps, theorems) {
        cited.extend(kernel.statement(theorem).arguments.iter().take(4));
    }
    let terms = kernel.terms();
    for &term in cited.iter() {
        // Two fields, because a node may span two cache lines.
        black_box((terms.head(term), terms.hint(term), hasher.number(term)));
    }
    // An old integer is most often the level of a variable that is to be looked up.
    if let Some(context) = latest_context(so_far) {
        let level = |&term: &Term| u32::try_from(terms.as_int(term)?).ok();
        let cut = |level: u32| terms.prefix(context, level.saturating_add(1));
        let prefixes: Vec<Term> = cited.iter().filter_map(level).filter_map(cut).collect();
        for prefix in prefixes {
            black_box(terms.length(prefix));
        }
    }
}

fn latest_context(so_far: &Certificate) -> Option<Term> {
    let claimed = so_far.kernel.statement(so_far.claims.last()?.theorem);
    let mut arguments = claimed.arguments.iter().copied();
    arguments.find(|&term| so_far.kernel.terms().length(term) > 0)
}
