//! Changes the encoding of a certificate, line for line.

use std::cell::OnceCell;
use std::io::Read;
use std::sync::Arc;

use kernel::{Error, Options};

use crate::{Encoder, Encoding};

/// The certificate in this encoding. It is returned whole, so that none of an invalid one is written.
pub fn recode(input: impl Read, options: &Options, encoding: Encoding) -> Result<Vec<u8>, Error> {
    let (rules, mut bytes) = (OnceCell::new(), Vec::new());
    let (mut out, mut encoder) = (Some(&mut bytes), None);
    kernel::replay(input, options, |line, so_far| {
        if let Some(out) = out.take() {
            let rules = rules.get_or_init(|| Arc::clone(&so_far.calculus.rules));
            encoder = Some(Encoder::new(rules, &so_far.header, encoding, out)?);
        }
        encoder
            .as_mut()
            .map_or(Ok(()), |encoder| encoder.line(line))
    })?;
    Ok(bytes)
}
