//! The cursor over tokens that each family's recursive descent uses.

use bumpalo::Bump;

use super::lexer::{Lexeme, Lexer, PierceNames, SUPERSCRIPTS, complaint};
use super::{Diagnostic, Result, Session, Span, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

/// A piece of syntax and its place.
#[derive(Clone, Copy)]
pub struct Node<K> {
    pub span: Span,
    pub kind: K,
}

/// A copy is a bookmark: assign it back to rewind.
#[derive(Clone, Copy)]
pub struct Parser<'s> {
    pub session: &'s Session,
    /// Holds the syntax trees, which are so never dropped recursively.
    pub trees: &'s Bump,
    lexer: Lexer<'s>,
    current: Lexeme,
    previous_end: u32,
    wants_signature: bool,
}

impl<'s> Parser<'s> {
    /// Starts after the leading `#` lines.
    pub fn new(session: &'s Session) -> Self {
        let mut lexer = Lexer::new(&session.source.text, session.language.reserved);
        lexer.pierce = PierceNames::of(session, lexer);
        let mut parser = Self {
            session,
            trees: &session.arena,
            current: lexer.next(),
            lexer,
            previous_end: 0,
            wants_signature: false,
        };
        while parser.eat(Token::Directive) {}
        parser
    }

    /// Runs `read` with its trees in an arena that need not last as long as the session.
    pub fn with_trees<'t, T>(
        &mut self,
        trees: &'t Bump,
        read: impl FnOnce(&mut Parser<'t>) -> T,
    ) -> T
    where
        's: 't,
    {
        let mut brief = Parser { trees, ..*self };
        let result = read(&mut brief);
        self.lexer.catch_up_with(&brief.lexer);
        (self.current, self.previous_end) = (brief.current, brief.previous_end);
        result
    }

    /// A copy that reads the definition `x : T = e` as the assumption `x : T`, to stand in for one that failed.
    pub fn for_signature(self) -> Self {
        Self {
            wants_signature: true,
            ..self
        }
    }

    pub fn wants_signature(&self) -> bool {
        self.wants_signature
    }

    /// Whether a keyword is next that can be a label, as any can in a `.f` file.
    pub fn at_keyword_as_label(&self) -> bool {
        self.text().starts_with(|c: char| c.is_ascii_lowercase())
            && !self.at(Token::Invalid)
            && PierceNames::apply_to(self.session, self.lexer)
    }

    pub fn reserves(&self, token: Token) -> bool {
        self.lexer.reserves(token)
    }

    pub fn peek(&self) -> Token {
        self.current.token
    }

    /// The token `distance` after the current one.
    pub fn peek_at(&self, distance: usize) -> Token {
        let mut lexer = self.lexer;
        (0..distance).fold(self.peek(), |_, _| lexer.next().token)
    }

    pub fn at(&self, token: Token) -> bool {
        self.peek() == token
    }

    pub fn span(&self) -> Span {
        self.current.span
    }

