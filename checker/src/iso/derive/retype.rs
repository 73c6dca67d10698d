//! Typings of core terms that are known to be well typed, such as the types that rules compute.

use kernel::trusted::Term;

use super::{Binding, Context, Deriver, Reduction, Typed};
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::{Diagnostic, Operator, Result};

/// A term of at most this many nodes is typed where it stands, by the paper's rules alone. A larger
/// one is typed once in the shortest context that holds its variables, and weakened.
const SMALL: usize = 24;

impl Deriver<'_> {
    pub fn derive(&mut self, context: Context, term: Term) -> Result<Typed> {
        if self.variant.is_unified() {
            return self
                .relate(context, [term; 2], None)?
                .ok_or_else(beyond_inference);
        }
        if let Some(&typed) = self.memory.derived.get(&[context.term, term]) {
            return Ok(typed);
        }
        let typed = self.session.nested(|| {
            match (
                self.as_defined(context, term),
                self.shorter_context(context, &[term]),
            ) {
                (Some(typed), _) => self.weaken(context, typed),
                (None, Some(prefix)) => self
                    .derive(prefix, term)
                    .and_then(|typed| self.weaken(context, typed)),
                (None, None) => self.by_its_rule(context, term),
            }
        })?;
        self.memory.derived.insert([context.term, term], typed);
        Ok(typed)
    }

    /// Without subtyping a term has one type, which is then the one given.
    pub fn derive_at(&mut self, context: Context, term: Term, of_type: Term) -> Result<Typed> {
        if !self.variant.is_unified() {
            return self.derive(context, term);
        }
        self.relate(context, [term; 2], Some(of_type))?
            .ok_or_else(beyond_inference)
    }

    pub fn derive_type(&mut self, context: Context, term: Term) -> Result<Typed> {
        self.derive_at(context, term, self.star)
    }

    /// Gives a reduct the type of the term that it came from. An erased one first gets its casts back.
    pub fn preserve(&mut self, context: Context, reduct: Term, of_type: Term) -> Result<Typed> {
        self.renew_budgets();
        let typed = match self.variant {
            Variant::Full => self.annotate_at(context, reduct, of_type)?,
            _ => self.derive_at(context, reduct, of_type)?,
        };
        let is_preserved = typed.of_type == of_type && self.erase(typed.term)? == reduct;
        is_preserved
            .then_some(typed)
            .ok_or_else(|| Diagnostic::internal("a reduction step changed a term's type"))
    }

    /// Remembers the typing of a definition, so that it is not derived a second time.
    pub fn define(&mut self, typed: Typed) -> Result<()> {
        // An annotation may have given anything but a type less than its best type.
        if !self.variant.is_unified() || typed.of_type == self.star {
            self.memory.defined.get_or_insert(typed.term, typed);
        }
        if self.variant == Variant::Full
            && !matches!(
                self.theory.view(typed.term),
                Tm::CastUp(..) | Tm::CastDnTo(..)
            )
        {
            let erased = self.erase(typed.term)?;
            self.memory.origins.entry(erased).or_insert(typed.term);
        }
        Ok(())
    }

    pub(super) fn as_defined(&self, context: Context, term: Term) -> Option<Typed> {
        let typed = *self.memory.defined.get(term)?;
        let (terms, its_context) = (
            self.theory.proof.terms(),
            self.theory.argument(typed.theorem, 0),
        );
        (terms.prefix(context.term, terms.length(its_context)) == Some(its_context))
            .then_some(typed)
    }

    /// The proper prefix of the context that these terms need, if one of them is large.
    pub(super) fn shorter_context(&self, context: Context, terms: &[Term]) -> Option<Context> {
        let reach = terms.iter().map(|&term| self.theory.reach(term)).max()?;
        let prefix = self
            .theory
            .proof
            .terms()
            .prefix(context.term, reach)
            .filter(|&prefix| prefix != context.term)?;
        terms
            .iter()
            .any(|&term| self.left_after(term, SMALL).is_none())
            .then(|| self.known_context(prefix))
    }

    /// What is left of `nodes` after counting the term as a tree.
    fn left_after(&self, term: Term, nodes: usize) -> Option<usize> {
        self.theory
            .children(term)
            .iter()
            .try_fold(nodes.checked_sub(1)?, |nodes, &child| {
                self.left_after(child, nodes)
            })
    }

    pub(super) fn atom(&mut self, context: Context, term: Term) -> Result<Typed> {
        match self.theory.view(term) {
            Tm::Sort(_) | Tm::Star => self.sort(context, term),
            Tm::Var(level) => self.variable(context, level),
            Tm::Int => self.constant(context, Rule::TInt),
            Tm::Bool => self.constant(context, Rule::TBool),
            Tm::True => self.constant(context, Rule::TTrue),
            Tm::False => self.constant(context, Rule::TFalse),
            Tm::Number(value) => self.number(context, self.theory.int_of(value)),
            _ => Err(not_a_term()),
        }
    }

    fn by_its_rule(&mut self, context: Context, term: Term) -> Result<Typed> {
        match self.theory.view(term) {
            Tm::Lam(..) => self
                .under(context, term)
                .and_then(|(binding, body)| self.abstraction(binding, body)),
            Tm::Pi(..) => self
                .under(context, term)
                .and_then(|(binding, body)| self.product(binding, body)),
            Tm::Mu(..) => self
                .under(context, term)
                .and_then(|(binding, body)| self.fixpoint(binding, body)),
            Tm::App(function, argument) => {
                let (function, argument) = (
                    self.derive(context, function)?,
                    self.derive(context, argument)?,
                );
                self.application(function, argument)
            }
            Tm::CastUp(target, operand) => {
                let operand = self.derive(context, operand)?;
                let reduction = self.known_reduction(context, target, Some(operand.of_type))?;
                self.cast_up(context, reduction, operand)
            }
            Tm::CastDn(operand) => self.known_cast_down(context, operand, None),
            Tm::CastDnTo(target, operand) => self.known_cast_down(context, operand, Some(target)),
            Tm::Binary(operator, left, right) => {
                let (left, right) = (self.derive(context, left)?, self.derive(context, right)?);
                self.binary(self.operator(operator)?, left, right)
            }
            Tm::If(condition, yes, no) => {
                let (condition, yes) =
                    (self.derive(context, condition)?, self.derive(context, yes)?);
                self.derive(context, no)
                    .and_then(|no| self.conditional(condition, yes, no))
            }
            _ => self.atom(context, term),
        }
    }

    pub fn operator(&self, operator: Term) -> Result<Operator> {
        self.integers
            .as_operator(self.theory.proof.terms(), operator)
            .ok_or_else(not_a_term)
    }

    fn known_cast_down(
        &mut self,
        context: Context,
        operand: Term,
        target: Option<Term>,
    ) -> Result<Typed> {
        let operand = self.derive(context, operand)?;
        let reduction = self.known_reduction(context, operand.of_type, target)?;
        self.cast_down(context, operand, reduction)
    }

    pub(super) fn known_reduction(
        &mut self,
        context: Context,
        from: Term,
        to: Option<Term>,
    ) -> Result<Reduction> {
        let reduction = match to {
            Some(to) if self.variant == Variant::Full => self.full_reduction(from, to)?,
            _ => self.head_step(context, from)?,
        };
        reduction.ok_or_else(|| Diagnostic::internal("a type that was cast does not reduce"))
    }

    /// Binds the variable of a `λ`, `Π`, `Σ` or `μ`, and gives the body with that variable in it.
    pub fn enter(
        &mut self,
        context: Context,
        binder: Term,
        hint: Option<Term>,
    ) -> Result<(Binding, Term)> {
        self.try_enter(context, binder, hint)?
            .ok_or_else(beyond_inference)
    }

    pub(super) fn try_enter(
        &mut self,
        context: Context,
        binder: Term,
        hint: Option<Term>,
    ) -> Result<Option<(Binding, Term)>> {
        let (Tm::Lam(entry, body)
        | Tm::Pi(entry, body)
        | Tm::Sigma(entry, body)
        | Tm::Mu(entry, body)) = self.theory.view(binder)
        else {
            return Err(not_a_term());
        };
        let ((bound, of_type), hint) = (
            self.theory.entry(entry),
            hint.or(self.theory.proof.terms().hint(binder)),
        );
        let domain = match self.variant.is_unified() {
            true => attempt!(self.relate_types(context, [of_type; 2])),
            false => self.derive(context, of_type)?,
        };
        let binding = match bound {
            Some(bound) => {
                let bound = attempt!(self.relate(context, [bound; 2], Some(of_type)));
                self.bind_below(context, Some(bound), domain, hint)?
            }
            None => self.bind(context, domain, hint)?,
        };
        Ok(Some((
            binding,
            self.theory.proof.open(body, binding.variable)?,
        )))
    }

    fn under(&mut self, context: Context, binder: Term) -> Result<(Binding, Typed)> {
        let (binding, body) = self.enter(context, binder, None)?;
        Ok((binding, self.derive(binding.inner, body)?))
    }
}

fn not_a_term() -> Diagnostic {
    Diagnostic::internal("a core term has an unexpected form")
}

#[cold]
pub(super) fn beyond_inference() -> Diagnostic {
    Diagnostic::gave_up(
        "a term that substitution made here has a type that inference cannot find again",
    )
    .note("`Top` in iso-sub and `castup` in iso-sigma do not record their types")
}
