//! F<: and the System D square.

mod forgeries;
mod limits;
mod properties;
mod pushback;
mod run_forgeries;
mod runs;
mod terms;
mod types;
