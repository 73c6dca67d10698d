//! DOT, beyond what marked programs can say.

mod generator;
mod soundness;
