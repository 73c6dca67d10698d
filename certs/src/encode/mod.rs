//! Writes the lines of a certificate in either encoding. `docs/certificates.md` specifies both.

mod pen;

use std::io;

use kernel::format::{Counts, Header, Kind, MAGIC, Tags, VERSION};
use kernel::trusted::{Constructor, Rules};

use pen::{MOST_PART_BYTES, Pen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Text,
    Binary,
}

/// The numbers of the steps, or of the terms, that a line cites.
pub trait Cited: ExactSizeIterator<Item = u32> {}

impl<I: ExactSizeIterator<Item = u32>> Cited for I {}

pub struct Encoder<'r> {
    rules: &'r Rules,
    encoding: Encoding,
    /// How many lines come before the next one.
    pub counts: Counts,
    /// What follows `written` is room for more.
    buffer: Vec<u8>,
    written: usize,
}

impl<'r> Encoder<'r> {
    pub fn new(rules: &'r Rules, encoding: Encoding) -> Self {
        Self {
            rules,
            encoding,
            counts: Counts::default(),
            buffer: Vec::new(),
            written: 0,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.written]
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.buffer.truncate(self.written);
        self.buffer
    }

    /// Forgets the bytes so far.
    pub fn clear(&mut self) {
        self.written = 0;
    }

    /// A pen with room for so many short parts, and for texts of so many bytes.
    #[inline(always)]
    fn pen(&mut self, parts: usize, text_bytes: usize) -> Pen<'_> {
        const SPARE: usize = 4096;
        let end = self.written + parts * MOST_PART_BYTES + 3 * text_bytes;
        if self.buffer.len() < end {
            self.buffer.resize(end + SPARE, 0);
        }
        Pen::new(&mut self.buffer[self.written..])
    }

    pub fn header(&mut self, header: &Header) -> io::Result<()> {
        const PARTS: usize = 16;
        let named = [
            ("rules", &header.calculus, header.rules),
            ("source", &header.source_name, header.source),
        ];
        let encoding = self.encoding;
        let mut pen = self.pen(PARTS, header.calculus.len() + header.source_name.len());
        if encoding == Encoding::Binary {
            pen.put(MAGIC);
            pen.pack(VERSION)?;
            for (_, name, digest) in named {
                pen.pack((name, <[u8; 32]>::from(digest)))?;
            }
        } else {
            pen.put(format!("(certificate {VERSION})\n").as_bytes());
            for (keyword, name, digest) in named {
                pen.put(format!("({keyword}").as_bytes());
                pen.quoted(name);
                pen.put(format!(" \"{digest}\")\n").as_bytes());
            }
        }
        self.written += pen.written;
        Ok(())
    }

    /// An empty text is the same as none.
    #[inline(always)]
    pub fn line(
        &mut self,
        kind: Kind,
        steps: impl Cited,
        terms: impl Cited,
        text: &str,
    ) -> io::Result<()> {
        self.written += match self.encoding {
            Encoding::Text => self.text_line(kind, steps, terms, text),
            Encoding::Binary => self.binary_line(kind, steps, terms, text)?,
        };
        self.counts.add(kind);
        Ok(())
    }

    /// Gives its length.
    #[inline(always)]
    fn text_line(&mut self, kind: Kind, steps: impl Cited, terms: impl Cited, text: &str) -> usize {
        const OTHER_PARTS: usize = 4;
        let (Rules { signature, rules }, counts) = (self.rules, self.counts);
        let name = match kind {
            Kind::Int(_) => "int",
            Kind::Term(head) => signature.constructors.name(head),
            Kind::Step(rule) => rules.name(rule),
            Kind::Claim(judgment) => signature.judgments.name(judgment),
            Kind::Name => "name",
            Kind::End => "end",
        };
        let parts = OTHER_PARTS + steps.len() + terms.len();
        let mut pen = self.pen(parts, name.len() + text.len());
        match kind {
            Kind::Int(_) | Kind::Term(_) => pen.reference(b"(t", counts.terms),
            Kind::Step(_) => pen.reference(b"(s", counts.steps),
            Kind::Claim(_) => pen.put(b"(claim"),
            Kind::Name | Kind::End => {}
        }
        pen.put(if pen.written == 0 { b"(" } else { b" " });
        pen.put(name.as_bytes());
        if let Kind::Int(value) = kind {
            pen.put(b" ");
            pen.put(itoa::Buffer::new().format(value).as_bytes());
        }
        for step in steps {
            pen.reference(b" s", step);
        }
        for term in terms {
            pen.reference(b" t", term);
        }
        if !text.is_empty() || kind == Kind::Term(Constructor::TEXT) {
            pen.quoted(text);
        }
        pen.put(b")\n");
        pen.written
    }

    /// Gives its length.
    #[inline(never)]
    fn binary_line(
        &mut self,
        kind: Kind,
        steps: impl Cited,
        terms: impl Cited,
        text: &str,
    ) -> io::Result<usize> {
        const OTHER_PARTS: usize = 3;
        let (tag, counts) = (Tags(self.rules).tag(kind) as u32, self.counts);
        let mut pen = self.pen(OTHER_PARTS + steps.len() + terms.len(), text.len());
        pen.pack(2 * tag + u32::from(!text.is_empty()))?;
        if let Kind::Int(value) = kind {
            pen.pack(value)?;
        }
        for step in steps {
            pen.pack(counts.steps - 1 - step)?;
        }
        for term in terms {
            pen.pack(counts.terms - 1 - term)?;
        }
        if !text.is_empty() {
            pen.pack(text)?;
        }
        Ok(pen.written)
    }
}
