//! Values and environments.

use bumpalo::Bump;
use kernel::trusted::Term;

#[derive(Clone, Copy)]
pub enum Value<'s> {
    Int(i64),
    Bool(bool),
    Float(f64),
    /// `unit` or a string.
    Constant(Term),
    /// `⟨H, λx : T. t⟩` or `⟨H, ΛY. t⟩`.
    Closure(Environment<'s>, Term),
    /// `⟨H, T⟩`.
    Type(Environment<'s>, Term),
    /// In the order of the labels.
    Record(&'s [(Term, Value<'s>)]),
    Location(usize),
    /// Only in an environment: the variable of `fix` applied to this closure.
    Recursive(Environment<'s>, Term),
    /// Only at the top level: the variable of an `assume` item.
    Assumed,
}

/// The values of the bound variables. Those of a file's items are kept apart, by level.
#[derive(Clone, Copy, Default)]
pub struct Environment<'s>(Option<&'s Link<'s>>);

struct Link<'s> {
    value: Value<'s>,
    length: u32,
    rest: Environment<'s>,
    /// A skew-binary jump, so that any variable is logarithmically near.
    jump: Environment<'s>,
}

impl<'s> Environment<'s> {
    fn length(self) -> u32 {
        self.0.map_or(0, |link| link.length)
    }

    fn jump(self) -> Self {
        self.0.map_or(self, |link| link.jump)
    }

    pub fn with(self, value: Value<'s>, arena: &'s Bump) -> Self {
        let (near, far) = (self.jump(), self.jump().jump());
        let jump = if self.length() - near.length() == near.length() - far.length() {
            far
        } else {
            self
        };
        Self(Some(arena.alloc(Link {
            value,
            length: self.length() + 1,
            rest: self,
            jump,
        })))
    }

    pub fn get(self, index: u32) -> Option<Value<'s>> {
        Some(self.through(index)?.0?.value)
    }

    /// The part that ends with the variable of this index.
    pub fn through(self, index: u32) -> Option<Self> {
        let (wanted, mut link) = (self.length().checked_sub(index)?, self.0?);
        while link.length > wanted {
            link = if link.jump.length() >= wanted {
                link.jump
            } else {
                link.rest
            }
            .0?;
        }
        Some(Self(Some(link)))
    }
}

/// Digits that read back as the same number, with a point among them.
pub fn decimal(value: f64) -> String {
    if value.fract() == 0.0 {
        format!("{value:.1}")
    } else {
        value.to_string()
    }
}
