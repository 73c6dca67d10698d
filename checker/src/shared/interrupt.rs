//! A request to drop the work in hand, from Ctrl-C at the prompt or from an edit in the editor.
//!
//! Searches and runs then end as if they had met a limit. Whoever made the request discards that.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn request() {
    IS_REQUESTED.store(true, Ordering::Relaxed);
}

#[inline]
pub fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

/// Withdraws the request, and tells whether there was one.
pub fn take() -> bool {
    IS_REQUESTED.swap(false, Ordering::Relaxed)
}
