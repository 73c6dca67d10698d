//! What an editor wants to know of a file, noted while the file is checked.

use std::cell::RefCell;

use super::{Heading, ItemKind, Session, Span, Token, tokens};

#[derive(Debug, Default)]
pub struct Recording {
    /// In the order of the file, with those that have errors.
    pub items: Vec<RecordedItem>,
    /// In no order. A use in a part that is checked twice is there twice.
    pub uses: Vec<Use>,
    /// The smallest expression or declared name around the offset that was asked for.
    pub focus: Option<Focus>,
}

#[derive(Debug)]
pub struct RecordedItem {
    /// That of its claim, if it has one: the name that it declares, or else `line-N`.
    pub name: String,
    pub kind: ItemKind,
    pub span: Span,
    /// The declared name, or else the first token.
    pub name_span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub span: Span,
    pub definition: Span,
}

#[derive(Debug)]
pub struct Focus {
    pub span: Span,
    pub description: Description,
}

#[derive(Debug)]
pub enum Description {
    /// The type of the text in focus.
    Type(String),
    /// A goal or a declaration, which says itself what it is about.
    Statement(String),
}

/// It is off, and costs nothing, unless it is made by [`Recorder::on`].
#[derive(Default)]
pub struct Recorder {
    offset: Option<u32>,
    recording: Option<RefCell<Recording>>,
}

impl Recorder {
    /// `offset` is the place whose type is wanted.
    pub fn on(offset: Option<u32>) -> Self {
        Self {
            offset,
            recording: Some(RefCell::default()),
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.recording.is_some()
    }

    /// All that was noted so far.
    pub fn take(&self) -> Recording {
        self.recording
            .as_ref()
            .map(RefCell::take)
            .unwrap_or_default()
    }
}

/// Sugar makes expressions of fragments such as `x: Int) = x`, which a reader would not know for one.
fn is_balanced(text: &str) -> bool {
    use Token::*;
    let depth = tokens(text).try_fold(0_usize, |depth, (token, _)| match token {
        OpenParen | OpenBrace | OpenBracket => Some(depth + 1),
        CloseParen | CloseBrace | CloseBracket => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

impl Session {
    pub fn note_item(&self, heading: &Heading, first_token: Span, span: Span) {
        let Some(recording) = &self.recorder.recording else {
            return;
        };
        let (name, name_span) = match heading.names.first() {
            Some(name) => (name.text.to_owned(), name.span),
            None => (self.source.claim_name(span), first_token),
        };
        let item = RecordedItem {
            name,
            kind: heading.kind,
            span,
            name_span,
        };
        recording.borrow_mut().items.push(item);
    }

    /// Both names are slices of the source, unless they are predefined.
    #[inline]
    pub fn note_use(&self, name: &str, declared: &str) {
        if let Some(recording) = &self.recorder.recording
            && let Some(span) = self.source.span_of(name)
            && let Some(definition) = self.source.span_of(declared)
        {
            recording.borrow_mut().uses.push(Use { span, definition });
        }
    }

    /// Notes the type of an expression, after those of its parts. It is printed only if it is wanted.
    #[inline]
    pub fn note_type(&self, span: Span, print: impl FnOnce() -> String) {
        self.note_focus(span, || Description::Type(print()));
    }

    /// As [`note_type`](Self::note_type), for what has no type.
    pub fn note_statement(&self, span: Span, print: impl FnOnce() -> String) {
        self.note_focus(span, || Description::Statement(print()));
    }

    #[inline]
    fn note_focus(&self, span: Span, describe: impl FnOnce() -> Description) {
        let (Some(offset), Some(recording)) = (self.recorder.offset, &self.recorder.recording)
        else {
            return;
        };
        // An expansion has the span of the whole, which comes last.
        let is_better = |than: &Focus| span.range().len() <= than.span.range().len();
        let is_around = span.start <= offset && offset < span.end;
        if is_around
            && recording.borrow().focus.as_ref().is_none_or(is_better)
            && is_balanced(self.source.slice(span))
        {
            let description = describe();
            recording.borrow_mut().focus = Some(Focus { span, description });
        }
    }

    /// As [`note_type`](Self::note_type), for a name where it is declared.
    #[inline]
    pub fn note_declaration(&self, name: &str, print: impl FnOnce() -> String) {
        if self.recorder.offset.is_some()
            && let Some(span) = self.source.span_of(name)
        {
            self.note_type(span, print);
        }
    }
}
