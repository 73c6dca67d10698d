//! The surface tree and its parser.

mod ast;
mod items;
mod terms;
mod types;

pub use ast::{
    Binder, Expr, Item, Kind, Method, Opening, Packing, Quantifier, Type, TypeKind, Variance,
};
pub use items::item;
