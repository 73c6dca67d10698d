//! From the surface tree to typing derivations, with the errors.

mod integers;
mod items;
mod members;
mod mismatch;
mod names;
mod objects;
mod quantifiers;
mod self_types;
mod types;
mod typing;
mod unchecked;

use certs::Proof;
use kernel::trusted::Theorem;

use names::{Meaning, TypeMeaning};
use self_types::Guesses;
use typing::Typed;
pub use unchecked::Unchecked;

use crate::obj::core::{Rule, Tm};
use crate::obj::derive::{Context, Deriver};
use crate::obj::print::TypeNames;
use crate::shared::{Integers, Result, Scope, Session};

pub struct Elaborator<'s> {
    pub deriver: Deriver<'s>,
    integers: Integers,
    term_names: Scope<'s, Meaning>,
    type_names: TypeNames<'s>,
    guesses: Guesses<'s>,
    /// The definitions and assumptions so far.
    file: Context,
    /// The `file` judgment about the items so far.
    pub so_far: Theorem,
}

impl<'s> Elaborator<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let integers = Integers::new(&proof);
        let mut deriver = Deriver::new(session, proof)?;
        let theory = &mut deriver.theory;
        let so_far = theory.by(Rule::FEmpty, &[], &[])?;
        let mut term_names = Scope::default();
        term_names.push("mul", Meaning::Mul);
        let mut type_names = TypeNames::default();
        type_names.push("Int", TypeMeaning::Alias(theory.make(Tm::Int)?));
        type_names.push("Bool", TypeMeaning::Alias(theory.make(Tm::Bool)?));
        Ok(Self {
            file: deriver.empty,
            deriver,
            integers,
            term_names,
            type_names,
            guesses: Guesses::default(),
            so_far,
        })
    }
}
