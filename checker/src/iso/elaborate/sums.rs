//! Dependent sums. Strong ones are primitive. Weak ones have the Church encoding of the thesis's section
//! 2.2.1:
//!
//! ```text
//! Σx : A. B                =  (z : ⋆) → ((x : A) → B → z) → z
//! pack (a, b) as T         =  λz. λk. k a b
//! unpack e as (x, y) in b  =  e C (λx. λy. b)      where b : C
//! ```

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::Tm;
use crate::iso::derive::{Context, Deriver, Shape, Typed};
use crate::iso::syntax::{Binder, Expr};
use crate::shared::{Diagnostic, Name, Result};

impl<'s> Elaborator<'s> {
    pub(super) fn sum_type(
        &mut self,
        context: Context,
        binder: &Binder,
        body: Expr,
    ) -> Result<Typed> {
        if self.deriver.variant.has_strong_sums() {
            let first = self.introduce(context, binder, None)?;
            return self
                .as_type(first.inner, body)
                .and_then(|second| self.deriver.sigma(first, second));
        }
        let (star, hint) = (self.deriver.star(context)?, self.hint("z")?);
        let result = self.deriver.bind(context, star, hint)?;
        let first = self.introduce(result.inner, binder, None)?;
        let second = self.as_type(first.inner, body)?;
        let second = self.deriver.bind(first.inner, second, None)?;
        let answer = self.deriver.derive(second.inner, result.variable)?;
        let (consumer, hint) = (
            self.deriver.products(&[first, second], answer)?,
            self.hint("k")?,
        );
        let consumer = self.deriver.bind(result.inner, consumer, hint)?;
        let answer = self.deriver.derive(consumer.inner, result.variable)?;
        self.deriver.products(&[result, consumer], answer)
    }

    /// `(x : A) → B → Int`, if the type is the encoding of a weak sum.
    fn consumer(&mut self, sum: Term) -> Result<Option<Term>> {
        let mut instances = Vec::new();
        for result in [
            self.deriver.theory.make(Tm::Int)?,
            self.deriver.theory.make(Tm::Bool)?,
        ] {
            let Some(parts) = self.deriver.theory.as_weak_sum(sum) else {
                return Ok(None);
            };
            let consumer = self.deriver.theory.proof.open(parts.consumer, result)?;
            let Tm::Pi(first, rest) = self.deriver.theory.view(consumer) else {
                return Ok(None);
            };
            instances.push((consumer, [first, self.deriver.theory.children(rest)[0]]));
        }
        // Neither component's type may mention the result type.
        Ok((instances[0].1 == instances[1].1).then_some(instances[0].0))
    }

    pub(super) fn pack(
        &mut self,
        context: Context,
        components: [Expr; 2],
        stated: Option<Expr>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let sum = stated
            .map(|stated| self.as_type(context, stated))
            .transpose()?
            .map(|typed| typed.term);
        let sum = sum.or(expected).ok_or_else(|| {
            Diagnostic::ill_typed("the type of this package is not known here")
                .help("write `pack (a, b) as T`")
        })?;
        let consumer = match self.deriver.theory.view(sum) {
            Tm::Sigma(..) => return self.strong_pair(context, sum, components),
            _ if self.deriver.variant.has_strong_sums() => None,
            _ => self.consumer(sum)?,
        };
        if consumer.is_none() {
            let [found] = self.show([sum]);
            let error = Diagnostic::ill_typed("a package needs a sum type")
                .label(format!("`{found}` is not one"));
            let error = error.help(
                "pack it as the `Sigma` or `exists` type that is meant, and then use `castup`",
            );
            return Err(stated
                .into_iter()
                .fold(error, |error, stated| error.or_at(stated.span)));
        }
        let (bindings, inner) = self.telescope(context, sum, ["z", "k"].into_iter())?;
        let mut call = self.deriver.derive(inner, bindings[1].variable)?;
        for component in components {
            let (_, of_type) = self
                .deriver
                .theory
                .entry(self.deriver.theory.children(call.of_type)[0]);
            let value = self.check(context, component, of_type)?;
            let (argument, function) = (self.deriver.weaken(inner, value)?, call.of_type);
            let applied = self.deriver.try_application(call, argument)?;
            call =
                applied.ok_or_else(|| self.unfit_argument(context, function, component, value))?;
        }
        self.deriver.abstractions(&bindings, call)
    }

    fn strong_pair(
        &mut self,
        context: Context,
        sum: Term,
        [first, second]: [Expr; 2],
    ) -> Result<Typed> {
        let (value, of_second) =
            self.first_component(context, sum, first, "the first component of a pair")?;
        let second = self.check(context, second, of_second)?;
        self.deriver
            .pair(context, sum, value, second)?
            .ok_or_else(|| Diagnostic::internal("a value is no value"))
    }

