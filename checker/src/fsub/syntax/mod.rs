//! From tokens to the surface syntax, which includes that of Pierce's `fullfsub`.

pub mod ast;
mod items;
mod terms;
mod types;

use std::marker::PhantomData;

use bumpalo::Bump;

use super::dialect::Dialect;

/// The grammar of one calculus. Its trees last as long as the arena: for one item.
#[derive(Clone, Copy)]
pub struct Grammar<'a, 's> {
    arena: &'a Bump,
    dialect: Dialect,
    source: PhantomData<&'s str>,
}

impl<'a> Grammar<'a, '_> {
    pub fn new(arena: &'a Bump, dialect: Dialect) -> Self {
        Self {
            arena,
            dialect,
            source: PhantomData,
        }
    }
}

/// In Pierce's language, the first letter tells types from terms.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
