//! The surface tree and its parser.

mod ast;
mod definitions;
mod items;
mod terms;
mod types;
mod uses;

pub use ast::{
    Binder, Expr, Item, Kind, Method, Opening, Packing, Quantifier, Type, TypeKind, Variance,
    spelling,
};
pub use items::item;
pub use uses::SelfUses;
