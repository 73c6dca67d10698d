//! The forms that the thesis assumes or defines by an encoding, as the trees that they stand for.

use bumpalo::Bump;

use super::{Binder, Expr, Kind};
use crate::shared::{Name, Node, Span};

/// Makes trees that are not in the text, at the place of what they stand for.
#[derive(Clone, Copy)]
struct Builder<'s> {
    arena: &'s Bump,
    span: Span,
}

impl<'s> Builder<'s> {
    fn node(self, kind: Kind<'s>) -> Expr<'s> {
        self.arena.alloc(Node {
            span: self.span,
            kind,
        })
    }

    fn name(self, text: &'s str) -> Name<'s> {
        Name {
            text,
            span: self.span,
        }
    }

    fn binder(self, text: &'s str, of_type: Kind<'s>) -> &'s Binder<'s> {
        self.arena
            .alloc(Binder::new(self.name(text), Some(self.node(of_type))))
    }
}

/// `Unit`: the empty record type, or else `(u : *) -> u -> u`.
pub fn unit_type(arena: &Bump, span: Span, has_records: bool) -> Expr<'_> {
    let new = Builder { arena, span };
    if has_records {
        return new.node(Kind::RecordType(&[]));
    }
    let identity = Kind::Pi(new.binder("_", Kind::Name("u")), new.node(Kind::Name("u")));
    new.node(Kind::Pi(new.binder("u", Kind::Star), new.node(identity)))
}

/// `()`, the only value of that type.
pub(super) fn unit_value(arena: &Bump, span: Span, has_records: bool) -> Expr<'_> {
    let new = Builder { arena, span };
    if has_records {
        return new.node(Kind::Record(&[]));
    }
    let identity = Kind::Lambda(new.binder("x", Kind::Name("u")), new.node(Kind::Name("x")));
    new.node(Kind::Lambda(
        new.binder("u", Kind::Star),
        new.node(identity),
    ))
}

/// `A × B` is `Sigma _ : A. B`.
pub fn pair_type<'s>(arena: &'s Bump, first: Expr<'s>, second: Expr<'s>) -> Expr<'s> {
    let new = Builder {
        arena,
        span: first.span.to(second.span),
    };
    new.node(Kind::Sigma(
        arena.alloc(Binder::new(new.name("_"), Some(first))),
        second,
    ))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Component {
    First,
    Second,
}

/// `fst e` or `snd e`: `unpack e as [x, y] in x`, or `y`.
pub fn component<'s>(arena: &'s Bump, span: Span, which: Component, pair: Expr<'s>) -> Expr<'s> {
    let new = Builder { arena, span };
    let names = arena.alloc([new.name("x"), new.name("y")]);
    let body = new.node(Kind::Name(if which == Component::First {
        "x"
    } else {
        "y"
    }));
    new.node(Kind::Open(pair, names, body))
}
