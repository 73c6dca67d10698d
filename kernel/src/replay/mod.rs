//! Reads a certificate, and has its lines checked in order.

mod checker;
mod feed;
mod lookahead;

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;

use crate::error::invalid;
use crate::format::{self, BinaryReader, Header, Line, MAGIC, Reader, TextReader};
use crate::print::{excerpt, tame};
use crate::{Calculus, Certificate, Error};
use checker::Checker;
use feed::Feed;

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// A rule set to use in place of the built-in ones.
    pub rules: Option<Arc<Calculus>>,
    pub max_bytes: u64,
    pub max_terms: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            rules: None,
            max_bytes: 4 << 30,
            max_terms: 25_000_000,
        }
    }
}

/// Is shown each line once it is accepted.
type Observer<'o> = &'o mut dyn FnMut(&Line, &Certificate) -> io::Result<()>;

/// Verifies a certificate in either encoding. A long one is read and checked on two threads.
pub fn verify(input: impl Read, options: &Options) -> Result<Certificate, Error> {
    within_limit(&mut { input }, options, None)
}

/// As [`verify`] on one thread, and shows `observe` each line once it is accepted.
pub fn replay(
    mut input: impl Read,
    options: &Options,
    mut observe: impl FnMut(&Line, &Certificate) -> io::Result<()>,
) -> Result<Certificate, Error> {
    within_limit(&mut input, options, Some(&mut observe))
}

/// Fails once it has given more than `left` bytes.
struct Limited<'i> {
    input: &'i mut dyn Read,
    left: Option<u64>,
}

impl Read for Limited<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.left = self.left.and_then(|left| left.checked_sub(count as u64));
        self.left
            .map(|_| count)
            .ok_or(ErrorKind::FileTooLarge.into())
    }
}

fn within_limit(
    input: &mut dyn Read,
    options: &Options,
    observer: Option<Observer>,
) -> Result<Certificate, Error> {
    let most = options.max_bytes;
    let mut input = Limited {
        input,
        left: Some(most),
    };
    match in_any_encoding(&mut input, options, observer) {
        Err(Error::Io(_)) if input.left.is_none() => Err(Error::Limit(format!(
            "the certificate has more than {most} bytes: raise --max-bytes"
        ))),
        result => result,
    }
}

fn in_any_encoding(
    input: &mut dyn Read,
    options: &Options,
    observer: Option<Observer>,
) -> Result<Certificate, Error> {
    let mut start = Vec::new();
    input.take(4).read_to_end(&mut start)?;
    let input: &mut dyn Read = &mut start.chain(input);
    if start.first() == MAGIC.first() {
        return read(BinaryReader::new(input), options, observer);
    }
    if format::utf16_order(&start).is_none() {
        return read(TextReader::new(input), options, observer);
    }
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    crate::memory::expect_room(2 * bytes.len())?;
    let text = format::decode(bytes).map_err(invalid)?;
    let input: &mut dyn Read = &mut text.as_bytes();
    read(TextReader::new(input), options, observer)
}

fn read(
    mut reader: impl Reader,
    options: &Options,
    observer: Option<Observer>,
) -> Result<Certificate, Error> {
    let header = reader
        .header()
        .map_err(|error| error.at_line(reader.line_number()))?;
    let calculus = choose_rules(&header, options).map_err(|error| error.at_line(2))?;
    let feed = Feed::new(reader, Arc::clone(&calculus.rules));
    let mut checker = Checker::new(header, calculus, options.max_terms);
    feed.run(&mut checker, observer)?;
    Ok(checker.so_far)
}

/// The rule set that the header names. A certificate can only choose among those that the user trusts.
fn choose_rules(header: &Header, options: &Options) -> Result<Arc<Calculus>, Error> {
    let (name, digest) = (excerpt(header.calculus.as_bytes()), header.rules);
    let calculus = match &options.rules {
        Some(supplied) => Arc::clone(supplied),
        None => match Calculus::built_in_with(&header.calculus, digest)? {
            Some(calculus) => calculus,
            None if Calculus::versions(&header.calculus).next().is_some() => {
                Calculus::built_in(&header.calculus)?
            }
            None => {
                return Err(invalid(format!(
                    "no built-in rule set is named {name}: give its file with --rules"
                )));
            }
        },
    };
    if calculus.digest() == digest && calculus.name() == header.calculus {
        return Ok(calculus);
    }
    Err(invalid(format!(
        "the certificate needs the rule set {name} with digest {digest}, but the rule set `{}` has digest {}",
        tame(calculus.name()),
        calculus.digest()
    )))
}
