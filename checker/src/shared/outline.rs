//! What the tokens of an item tell, whether or not it can be parsed: what it declares, and where it ends.

use super::{Name, Parser, Span, Token};

/// So many tokens tell what most items declare.
const HEADING_LENGTH: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Definition,
    Abbreviation,
    Data,
    Assumption,
    Assertion,
    Expression,
}

pub struct Heading<'s> {
    pub kind: ItemKind,
    /// The names that it declares, from the one that it is known by.
    pub names: Vec<Name<'s>>,
}

/// A token of an item, and its place in the item's layout.
#[derive(Clone, Copy)]
pub(super) struct Placed<'s> {
    pub token: Token,
    pub text: &'s str,
    pub span: Span,
    /// The number of brackets around it. A bracket is outside itself.
    pub depth: usize,
    pub layout: Layout,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    WithinLine,
    /// It starts a line that is indented more than the item's first.
    Indented,
    /// It starts another line.
    Flush,
}

/// The tokens of an item that has an error.
pub struct FailedItem<'s> {
    pub(super) start: Parser<'s>,
    pub(super) tokens: Vec<Placed<'s>>,
    /// At the next item.
    pub rest: Parser<'s>,
}

impl<'s> Placed<'s> {
    fn name(&self) -> Option<Name<'s>> {
        let Self { text, span, .. } = *self;
        (self.token == Token::Name).then_some(Name { text, span })
    }
}

/// Each token from `start` on, with a parser that is at it. The last is the end of the file.
fn placed(start: Parser<'_>) -> impl Iterator<Item = (Parser<'_>, Placed<'_>)> {
    use Token::*;
    let source = &start.session.source;
    let first_line = source.slice(source.line_span(source.line(start.span().start)));
    let indentation = first_line.len() - first_line.trim_start().len();
    let (mut next, mut depth, mut previous_end) = (Some(start), 0usize, start.span().start);
    std::iter::from_fn(move || {
        let here = next?;
        let (token, span) = (here.peek(), here.span());
        let gap = &source.text[previous_end as usize..span.start as usize];
        let layout = match gap.rsplit_once('\n') {
            None => Layout::WithinLine,
            Some((_, blanks)) if blanks.len() > indentation => Layout::Indented,
            Some(_) => Layout::Flush,
        };
        if matches!(token, CloseParen | CloseBrace | CloseBracket | CloseAngle) {
            depth = depth.saturating_sub(1);
        }
        let placed = Placed {
            token,
            text: here.text(),
            span,
            depth,
            layout,
        };
        if matches!(token, OpenParen | OpenBrace | OpenBracket | OpenAngle) {
            depth += 1;
        }
        let mut after = here;
        previous_end = after.advance().end;
        next = (token != End).then_some(after);
        Some((here, placed))
    })
}

impl<'s> Heading<'s> {
    /// Of the item that has been read from `start` up to the offset `end`.
    pub fn of(start: Parser<'s>, end: u32) -> Self {
        use Token::*;
        let wanted = match start.peek() {
            Let | Letrec | Data | Rcrd => usize::MAX,
            _ => HEADING_LENGTH,
        };
        let tokens = placed(start).map(|(_, token)| token).take(wanted);
        let tokens: Vec<_> = tokens.take_while(|it| it.span.start < end).collect();
        Self::of_tokens(&tokens)
    }

