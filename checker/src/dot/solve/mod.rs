//! Proof search: subtyping, the members of types and variables, and the types of variables.

mod avoid;
mod bridges;
mod members;
mod operands;
mod subtype;
mod variables;

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

pub use members::{Lookup, Sort};
pub use subtype::{Goal, Reach};

use super::derive::{Context, Core};
use crate::shared::{Allowance, Result};

/// The budget of a search is this many steps, and a few more for each byte of the program, whose types
/// may be as large as it is.
const BASE_BUDGET: u64 = 50_000;
const BUDGET_PER_BYTE: u64 = 2;

pub struct Solver<'s> {
    pub core: Core<'s>,
    allowance: Allowance,
    search: subtype::Search,
    index: operands::Index,
    /// By the context that ends in the variable, as are `bounds`.
    views: HashMap<Context, Rc<[Theorem]>>,
    bounds: HashMap<(Context, Term), variables::Bounds>,
    bridges: bridges::Bridges,
}

impl<'s> Solver<'s> {
    pub fn new(core: Core<'s>) -> Self {
        let (search, index, views, bounds, bridges) = Default::default();
        Self {
            core,
            allowance: Allowance::new(0),
            search,
            index,
            views,
            bounds,
            bridges,
        }
    }

    /// Starts a search with a whole budget.
    pub fn renew_budget(&mut self) {
        let size = self.session.source.text.len() as u64;
        self.allowance = self.session.budget(BASE_BUDGET + BUDGET_PER_BYTE * size);
    }

    /// One level of a search.
    fn step<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.allowance.spend("a subtyping derivation")?;
        self.session.nested(|| level(self))
    }
}

impl<'s> Deref for Solver<'s> {
    type Target = Core<'s>;

    fn deref(&self) -> &Core<'s> {
        &self.core
    }
}

impl DerefMut for Solver<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.core
    }
}
