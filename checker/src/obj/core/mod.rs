//! The rule file's constructors and rules by name, and views of terms.

mod items;
mod theory;
mod trees;
mod views;

pub use items::{Checked, Expression, FileItem};
pub use theory::{Rule, Theory, Tm};
pub use trees::{Member, Variance, split};
pub use views::{Level, Quantifier};
