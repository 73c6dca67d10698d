//! Terms, judgments and rules in the notation of their rule file.

mod abbreviations;
mod characters;
mod layout;
mod lists;
mod names;
mod notation;
mod printed;
mod printer;
mod readings;
mod repeats;
mod rules;

pub use abbreviations::Abbreviations;
pub use characters::{excerpt, tame};
pub(crate) use characters::{is_unmistakable, quoted};
pub use names::is_identifier;
pub use notation::{ATOMIC, Notation, Notations, Piece, Precedence};
pub use printed::{Printed, Style};
pub use printer::{Care, Printer};
