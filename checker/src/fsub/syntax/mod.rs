//! From tokens to the surface syntax, which includes that of Pierce's `fullfsub`.

pub mod ast;
mod definitions;
mod items;
mod literals;
mod terms;
mod types;

use std::marker::PhantomData;

use bumpalo::Bump;

/// How a calculus passes types, which decides what a capital letter and a brace may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypePassing {
    Never,
    ByAbstraction,
    AsValues,
}

/// The grammar of one calculus. Its trees last as long as the arena: for one item.
#[derive(Clone, Copy)]
pub struct Grammar<'a, 's> {
    arena: &'a Bump,
    type_passing: TypePassing,
    source: PhantomData<&'s str>,
}

impl<'a> Grammar<'a, '_> {
    pub fn new(arena: &'a Bump, type_passing: TypePassing) -> Self {
        Self {
            arena,
            type_passing,
            source: PhantomData,
        }
    }
}

/// In Pierce's language, the first letter tells types from terms.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
