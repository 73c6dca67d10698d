//! From tokens to the surface syntax, which includes that of Pierce's `fullfsub`.

pub mod ast;
mod definitions;
mod items;
mod literals;
mod terms;
mod types;

/// How a calculus passes types, which decides what a capital letter and a brace may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypePassing {
    Never,
    ByAbstraction,
    AsValues,
}

/// The grammar of one calculus.
#[derive(Clone, Copy)]
pub struct Grammar {
    pub type_passing: TypePassing,
}

/// In Pierce's language, the first letter tells types from terms.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
