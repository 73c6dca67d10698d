//! Steps of DOT's derivations, which the checker and the runtime both take.
//!
//! A derivation is kept in the shortest context and store that it needs, and weakened where it is used.

use std::ops::{Deref, DerefMut};

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Namespace, Term, Theorem};

use super::theory::{Rule, Theory, Tm};
use crate::shared::{Diagnostic, Integers, Result, Session};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Context(pub Term);

/// The position of a variable in its context, from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Level(pub u32);

/// The last step of a derivation, without the store and the context that it is given.
pub struct Inference {
    pub rule: Rule,
    pub premises: Vec<Theorem>,
    pub given: Vec<Term>,
    pub hint: Option<Term>,
}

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
    weakening: Vec<Option<Rule>>,
    reflexive: HashMap<(Context, Term), Theorem>,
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
        let (weakening, integers, mut theory) = (
            weakening.collect(),
            Integers::new(&proof),
            Theory::new(proof),
        );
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
            reflexive: HashMap::new(),
        })
    }

    pub fn context(&self, theorem: Theorem) -> Context {
        Context(self.argument(theorem, 1))
    }

    /// The subtype of a subtyping, or the term of a typing.
    pub fn left(&self, theorem: Theorem) -> Term {
        self.argument(theorem, 2)
    }

    /// The supertype of a subtyping, or the type of a typing.
    pub fn right(&self, theorem: Theorem) -> Term {
        let arguments = self.statement(theorem).arguments;
        arguments[arguments.len() - 1]
    }

    pub fn is_subtyping(&self, theorem: Theorem) -> bool {
        self.weakening[usize::from(self.statement(theorem).judgment)] == Some(Rule::WeakenSubtype)
    }

    pub fn premise(&self, theorem: Theorem, position: usize) -> Theorem {
        self.steps().get(theorem).cited[position]
    }

    pub fn rule(&self, theorem: Theorem) -> Result<Rule> {
        self.last_rule(theorem)
            .ok_or_else(|| Diagnostic::internal("a derivation ends in an unexpected rule"))
    }

    pub fn inference(&self, theorem: Theorem) -> Result<Inference> {
        let (rule, step) = (self.rule(theorem)?, self.steps().get(theorem));
        let (store, context) = rule.is_given_store_and_context();
        let given = step.given[usize::from(store) + usize::from(context)..].to_vec();
        Ok(Inference {
            rule,
            premises: step.cited.to_vec(),
            given,
            hint: self.steps().hint(theorem),
        })
    }

    /// The derivation above any weakenings at the end.
    pub fn unweakened(&self, mut theorem: Theorem) -> Theorem {
        while self.last_rule(theorem).is_some_and(Rule::is_weakening) {
            theorem = self.premise(theorem, 0);
        }
        theorem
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
        let level = self.int(level.0.into())?;
        self.make(Tm::Var(level))
    }

    /// The level of a path that is a variable.
    pub fn level(&self, path: Term) -> Option<Level> {
        matches!(self.view(path), Tm::Var(_)).then(|| Level(self.scope(path) - 1))
    }

    pub fn extend(&mut self, context: Context, entry: Term, hint: Option<Term>) -> Result<Context> {
        self.make_named(Tm::Extend(context.0, entry), hint)
            .map(Context)
    }

    /// A binder's body, with the variable that would come next in the context.
    pub fn open_next(&mut self, context: Context, body: Term) -> Result<Term> {
        let variable = self.variable(Level(self.length(context)))?;
        Ok(self.open(body, variable)?)
    }

    /// The same statement in this context and the current store, which extend its own.
    pub fn weaken(&mut self, context: Context, theorem: Theorem) -> Result<Theorem> {
        let (statement, place) = (self.statement(theorem), [self.store, context.0]);
        match self.weakening[usize::from(statement.judgment)] {
            Some(rule) if statement.arguments[..2] != place => {
                let original = self.unweakened(theorem);
                self.by(rule, &[original], &place)
            }
            _ => Ok(theorem),
        }
    }

    /// Applies a rule of typing or subtyping in a context, and weakens its premises to fit.
    pub fn derive(
        &mut self,
        context: Context,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
    ) -> Result<Theorem> {
        self.derive_named(context, rule, premises, given, None)
    }

    pub fn derive_named(
        &mut self,
        context: Context,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let mut cited = premises.to_vec();
        for (position, premise) in cited.iter_mut().enumerate() {
            let place = if rule.changes_context(position) {
                self.context(*premise)
            } else {
                context
            };
            *premise = self.weaken(place, *premise)?;
        }
        match rule.is_given_store_and_context() {
            (false, false) => self.by_named(rule, &cited, given, hint),
            (store, place) => {
                let leading = store
                    .then_some(self.store)
                    .into_iter()
                    .chain(place.then_some(context.0));
                let given: Vec<Term> = leading.chain(given.iter().copied()).collect();
                self.by_named(rule, &cited, &given, hint)
            }
        }
    }

    pub fn conclude(&mut self, context: Context, step: &Inference) -> Result<Theorem> {
        self.derive_named(context, step.rule, &step.premises, &step.given, step.hint)
    }

    /// Trans, unless one of the two says nothing.
    pub fn trans(&mut self, context: Context, first: Theorem, second: Theorem) -> Result<Theorem> {
        match (self.left(first), self.right(first), self.right(second)) {
            (left, middle, _) if left == middle => Ok(second),
            (_, middle, right) if middle == right => Ok(first),
            _ => self.derive(context, Rule::Trans, &[first, second], &[]),
        }
    }

    /// Sub, unless it would change nothing.
    pub fn sub(
        &mut self,
        context: Context,
        typing: Theorem,
        subtyping: Theorem,
    ) -> Result<Theorem> {
        if self.left(subtyping) == self.right(subtyping) {
            return Ok(typing);
        }
        self.derive(context, Rule::Sub, &[typing, subtyping], &[])
    }

    /// Lemma 2: a type is a subtype of itself.
    pub fn reflexivity(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let context = self.prefix(context, self.scope(of_type));
        if let Some(&known) = self.reflexive.get(&(context, of_type)) {
            return Ok(known);
        }
        let theorem = self
            .session
            .nested(|| self.derive_reflexivity(context, of_type))?;
        self.reflexive.insert((context, of_type), theorem);
        Ok(theorem)
    }

    fn derive_reflexivity(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let (form, hint) = (self.view(of_type), self.terms().hint(of_type));
        let mut halves = |left, right, [first, second, both]: [Rule; 3]| {
            let same = [
                self.reflexivity(context, left)?,
                self.reflexivity(context, right)?,
            ];
            let first = self.derive(context, first, &same[..1], &[right])?;
            let second = self.derive(context, second, &same[1..], &[left])?;
            self.derive(context, both, &[first, second], &[])
        };
        match form {
            Tm::And(left, right) => halves(left, right, [Rule::And11, Rule::And12, Rule::And2]),
            Tm::Or(left, right) => halves(left, right, [Rule::Or21, Rule::Or22, Rule::Or1]),
            Tm::Typ(label, lower, upper) => {
                let bounds = [
                    self.reflexivity(context, lower)?,
                    self.reflexivity(context, upper)?,
                ];
                self.derive(context, Rule::Typ, &bounds, &[label])
            }
            Tm::Fun(label, parameter, result) => {
                let (inner, result) = (
                    self.extend(context, parameter, hint)?,
                    self.open_next(context, result)?,
                );
                let result = self.reflexivity(inner, result)?;
                let premises = [
                    self.reflexivity(context, parameter)?,
                    self.weaken(inner, result)?,
                ];
                self.derive_named(context, Rule::Fun, &premises, &[label], hint)
            }
            Tm::Rec(body) => {
                let body = self.open_next(context, body)?;
                let inner = self.extend(context, body, hint)?;
                let body = self.reflexivity(inner, body)?;
                let body = self.weaken(inner, body)?;
                self.derive_named(context, Rule::BindX, &[body], &[], hint)
            }
            Tm::Sel(path, label) => self.derive(context, Rule::SelX, &[], &[path, label]),
            Tm::Int => self.derive(context, Rule::IntX, &[], &[]),
            Tm::Bool => self.derive(context, Rule::BoolX, &[], &[]),
            Tm::Bot => self.derive(context, Rule::Bot, &[], &[of_type]),
            _ => self.derive(context, Rule::Top, &[], &[of_type]),
        }
    }

    /// Derives `(literal c T)`.
    pub fn literal(&mut self, literal: Term) -> Result<Theorem> {
        match self.view(literal) {
            Tm::Number(value) => self.by(Rule::LNumber, &[], &[value]),
            Tm::True => self.by(Rule::LTrue, &[], &[]),
            _ => self.by(Rule::LFalse, &[], &[]),
        }
    }

    /// Goes on in another store, which need not extend the current one.
    pub fn switch_store(&mut self, store: Term) {
        self.store = store;
        self.reflexive = HashMap::new();
    }
}

impl Deref for Core<'_> {
    type Target = Theory;

    fn deref(&self) -> &Theory {
        &self.theory
    }
}

impl DerefMut for Core<'_> {
    fn deref_mut(&mut self) -> &mut Theory {
        &mut self.theory
    }
}
