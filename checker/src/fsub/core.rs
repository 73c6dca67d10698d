//! The proof in the making, with the views that let one algorithm serve all seven calculi.
//!
//! `∀X : S..U. T` and `(x : S) → T` are both *binders*. What stands before the body is their *head*.

use std::ops::{Deref, DerefMut};

use certs::Proof;
use hashbrown::HashMap;
use kernel::trusted::{Namespace, Term, Theorem};

use super::dialect::Dialect;
use super::theory::{Rule, Theory, Tm};
use crate::shared::{Diagnostic, Integers, Operator, Result, Scalar, Session};

/// A position in a context or an environment, from the outermost.
pub type Level = u32;

/// A bound is missing where the calculus has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub lower: Option<Term>,
    pub upper: Option<Term>,
}

pub struct Core<'s> {
    theory: Theory,
    pub session: &'s Session,
    pub dialect: Dialect,
    pub unit: Term,
    integers: Integers,
    /// The types that a `type` item has named.
    pub abbreviations: HashMap<Term, &'s str>,
    /// For a list of fields or slots, the theorem that it ends with each non-empty suffix.
    suffixes: HashMap<Term, Vec<Theorem>>,
    /// For a context of a D calculus, the bounds of the type that its last variable holds.
    pub selections: HashMap<Term, Option<(Term, Term)>>,
    /// For a context, its longest prefix that ends in a variable whose bounds add to subtyping.
    pub bridges: HashMap<Term, Option<Term>>,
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

/// For a derivation or a term that does not have the form which its rules promise.
#[cold]
pub fn unexpected(what: &str) -> Diagnostic {
    Diagnostic::internal(format!("expected {what}"))
}

impl<'s> Core<'s> {
    pub fn new(session: &'s Session, proof: Proof) -> Result<Self> {
        let (dialect, integers) = (Dialect::of(session)?, Integers::new(&proof));
        let (abbreviations, suffixes, selections, bridges) = Default::default();
        let mut theory = Theory::new(proof);
        let unit = theory.make(Tm::UnitValue)?;
        Ok(Self {
            theory,
            session,
            dialect,
            unit,
            integers,
            abbreviations,
            suffixes,
            selections,
            bridges,
        })
    }

    pub fn into_proof(self) -> Proof {
        self.theory.proof
    }

    pub fn premises(&self, theorem: Theorem) -> &[Theorem] {
        self.steps().get(theorem).cited
    }

    pub fn premise(&self, theorem: Theorem, position: usize) -> Theorem {
        self.premises(theorem)[position]
    }

    pub fn child(&self, term: Term, position: usize) -> Term {
        self.terms().children(term)[position]
    }

    /// The `Γ` of `Γ ⊢ t : T`.
    pub fn context_of(&self, typing: Theorem) -> Term {
        self.argument(typing, 0)
    }

    pub fn term_of(&self, typing: Theorem) -> Term {
        self.argument(typing, 1)
    }

    pub fn type_of(&self, typing: Theorem) -> Term {
        self.argument(typing, 2)
    }

    pub fn length(&self, context: Term) -> Level {
        self.terms().length(context)
    }

    /// The length of the shortest context that holds the term's concrete variables.
    pub fn scope(&self, term: Term) -> Level {
        self.terms().scope(term, Namespace::Concrete)
    }

    pub fn prefix(&self, context: Term, length: Level) -> Result<Term> {
        self.terms()
            .prefix(context, length)
            .ok_or_else(|| unexpected("a longer context"))
    }

    pub fn lookup(&self, context: Term, level: Level) -> Result<Term> {
        Ok(self.child(self.prefix(context, level + 1)?, 1))
    }

    pub fn number(&self, literal: Term) -> i64 {
        self.terms().as_int(literal).unwrap_or_default()
    }

    pub fn spelling(&self, text: Term) -> &str {
        self.terms().as_text(text).unwrap_or_default()
    }

    pub fn operator(&self, term: Term) -> Result<Operator> {
        self.integers
            .as_operator(self.terms(), term)
            .ok_or_else(|| unexpected("an operator"))
    }

    pub fn operator_term(&mut self, operator: Operator) -> Result<Term> {
        self.integers.operator(&mut self.theory, operator)
    }

    pub fn scalar(&mut self, scalar: Scalar) -> Result<Term> {
        self.integers.scalar(&mut self.theory, scalar)
    }

    pub fn yields(&mut self, operator: Operator) -> Result<Theorem> {
        self.integers.yields(&mut self.theory, operator)
    }

    pub fn computes(
        &mut self,
        operator: Operator,
        left: i64,
        right: i64,
    ) -> Result<Option<Theorem>> {
        self.integers
            .computes(&mut self.theory, operator, left, right)
    }

    /// The variable or the index of this number.
    pub fn numbered(&mut self, form: fn(Term) -> Tm, number: Level) -> Result<Term> {
        let number = self.int(number.into())?;
        self.make(form(number))
    }

    /// What a binder's body is opened with.
    pub fn binder_variable(&mut self, level: Level) -> Result<Term> {
        self.numbered(
            if self.dialect.is_dependent() {
                Tm::Var
            } else {
                Tm::TVar
            },
            level,
        )
    }

