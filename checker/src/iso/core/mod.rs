//! The core language: the rule files' constructors and rules by name, how the calculi differ, and views
//! of terms. Nothing here derives anything.

mod data;
mod names;
mod records;
mod sums;
mod variant;
mod views;

pub use self::data::{DataType, DataTypes};
pub use self::names::{Rule, Tm};
pub use self::records::TYPE_MEMBER;
pub use self::sums::WeakSum;
pub use self::variant::Variant;

pub type Theory = crate::shared::Theory<Tm, Rule>;
