//! Writes the lines of a certificate in either encoding. `docs/certificates.md` specifies both.

use std::io::{self, Write};

use kernel::format::{Counts, Header, Kind, Line, MAGIC, Tags, VERSION};
use kernel::trusted::{Constructor, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Text,
    Binary,
}

pub struct Encoder<'r> {
    rules: &'r Rules,
    encoding: Encoding,
    counts: Counts,
    pub bytes: Vec<u8>,
}

impl<'r> Encoder<'r> {
    /// `counts` says how many lines come before the first that it will be given.
    pub fn new(rules: &'r Rules, encoding: Encoding, counts: Counts) -> Self {
        Self {
            rules,
            encoding,
            counts,
            bytes: Vec::new(),
        }
    }

    pub fn header(&mut self, header: &Header) -> io::Result<()> {
        let named = [
            ("rules", &header.calculus, header.rules),
            ("source", &header.source_name, header.source),
        ];
        if self.encoding == Encoding::Binary {
            self.bytes.extend(MAGIC);
            self.pack(VERSION)?;
            for (_, name, digest) in named {
                self.pack((name, <[u8; 32]>::from(digest)))?;
            }
        } else {
            writeln!(self.bytes, "(certificate {VERSION})")?;
            for (keyword, name, digest) in named {
                write!(self.bytes, "({keyword}")?;
                self.quoted(name)?;
                writeln!(self.bytes, " \"{digest}\")")?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn line(&mut self, line: &Line) -> io::Result<()> {
        match self.encoding {
            Encoding::Text => self.text_line(line)?,
            Encoding::Binary => self.binary_line(line)?,
        }
        self.counts.add(line.kind);
        Ok(())
    }

    pub fn drain_into(&mut self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }

    #[inline(always)]
    fn text_line(&mut self, line: &Line) -> io::Result<()> {
        let Rules { signature, rules } = self.rules;
        match line.kind {
            Kind::Int(value) => {
                self.reference(*b"(t", self.counts.terms);
                self.word(b" int ", itoa::Buffer::new().format(value));
            }
            Kind::Term(head) => {
                self.reference(*b"(t", self.counts.terms);
                self.word(b" ", signature.constructors.name(head));
            }
            Kind::Step(rule) => {
                self.reference(*b"(s", self.counts.steps);
                self.word(b" ", rules.name(rule));
            }
            Kind::Claim(judgment) => self.word(b"(claim ", signature.judgments.name(judgment)),
            Kind::Name => self.word(b"(", "name"),
            Kind::End => self.word(b"(", "end"),
        }
        for &step in line.steps {
            self.reference(*b" s", step);
        }
        for &term in line.terms {
            self.reference(*b" t", term);
        }
        if !line.text.is_empty() || line.kind == Kind::Term(Constructor::TEXT) {
            self.quoted(line.text)?;
        }
        self.bytes.extend_from_slice(b")\n");
        Ok(())
    }

    #[inline(always)]
    fn word(&mut self, before: &[u8], word: &str) {
        self.bytes.extend_from_slice(before);
        self.bytes.extend_from_slice(word.as_bytes());
    }

    /// Most of a certificate is these. A copy of fixed length, cut back afterwards, needs no call.
    #[inline(always)]
    fn reference(&mut self, before: [u8; 2], number: u32) {
        let Some((digits, length)) = short_decimal(number) else {
            return self.word(&before, itoa::Buffer::new().format(number));
        };
        let mut both = [0; 10];
        both[..2].copy_from_slice(&before);
        both[2..].copy_from_slice(&digits);
        let end = self.bytes.len() + 2 + length;
        self.bytes.extend_from_slice(&both);
        self.bytes.truncate(end);
    }

    /// Escapes what would end the text or the line, and whatever a terminal or an editor might act on.
    fn quoted(&mut self, text: &str) -> io::Result<()> {
        self.bytes.extend(b" \"");
        for c in text.chars() {
            if c.is_ascii_alphanumeric() {
                self.bytes.push(c as u8);
                continue;
            }
            let mut bytes = [0; 4];
            let encoded = &*c.encode_utf8(&mut bytes);
            if !"%\"\\".contains(c) && kernel::print::tame(encoded) == encoded {
                self.bytes.extend(encoded.bytes());
            } else {
                encoded
                    .bytes()
                    .try_for_each(|byte| write!(self.bytes, "%{byte:02X}"))?;
            }
        }
        self.bytes.push(b'"');
        Ok(())
    }

    fn binary_line(&mut self, line: &Line) -> io::Result<()> {
        let (Counts { steps, terms }, has_text) = (self.counts, !line.text.is_empty());
        self.pack(2 * Tags(self.rules).tag(line.kind) as u32 + u32::from(has_text))?;
        if let Kind::Int(value) = line.kind {
            self.pack(value)?;
        }
        line.steps
            .iter()
            .try_for_each(|step| self.pack(steps - 1 - step))?;
        line.terms
            .iter()
            .try_for_each(|term| self.pack(terms - 1 - term))?;
        if has_text {
            self.pack(line.text)
        } else {
            Ok(())
        }
    }

    #[inline]
    fn pack(&mut self, value: impl bincode::Encode) -> io::Result<()> {
        let written =
            bincode::encode_into_std_write(value, &mut self.bytes, bincode::config::standard());
        written.map(drop).map_err(io::Error::other)
    }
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

/// The characters of a number that has at most eight digits, and how many there are.
#[inline(always)]
fn short_decimal(number: u32) -> Option<([u8; 8], usize)> {
    let high = *FOUR_DIGITS.get(number as usize / 10_000)?;
    let low = FOUR_DIGITS[number as usize % 10_000];
    let digits = u64::from(high) | u64::from(low) << 32;
    let zeros = (digits.trailing_zeros() as usize / 8).min(7);
    let characters = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
    Some((characters.to_le_bytes(), 8 - zeros))
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_decimals_are_the_usual_ones() {
        for number in (0..10_000).flat_map(|it| [it, it * 10_000, it * 10_001]) {
            let (digits, length) = super::short_decimal(number).unwrap();
            assert_eq!(&digits[..length], number.to_string().as_bytes());
        }
        assert_eq!(super::short_decimal(100_000_000), None);
    }
}
