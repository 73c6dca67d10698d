//! Source text, and places in it.

use std::cell::OnceCell;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::{Diagnostic, Result};

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn to(self, other: Self) -> Self {
        Self {
            start: self.start,
            end: other.end.max(self.end),
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub struct Source {
    /// As the user wrote it.
    pub name: String,
    /// Decoded, with LF line ends.
    pub text: String,
    line_starts: OnceCell<Vec<u32>>,
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        Self {
            name: name.into(),
            text,
            line_starts: OnceCell::new(),
        }
    }

    pub fn read(path: &Path, max_bytes: u32) -> Result<Self> {
        let name = if path == Path::new("-") {
            "<stdin>".into()
        } else {
            path.to_string_lossy()
        };
        let mut bytes = Vec::new();
        kernel::open(path)?
            .take(u64::from(max_bytes) + 1)
            .read_to_end(&mut bytes)?;
        if bytes.len() > max_bytes as usize {
            let message = format!("{name} has more than {max_bytes} bytes");
            return Err(Diagnostic::gave_up(message).help("raise the limit with --max-bytes"));
        }
        Self::decode(&name, bytes)
    }

    pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Self> {
        let text = kernel::format::decode(bytes)
            .map_err(|cause| Diagnostic::unreadable(format!("{name}: {cause}")))?;
        Ok(Self::new(name, text))
    }

    /// The name that a certificate records: without its folder, so that it is the same on every machine.
    pub fn base_name(&self) -> &str {
        Path::new(&self.name)
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or(&self.name)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Where `part` stands, if it is a slice of this text and not just equal to one.
    pub fn span_of(&self, part: &str) -> Option<Span> {
        let start = part
            .as_ptr()
            .addr()
            .checked_sub(self.text.as_ptr().addr())?;
        let end = start + part.len();
        (end <= self.text.len()).then_some(Span {
            start: start as u32,
            end: end as u32,
        })
    }

    fn line_starts(&self) -> &[u32] {
        let after_breaks = || {
            self.text
                .match_indices('\n')
                .map(|(offset, _)| offset as u32 + 1)
        };
        self.line_starts
            .get_or_init(|| std::iter::once(0).chain(after_breaks()).collect())
    }

    /// The line that holds this offset, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The whole of a line, without its break.
    pub fn line_span(&self, line: usize) -> Span {
        let end = self
            .line_starts()
            .get(line)
            .map_or(self.text.len() as u32, |next| next - 1);
        Span {
            start: self.line_starts()[line - 1],
            end,
        }
    }

    /// The column of this offset, in characters from 1.
    pub fn column(&self, offset: u32) -> usize {
        1 + self
            .slice(Span {
                end: offset,
                ..self.line_span(self.line(offset))
            })
            .chars()
            .count()
    }

    /// The name of the claim about an item that has no name of its own.
    pub fn claim_name(&self, item: Span) -> String {
        format!("line-{}", self.line(item.start))
    }
}
