//! The streaming reader of packed certificates: the same lines, in bincode's standard encoding.

use std::io::{BufRead, BufReader, Read};

use bincode::Decode;
use bincode::de::DecoderImpl;
use bincode::error::DecodeError;

use super::{BUFFER_BYTES, Batch, Counts, Header, Kind, MOST_TEXT_BYTES, Reader, expect_version};
use crate::Error;
use crate::error::invalid;
use crate::trusted::{Constructor, Rules};

/// Like PNG's, it shows at once if a transfer treated the file as text.
pub const MAGIC: &[u8] = b"\x89CERT\r\n\x1A";

/// Numbers the kinds of line: three fixed ones, then constructors, rules and judgments.
pub struct Tags<'r>(pub &'r Rules);

impl Tags<'_> {
    pub fn tag(&self, kind: Kind) -> usize {
        let (constructors, rules) = (
            self.0.signature.constructors.ids().len(),
            self.0.rules.ids().len(),
        );
        match kind {
            Kind::End => 0,
            Kind::Name => 1,
            Kind::Int(_) => 2,
            Kind::Term(head) => 2 + usize::from(head),
            Kind::Step(rule) => 2 + constructors + usize::from(rule),
            Kind::Claim(judgment) => 2 + constructors + rules + usize::from(judgment),
        }
    }

    /// The kind of a line, and how many steps and terms it cites.
    #[inline]
    fn kind(&self, tag: usize) -> Option<(Kind, usize, usize)> {
        let Rules { signature, rules } = self.0;
        let first_rule = 2 + signature.constructors.ids().len();
        let first_judgment = first_rule + rules.ids().len();
        Some(match tag {
            0 => (Kind::End, 0, 0),
            1 => (Kind::Name, 0, 1),
            2 => (Kind::Int(0), 0, 0),
            3 => (Kind::Term(Constructor::TEXT), 0, 0),
            _ if tag < first_rule => {
                let head = Constructor::from((tag - 2) as u16);
                (
                    Kind::Term(head),
                    0,
                    signature.constructors[head].fields.len(),
                )
            }
            _ if tag < first_judgment => {
                let rule = ((tag - first_rule) as u16).into();
                (
                    Kind::Step(rule),
                    rules[rule].cited(),
                    rules[rule].given.len(),
                )
            }
            _ => {
                let judgment = signature.judgments.ids().nth(tag - first_judgment)?;
                (
                    Kind::Claim(judgment),
                    1,
                    signature.judgments[judgment].len(),
                )
            }
        })
    }
}

pub struct BinaryReader<R> {
    input: BufReader<R>,
    line_number: u64,
    /// Holds the latest text, so that no line allocates.
    text: Vec<u8>,
}

impl<R: Read> BinaryReader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::with_capacity(BUFFER_BYTES, input),
            line_number: 1,
            text: Vec::new(),
        }
    }

    /// The limit makes bincode refuse a lying length before it allocates.
    #[inline]
    fn read<T: Decode<()>>(&mut self) -> Result<T, Error> {
        let limited = bincode::config::standard().with_limit::<{ MOST_TEXT_BYTES + 16 }>();
        T::decode(&mut DecoderImpl::new(&mut self.input, limited, ())).map_err(damage)
    }

    /// Most numbers are one byte, which stands for itself.
    #[inline(always)]
    fn number(&mut self) -> Result<u32, Error> {
        let &[byte @ ..=250, ..] = self.input.buffer() else {
            return self.read();
        };
        self.input.consume(1);
        Ok(byte.into())
    }

    fn text(&mut self) -> Result<&str, Error> {
        let length = self.read::<u64>()?;
        if length > MOST_TEXT_BYTES as u64 {
            return Err(damage(DecodeError::LimitExceeded));
        }
        self.text.resize(length as usize, 0);
        let cut = |inner| {
            damage(DecodeError::Io {
                inner,
                additional: 0,
            })
        };
        self.input.read_exact(&mut self.text).map_err(cut)?;
        str::from_utf8(&self.text).map_err(|_| invalid("this text is not UTF-8"))
    }

    /// A reference is stored as the distance back from the latest term or step.
    #[inline]
    fn reference(&mut self, count: u32) -> Result<u32, Error> {
        let distance = self.number()?;
        if distance < count {
            Ok(count - 1 - distance)
        } else {
            Err(invalid("a reference points before the first line"))
        }
    }
}

#[cold]
fn damage(error: DecodeError) -> Error {
    match error {
        DecodeError::Io { inner, .. } if inner.kind() != std::io::ErrorKind::UnexpectedEof => {
            Error::Io(inner)
        }
        DecodeError::Io { .. } => invalid("the certificate is cut short"),
        DecodeError::LimitExceeded => invalid(format!(
            "a length prefix asks for more than {MOST_TEXT_BYTES} bytes"
        )),
        other => invalid(format!("the bytes are damaged: {other}")),
    }
}

impl<R: Read> Reader for BinaryReader<R> {
    fn header(&mut self) -> Result<Header, Error> {
        if self.read::<[u8; MAGIC.len()]>()? != MAGIC {
            return Err(invalid(
                "this is not a certificate, or a packed one that was copied as text",
            ));
        }
        expect_version(self.read::<u32>()?.into())?;
        let (calculus, rules, source_name, source) = (
            self.read()?,
            self.read::<[u8; 32]>()?,
            self.read()?,
            self.read::<[u8; 32]>()?,
        );
        self.line_number = 3;
        Ok(Header {
            calculus,
            rules: rules.into(),
            source_name,
            source: source.into(),
        })
    }

    fn line(&mut self, rules: &Rules, before: Counts, batch: &mut Batch) -> Result<Kind, Error> {
        self.line_number += 1;
        // The lowest bit tells whether a text follows.
        let tag = self.number()? as usize;
        let (kind, steps, terms) = Tags(rules)
            .kind(tag / 2)
            .ok_or_else(|| invalid(format!("no line has the tag {tag}")))?;
        let kind = match kind {
            Kind::Int(_) => Kind::Int(self.read()?),
            other => other,
        };
        for _ in 0..steps {
            batch.steps.push(self.reference(before.steps)?);
        }
        for _ in 0..terms {
            batch.terms.push(self.reference(before.terms)?);
        }
        if tag % 2 == 1 {
            batch.text.push_str(self.text()?);
        }
        Ok(kind)
    }

    fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(self.input.fill_buf()?.is_empty())
    }

    fn line_number(&self) -> u64 {
        self.line_number
    }
}
