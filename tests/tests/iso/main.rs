//! The iso-type systems beyond plain Fun.

mod compiled;
mod forgeries;
mod generated;
mod generator;
mod inference;
mod limits;
mod long_runs;
mod runs;
mod specifications;
mod syntax;
mod translations;
