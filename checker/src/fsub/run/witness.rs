//! What a run takes an assumed variable to be.

use kernel::trusted::{Term, Theorem};

use crate::fsub::core::{Bounds, Core, Rule, Tm};
use crate::shared::Result;

/// What an assumed variable stands for in a run. An assumed type is taken to be its upper bound.
pub enum Witness {
    /// The variable is no type and holds none, so it can go without a value until it is used.
    Needless,
    /// For a type variable: the type, and that it meets each bound.
    Type(Term, Vec<Theorem>),
    /// For a variable that holds a type: the derivation that a type value has the assumed type.
    Value(Theorem),
    /// The lower bound is not below the upper one.
    Missing,
}

impl Witness {
    /// For the last variable of the context.
    pub fn of(core: &mut Core, context: Term) -> Result<Self> {
        let (outer, entry) = (
            core.child(context, 0),
            core.theory.view(core.child(context, 1)),
        );
        let Bounds { lower, upper } = core.variable_bounds(context, core.length(outer))?;
        let proved =
            |core: &mut Core, smaller, larger| core.subtype(outer, smaller, larger).ok()?.ok();
        Ok(match (entry, upper) {
            (Tm::Has(_), None) => Self::Needless,
            (Tm::Has(assumed), Some(upper)) => {
                let typing = core.theory.by(Rule::TType, &[], &[outer, upper])?;
                match proved(core, core.type_of(typing), assumed) {
                    Some(subtype) => {
                        Self::Value(core.theory.by(Rule::TSub, &[typing, subtype], &[])?)
                    }
                    None => Self::Missing,
                }
            }
            (_, None) => Self::Type(core.theory.make(Tm::Unit)?, Vec::new()),
            (_, Some(upper)) => {
                let bounds = lower
                    .into_iter()
                    .chain([upper])
                    .map(|bound| proved(core, bound, upper));
                bounds
                    .collect::<Option<_>>()
                    .map_or(Self::Missing, |bounds| Self::Type(upper, bounds))
            }
        })
    }
}
