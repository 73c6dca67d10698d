//! The rule files' constructors and rules by name, the proof in the making, and the views of terms that
//! let one algorithm serve all seven calculi.

mod dialect;
mod item;
mod packages;
mod theory;
mod types;
mod value;

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Namespace, Term, Theorem};

use crate::shared::{Diagnostic, Integers, Operator, Result, Scalar, Session};

pub use dialect::{Construct, Dialect};
pub use item::{Accepted, Code, Effect};
pub use theory::{Rule, Theory, Tm};
pub use types::Bounds;
pub use value::{Cell, Environment, Record, Value, decimal};

/// A position in a context or an environment, from the outermost.
pub type Level = u32;

pub struct Core<'s> {
    pub theory: Theory,
    pub session: &'s Session,
    pub dialect: Dialect,
    pub unit: Term,
    integers: Integers,

    /// For a list of fields or slots, the theorem that it ends with each non-empty suffix.
    pub suffixes: HashMap<Term, Vec<Theorem>>,
    /// For a context of a D calculus, the bounds of the type that its last variable holds.
    pub selections: HashMap<Term, Option<(Term, Term)>>,
    /// For a context, its longest prefix that ends in a variable whose bounds add to subtyping.
    pub bridges: HashMap<Term, Option<Term>>,
}

/// For a derivation or a term that does not have the form which its rules promise.
#[cold]
pub fn unexpected(what: &str) -> Diagnostic {
    Diagnostic::internal(format!("expected {what}"))
}

impl<'s> Core<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let (dialect, integers) = (Dialect::of(session)?, Integers::new(&proof));
        let (suffixes, selections, bridges) = Default::default();
        let mut theory = Theory::new(proof);
        let unit = theory.make(Tm::UnitValue)?;
        Ok(Self {
            theory,
            session,
            dialect,
            unit,
            integers,

            suffixes,
            selections,
            bridges,
        })
    }

    pub fn premises(&self, theorem: Theorem) -> &[Theorem] {
        self.theory.proof.steps().get(theorem).cited
    }

    pub fn premise(&self, theorem: Theorem, position: usize) -> Theorem {
        self.premises(theorem)[position]
    }

    pub fn child(&self, term: Term, position: usize) -> Term {
        self.theory.proof.terms().children(term)[position]
    }

    /// The `Γ` of `Γ ⊢ t : T`.
    pub fn context_of(&self, typing: Theorem) -> Term {
        self.theory.argument(typing, 0)
    }

    pub fn term_of(&self, typing: Theorem) -> Term {
        self.theory.argument(typing, 1)
    }

    pub fn type_of(&self, typing: Theorem) -> Term {
        self.theory.argument(typing, 2)
    }

    pub fn length(&self, context: Term) -> Level {
        self.theory.proof.terms().length(context)
    }

    /// The length of the shortest context that holds the term's concrete variables.
    pub fn scope(&self, term: Term) -> Level {
        self.theory.proof.terms().scope(term, Namespace::Concrete)
    }

    pub fn prefix(&self, context: Term, length: Level) -> Result<Term> {
        self.theory
            .proof
            .terms()
            .prefix(context, length)
            .ok_or_else(|| unexpected("a longer context"))
    }

    pub fn lookup(&self, context: Term, level: Level) -> Result<Term> {
        Ok(self.child(self.prefix(context, level + 1)?, 1))
    }

    pub fn number(&self, literal: Term) -> i64 {
        self.theory
            .proof
            .terms()
            .as_int(literal)
            .unwrap_or_default()
    }

    pub fn spelling(&self, text: Term) -> &str {
        self.theory.proof.terms().as_text(text).unwrap_or_default()
    }

    pub fn operator(&self, term: Term) -> Result<Operator> {
        self.integers
            .as_operator(self.theory.proof.terms(), term)
            .ok_or_else(|| unexpected("an operator"))
    }

    pub fn operator_term(&mut self, operator: Operator) -> Result<Term> {
        self.integers.operator(&mut self.theory.proof, operator)
    }

    pub fn scalar(&mut self, scalar: Scalar) -> Result<Term> {
        self.integers.scalar(&mut self.theory.proof, scalar)
    }

    pub fn yields(&mut self, operator: Operator) -> Result<Theorem> {
        self.integers.yields(&mut self.theory.proof, operator)
    }

    pub fn computes(
        &mut self,
        operator: Operator,
        left: i64,
        right: i64,
    ) -> Result<Option<Theorem>> {
        self.integers
            .computes(&mut self.theory.proof, operator, left, right)
    }

    /// The variable or the index of this number.
    pub fn numbered(&mut self, form: fn(Term) -> Tm, number: Level) -> Result<Term> {
        let number = self.theory.proof.int(number.into())?;
        self.theory.make(form(number))
    }

    /// The constant that `timesfloat` gives for two strings of digits.
    pub fn float_product(&mut self, left: Term, right: Term) -> Result<Term> {
        let [left, right] =
            [left, right].map(|digits| self.spelling(digits).parse().unwrap_or(f64::NAN));
        self.decimal(left * right)
    }

    pub fn decimal(&mut self, value: f64) -> Result<Term> {
        let digits = self.theory.proof.text(&decimal(value))?;
        self.theory.make(Tm::Decimal(digits))
    }
}
