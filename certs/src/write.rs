//! Writes a proof's certificate. A long one is encoded on several threads, a piece at a time.

use std::io::{self, Write};
use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use kernel::Digest;
use kernel::format::{Counts, Header, Kind, Line};

use crate::encode::Encoder;
use crate::select::{Position, Selection};
use crate::{Encoding, Proof};

/// A certificate of more pieces is worth threads.
const PIECES_ON_ONE_THREAD: usize = 3;
/// More would only wait for the output.
const MOST_THREADS: usize = 4;
const PIECES_AHEAD: usize = 2;

const END: Line = Line {
    kind: Kind::End,
    steps: &[],
    terms: &[],
    text: "",
    number: 0,
};

impl Proof {
    /// Writes the certificate of the claims made so far, about the source of this name and digest.
    pub fn write(
        &self,
        source_name: &str,
        source: Digest,
        encoding: Encoding,
        mut out: impl Write,
    ) -> io::Result<()> {
        let rules = &self.calculus.rules;
        let mut encoder = Encoder::new(rules, encoding, Counts::default());
        encoder.header(&Header {
            calculus: self.calculus.name().into(),
            rules: self.calculus.digest(),
            source_name: source_name.to_owned(),
            source,
        })?;
        encoder.drain_into(&mut out)?;
        let selection = Selection::new(self);
        let encode = |piece: &Range<Position>| {
            let mut encoder = Encoder::new(rules, encoding, selection.counts(piece.start));
            selection.encode(piece, &mut encoder)?;
            Ok(encoder.bytes)
        };
        write_in_order(&selection.pieces(), encode, &mut out)?;
        encoder.line(&END)?;
        encoder.drain_into(&mut out)?;
        out.flush()
    }
}

/// The threads take the pieces in turn. This one encodes the share of any that could not be started.
fn write_in_order<Piece: Sync>(
    pieces: &[Piece],
    encode: impl Fn(&Piece) -> io::Result<Vec<u8>> + Sync,
    out: &mut impl Write,
) -> io::Result<()> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let shares = match pieces.len() > PIECES_ON_ONE_THREAD {
        true => cores().min(MOST_THREADS),
        false => 1,
    };
    let encode = &encode;
    thread::scope(|scope| {
        let start = |share: usize| {
            let (sender, encoded) = mpsc::sync_channel(PIECES_AHEAD);
            let mut own = pieces.iter().skip(share).step_by(shares);
            // Sending fails only once writing has failed.
            let work = move || own.all(|piece| sender.send(encode(piece)).is_ok());
            thread::Builder::new().spawn_scoped(scope, work).ok()?;
            Some(encoded)
        };
        let threads: Vec<_> = (0..shares)
            .map(|it| (shares > 1).then(|| start(it))?)
            .collect();
        for (piece, thread) in pieces.iter().zip(threads.iter().cycle()) {
            let encoded = thread.as_ref().and_then(|it| it.recv().ok());
            out.write_all(&encoded.unwrap_or_else(|| encode(piece))?)?;
        }
        Ok(())
    })
}
