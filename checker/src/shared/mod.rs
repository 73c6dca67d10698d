//! What the families of calculi share.

mod diagnostic;
mod family;
mod integers;
pub mod interrupt;
mod lexer;
mod naming;
mod parser;
mod render;
mod scope;
mod session;
mod show;
mod source;
pub mod terminal;
mod theory;
mod token;

pub use diagnostic::{Diagnostic, Result};
pub use family::{Ending, Family, Feature, Language, Outcome, Program};
pub use integers::{Integers, Operator, Scalar};
pub use lexer::{Directive, directives};
pub use naming::{NamesInUse, may_use, primed};
pub use parser::{Name, Node, Parser, sort_by_label};
pub use render::Rendering;
pub use scope::{Scope, nearest};
pub use session::{Allowance, Session, Settings};
pub use show::ascii;
pub use source::{Source, Span};
pub use theory::{Form, Forms, RuleName, RuleNames, Theory};
pub(crate) use theory::{forms, rules};
pub use token::Token;
