//! A rule set's constructors and rules as Rust enums, resolved by name once.
//!
//! One enum may serve several rule sets. Using a variant that the rule set at hand lacks is an
//! internal error.

use certs::{Proof, Step};
use kernel::Calculus;
use kernel::trusted::{Constructor, RuleId, Term, Terms, Theorem};

use super::{Diagnostic, Result};

/// Reads a term with a known constructor from its children.
type Reader<F> = fn(&[Term]) -> F;

/// The top of a term. Implemented by [`forms!`].
pub trait Form: Copy + std::fmt::Debug + 'static {
    const OTHER: Self;
    const CONSTRUCTORS: &[(&str, Reader<Self>)];
    /// Passes on its position in `CONSTRUCTORS` and its children.
    fn with_parts<T>(self, receiver: impl FnOnce(usize, &[Term]) -> T) -> T;
}

/// Implemented by [`rules!`].
pub trait RuleName: Copy + std::fmt::Debug + 'static {
    const RULES: &[(&str, Self)];
    fn position(self) -> usize;
}

/// `forms! { enum Tm { App(function, argument) = "app", True = "true" } }` also adds the variant `Other`.
macro_rules! forms {
    (@term $field:ident) => { kernel::trusted::Term };
    ($(#[$doc:meta])* $vis:vis enum $name:ident {
        $($(#[$note:meta])* $variant:ident $(($($field:ident),+))? = $text:literal),* $(,)?
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $name {
            $($(#[$note])* $variant $(($($crate::shared::forms!(@term $field)),+))?,)*
            Other,
        }

        impl $crate::shared::Form for $name {
            const OTHER: Self = Self::Other;
            const CONSTRUCTORS: &[(&str, fn(&[kernel::trusted::Term]) -> Self)] = &[$(($text, |children| {
                match *children {
                    [$($($field),+)?] => Self::$variant $(($($field),+))?,
                    _ => Self::Other,
                }
            })),*];

            #[inline]
            fn with_parts<T>(self, receiver: impl FnOnce(usize, &[kernel::trusted::Term]) -> T) -> T {
                enum Position { $($variant,)* Other }
                match self {
                    $(Self::$variant $(($($field),+))? => receiver(Position::$variant as usize, &[$($($field),+)?]),)*
                    Self::Other => receiver(Position::Other as usize, &[]),
                }
            }
        }
    };
}

/// `rules! { enum Rule { TApp = "T-App" } }`
macro_rules! rules {
    ($(#[$doc:meta])* $vis:vis enum $name:ident { $($variant:ident = $text:literal),* $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(clippy::enum_variant_names, reason = "the rule file chooses the names")]
        $vis enum $name { $($variant),* }

        impl $crate::shared::RuleName for $name {
            const RULES: &[(&str, Self)] = &[$(($text, Self::$variant)),*];

            fn position(self) -> usize {
                self as usize
            }
        }
    };
}

pub(crate) use {forms, rules};

#[cold]
fn missing(what: impl std::fmt::Debug) -> Diagnostic {
    Diagnostic::internal(format!("the rule set has no {what:?}"))
}

pub struct Forms<F> {
    constructors: Vec<Option<Constructor>>,
    readers: Vec<Reader<F>>,
}

impl<F: Form> Forms<F> {
    pub fn new(calculus: &Calculus) -> Self {
        let table = &calculus.signature().constructors;
        let reader = |id| {
            F::CONSTRUCTORS
                .iter()
                .find(|known| known.0 == table.name(id))
                .map(|known| known.1)
        };
        Self {
            constructors: F::CONSTRUCTORS
                .iter()
                .map(|(name, _)| table.find(name))
                .collect(),
            readers: table
                .ids()
                .map(|id| reader(id).unwrap_or(|_| F::OTHER))
                .collect(),
        }
    }

    #[inline]
    pub fn view(&self, terms: &Terms, term: Term) -> F {
        self.readers[usize::from(terms.head(term))](terms.children(term))
    }

    pub fn make(&self, proof: &mut Proof, form: F, hint: Option<Term>) -> Result<Term> {
        form.with_parts(|position, children| {
            let head = self
                .constructors
                .get(position)
                .copied()
                .flatten()
                .ok_or_else(|| missing(form))?;
            Ok(proof.term(head, children, hint)?)
        })
    }
}

pub struct RuleNames<R> {
    ids: Vec<Option<RuleId>>,
    names: Vec<Option<R>>,
}

impl<R: RuleName> RuleNames<R> {
    pub fn new(calculus: &Calculus) -> Self {
        let table = &calculus.rules.rules;
        let name = |id| {
            R::RULES
                .iter()
                .find(|known| known.0 == table.name(id))
                .map(|known| known.1)
        };
        Self {
            ids: R::RULES.iter().map(|(name, _)| table.find(name)).collect(),
            names: table.ids().map(name).collect(),
        }
    }

    #[inline]
    pub fn apply(
        &self,
        proof: &mut Proof,
        rule: R,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let rule = self.ids[rule.position()].ok_or_else(|| missing(rule))?;
        Ok(proof.step(Step { rule, cited, given }, hint)?)
    }
}

/// A proof, in a family's own words.
pub struct Theory<F, R> {
    pub proof: Proof,
    forms: Forms<F>,
    rules: RuleNames<R>,
}

impl<F: Form, R: RuleName> Theory<F, R> {
    pub fn new(proof: Proof) -> Self {
        Self {
            forms: Forms::new(proof.calculus()),
            rules: RuleNames::new(proof.calculus()),
            proof,
        }
    }

    #[inline]
    pub fn view(&self, term: Term) -> F {
        self.forms.view(self.proof.terms(), term)
    }

    pub fn make(&mut self, form: F) -> Result<Term> {
        self.make_named(form, None)
    }

    /// `hint` is the text that names the variable which the term binds.
    pub fn make_named(&mut self, form: F, hint: Option<Term>) -> Result<Term> {
        self.forms.make(&mut self.proof, form, hint)
    }

    /// Applies a rule to its premises, in the rule file's order, and to its `given` terms.
    #[inline]
    pub fn by(&mut self, rule: R, cited: &[Theorem], given: &[Term]) -> Result<Theorem> {
        self.by_named(rule, cited, given, None)
    }

    pub fn by_named(
        &mut self,
        rule: R,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Theorem> {
        self.rules.apply(&mut self.proof, rule, cited, given, hint)
    }

    pub fn has_rule(&self, rule: R) -> bool {
        self.rules.ids[rule.position()].is_some()
    }

    /// The rule that a derivation ends in.
    pub fn last_rule(&self, theorem: Theorem) -> Option<R> {
        self.rules.names[usize::from(self.proof.steps().get(theorem).rule)]
    }

    /// An argument of the judgment that a theorem states.
    #[inline]
    pub fn argument(&self, theorem: Theorem, position: usize) -> Term {
        self.proof.statement(theorem).arguments[position]
    }
}