    /// `{Type : Bot..upper}`.
    pub fn type_at_most(&mut self, upper: Term) -> Result<Term> {
        self.make(Tm::Bot)
            .and_then(|bot| self.make(Tm::Type(bot, upper)))
    }

    /// `{Type : lower..Top}`.
    pub fn type_at_least(&mut self, lower: Term) -> Result<Term> {
        self.make(Tm::Top)
            .and_then(|top| self.make(Tm::Type(lower, top)))
    }

    /// The top of a type, where `x.Type` counts as `x`.
    pub fn view_selected(&self, of_type: Term) -> Tm {
        match self.view(of_type) {
            Tm::Select(variable) => self.view(variable),
            other => other,
        }
    }

    /// The level of the concrete `X` or `x.Type`.
    pub fn as_variable(&self, of_type: Term) -> Option<Level> {
        match self.view_selected(of_type) {
            Tm::Var(level) | Tm::TVar(level) => Some(self.number(level) as Level),
            _ => None,
        }
    }

    /// The domain, and the codomain, which stands under a binder in the D calculi.
    pub fn as_function(&self, of_type: Term) -> Option<(Term, Term)> {
        match self.view(of_type) {
            Tm::Arrow(domain, codomain) | Tm::Pi(domain, codomain) => Some((domain, codomain)),
            _ => None,
        }
    }

    pub fn function(&mut self, domain: Term, codomain: Term) -> Result<Term> {
        let form = if self.dialect.is_dependent() {
            Tm::Pi
        } else {
            Tm::Arrow
        };
        self.make(form(domain, codomain))
    }

    pub fn uses_its_binder(&self, body: Term) -> bool {
        self.terms().loose(body) > 0
    }

    /// The bounds in a binder's head. A parameter's type varies as an upper bound does.
    pub fn bounds(&self, head: Term) -> Bounds {
        match self.view(head) {
            Tm::Unbounded => Bounds::default(),
            Tm::Under(upper) => Bounds {
                lower: None,
                upper: Some(upper),
            },
            Tm::Between(lower, upper) => Bounds {
                lower: Some(lower),
                upper: Some(upper),
            },
            _ => Bounds {
                lower: None,
                upper: Some(head),
            },
        }
    }

    /// The head of a quantifier. A missing bound is `Bot` or `Top`.
    pub fn quantifier_head(&mut self, Bounds { lower, upper }: Bounds) -> Result<Term> {
        if self.dialect == Dialect::F {
            return self.make(Tm::Unbounded);
        }
        let upper = upper.map_or_else(|| self.make(Tm::Top), Ok)?;
        if self.dialect == Dialect::Fsub {
            return self.make(Tm::Under(upper));
        }
        let lower = lower.map_or_else(|| self.make(Tm::Bot), Ok)?;
        self.make(Tm::Between(lower, upper))
    }

    /// The context entry for the variable of a binder with this head.
    pub fn binder_entry(&self, head: Term) -> Tm {
        if self.dialect.is_dependent() {
            Tm::Has(head)
        } else {
            Tm::Ranges(head)
        }
    }

    pub fn extend(&mut self, context: Term, entry: Tm, hint: Option<Term>) -> Result<Term> {
        let entry = self.make(entry)?;
        self.make_named(Tm::Extend(context, entry), hint)
    }

    /// The labels and contents of a list of fields, initialisers or slots.
    pub fn labelled(&self, list: Term) -> impl Iterator<Item = (Term, Term)> {
        let parts = |list: Term| <[Term; 3]>::try_from(self.terms().children(list)).ok();
        std::iter::successors(parts(list), move |&[.., rest]| parts(rest))
            .map(|[label, content, _]| (label, content))
    }

    /// The record type of these fields, which are in the order of their labels.
    pub fn record_type(&mut self, fields: &[(Term, Term)]) -> Result<Term> {
        let none = self.make(Tm::NoFields)?;
        let add =
            |rest, &(label, of_type): &(Term, Term)| self.make(Tm::Field(label, of_type, rest));
        let fields = fields.iter().rev().try_fold(none, add)?;
        self.make(Tm::RecordType(fields))
    }

    /// The position of `label` in a sorted list, and the theorem that the list ends with the part from there.
    pub fn find_label(
        &mut self,
        list: Term,
        label: Term,
        rules: [Rule; 2],
    ) -> Result<Option<(usize, Theorem)>> {
        if !self.suffixes.contains_key(&list) {
            let mut suffixes = Vec::new();
            for _ in 0..self.labelled(list).count() {
                suffixes.push(match suffixes.last() {
                    None => self.by(rules[0], &[], &[list])?,
                    Some(&longer) => self.by(rules[1], &[longer], &[])?,
                });
            }
            self.suffixes.insert(list, suffixes);
        }
        let suffixes = &self.suffixes[&list];
        let first_label =
            |&suffix: &Theorem| self.spelling(self.child(self.argument(suffix, 1), 0));
        let position = suffixes
            .binary_search_by_key(&self.spelling(label), first_label)
            .ok();
        Ok(position.map(|position| (position, suffixes[position])))
    }
}
