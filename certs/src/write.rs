//! Writes a proof's certificate, a piece at a time. A long one is encoded on several threads.

use std::io::{self, Write};
use std::iter::empty;
use std::sync::mpsc;
use std::thread;

use kernel::Digest;
use kernel::format::{Header, Kind};

use crate::encode::Encoder;
use crate::select::{PIECE, Position, Selection};
use crate::{Encoding, Proof};

/// A certificate of more pieces is worth threads.
const PIECES_ON_ONE_THREAD: usize = 12;
/// More would only wait for the output.
const MOST_THREADS: usize = 4;
/// Waking a thread is slow, so each takes several pieces in a row.
const PIECES_PER_TURN: usize = 4;
const TURNS_AHEAD: usize = 2;

impl Proof {
    /// Writes the certificate of the claims made so far, about the source of this name and digest.
    pub fn write(
        &self,
        source_name: &str,
        source: Digest,
        encoding: Encoding,
        mut out: impl Write,
    ) -> io::Result<()> {
        let new_encoder = || Encoder::new(&self.calculus.rules, encoding);
        let mut encoder = new_encoder();
        encoder.header(&Header {
            calculus: self.calculus.name().into(),
            rules: self.calculus.digest(),
            source_name: source_name.to_owned(),
            source,
        })?;
        let selection = Selection::new(self);
        let mut at = Position::default();
        if selection.size() > PIECES_ON_ONE_THREAD * PIECE {
            drain(&mut encoder, &mut out)?;
            at = write_on_threads(&selection, &new_encoder, &mut out)?;
        }
        while !selection.is_end(at) {
            at = selection.encode_piece(at, &mut encoder)?;
            drain(&mut encoder, &mut out)?;
        }
        encoder.line(Kind::End, empty(), empty(), "")?;
        drain(&mut encoder, &mut out)?;
        out.flush()
    }
}

fn drain(encoder: &mut Encoder, out: &mut impl Write) -> io::Result<()> {
    out.write_all(encoder.bytes())?;
    encoder.clear();
    Ok(())
}

/// The bytes of a thread's turn, and where they end.
type Turn = (Vec<u8>, Position);

/// Gives how far it came, which is nowhere if there is one core or a thread could not be started.
fn write_on_threads<'r>(
    selection: &Selection,
    new_encoder: &(impl Fn() -> Encoder<'r> + Sync),
    out: &mut impl Write,
) -> io::Result<Position> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let count = cores.min(MOST_THREADS);
    let skip = |start, turns| {
        let pieces = 0..turns * PIECES_PER_TURN;
        pieces.fold(start, |at, _| selection.skip_piece(at))
    };
    let take_turn = |start| -> io::Result<Turn> {
        let (mut encoder, mut pieces) = (new_encoder(), 0..PIECES_PER_TURN);
        let end = pieces.try_fold(start, |at, _| selection.encode_piece(at, &mut encoder))?;
        Ok((encoder.into_bytes(), end))
    };
    thread::scope(|scope| {
        let start_thread = |rank: usize| {
            let (sender, turns) = mpsc::sync_channel(TURNS_AHEAD);
            let work = move || -> io::Result<()> {
                let mut at = skip(Position::default(), rank);
                while !selection.is_end(at) {
                    let (bytes, end) = take_turn(at)?;
                    sender.send((bytes, end)).map_err(io::Error::other)?;
                    at = skip(end, count - 1);
                }
                Ok(())
            };
            thread::Builder::new().spawn_scoped(scope, work).ok()?;
            Some(turns)
        };
        let threads: Option<Vec<_>> = (count > 1)
            .then(|| (0..count).map(start_thread).collect())
            .flatten();
        let mut at = Position::default();
        let turns = threads
            .iter()
            .flatten()
            .cycle()
            .map_while(|it| it.recv().ok());
        for (bytes, end) in turns {
            out.write_all(&bytes)?;
            at = end;
        }
        Ok(at)
    })
}
