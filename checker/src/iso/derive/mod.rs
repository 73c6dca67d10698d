//! Derivations about core terms: typing, subtyping, reduction and casts. Nothing here knows the surface syntax.

/// The value in a `Result<Option<_>>`, or else the function has no answer either.
macro_rules! attempt {
    ($outcome:expr) => {
        match $outcome? {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}

mod annotate;
mod casts;
mod erasure;
mod inward;
mod join;
mod records;
mod reduce;
mod relate;
mod retype;
mod spec;
mod subtyping;
mod sums;
mod typing;
mod values;

use certs::{Proof, TermMap};
use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

pub use self::casts::{Casts, Opacity, Reduction, Shape};
pub use self::reduce::Hole;
use self::spec::Spec;
use super::core::{DataTypes, Rule, Theory, Tm, Variant};
use crate::shared::{Allowance, Integers, Operator, Result, Scalar, Session};

/// The steps that one search may take, unless `--budget` says otherwise.
const CAST_BUDGET: u64 = 100_000;
const SUBTYPING_BUDGET: u64 = 250_000;

/// A context, and the derivation that it is well formed.
#[derive(Clone, Copy)]
pub struct Context {
    pub term: Term,
    pub well_formed: Theorem,
}

/// `Γ ⊢ term : of_type`. Under unified subtyping it may also be `Γ ⊢ term ≤ e : of_type`.
#[derive(Clone, Copy)]
pub struct Typed {
    pub term: Term,
    pub of_type: Term,
    pub theorem: Theorem,
}

/// A variable that has just been added to a context.
#[derive(Clone, Copy)]
pub struct Binding {
    pub outer: Context,
    pub inner: Context,
    pub domain: Typed,
    /// The typing of its upper bound, where variables have one.
    pub bound: Option<Theorem>,
    pub variable: Term,
    pub hint: Option<Term>,
}

/// What has been derived already, so that nothing walks a shared term as a tree.
#[derive(Default)]
struct Memory {
    /// The first typing of each definition, to be weakened at each use.
    defined: TermMap<Typed>,
    /// By context and term.
    derived: HashMap<[Term; 2], Typed>,
    /// By context, lower and upper term, and expected type.
    related: HashMap<([Term; 3], Option<Term>), Option<Typed>>,
    well_formed: HashMap<Term, Theorem>,
    values: HashMap<Term, Option<Theorem>>,
    ascending: HashMap<Term, Theorem>,
    erasures: HashMap<Term, Theorem>,
    parallel: HashMap<[Term; 2], Option<Theorem>>,
    /// By context and erased term.
    annotated: HashMap<[Term; 2], Typed>,
    /// The definitions, by their erasures.
    origins: HashMap<Term, Term>,
    /// A context of each length, to supply fresh variables.
    supplies: Vec<Term>,
}

/// Derives judgments, and remembers them.
pub struct Deriver<'s> {
    pub theory: Theory,
    pub session: &'s Session,
    pub variant: Variant,
    pub integers: Integers,
    /// The term `⋆`.
    pub star: Term,
    /// Inferred casts keep these apart.
    pub data_types: DataTypes<'s>,
    pub cast_budget: Allowance,
    subtyping_budget: Allowance,
    spec: Spec,
    memory: Memory,
}

impl<'s> Deriver<'s> {
    pub fn new(session: &'s Session, variant: Variant, proof: Proof) -> Result<Self> {
        let (integers, mut theory) = (Integers::new(&proof), Theory::new(proof));
        let (mut star, mut spec) = (theory.make(Tm::Star)?, Spec::default());
        if !variant.is_unified() {
            star = theory.make(Tm::Sort(star))?;
            spec = Spec::read(&mut theory, &session.directives)?;
        }
        Ok(Self {
            session,
            variant,
            integers,
            star,
            data_types: DataTypes::default(),
            cast_budget: session.budget(CAST_BUDGET),
            subtyping_budget: session.budget(SUBTYPING_BUDGET),
            spec,
            memory: Memory::default(),
            theory,
        })
    }

    /// Starts a new search.
    #[inline]
    pub fn renew_budgets(&mut self) {
        self.cast_budget = self.session.budget(CAST_BUDGET);
        self.subtyping_budget = self.session.budget(SUBTYPING_BUDGET);
    }

    /// Applies a rule, or its counterpart in this calculus.
    #[inline]
    pub fn by(&mut self, rule: Rule, cited: &[Theorem], given: &[Term]) -> Result<Theorem> {
        self.theory.by(self.variant.counterpart(rule), cited, given)
    }

    fn typed(
        &mut self,
        rule: Rule,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Typed> {
        let theorem = self
            .theory
            .by_named(self.variant.counterpart(rule), cited, given, hint)?;
        let arguments = self.theory.proof.statement(theorem).arguments;
        Ok(Typed {
            term: arguments[1],
            of_type: arguments[arguments.len() - 1],
            theorem,
        })
    }

    fn context(&mut self, well_formed: Theorem) -> Context {
        let term = self.theory.argument(well_formed, 0);
        self.memory.well_formed.entry(term).or_insert(well_formed);
        Context { term, well_formed }
    }

    fn known_context(&self, term: Term) -> Context {
        Context {
            term,
            well_formed: self.memory.well_formed[&term],
        }
    }

    fn context_of(&self, typed: Typed) -> Context {
        self.known_context(self.theory.argument(typed.theorem, 0))
    }

    /// The empty context, and the `file` judgment about no items.
    pub fn empty_file(&mut self) -> Result<(Context, Theorem)> {
        let spec = self.spec.term;
        let well_formed = self.by(Rule::WNil, &[], spec.as_slice())?;
        let context = self.context(well_formed);
        self.memory.supplies.push(context.term);
        Ok((context, self.by(Rule::FEmpty, &[], spec.as_slice())?))
    }

    /// A typing, under the name that every calculus has for that judgment.
    pub fn typing(&mut self, typed: Typed) -> Result<Theorem> {
        if self.variant.is_unified() {
            return self.by(Rule::Typing, &[typed.theorem], &[]);
        }
        Ok(typed.theorem)
    }

    pub fn claim_typing(&mut self, name: &str, typed: Typed) -> Result<()> {
        let theorem = self.typing(typed)?;
        Ok(self.theory.proof.claim(name, theorem).map(drop)?)
    }

    pub fn length(&self, context: Context) -> u32 {
        self.theory.proof.terms().length(context.term)
    }

    pub fn scalar(&mut self, scalar: Scalar) -> Result<Term> {
        self.integers.scalar(&mut self.theory.proof, scalar)
    }

    pub fn make_operator(&mut self, operator: Operator) -> Result<Term> {
        self.integers.operator(&mut self.theory.proof, operator)
    }

    pub fn variable_at(&mut self, level: u32) -> Result<Term> {
        let level = self.theory.proof.int(level.into())?;
        self.theory.make(Tm::Var(level))
    }

    /// The entry of a variable of this type that has no bound but `Top`.
    pub fn unbounded(&mut self, of_type: Term) -> Result<Term> {
        if !self.variant.has_bounds() {
            return Ok(of_type);
        }
        let top = self.theory.make(Tm::Top)?;
        self.theory.make(Tm::Bounded(top, of_type))
    }
}
