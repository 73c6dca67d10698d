//! Chains of full casts. They are found between erased types, but each type on the way must be well
//! formed, and so gets casts of its own.

use kernel::trusted::Term;

use super::casts::GOAL;
use super::join::join;
use super::{Casts, Context, Deriver, Opacity, Reduction, Shape, Typed};
use crate::iso::core::Tm;
use crate::shared::{Diagnostic, Result};

impl Deriver<'_> {
    pub(super) fn full_chain(
        &mut self,
        context: Context,
        found: Term,
        wanted: Term,
        opacity: Opacity,
    ) -> Result<Option<Casts>> {
        if found == wanted {
            return Ok(Some(Casts::default()));
        }
        let erased = [self.erase(found)?, self.erase(wanted)?];
        let [mut down, mut up] = attempt!(join(self, erased, opacity));
        // Types that differ only in their casts are one reflexive step apart.
        if down.len() + up.len() == 2 {
            down.push(wanted);
        }
        let meeting = match (&down[..], &up[..]) {
            (_, [_]) => wanted,
            ([_], _) => found,
            _ => self.annotate_type(context, down[down.len() - 1])?.term,
        };
        (down[0], up[0]) = (found, wanted);
        Ok(Some(Casts {
            down: self.along(context, &down, meeting)?,
            up: self.along(context, &up, meeting)?,
        }))
    }

    /// The steps along a path that starts with a well-formed type and goes on with erased ones, the last
    /// of which `end` erases to.
    fn along(&mut self, context: Context, path: &[Term], end: Term) -> Result<Vec<Reduction>> {
        let (mut from, mut steps) = (path[0], Vec::new());
        for (position, &erased) in path.iter().enumerate().skip(1) {
            let to = if position + 1 == path.len() {
                end
            } else {
                self.annotate_type(context, erased)?.term
            };
            steps.push(self.known_reduction(context, from, Some(to))?);
            from = to;
        }
        Ok(steps)
    }

    pub(super) fn annotate_type(&mut self, context: Context, erased: Term) -> Result<Typed> {
        self.annotate_to_shape(context, erased, Shape::Sort)
    }

    fn annotate_to_shape(&mut self, context: Context, erased: Term, shape: Shape) -> Result<Typed> {
        let typed = self.annotate(context, erased)?;
        let down = self
            .steps_to_shape(context, typed.of_type, shape, Opacity::Always)?
            .ok_or_else(no_casts)?;
        self.cast_along(
            context,
            typed,
            &Casts {
                down,
                up: Vec::new(),
            },
        )
    }

    /// A term of this type that erases to `erased`, which is a reduct of such a term's erasure.
    pub fn annotate_at(&mut self, context: Context, erased: Term, of_type: Term) -> Result<Typed> {
        let typed = self.annotate(context, erased)?;
        let casts = self
            .full_chain(context, typed.of_type, of_type, Opacity::Always)?
            .ok_or_else(no_casts)?;
        self.cast_along(context, typed, &casts)
    }

    fn annotate(&mut self, context: Context, erased: Term) -> Result<Typed> {
        if let Some(&origin) = self.memory.origins.get(&erased) {
            return self.derive(context, origin);
        }
        if let Some(&typed) = self.memory.annotated.get(&[context.term, erased]) {
            return Ok(typed);
        }
        let typed = self
            .session
            .nested(|| match self.shorter_context(context, &[erased]) {
                Some(prefix) => self
                    .annotate(prefix, erased)
                    .and_then(|typed| self.weaken(context, typed)),
                None => self.annotate_parts(context, erased),
            })?;
        self.memory.annotated.insert([context.term, erased], typed);
        Ok(typed)
    }

    fn annotate_parts(&mut self, context: Context, erased: Term) -> Result<Typed> {
        self.cast_budget.spend(GOAL)?;
        match self.theory.view(erased) {
            form @ (Tm::Lam(domain, body) | Tm::Pi(domain, body) | Tm::Mu(domain, body)) => {
                let (domain, hint) = (
                    self.annotate_type(context, domain)?,
                    self.theory.proof.terms().hint(erased),
                );
                let binding = self.bind(context, domain, hint)?;
                let (inner, body) = (
                    binding.inner,
                    self.theory.proof.open(body, binding.variable)?,
                );
                match form {
                    Tm::Lam(..) => self
                        .annotate(inner, body)
                        .and_then(|body| self.abstraction(binding, body)),
                    Tm::Pi(..) => self
                        .annotate_type(inner, body)
                        .and_then(|body| self.product(binding, body)),
                    _ => self
                        .annotate_at(inner, body, domain.term)
                        .and_then(|body| self.fixpoint(binding, body)),
                }
            }
            Tm::App(function, argument) => {
                let function = self.annotate_to_shape(context, function, Shape::Function)?;
                let argument =
                    self.annotate_at(context, argument, self.theory.children(function.of_type)[0])?;
                self.application(function, argument)
            }
            Tm::Binary(operator, left, right) => {
                let int = self.theory.make(Tm::Int)?;
                let (left, right) = (
                    self.annotate_at(context, left, int)?,
                    self.annotate_at(context, right, int)?,
                );
                self.binary(self.operator(operator)?, left, right)
            }
            Tm::If(condition, yes, no) => {
                let boolean = self.theory.make(Tm::Bool)?;
                let (condition, yes) = (
                    self.annotate_at(context, condition, boolean)?,
                    self.annotate(context, yes)?,
                );
                self.annotate_at(context, no, yes.of_type)
                    .and_then(|no| self.conditional(condition, yes, no))
            }
            _ => self.atom(context, erased),
        }
    }
}

#[cold]
fn no_casts() -> Diagnostic {
    Diagnostic::gave_up("no casts were found that make a type on the way well formed")
        .note("the program may or may not be well typed")
        .help("write the casts out, with the types that they pass through")
}
