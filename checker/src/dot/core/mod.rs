//! The rule file's constructors and rules by name, and views of terms, contexts and theorems.

mod memo;
mod names;

use certs::Proof;
use kernel::trusted::{Namespace, Term, Terms, Theorem};

pub use memo::Memo;
pub use names::{APPLY, FIELD, NO_PARAMETER, Rule, TYPE_ARGUMENT, Theory, Tm};

use crate::shared::{Diagnostic, Integers, Result, Session};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub Term);

/// The position of a variable in its context, from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Level(pub u32);

pub struct Core<'s> {
    pub session: &'s Session,
    pub theory: Theory,
    pub integers: Integers,
    /// The store of new steps. It is empty until a program runs, and then only grows.
    pub store: Term,
    pub empty: Context,
    pub top: Term,
    pub bot: Term,
    /// For each judgment, the rule that weakens it.
    pub weakening: Vec<Option<Rule>>,
    /// The derivations of `T <: T` in the current store.
    pub reflexive: Memo<Term, Theorem>,
}

impl<'s> Core<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let judgments = &proof.calculus().signature().judgments;
        let weakening = judgments
            .ids()
            .map(|judgment| match judgments.name(judgment) {
                "subtype" => Some(Rule::WeakenSubtype),
                "types" => Some(Rule::WeakenTypes),
                "members" => Some(Rule::WeakenMembers),
                _ => None,
            });
        let weakening = weakening.collect();
        let integers = Integers::new(&proof);
        let mut theory = Theory::new(proof);
        let (store, empty) = (theory.make(Tm::NoStore)?, Context(theory.make(Tm::Empty)?));
        let (top, bot) = (theory.make(Tm::Top)?, theory.make(Tm::Bot)?);
        Ok(Self {
            session,
            theory,
            integers,
            store,
            empty,
            top,
            bot,
            weakening,
            reflexive: Memo::default(),
        })
    }

    pub fn terms(&self) -> &Terms {
        self.theory.proof.terms()
    }

    pub fn context(&self, theorem: Theorem) -> Context {
        Context(self.theory.argument(theorem, 1))
    }

    /// The subtype of a subtyping, or the term of a typing.
    pub fn left(&self, theorem: Theorem) -> Term {
        self.theory.argument(theorem, 2)
    }

    /// The supertype of a subtyping, or the type of a typing.
    pub fn right(&self, theorem: Theorem) -> Term {
        let arguments = self.theory.proof.statement(theorem).arguments;
        arguments[arguments.len() - 1]
    }

    pub fn is_subtyping(&self, theorem: Theorem) -> bool {
        self.weakening[usize::from(self.theory.proof.statement(theorem).judgment)]
            == Some(Rule::WeakenSubtype)
    }

    pub fn premise(&self, theorem: Theorem, position: usize) -> Theorem {
        self.theory.proof.steps().get(theorem).cited[position]
    }

    pub fn rule(&self, theorem: Theorem) -> Result<Rule> {
        self.theory
            .last_rule(theorem)
            .ok_or_else(|| Diagnostic::internal("a derivation ends in an unexpected rule"))
    }

    /// The derivation above any weakenings at the end.
    pub fn unweakened(&self, mut theorem: Theorem) -> Theorem {
        while self
            .theory
            .last_rule(theorem)
            .is_some_and(Rule::is_weakening)
        {
            theorem = self.premise(theorem, 0);
        }
        theorem
    }

    /// The label of a member.
    pub fn label(&self, of_type: Term) -> Option<Term> {
        if let Tm::Typ(label, ..) | Tm::Fun(label, ..) = self.theory.view(of_type) {
            Some(label)
        } else {
            None
        }
    }

    pub fn length(&self, context: Context) -> u32 {
        self.terms().length(context.0)
    }

    /// The length of the shortest context in which the term is well scoped.
    pub fn scope(&self, term: Term) -> u32 {
        self.terms().scope(term, Namespace::Abstract)
    }

    pub fn prefix(&self, context: Context, length: u32) -> Context {
        self.terms()
            .prefix(context.0, length)
            .map_or(context, Context)
    }

    /// The paper's `Γ[x]`.
    pub fn cut(&self, context: Context, variable: Level) -> Context {
        self.prefix(context, variable.0 + 1)
    }

    /// The type of the last variable.
    pub fn last_entry(&self, context: Context) -> Term {
        self.terms().children(context.0)[1]
    }

    pub fn variable(&mut self, level: Level) -> Result<Term> {
        let level = self.theory.proof.int(level.0.into())?;
        self.theory.make(Tm::Var(level))
    }

    /// The level of a path that is a variable.
    pub fn level(&self, path: Term) -> Option<Level> {
        matches!(self.theory.view(path), Tm::Var(_)).then(|| Level(self.scope(path) - 1))
    }

    pub fn extend(&mut self, context: Context, entry: Term, hint: Option<Term>) -> Result<Context> {
        self.theory
            .make_named(Tm::Extend(context.0, entry), hint)
            .map(Context)
    }

    /// A binder's body, with the variable that would come next in the context.
    pub fn open_next(&mut self, context: Context, body: Term) -> Result<Term> {
        let variable = self.variable(Level(self.length(context)))?;
        Ok(self.theory.proof.open(body, variable)?)
    }
}