    pub fn text(&self) -> &'s str {
        self.session.source.slice(self.span())
    }

    /// From the start of `first` to the end of the last token read.
    pub fn since(&self, first: Span) -> Span {
        Span {
            start: first.start,
            end: self.previous_end.max(first.end),
        }
    }

    pub fn keep<T>(&self, part: T) -> &'s T {
        self.trees.alloc(part)
    }

    /// The syntax read since `start`.
    pub fn node<K>(&self, start: Span, kind: K) -> &'s Node<K> {
        self.keep(Node {
            span: self.since(start),
            kind,
        })
    }

    /// Whether the current token touches the one before it.
    pub fn is_adjacent(&self) -> bool {
        self.current.span.start == self.previous_end
    }

    /// Whether the current token is the first of its line.
    pub fn starts_line(&self) -> bool {
        let gap = Span {
            start: self.previous_end,
            end: self.span().start,
        };
        self.session.source.slice(gap).contains('\n')
    }

    /// Whether a dot is next, with no space on either side.
    pub fn at_selection(&self) -> bool {
        self.at(Token::Dot) && self.is_adjacent() && { self.lexer }.next().span.start
            == self.span().end
    }

    pub fn advance(&mut self) -> Span {
        let span = self.span();
        (self.previous_end, self.current) = (span.end, self.lexer.next());
        span
    }

    pub fn eat(&mut self, token: Token) -> bool {
        self.at(token) && (self.advance(), true).1
    }

    /// Whether this word is next. It is a keyword only where the caller looks for it.
    pub fn at_word(&self, word: &str) -> bool {
        self.at(Token::Name) && self.text() == word
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Token::Name)
    }

    pub fn expect(&mut self, token: Token) -> Result<Span> {
        if self.at(token) {
            Ok(self.advance())
        } else {
            Err(self.unexpected(token.describe()))
        }
    }

    /// Expects the bracket that closes the one at `opening`.
    pub fn close(&mut self, token: Token, opening: Span) -> Result<Span> {
        self.expect(token)
            .map_err(|error| error.related(opening, "to close this"))
    }

    #[cold]
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let (span, source) = (self.span(), &self.session.source);
        match self.peek() {
            Token::Invalid => Diagnostic::syntax(
                span,
                complaint(self.text(), &source.text[span.end as usize..]),
            ),
            Token::Directive => Diagnostic::syntax(span, "`#` lines come before the first item"),
            Token::End => {
                let end = Span {
                    start: self.previous_end,
                    end: self.previous_end,
                };
                Diagnostic::syntax(
                    end,
                    format!("expected {expected}, found the end of the file"),
                )
            }
            _ => Diagnostic::syntax(
                span,
                format!(
                    "expected {expected}, found {}",
                    kernel::print::excerpt(self.text().as_bytes())
                ),
            ),
        }
    }

    pub fn name(&mut self) -> Result<Name<'s>> {
        let text = self.text();
        self.expect(Token::Name).map(|span| Name { text, span })
    }

    /// Whether a literal such as `-5` is next. Ask only where no operand precedes.
    pub fn at_negative_integer(&self) -> bool {
        self.at(Token::Minus) && self.peek_at(1) == Token::Integer
    }

    pub fn integer(&mut self) -> Result<i64> {
        let start = self.span();
        let is_negative = self.eat(Token::Minus);
        let digits = self.text();
        self.expect(Token::Integer)?;
        let value = digits
            .parse::<i128>()
            .ok()
            .and_then(|value| (if is_negative { -value } else { value }).try_into().ok());
        value.ok_or_else(|| {
            Diagnostic::syntax(
                self.since(start),
                "this number does not fit in a 64-bit integer",
            )
        })
    }

    /// `^3` or `³`, if one is next.
    pub fn exponent(&mut self) -> Result<Option<i64>> {
        if self.eat(Token::Caret) {
            return self.integer().map(Some);
        }
        let digits = self
            .text()
            .chars()
            .filter_map(|c| SUPERSCRIPTS.chars().position(|digit| digit == c));
        let value = digits.fold(0i64, |value, digit| {
            value.saturating_mul(10).saturating_add(digit as i64)
        });
        Ok(self.eat(Token::Superscript).then_some(value))
    }

    /// Elements with commas between them, up to the bracket that closes the one at `opening`.
    pub fn list<T>(
        &mut self,
        opening: Span,
        closing: Token,
        mut element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut elements = Vec::new();
        while !self.at(closing) {
            elements.push(element(self)?);
            if !self.eat(Token::Comma) {
                break;
            }
        }
        self.close(closing, opening).map(|_| elements)
    }

    /// As [`list`](Self::list), from the opening bracket on, for elements that start with a name and are at least one.
    pub fn group<T>(
        &mut self,
        closing: Token,
        element: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let opening = self.advance();
        if self.at(closing) {
            return Err(self.unexpected("a name"));
        }
        self.list(opening, closing, element)
    }

    /// One level of a recursive descent.
    #[inline]
    pub fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let session = self.session;
        session
            .nested(|| level(self))
            .map_err(|error| error.or_at(self.span()))
    }

    /// Reads the `;` after an item, which the end of the file or the keyword of the next item may replace.
    pub fn end_item(&mut self) -> Result<()> {
        if self.wants_signature
            || self.eat(Token::Semicolon)
            || self.at(Token::End)
            || self.session.language.item_starts.contains(&self.peek())
        {
            return Ok(());
        }
        Err(self.unexpected("`;`"))
    }
}

/// Puts labelled things in the order of the kernel's `less`, and refuses a label that is repeated.
pub fn sort_by_label<'s, T>(fields: &mut [T], label: impl Fn(&T) -> Name<'s>) -> Result<()> {
    fields.sort_by_key(|field| label(field).text);
    match fields
        .windows(2)
        .map(|pair| (label(&pair[0]), label(&pair[1])))
        .find(|(a, b)| a.text == b.text)
    {
        Some((first, second)) => Err(Diagnostic::type_error(
            second.span,
            format!("`{}` appears twice", second.text),
        )
        .related(first.span, "first here")),
        None => Ok(()),
    }
}
