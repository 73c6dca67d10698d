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

    /// How many terms and steps are written, and so the numbers of the next ones.
    pub fn counts(&self) -> Counts {
        self.counts
    }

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

    fn text_line(&mut self, line: &Line) -> io::Result<()> {
        let Rules { signature, rules } = self.rules;
        match line.kind {
            Kind::Int(value) => {
                self.number(b"(t", self.counts.terms);
                self.number(b" int ", value);
            }
            Kind::Term(head) => {
                self.number(b"(t", self.counts.terms);
                self.word(b" ", signature.constructors.name(head));
            }
            Kind::Step(rule) => {
                self.number(b"(s", self.counts.steps);
                self.word(b" ", rules.name(rule));
            }
            Kind::Claim(judgment) => self.word(b"(claim ", signature.judgments.name(judgment)),
            Kind::Name => self.word(b"(", "name"),
            Kind::End => self.word(b"(", "end"),
        }
        line.steps.iter().for_each(|&step| self.number(b" s", step));
        line.terms.iter().for_each(|&term| self.number(b" t", term));
        if !line.text.is_empty() || line.kind == Kind::Term(Constructor::TEXT) {
            self.quoted(&line.text)?;
        }
        self.buffer.extend(b")\n");
        Ok(())
    }

    #[inline]
    fn word(&mut self, before: &[u8], word: &str) {
        self.buffer.extend_from_slice(before);
        self.buffer.extend_from_slice(word.as_bytes());
    }

    #[inline]
    fn number(&mut self, before: &[u8], number: impl itoa::Integer) {
        self.word(before, itoa::Buffer::new().format(number));
    }

    /// Escapes what would end the text or the line, and whatever a terminal or an editor might act on.
    fn quoted(&mut self, text: &str) -> io::Result<()> {
        self.buffer.extend(b" \"");
        for c in text.chars() {
            let mut bytes = [0; 4];
            let encoded = &*c.encode_utf8(&mut bytes);
            if c.is_ascii_alphanumeric()
                || !"%\"\\".contains(c) && kernel::print::tame(encoded) == encoded
            {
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
            self.pack(&line.text)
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
