//! Puts the parts of a line into room that was made for the whole line.

use std::io;

/// No number, reference or keyword touches more bytes than this.
pub const MOST_PART_BYTES: usize = 32;

/// A `Vec` would store its length again after each part, which took most of the time.
pub struct Pen<'r> {
    room: &'r mut [u8],
    pub written: usize,
}

impl<'r> Pen<'r> {
    pub fn new(room: &'r mut [u8]) -> Self {
        Self { room, written: 0 }
    }

    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        self.room[self.written..self.written + bytes.len()].copy_from_slice(bytes);
        self.written += bytes.len();
    }

    /// Most of a certificate is these. A copy of fixed length, cut back afterwards, needs no call.
    #[inline(always)]
    pub fn reference(&mut self, before: &[u8; 2], number: u32) {
        let Some((digits, padding)) = short_decimal(number) else {
            self.put(before);
            return self.put(itoa::Buffer::new().format(number).as_bytes());
        };
        let room = &mut self.room[self.written..self.written + 10];
        room[..2].copy_from_slice(before);
        room[2..].copy_from_slice(&digits);
        self.written += 10 - padding;
    }

    /// It takes at most three bytes for each of the text's, and three more.
    #[inline(always)]
    pub fn quoted(&mut self, text: &str) {
        self.put(b" \"");
        if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            self.put(text.as_bytes());
        } else {
            self.put(escaped(text).as_bytes());
        }
        self.put(b"\"");
    }

    #[inline]
    pub fn pack(&mut self, value: impl bincode::Encode) -> io::Result<()> {
        let room = &mut self.room[self.written..];
        let length = bincode::encode_into_slice(value, room, bincode::config::standard());
        self.written += length.map_err(io::Error::other)?;
        Ok(())
    }
}

/// Escapes what would end the text or the line, and whatever a terminal or an editor might act on.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        let mut bytes = [0; 4];
        let encoded = &*c.encode_utf8(&mut bytes);
        if !"%\"\\".contains(c) && kernel::print::tame(encoded) == encoded {
            escaped.push(c);
        } else {
            escaped.extend(encoded.bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    escaped
}

/// For each number below 10,000, its four digits.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 0;
    while number < 10_000 {
        let digits = [
            number / 1000,
            number / 100 % 10,
            number / 10 % 10,
            number % 10,
        ];
        table[number as usize] = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
        number += 1;
    }
    table
};

/// The characters of a number that has at most eight digits, and how many of the eight are left over.
#[inline(always)]
fn short_decimal(number: u32) -> Option<([u8; 8], usize)> {
    const LAST_DIGIT: u64 = 1 << 56;
    let high = *FOUR_DIGITS.get((number / 10_000) as usize)?;
    let low = FOUR_DIGITS[(number % 10_000) as usize];
    let digits = u64::from(high) | u64::from(low) << 32;
    let leading_zeros = (digits | LAST_DIGIT).trailing_zeros() as usize / 8;
    let characters = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
    Some((characters.to_le_bytes(), leading_zeros))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_have_the_usual_digits() {
        let short = (0..10_000).flat_map(|it| [it, it * 10_000, it * 10_001]);
        for number in short.chain([100_000_000, u32::MAX]) {
            let mut room = [0; MOST_PART_BYTES];
            let mut pen = Pen::new(&mut room);
            pen.reference(b" t", number);
            let written = pen.written;
            assert_eq!(&room[..written], format!(" t{number}").as_bytes());
        }
    }
}
