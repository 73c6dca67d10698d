//! When the system has no more memory, the kernel gives up. Rust's default is to abort.
//!
//! So whatever grows with a certificate first reserves its room, in a way that can fail.

use crate::Error;

pub(crate) fn exhausted<E>(_: E) -> Error {
    Error::Limit("the system has no more memory for this certificate".into())
}

/// For work that makes many small allocations, of about this many bytes in all.
pub(crate) fn expect_room(bytes: usize) -> Result<(), Error> {
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(bytes).map_err(exhausted)?;
    std::hint::black_box(room);
    Ok(())
}
