//! Changes the encoding of a certificate, line for line.

use std::cell::OnceCell;
use std::io::Read;
use std::sync::Arc;

use kernel::{Error, Options};

use crate::Encoding;
use crate::encode::Encoder;

/// The certificate in this encoding. It is returned whole, so that none of an invalid one is written.
pub fn recode(input: impl Read, options: &Options, encoding: Encoding) -> Result<Vec<u8>, Error> {
    let (rules, mut encoder) = (OnceCell::new(), None);
    kernel::replay(input, options, |line, so_far| {
        let encoder = match &mut encoder {
            Some(encoder) => encoder,
            None => {
                let rules = rules.get_or_init(|| Arc::clone(&so_far.calculus.rules));
                let encoder = encoder.insert(Encoder::new(rules, encoding));
                encoder.header(&so_far.header)?;
                encoder
            }
        };
        let [steps, terms] = [line.steps, line.terms].map(|it| it.iter().copied());
        encoder.line(line.kind, steps, terms, line.text)
    })?;
    Ok(encoder.map(Encoder::into_bytes).unwrap_or_default())
}
