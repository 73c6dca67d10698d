//! The way in which a type is approximated.

use kernel::trusted::Term;

use super::Deriver;
use crate::obj::core::Quantifier;

/// Towards supertypes, or towards subtypes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    Up,
    Down,
}

use Direction::{Down, Up};

impl Direction {
    pub fn reversed(self) -> Self {
        self.choose(Down, Up)
    }

    pub fn choose<T>(self, up: T, down: T) -> T {
        if self == Up { up } else { down }
    }

    pub fn for_bound(self, quantifier: Quantifier) -> Self {
        if quantifier == Quantifier::Universal {
            self.reversed()
        } else {
            self
        }
    }

    pub fn extreme(self, deriver: &Deriver) -> Term {
        self.choose(deriver.top, deriver.bot)
    }
}
