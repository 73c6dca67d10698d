//! What the parts of the parser share.

use super::{Expr, Field};
use crate::shared::{Parser, Result, Span, Token};

/// The forms that only some of the calculi have.
#[derive(Clone, Copy)]
pub struct Grammar {
    /// With `Top`, and sums of some kind.
    pub has_records: bool,
    pub has_subtyping: bool,
    pub has_bounds: bool,
    /// These calculi have no recursion, and their `castup` needs no target.
    pub has_strong_sums: bool,
    /// In place of casts and projections.
    pub has_traits: bool,
    pub has_full_casts: bool,
    /// `x = e` is an item. It is not while a signature is read, which may end in `x =` too.
    pub has_bare_definitions: bool,
}

impl Grammar {
    pub(super) fn has_pairs(self) -> bool {
        self.has_records && !self.has_traits
    }
}

/// A parser for one calculus.
pub(super) struct Reader<'s> {
    pub(super) parser: Parser<'s>,
    pub(super) grammar: Grammar,
}

impl<'s> Reader<'s> {
    pub(super) fn after(&mut self, token: Token) -> Result<Expr<'s>> {
        self.parser.expect(token)?;
        self.expression()
    }

    pub(super) fn at_bare_definition(&self) -> bool {
        self.grammar.has_bare_definitions
            && self.parser.at(Token::Name)
            && self.parser.peek_at(1) == Token::Equals
    }

    pub(super) fn if_after(&mut self, token: Token) -> Result<Option<Expr<'s>>> {
        self.parser
            .eat(token)
            .then(|| self.expression())
            .transpose()
    }

    #[inline]
    pub(super) fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let session = self.parser.session;
        session
            .nested(|| level(self))
            .map_err(|error| error.or_at(self.parser.span()))
    }

    /// Runs `read` for a method of the shared parser that passes itself on.
    #[inline]
    pub(super) fn within<T>(
        parser: &mut Parser<'s>,
        grammar: Grammar,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let mut reader = Self {
            parser: *parser,
            grammar,
        };
        let result = read(&mut reader);
        *parser = reader.parser;
        result
    }

    /// Elements with commas between them, up to the brace that closes the one at `opening`.
    pub(super) fn in_braces<T>(
        &mut self,
        opening: Span,
        element: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let grammar = self.grammar;
        self.parser.list(opening, Token::CloseBrace, |parser| {
            Self::within(parser, grammar, &element)
        })
    }

    pub(super) fn field(&mut self, sign: Token) -> Result<Field<'s>> {
        Ok((self.parser.name()?, self.after(sign)?))
    }
}
