//! Typings of core terms that are known to be well typed, such as the types that rules compute.

use kernel::trusted::{Namespace, Term, Theorem};

use super::theory::{Rule, Tm};
use super::typing::{Binding, Context, Core, Typed};
use crate::shared::{Diagnostic, Result};

/// A term of at most this many nodes is typed where it stands, by the paper's rules alone. A larger
/// one is typed once in the shortest context that holds its variables, and weakened.
const SMALL: usize = 24;

impl Core<'_> {
    pub fn derive(&mut self, context: Context, term: Term) -> Result<Typed> {
        if let Some(&typed) = self.derived.get(&[context.term, term]) {
            return Ok(typed);
        }
        let typed = self.session.nested(|| match self.in_prefix(context, term)? {
            Some(typed) => self.weaken(context, typed),
            None => self.by_its_rule(context, term),
        })?;
        self.derived.insert([context.term, term], typed);
        Ok(typed)
    }

    /// Remembers the typing of a definition, so that it is not derived a second time.
    pub fn define(&mut self, typed: Typed) {
        self.defined.entry(typed.term).or_insert(typed);
    }

    fn in_prefix(&mut self, context: Context, term: Term) -> Result<Option<Typed>> {
        let terms = self.terms();
        if let Some(&typed) = self.defined.get(&term) {
            let its_context = self.argument(typed.theorem, 0);
            if terms.prefix(context.term, terms.length(its_context)) == Some(its_context) {
                return Ok(Some(typed));
            }
        }
        match terms.prefix(context.term, terms.scope(term, Namespace::Concrete)) {
            Some(prefix) if prefix != context.term && self.left_after(term, SMALL).is_none() => {
                self.derive(Context { term: prefix, well_formed: self.well_formed[&prefix] }, term).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// What is left of `nodes` after counting the term as a tree.
    fn left_after(&self, term: Term, nodes: usize) -> Option<usize> {
        self.terms()
            .children(term)
            .iter()
            .try_fold(nodes.checked_sub(1)?, |nodes, &child| self.left_after(child, nodes))
    }

    fn by_its_rule(&mut self, context: Context, term: Term) -> Result<Typed> {
        match self.view(term) {
            Tm::Sort(sort) => self.sort(context, sort),
            Tm::Var(level) => self.variable(context, level),
            Tm::Int => self.constant(context, Rule::TInt),
            Tm::Bool => self.constant(context, Rule::TBool),
            Tm::True => self.constant(context, Rule::TTrue),
            Tm::False => self.constant(context, Rule::TFalse),
            Tm::Number(value) => self.number(context, self.terms().as_int(value).unwrap_or_default()),
            Tm::Lam(..) => {
                self.under(context, term).and_then(|(binding, body)| self.abstraction(binding, body))
            }
            Tm::Pi(..) => self.under(context, term).and_then(|(binding, body)| self.product(binding, body)),
            Tm::Mu(..) => self.under(context, term).and_then(|(binding, body)| self.fixpoint(binding, body)),
            Tm::App(function, argument) => {
                let (function, argument) = (self.derive(context, function)?, self.derive(context, argument)?);
                self.application(function, argument)
            }
            Tm::CastUp(target, operand) => {
                let (reduction, operand) = (self.known_reduction(target)?, self.derive(context, operand)?);
                self.cast_up(context, reduction, operand)
            }
            Tm::CastDn(operand) => {
                let operand = self.derive(context, operand)?;
                self.known_reduction(operand.of_type).and_then(|reduction| self.cast_down(operand, reduction))
            }
            Tm::Binary(operator, left, right) => {
                let operator = self.integers.as_operator(self.terms(), operator).ok_or_else(not_a_term)?;
                let (left, right) = (self.derive(context, left)?, self.derive(context, right)?);
                self.binary(operator, left, right)
            }
            Tm::If(condition, yes, no) => {
                let (condition, yes) = (self.derive(context, condition)?, self.derive(context, yes)?);
                self.derive(context, no).and_then(|no| self.conditional(condition, yes, no))
            }
            _ => Err(not_a_term()),
        }
    }

    pub fn known_reduction(&mut self, term: Term) -> Result<Theorem> {
        self.reduce(term)?.ok_or_else(|| Diagnostic::internal("a type that was cast does not reduce"))
    }

    /// Binds the variable of a `λ`, `Π` or `μ`, and gives the body with that variable in it.
    pub fn enter(&mut self, context: Context, binder: Term, hint: Option<Term>) -> Result<(Binding, Term)> {
        let (Tm::Lam(domain, body) | Tm::Pi(domain, body) | Tm::Mu(domain, body)) = self.view(binder) else {
            return Err(not_a_term());
        };
        let (domain, hint) = (self.derive(context, domain)?, hint.or(self.terms().hint(binder)));
        let binding = self.bind(context, domain, hint)?;
        Ok((binding, self.open(body, binding.variable)?))
    }

    fn under(&mut self, context: Context, binder: Term) -> Result<(Binding, Typed)> {
        let (binding, body) = self.enter(context, binder, None)?;
        Ok((binding, self.derive(binding.inner, body)?))
    }
}

fn not_a_term() -> Diagnostic {
    Diagnostic::internal("a core term has an unexpected form")
}