    /// Also gives the type of the second component. `role` is what the user knows the first as.
    pub(super) fn first_component(
        &mut self,
        context: Context,
        sum: Term,
        expr: Expr,
        role: &str,
    ) -> Result<(Typed, Term)> {
        let Tm::Sigma(of_first, of_second) = self.deriver.theory.view(sum) else {
            return Err(Diagnostic::internal("no sum"));
        };
        let first = self.check(context, expr, of_first)?;
        if self.deriver.value(first.term)?.is_none() {
            return Err(self.not_a_value(
                context,
                expr,
                first.term,
                &format!("the other types may depend on {role}"),
            ));
        }
        Ok((
            first,
            self.deriver.theory.proof.open(of_second, first.term)?,
        ))
    }

    /// An expression that must have a strong sum's type.
    fn as_pair(&mut self, context: Context, expr: Expr) -> Result<Typed> {
        let typed = self.inspect(context, expr, Shape::StrongSum)?;
        match self.deriver.has_shape(typed.of_type, Shape::StrongSum) {
            true => Ok(typed),
            false => Err(self.wrong_shape(context, expr, typed.of_type, Shape::StrongSum)),
        }
    }

    pub(super) fn projection(
        &mut self,
        context: Context,
        pair: Expr,
        rule: fn(&mut Deriver<'s>, Typed) -> Result<Option<Typed>>,
    ) -> Result<Typed> {
        self.note_argument(pair);
        let typed = self.as_pair(context, pair)?;
        let reason = "the type of a second projection mentions the pair";
        rule(&mut self.deriver, typed)?
            .ok_or_else(|| self.not_a_value(context, pair, typed.term, reason))
    }

    pub(super) fn open(
        &mut self,
        context: Context,
        sum: Expr,
        names: [Name; 2],
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        if !self.deriver.variant.has_strong_sums() {
            return self.unpack(context, sum, names, body, expected);
        }
        let pair = self.as_pair(context, sum)?;
        if self.deriver.value(pair.term)?.is_none() {
            return Err(self.not_a_value(
                context,
                sum,
                pair.term,
                "the type of an `open` mentions the pair",
            ));
        }
        let hints = [self.hint(names[0].text)?, self.hint(names[1].text)?];
        let bindings @ [first, second] = self.deriver.components(context, pair.of_type, hints)?;
        names.into_iter().zip(bindings).for_each(|(name, binding)| {
            self.note_declaration(name, binding.domain.term);
            self.name_variable(name, binding);
        });
        let expected = self.deriver.expected_inside(expected, pair, first)?;
        let typed = self.elaborate(second.inner, body, expected)?;
        self.deriver.opening(pair, bindings, typed)?.ok_or_else(|| {
            self.escaping(
                body,
                typed,
                &format!("the type of this cannot mention `{}`", names[1].text),
            )
            .note("the type of an `open` may mention only the first component")
        })
    }

    fn unpack(
        &mut self,
        context: Context,
        sum: Expr,
        names: [Name; 2],
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let package = self.inspect(context, sum, Shape::Function)?;
        let Some(consumer) = self.consumer(package.of_type)? else {
            let [found] = self.show([package.of_type]);
            return Err(Diagnostic::type_error(sum.span, "expected a package")
                .label(format!("this has type `{found}`"))
                .maybe_suggest(self.exposing(context, sum, package.of_type, Shape::Function)));
        };
        let (bindings, inner) =
            self.telescope(context, consumer, names.iter().map(|name| name.text))?;
        names
            .into_iter()
            .zip(&bindings)
            .for_each(|(name, &binding)| {
                self.note_declaration(name, binding.domain.term);
                self.name_variable(name, binding);
            });
        let mut typed = self.elaborate(inner, body, expected)?;
        if self.deriver.theory.reach(typed.of_type) > self.deriver.length(context) {
            let exposed = self.deriver.expose(inner, typed)?;
            if self.deriver.theory.reach(exposed.of_type) > self.deriver.length(context) {
                let message = format!(
                    "the type of this cannot mention `{}` or `{}`",
                    names[0].text, names[1].text
                );
                return Err(self
                    .escaping(body, typed, &message)
                    .note("a weak sum hides its components"));
            }
            typed = exposed;
        }
        let result = self.deriver.derive_type(context, typed.of_type)?;
        let (function, consumer) = (
            self.deriver.application(package, result)?,
            self.deriver.abstractions(&bindings, typed)?,
        );
        self.deriver.application(function, consumer)
    }
}
