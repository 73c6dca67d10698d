//! Terms, judgments and rules in the notation of their rule file.

mod layout;
mod names;
mod notation;
mod printer;
mod rules;

pub(crate) use names::look;
pub use names::{excerpt, is_identifier, tame};
pub use notation::Notations;
pub use printer::{Abbreviations, Printed, Printer, Style};
