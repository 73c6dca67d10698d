//! Derivations about types: well-formedness, subtyping, and the types that no annotation gives.

mod avoid;
mod contexts;
mod direction;
mod formed;
mod join;
mod mismatch;
mod objects;
mod subtype;

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

pub use contexts::{Binding, Context};
use formed::Formed;
pub use mismatch::{Cause, Mismatch, MismatchId, Part};
use subtype::Compared;

use crate::obj::core::{Rule, Theory, Tm};
use crate::shared::{Result, Session};

/// A proof, with its contexts and what is already known of its types.
pub struct Deriver<'s> {
    pub session: &'s Session,
    pub theory: Theory,
    pub top: Term,
    pub bot: Term,
    pub empty: Context,
    /// `Γ ⊢ ⋄` for each context made.
    contexts: HashMap<Term, Theorem>,
    formed: Formed,
    compared: Compared,
}

impl<'s> Deriver<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let mut theory = Theory::new(proof);
        let top = theory.make(Tm::Top)?;
        let bot = theory.make(Tm::Bot)?;
        let well_formed = theory.by(Rule::EnvEmpty, &[], &[])?;
        let term = theory.argument(well_formed, 0);
        Ok(Self {
            session,
            theory,
            top,
            bot,
            empty: Context { term, well_formed },
            contexts: HashMap::from([(term, well_formed)]),
            formed: Formed::default(),
            compared: Compared::default(),
        })
    }
}
