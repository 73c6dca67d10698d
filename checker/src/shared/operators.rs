//! Infix operators: those of the integer extension, and the sugar for the other comparisons and the connectives.

use super::{Node, Operator, Parser, Result, Scalar, Span, Token};

/// The forms of a family's expressions that operators stand for.
pub trait OperatorForms<'a>: Copy + 'a {
    fn scalar(value: Scalar) -> Self;
    fn binary(operator: Operator, left: &'a Node<Self>, right: &'a Node<Self>) -> Self;
    fn conditional(condition: &'a Node<Self>, yes: &'a Node<Self>, no: &'a Node<Self>) -> Self;
    /// Whether it is a value already, so that it does not matter when it is evaluated.
    fn is_immediate(&self) -> bool;
    /// What stands for the whole of an expansion.
    fn expanded(expansion: &'a Node<Self>) -> Self {
        expansion.kind
    }
}

#[derive(Clone, Copy)]
enum Infix {
    Primitive(Operator),
    Above,
    AtMost,
    AtLeast,
    Unequal,
    And,
    Or,
}

impl Infix {
    fn of_token(token: Token) -> Option<Self> {
        Some(match token {
            Token::Plus => Self::Primitive(Operator::Plus),
            Token::Minus => Self::Primitive(Operator::Minus),
            Token::Times => Self::Primitive(Operator::Times),
            Token::EqualsEquals => Self::Primitive(Operator::Equals),
            Token::Less => Self::Primitive(Operator::Below),
            Token::Greater => Self::Above,
            Token::LessEquals => Self::AtMost,
            Token::GreaterEquals => Self::AtLeast,
            Token::NotEquals => Self::Unequal,
            Token::AndAlso => Self::And,
            Token::OrElse => Self::Or,
            _ => return None,
        })
    }

    fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Above | Self::AtMost | Self::AtLeast | Self::Unequal => {
                Operator::Below.precedence()
            }
            Self::Primitive(operator) => operator.precedence(),
        }
    }

    fn gives_boolean(self) -> bool {
        self.precedence() <= Operator::Below.precedence()
    }
}

#[derive(Clone, Copy)]
struct Operand<'a, K> {
    node: &'a Node<K>,
    /// Its form alone shows that it can have no other type than `Bool`.
    is_boolean: bool,
}

/// Makes the nodes of one expansion, which all have its span.
struct Expansion<'a> {
    arena: &'a bumpalo::Bump,
    span: Span,
}

impl<'a> Expansion<'a> {
    fn node<K>(&self, kind: K) -> &'a Node<K> {
        self.arena.alloc(Node {
            span: self.span,
            kind,
        })
    }

    fn boolean<K: OperatorForms<'a>>(&self, value: bool) -> &'a Node<K> {
        self.node(K::scalar(Scalar::Bool(value)))
    }

    /// `if condition then value else not value`.
    fn test<K: OperatorForms<'a>>(&self, condition: &'a Node<K>, value: bool) -> K {
        K::conditional(condition, self.boolean(value), self.boolean(!value))
    }

    fn not<K: OperatorForms<'a>>(&self, condition: K) -> K {
        self.test(self.node(condition), false)
    }

    /// `right < left`, unless that would change the order of evaluation. Then it is `-1 - left < -1 - right`,
    /// in which no subtraction can overflow.
    fn above<K: OperatorForms<'a>>(&self, left: &'a Node<K>, right: &'a Node<K>) -> K {
        if left.kind.is_immediate() || right.kind.is_immediate() {
            return K::binary(Operator::Below, right, left);
        }
        let minus_one = self.node(K::scalar(Scalar::Int(-1)));
        let mirrored = |operand| self.node(K::binary(Operator::Minus, minus_one, operand));
        K::binary(Operator::Below, mirrored(left), mirrored(right))
    }

    /// With subtyping, a branch of any type would do. As a condition, it must be a boolean.
    fn branch<K: OperatorForms<'a>>(&self, operand: Operand<'a, K>) -> &'a Node<K> {
        if operand.is_boolean {
            operand.node
        } else {
            self.node(self.test(operand.node, true))
        }
    }

    fn of<K: OperatorForms<'a>>(
        &self,
        infix: Infix,
        left: &'a Node<K>,
        right: Operand<'a, K>,
    ) -> K {
        let expansion = match infix {
            Infix::Primitive(operator) => return K::binary(operator, left, right.node),
            Infix::Above => return self.above(left, right.node),
            Infix::AtMost => self.not(self.above(left, right.node)),
            Infix::AtLeast => self.not(K::binary(Operator::Below, left, right.node)),
            Infix::Unequal => self.not(K::binary(Operator::Equals, left, right.node)),
            Infix::And => K::conditional(left, self.branch(right), self.boolean(false)),
            Infix::Or => K::conditional(left, self.boolean(true), self.branch(right)),
        };
        K::expanded(self.node(expansion))
    }
}

impl Parser<'_> {
    /// Operands joined by infix operators, which all associate to the left.
    #[inline]
    pub fn operators<'a, K: OperatorForms<'a>>(
        &mut self,
        arena: &'a bumpalo::Bump,
        mut operand: impl FnMut(&mut Self) -> Result<&'a Node<K>>,
    ) -> Result<&'a Node<K>> {
        let mut waiting: Vec<(&'a Node<K>, Infix)> = Vec::new();
        loop {
            let mut right = Operand {
                node: operand(self)?,
                is_boolean: false,
            };
            let next = Infix::of_token(self.peek());
            let binds_first = |(_, earlier): &mut (&'a Node<K>, Infix)| {
                next.is_none_or(|next| earlier.precedence() >= next.precedence())
            };
            while let Some((left, infix)) = waiting.pop_if(binds_first) {
                let expansion = Expansion {
                    arena,
                    span: left.span.to(right.node.span),
                };
                right = Operand {
                    node: expansion.node(expansion.of(infix, left, right)),
                    is_boolean: infix.gives_boolean(),
                };
            }
            let Some(infix) = next else {
                return Ok(right.node);
            };
            self.advance();
            waiting.push((right.node, infix));
        }
    }
}
