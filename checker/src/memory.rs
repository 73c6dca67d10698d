//! When the system has no more memory, `cert` gives up. Rust's default is to abort.
//!
//! This is the only unsafe code in the project, and it only passes calls on.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

const GAVE_UP: i32 = 3;
const MESSAGE: &str = "gave up: the system has no more memory for this
  = note: the input may or may not be right
";
const JSON_MESSAGE: &str = concat!(
    r#"{"kind":"gave up","message":"the system has no more memory for this","file":"","#,
    r#""span":null,"label":null,"related":[],"notes":[],"help":[]}"#,
    "\n"
);

static SPEAKS_JSON: AtomicBool = AtomicBool::new(false);

#[global_allocator]
static ALLOCATOR: GivesUp = GivesUp;

struct GivesUp;

// SAFETY: each method gives its arguments to `System`, and returns its result or does not return.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for GivesUp {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_give_up(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_give_up(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_give_up(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn or_give_up(block: *mut u8) -> *mut u8 {
    if block.is_null() { give_up() } else { block }
}

#[cold]
fn give_up() -> ! {
    certs::abandon_output();
    let message = if SPEAKS_JSON.load(Ordering::Relaxed) {
        JSON_MESSAGE
    } else {
        MESSAGE
    };
    let _ = std::io::stderr().write_all(message.as_bytes());
    std::process::exit(GAVE_UP)
}

pub fn give_up_in_json() {
    SPEAKS_JSON.store(true, Ordering::Relaxed);
}

/// Runs `work` on a new stack of this many bytes.
pub fn on_a_new_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    // The C library hands a freed block back to the system at once only if it is this large.
    const RETURNED_AT_ONCE: usize = 33 << 20;
    // `stacker` panics if it gets no memory, so the allocator is asked first.
    let room = Vec::<u8>::with_capacity(RETURNED_AT_ONCE.max(2 * bytes));
    drop(std::hint::black_box(room));
    stacker::grow(bytes, work)
}
