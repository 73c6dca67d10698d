//! Derivations about core terms: single steps, the search for subtypings, the members of types, and the
//! types of variables.

mod avoid;
mod bridges;
mod members;
mod operands;
mod rules;
mod steps;
mod substitute;
mod subtype;
mod variables;

use std::rc::Rc;

use kernel::trusted::{Term, Theorem};

pub use members::{Lookup, Sort};
pub use steps::Inference;
pub use substitute::Placeholders;
pub use subtype::{Goal, Reach};

use super::core::{Core, Memo};
use crate::shared::{Allowance, Result};

/// The budget of a search is this many steps, and a few more for each byte of the program, whose types
/// may be as large as it is.
const BASE_BUDGET: u64 = 50_000;
const BUDGET_PER_BYTE: u64 = 2;

/// The ways in which one term has a method. There is seldom more than one.
pub type Typings = smallvec::SmallVec<[Theorem; 2]>;

/// How hard the searches try.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// Whether the type members of the context count as evidence for those of a later variable.
    pub uses_evidence: bool,
    /// A goal fails if it is under more binders than this, so that no branch is endless.
    pub most_binders: Option<u32>,
}

impl Effort {
    pub const EVIDENCE: Self = Self {
        uses_evidence: true,
        most_binders: None,
    };
}

/// What the searches have found so far, and what the current one may still spend.
pub struct Findings {
    effort: Effort,
    allowance: Allowance,
    search: subtype::Search,
    index: operands::Index,
    /// By the context that ends in the variable, as are the next two.
    views: Memo<(), Rc<[Theorem]>>,
    /// By label.
    bounds: Memo<Term, variables::Bounds>,
    methods: Memo<Term, Typings>,
    bridges: bridges::Bridges,
}

impl Findings {
    pub fn new(effort: Effort) -> Self {
        Self {
            effort,
            allowance: Allowance::new(0),
            search: Default::default(),
            index: Default::default(),
            views: Memo::default(),
            bounds: Memo::default(),
            methods: Memo::default(),
            bridges: Default::default(),
        }
    }

    pub fn effort(&self) -> Effort {
        self.effort
    }

    /// Whether a goal has failed only because of [`Effort::most_binders`].
    pub fn was_cut_short(&self) -> bool {
        self.search.cuts > 0
    }
}

pub struct Solver<'r, 's> {
    pub core: &'r mut Core<'s>,
    pub findings: &'r mut Findings,
}

impl Solver<'_, '_> {
    /// Starts a search with a whole budget.
    pub fn renew_budget(&mut self) {
        let size = self.core.session.source.text.len() as u64;
        self.findings.allowance = self
            .core
            .session
            .budget(BASE_BUDGET + BUDGET_PER_BYTE * size);
    }

    /// One level of a search.
    fn step<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.findings.allowance.spend("a subtyping derivation")?;
        self.core.session.nested(|| level(self))
    }
}
