//! A faster way to the outcome of a long run that certifies nothing: by need or by value, with closures
//! in place of substitution. It keeps only what is reachable.
//!
//! The term machine evaluates equal terms once, and so ends some runs that would take for ever here. That
//! machine defines the outcome. This one answers only where it is sure to agree, though it cannot tell a
//! term that needs its own value from any other run that times out.

mod code;
mod cost;
mod machine;
mod values;

use kernel::trusted::Term;

use self::cost::Cost;
use self::machine::{Halt, Machine};
use crate::iso::derive::Deriver;
use crate::shared::{Ending, Scalar};

pub enum Forecast {
    Value {
        scalar: Scalar,
        steps: u64,
    },
    Ends(Ending),
    /// The run is stuck, or its value is a term, or it depends on how often equal terms recur.
    Unknown,
}

/// What the term machine would make of the term with this much fuel, having taken `prepaid` steps before.
pub fn forecast(deriver: &Deriver, term: Term, fuel: u64, prepaid: u64) -> Forecast {
    // Strong sums come without recursion, and have no code here.
    if deriver.variant.has_strong_sums() {
        return Forecast::Unknown;
    }
    // Only `--max-depth` stops the compiler, and the term machine has no such limit.
    let Ok((listing, start)) = code::compile(deriver, term) else {
        return Forecast::Unknown;
    };
    let mut cost = Cost::new(fuel, prepaid);
    let outcome = Machine::new(&listing, &mut cost, deriver.variant.is_strict()).run(start);
    match outcome.map(|value| value.as_scalar()) {
        _ if cost.surely_runs_out() => Forecast::Ends(Ending::Timeout),
        _ if !cost.surely_fits() => Forecast::Unknown,
        Ok(Some(scalar)) => Forecast::Value {
            scalar,
            steps: cost.steps(),
        },
        Err(Halt::Error) => Forecast::Ends(Ending::Error),
        Err(Halt::Overflow) => Forecast::Ends(Ending::Overflow),
        Ok(None) | Err(Halt::Stuck | Halt::Abandoned) => Forecast::Unknown,
    }
}
