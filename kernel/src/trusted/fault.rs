//! What can go wrong in a step.

use super::{Constructor, Judgment, Sort, Term};

/// Why a term cannot be built or a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Arity {
        expected: u32,
        found: u32,
    },
    Sort {
        expected: Sort,
        found: Term,
    },
    Judgment {
        expected: Judgment,
        found: Judgment,
    },
    Constructor {
        expected: Constructor,
        found: Term,
    },
    Term {
        expected: Term,
        found: Term,
    },
    /// The term uses a bound variable that no binder around it introduces.
    Unbound(Term),
    /// The term uses a free variable that the context lacks.
    Scope {
        context: Term,
        found: Term,
    },
    /// A side condition is false of these two terms.
    Condition(Term, Term),
    /// The integer is no index or level.
    Number(Term),
    TooManyTerms,
    OutOfMemory,
}

/// As `Vec::push`, which would abort if the system had no more memory.
#[inline(always)]
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Fault> {
    reserve(list, 1)?;
    list.push(item);
    Ok(())
}

#[inline(always)]
pub(super) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<(), Fault> {
    list.try_reserve(more).or(Err(Fault::OutOfMemory))
}

pub(super) fn same_count(expected: usize, found: usize) -> Result<(), Fault> {
    if expected == found {
        return Ok(());
    }
    Err(Fault::Arity {
        expected: expected as u32,
        found: found as u32,
    })
}
