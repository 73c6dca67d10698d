//! Writes the lines of a certificate in either encoding. `docs/certificates.md` specifies both.

use std::io::{self, Write};

use kernel::format::{Counts, Header, Kind, Line, MAGIC, Tags, VERSION};
use kernel::trusted::{Constructor, Rules};

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Text,
    Binary,
}

/// Buffers its output, and flushes it after the end marker.
pub struct Encoder<'r, W> {
    rules: &'r Rules,
    encoding: Encoding,
    counts: Counts,
    buffer: Vec<u8>,
    out: W,
}

impl<'r, W: Write> Encoder<'r, W> {
    pub fn new(rules: &'r Rules, header: &Header, encoding: Encoding, out: W) -> io::Result<Self> {
        let mut encoder = Self {
            rules,
            encoding,
            counts: Counts::default(),
            buffer: Vec::new(),
            out,
        };
        let named = [
            ("rules", &header.calculus, header.rules),
            ("source", &header.source_name, header.source),
        ];
        if encoding == Encoding::Binary {
            encoder.buffer.extend(MAGIC);
            encoder.pack(VERSION)?;
            named
                .into_iter()
                .try_for_each(|(_, name, digest)| encoder.pack((name, <[u8; 32]>::from(digest))))?;
        } else {
            writeln!(encoder.buffer, "(certificate {VERSION})")?;
            for (keyword, name, digest) in named {
                write!(encoder.buffer, "({keyword}")?;
                encoder.quoted(name)?;
                writeln!(encoder.buffer, " \"{digest}\")")?;
            }
        }
        Ok(encoder)
    }

    #[inline]
    pub fn line(&mut self, line: &Line) -> io::Result<()> {
        match self.encoding {
            Encoding::Text => self.text_line(line)?,
            Encoding::Binary => self.binary_line(line)?,
        }
        self.counts.add(line.kind);
        if self.buffer.len() >= BUFFER_BYTES || line.kind == Kind::End {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        if line.kind == Kind::End {
            self.out.flush()
        } else {
            Ok(())
        }
    }

    #[inline]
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
        self.buffer.extend_from_slice(b")\n");
        Ok(())
    }

    #[inline(always)]
    fn word(&mut self, before: &[u8], word: &str) {
        self.buffer.extend_from_slice(before);
        self.buffer.extend_from_slice(word.as_bytes());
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
        let end = self.buffer.len() + 2 + length;
        self.buffer.extend_from_slice(&both);
        self.buffer.truncate(end);
    }

    /// Escapes what would end the text or the line, and whatever a terminal or an editor might act on.
    fn quoted(&mut self, text: &str) -> io::Result<()> {
        self.buffer.extend(b" \"");
        for c in text.chars() {
            if c.is_ascii_alphanumeric() {
                self.buffer.push(c as u8);
                continue;
            }
            let mut bytes = [0; 4];
            let encoded = &*c.encode_utf8(&mut bytes);
            if !"%\"\\".contains(c) && kernel::print::tame(encoded) == encoded {
                self.buffer.extend(encoded.bytes());
            } else {
                encoded
                    .bytes()
                    .try_for_each(|byte| write!(self.buffer, "%{byte:02X}"))?;
            }
        }
        self.buffer.push(b'"');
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
            bincode::encode_into_std_write(value, &mut self.buffer, bincode::config::standard());
        written.map(drop).map_err(io::Error::other)
    }
}

/// The digits of a number that has at most eight, and how many there are. Each round halves all
/// groups of digits at once, as lanes of one word. The multiplications divide by 100 and by 10.
#[inline(always)]
fn short_decimal(number: u32) -> Option<([u8; 8], usize)> {
    let number = Some(u64::from(number)).filter(|&it| it < 100_000_000)?;
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | ((pairs - 10 * tens) << 8);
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