    pub(super) fn of_tokens(tokens: &[Placed<'s>]) -> Self {
        use Token::*;
        let first: Vec<Token> = tokens
            .iter()
            .take(HEADING_LENGTH)
            .map(|it| it.token)
            .collect();
        let (kind, positions) = match first[..] {
            [Def | Defrec | Val, ..] => (ItemKind::Definition, vec![1]),
            [Let | Letrec, ..] if tokens.iter().all(|it| it.token != In) => {
                (ItemKind::Definition, vec![1])
            }
            [Type, ..] => (ItemKind::Abbreviation, vec![1]),
            [Data | Rcrd, ..] => (ItemKind::Data, declared_by_data(tokens)),
            [Assume, ..] => (ItemKind::Assumption, vec![1]),
            [Assert, ..] => (ItemKind::Assertion, vec![]),
            [Name, Equals, ..] => (ItemKind::Definition, vec![0]),
            [Name, Colon | Subtype | Supertype, ..] => (ItemKind::Assumption, vec![0]),
            // `defrec f : T` and the like, where the calculus has no such keyword.
            [Name, Name, Colon | Equals, ..] => (ItemKind::Definition, vec![1]),
            [Name, Name, OpenParen | OpenBracket, ..]
                if matches!(tokens[0].text, "defrec" | "letrec") =>
            {
                (ItemKind::Definition, vec![1])
            }
            [OpenBrace, Name, Comma, Name, CloseBrace, Equals] => {
                (ItemKind::Definition, vec![3, 1])
            }
            _ => (ItemKind::Expression, vec![]),
        };
        let names = positions
            .into_iter()
            .filter_map(|at| tokens.get(at)?.name());
        Self {
            kind,
            names: names.collect(),
        }
    }
}

/// The positions of the type, its constructors and its accessors.
fn declared_by_data(tokens: &[Placed]) -> Vec<usize> {
    use Token::*;
    let is_declared = |at: &usize| {
        let (before, after) = (tokens[at - 1], tokens.get(at + 1).map(|it| it.token));
        match before.token {
            Data | Rcrd | Equals | Bar => before.depth == 0,
            OpenBrace | Comma => after == Some(Colon),
            _ => false,
        }
    };
    (1..tokens.len()).filter(is_declared).collect()
}

impl<'s> FailedItem<'s> {
    /// The item at `start`, whose reading stopped at `stop`.
    pub fn new(start: Parser<'s>, stop: Parser<'s>) -> Self {
        let item_starts = start.session.language.item_starts;
        let mut tokens: Vec<Placed> = Vec::new();
        // Where the next item seems to start, should a bracket never be closed.
        let mut fallback = None;
        let (mut rest, mut open_braces) = (start, 0);
        for (here, token) in placed(start) {
            rest = here;
            let follows_end = tokens.last().is_some_and(|it| it.token == Token::Semicolon);
            let is_definition = token.layout == Layout::Flush
                && token.token == Token::Name
                && here.peek_at(1) == Token::Equals;
            // Within a line and after no operand, a keyword was meant as a name.
            let is_keyword = item_starts.contains(&token.token)
                && (token.layout != Layout::WithinLine
                    || tokens.last().is_some_and(|it| it.token.ends_operand()));
            let may_start_item = !tokens.is_empty()
                && token.span.start >= stop.span().start
                && (follows_end || is_definition || is_keyword);
            if token.token == Token::End {
                if let Some((length, there)) = fallback {
                    tokens.truncate(length);
                    rest = there;
                }
                break;
            } else if may_start_item && token.depth == 0 {
                break;
            } else if may_start_item && token.layout == Layout::Flush {
                // Only between braces can such a keyword start something else: a member.
                if open_braces <= 0 && item_starts.contains(&token.token) {
                    break;
                }
                fallback.get_or_insert((tokens.len(), here));
            }
            open_braces += i64::from(token.token == Token::OpenBrace)
                - i64::from(token.token == Token::CloseBrace);
            tokens.push(token);
        }
        Self {
            start,
            tokens,
            rest,
        }
    }

    pub fn heading(&self) -> Heading<'s> {
        Heading::of_tokens(&self.tokens)
    }

    pub fn span(&self) -> Span {
        let last = self.tokens.last().map_or(self.start.span(), |it| it.span);
        self.start.span().to(last)
    }

    /// Whether a comment or a string is left open, so that what follows may be no program text.
    pub fn swallows_the_rest(&self) -> bool {
        let text = &self.start.session.source.text;
        self.tokens.iter().any(|it| {
            let rest = &text[it.span.start as usize..];
            it.token == Token::Invalid && (rest.starts_with('"') || rest.starts_with("/*"))
        })
    }

    /// The positions of the tokens that look like the start of another item, but continue this one.
    pub(super) fn unmarked_starts(&self) -> impl Iterator<Item = usize> {
        (1..self.tokens.len()).filter(|&at| {
            let (before, here) = (self.tokens[at - 1], self.tokens[at]);
            here.depth == 0
                && here.layout == Layout::Flush
                && before.token.ends_operand()
                && here.token.starts_operand()
        })
    }

    /// The names of the items that it may have swallowed for want of a `;`.
    pub fn swallowed_names(&self) -> Vec<Name<'s>> {
        let heading = |at: usize| {
            let end = self.tokens.len().min(at + HEADING_LENGTH);
            Heading::of_tokens(&self.tokens[at..end]).names
        };
        self.unmarked_starts().flat_map(heading).collect()
    }
}
