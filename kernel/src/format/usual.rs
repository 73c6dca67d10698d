//! A shortcut for the lines of a text certificate, as `cert` spaces them.
//!
//! It reads numbers and names a machine word at a time, and reports no error: any line that it does
//! not know is left to `tokens.rs`. A test holds the two against each other.

use super::{Batch, Counts, Kind};
use crate::trusted::{Constructor, Rules};

/// A position is a byte, and the longest read is 16 bytes, so no read can leave the window.
pub(super) type Window = [u8; 256 + 16];

/// Lines that go on past this are unusual. It leaves room for one more token before a position wraps.
const LAST_START: u8 = 224;

pub(super) struct Shortcut {
    /// The kinds of line seen lately, by their first letter and their name.
    recent: [(u128, Kind); 256],
}

impl Default for Shortcut {
    fn default() -> Self {
        Self {
            recent: [(0, Kind::End); 256],
        }
    }
}

impl Shortcut {
    /// The kind and the length of the window's first line. If it gives `None`, it may have added
    /// some parts of the line to the batch.
    #[inline(always)]
    pub fn line(
        &mut self,
        window: &Window,
        rules: &Rules,
        before: Counts,
        batch: &mut Batch,
    ) -> Option<(Kind, usize)> {
        let mut at = Cursor {
            window,
            position: 0,
        };
        let mut kind = if at.take(b"(s") {
            at.number().filter(|&number| number == before.steps)?;
            self.kind(b's', &mut at, rules)?
        } else if at.take(b"(t") {
            at.number().filter(|&number| number == before.terms)?;
            self.kind(b't', &mut at, rules)?
        } else if at.take(b"(claim") {
            self.kind(b'c', &mut at, rules)?
        } else if at.take(b"(name") {
            Kind::Name
        } else {
            return None;
        };
        if kind == Kind::Term(Constructor::INT) {
            kind = Kind::Int(at.take(b" ").then(|| at.number())??.into());
        }
        while at.take(b" s") {
            batch.steps.push(at.number()?);
        }
        while at.take(b" t") {
            batch.terms.push(at.number()?);
        }
        if at.take(b" \"") {
            while !at.take(b"\"") {
                batch.text.push(at.letter_or_digit()?);
            }
        }
        at.take(b")\n").then_some((kind, at.position.into()))
    }

    #[inline(always)]
    fn kind(&mut self, letter: u8, at: &mut Cursor, rules: &Rules) -> Option<Kind> {
        let (name, length) = at.take(b" ").then(|| at.name())??;
        let key = name << 8 | u128::from(letter);
        let mixed = (key as u64 ^ (key >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = &mut self.recent[(mixed >> 56) as usize];
        if slot.0 != key {
            let name = &name.to_le_bytes()[..length];
            let kind = match letter {
                b's' => Kind::Step(rules.rules.find(name)?),
                b't' => Kind::Term(rules.signature.constructors.find(name)?),
                _ => Kind::Claim(rules.signature.judgments.find(name)?),
            };
            *slot = (key, kind);
        }
        Some(slot.1)
    }
}

struct Cursor<'w> {
    window: &'w Window,
    position: u8,
}

impl Cursor<'_> {
    #[inline(always)]
    fn next<const COUNT: usize>(&self) -> [u8; COUNT] {
        std::array::from_fn(|offset| self.window[usize::from(self.position) + offset])
    }

    #[inline(always)]
    fn take<const COUNT: usize>(&mut self, expected: &[u8; COUNT]) -> bool {
        let is_next = self.position <= LAST_START && self.next() == *expected;
        if is_next {
            self.position += COUNT as u8;
        }
        is_next
    }

    #[inline(always)]
    fn letter_or_digit(&mut self) -> Option<char> {
        let [byte] = self.next();
        self.position = self.position.checked_add(1)?;
        byte.is_ascii_alphanumeric().then_some(char::from(byte))
    }

    /// The bytes before the next one that is below `*`, as blanks and parentheses are, and their
    /// count, if that is at most 15.
    #[inline(always)]
    fn name(&mut self) -> Option<(u128, usize)> {
        const EACH_BYTE: u128 = u128::from_le_bytes([1; 16]);
        let bytes = u128::from_le_bytes(self.next());
        let below = bytes.wrapping_sub(EACH_BYTE * u128::from(b'*')) & !bytes & (EACH_BYTE << 7);
        let length = Some(below.trailing_zeros() as usize / 8).filter(|&it| it < 16)?;
        self.position += length as u8;
        Some((bytes & !(u128::MAX << (8 * length)), length))
    }

    /// One to seven digits. Each round joins all neighbouring groups of digits at once.
    #[inline(always)]
    fn number(&mut self) -> Option<u32> {
        const EACH_BYTE: u64 = u64::from_le_bytes([1; 8]);
        let values = u64::from_le_bytes(self.next()) ^ (EACH_BYTE * u64::from(b'0'));
        let above_nine = (values | values.wrapping_add(EACH_BYTE * (0x80 - 10))) & (EACH_BYTE << 7);
        let length = Some(above_nine.trailing_zeros() / 8).filter(|it| (1..8).contains(it))?;
        self.position += length as u8;
        let digits = values << (64 - 8 * length);
        let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
        Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
    }
}
