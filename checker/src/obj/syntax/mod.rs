//! The surface tree and its parser.

mod ast;
mod definitions;
mod items;
mod terms;
mod types;

pub use ast::{
    Binder, Expr, Item, Kind, Method, Opening, Packing, Quantifier, Type, TypeKind, Variance,
};
pub use items::item;
