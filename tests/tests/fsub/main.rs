//! F<: and the System D square.

mod properties;
mod terms;
mod types;
