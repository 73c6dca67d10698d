//! An open file, and the protocol's way to count places in it: by lines and UTF-16 code units.

use std::path::Path;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, Uri};

use super::Findings;
use crate::shared::{Source, Span};

const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// It is named by its path.
    pub source: Source,
    /// The client counts one, and the source lacks it.
    has_mark: bool,
    /// Once this version has been checked.
    pub findings: Option<Findings>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: &str) -> Self {
        let path = uri.path().as_estr().decode().into_string_lossy();
        // On Windows, `/C:/…` is `C:/…`.
        let path = path
            .strip_prefix('/')
            .filter(|_| cfg!(windows))
            .unwrap_or(&path);
        let mut document = Self {
            source: Source::new(path, String::new()),
            uri: uri.clone(),
            version,
            has_mark: false,
            findings: None,
        };
        document.set_text(text);
        document
    }

    pub fn copy_of_source(&self) -> Source {
        Source::new(&self.source.name, self.source.text.clone())
    }

    pub fn is_rule_file(&self) -> bool {
        Path::new(&self.source.name)
            .extension()
            .is_some_and(|it| it == "rules")
    }

    fn set_text(&mut self, text: &str) {
        self.has_mark = text.starts_with(BYTE_ORDER_MARK);
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        self.source = Source::new(&self.source.name, text);
        self.findings = None;
    }

    pub fn edit(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            return self.set_text(&change.text);
        };
        let mut text = self.source.text.clone();
        text.replace_range(self.span(range).range(), &change.text);
        let keeps_mark = self.has_mark && range.start != Position::default();
        self.set_text(&text);
        self.has_mark |= keeps_mark;
    }

    fn units_before_text(&self, line: u32) -> u32 {
        u32::from(self.has_mark && line == 0)
    }

    /// A place past the end of a line or of the text is that end.
    pub fn offset(&self, position: Position) -> u32 {
        let end = self.source.text.len() as u32;
        let line = position.line as usize + 1;
        if line > self.source.line(end) {
            return end;
        }
        let span = self.source.line_span(line);
        let mut units = self.units_before_text(position.line);
        for (offset, c) in self.source.slice(span).char_indices() {
            units += c.len_utf16() as u32;
            if units > position.character {
                return span.start + offset as u32;
            }
        }
        span.end
    }

    pub fn span(&self, range: Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end).max(start);
        Span { start, end }
    }

    fn position(&self, offset: u32) -> Position {
        let text = &self.source.text;
        let is_place = |offset: &u32| text.is_char_boundary(*offset as usize);
        let end = (0..=offset.min(text.len() as u32))
            .rfind(is_place)
            .unwrap_or(0);
        let line = self.source.line(end);
        let start = self.source.line_span(line).start;
        let before = self.source.slice(Span { start, end });
        let units = if before.is_ascii() {
            before.len()
        } else {
            before.encode_utf16().count()
        };
        let line = line as u32 - 1;
        Position::new(line, self.units_before_text(line) + units as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

pub fn uri_of(path: &Path) -> String {
    let encode = |byte: u8| match byte {
        b'/' | b'\\' => "/".into(),
        b'.' | b'-' | b'_' | b':' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path.to_string_lossy().bytes().map(encode).collect();
    format!("file:///{}", encoded.trim_start_matches('/'))
}
