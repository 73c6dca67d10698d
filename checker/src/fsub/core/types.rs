//! Types and contexts, in a form that is the same for all seven calculi.
//!
//! `∀X : S..U. T` and `(x : S) → T` are both *binders*. What stands before the body is their *head*.

use kernel::trusted::Term;

use super::{Core, Dialect, Level, Tm};
use crate::shared::Result;

/// A bound is missing where the calculus has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub lower: Option<Term>,
    pub upper: Option<Term>,
}

impl Core<'_> {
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
        self.theory
            .make(Tm::Bot)
            .and_then(|bot| self.theory.make(Tm::Type(bot, upper)))
    }

    /// `{Type : lower..Top}`.
    pub fn type_at_least(&mut self, lower: Term) -> Result<Term> {
        self.theory
            .make(Tm::Top)
            .and_then(|top| self.theory.make(Tm::Type(lower, top)))
    }

    /// The top of a type, where `x.Type` counts as `x`.
    pub fn view_selected(&self, of_type: Term) -> Tm {
        match self.theory.view(of_type) {
            Tm::Select(variable) => self.theory.view(variable),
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
        match self.theory.view(of_type) {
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
        self.theory.make(form(domain, codomain))
    }

    pub fn uses_its_binder(&self, body: Term) -> bool {
        self.theory.proof.terms().loose(body) > 0
    }

    /// The bounds in a binder's head. A parameter's type varies as an upper bound does.
    pub fn bounds(&self, head: Term) -> Bounds {
        match self.theory.view(head) {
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
            return self.theory.make(Tm::Unbounded);
        }
        let upper = upper.map_or_else(|| self.theory.make(Tm::Top), Ok)?;
        if self.dialect == Dialect::Fsub {
            return self.theory.make(Tm::Under(upper));
        }
        let lower = lower.map_or_else(|| self.theory.make(Tm::Bot), Ok)?;
        self.theory.make(Tm::Between(lower, upper))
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
        let entry = self.theory.make(entry)?;
        self.theory.make_named(Tm::Extend(context, entry), hint)
    }

    /// The labels and contents of a list of fields, initialisers or slots.
    pub fn labelled(&self, list: Term) -> impl Iterator<Item = (Term, Term)> {
        let parts =
            |list: Term| <[Term; 3]>::try_from(self.theory.proof.terms().children(list)).ok();
        std::iter::successors(parts(list), move |&[.., rest]| parts(rest))
            .map(|[label, content, _]| (label, content))
    }

    /// The record type of these fields, which are in the order of their labels.
    pub fn record_type(&mut self, fields: &[(Term, Term)]) -> Result<Term> {
        let none = self.theory.make(Tm::NoFields)?;
        let add = |rest, &(label, of_type): &(Term, Term)| {
            self.theory.make(Tm::Field(label, of_type, rest))
        };
        let fields = fields.iter().rev().try_fold(none, add)?;
        self.theory.make(Tm::RecordType(fields))
    }
}
