//! Dependent sums. A rule for strong ones that has the value restriction gives none where it is not met.

use kernel::trusted::Term;

use super::{Binding, Context, Core, Shape, Typed};
use crate::iso::theory::{Rule, Tm};
use crate::shared::Result;

impl Core<'_> {
    pub fn sigma(&mut self, binding: Binding, second: Typed) -> Result<Typed> {
        self.typed(
            Rule::SPSigma,
            &[binding.domain.theorem, second.theorem],
            &[],
            binding.hint,
        )
    }

    /// Binds a variable for each component of a sum.
    pub fn components(
        &mut self,
        context: Context,
        sum: Term,
        hints: [Option<Term>; 2],
    ) -> Result<[Binding; 2]> {
        let (first, second) = self.enter(context, sum, hints[0])?;
        let second = self.derive_type(first.inner, second)?;
        Ok([first, self.bind(first.inner, second, hints[1])?])
    }

    pub fn pair(
        &mut self,
        context: Context,
        sum: Term,
        first: Typed,
        second: Typed,
    ) -> Result<Option<Typed>> {
        let (value, [x, y]) = (
            attempt!(self.value(first.term)),
            self.components(context, sum, [None; 2])?,
        );
        let premises = [
            first.theorem,
            second.theorem,
            x.domain.theorem,
            y.domain.theorem,
            value,
        ];
        self.typed(Rule::SPPair, &premises, &[], None).map(Some)
    }

    pub fn first(&mut self, pair: Typed) -> Result<Option<Typed>> {
        let is_pair = self.has_shape(pair.of_type, Shape::StrongSum);
        is_pair
            .then(|| self.typed(Rule::SPFst, &[pair.theorem], &[], None))
            .transpose()
    }

    pub fn second(&mut self, pair: Typed) -> Result<Option<Typed>> {
        if !self.has_shape(pair.of_type, Shape::StrongSum) {
            return Ok(None);
        }
        let (value, hint) = (
            attempt!(self.value(pair.term)),
            self.terms().hint(pair.of_type),
        );
        self.typed(Rule::SPSnd, &[pair.theorem, value], &[], hint)
            .map(Some)
    }

    /// Also none if the type of the body mentions the second component.
    pub fn opening(
        &mut self,
        pair: Typed,
        [x, y]: [Binding; 2],
        body: Typed,
    ) -> Result<Option<Typed>> {
        if self.reach(body.of_type) > self.length(x.inner) {
            return Ok(None);
        }
        let (value, result) = (
            attempt!(self.value(pair.term)),
            self.derive_type(x.inner, body.of_type)?,
        );
        let names = [x, y]
            .map(|it| {
                it.hint
                    .and_then(|hint| self.terms().as_text(hint))
                    .unwrap_or("_")
            })
            .join(" ");
        let hint = self.text(&names)?;
        let premises = [
            pair.theorem,
            body.theorem,
            x.domain.theorem,
            y.domain.theorem,
            result.theorem,
            value,
        ];
        self.typed(Rule::SPOpen, &premises, &[], Some(hint))
            .map(Some)
    }

    /// `C` with its variable loose, if the type is `(λx : A. C) e.1` for this sum's `A`. Also gives `e`.
    pub fn as_opened(&self, of_type: Term, sum: Term) -> Option<(Term, Term)> {
        let Tm::App(function, argument) = self.view(of_type) else {
            return None;
        };
        match (self.view(function), self.view(argument), self.view(sum)) {
            (Tm::Lam(domain, result), Tm::First(pair), Tm::Sigma(first, _)) if domain == first => {
                Some((result, pair))
            }
            _ => None,
        }
    }

    /// The type that the body of an `open` must have, for the whole to have the expected one.
    pub fn expected_inside(
        &mut self,
        expected: Option<Term>,
        pair: Typed,
        first: Binding,
    ) -> Result<Option<Term>> {
        let opened = expected.and_then(|expected| self.as_opened(expected, pair.of_type));
        let result = opened.filter(|&(_, its)| its == pair.term);
        Ok(result
            .map(|(result, _)| self.open(result, first.variable))
            .transpose()?)
    }

    pub(super) fn type_opening(
        &mut self,
        context: Context,
        term: Term,
        expected: Option<Term>,
    ) -> Result<Option<Typed>> {
        let Tm::Open(pair, body) = self.view(term) else {
            return Ok(None);
        };
        let pair = attempt!(self.relate(context, [pair; 2], None));
        if !self.has_shape(pair.of_type, Shape::StrongSum) {
            return Ok(None);
        }
        let bindings @ [x, y] = self.components(context, pair.of_type, [None; 2])?;
        let body = self.open_at(body, 1, x.variable)?;
        let (body, expected) = (
            self.open(body, y.variable)?,
            self.expected_inside(expected, pair, x)?,
        );
        let body = attempt!(self.relate(y.inner, [body; 2], expected));
        self.opening(pair, bindings, body)
    }

    pub(super) fn relate_sums(
        &mut self,
        context: Context,
        [lower, upper]: [Term; 2],
    ) -> Result<Option<Typed>> {
        match (self.view(lower), self.view(upper)) {
            (Tm::Sigma(first, _), Tm::Sigma(other, above)) if first == other => {
                let (binding, below) = attempt!(self.try_enter(context, lower, None));
                let seconds = [below, self.open(above, binding.variable)?];
                let seconds = attempt!(self.relate_types(binding.inner, seconds));
                self.sigma(binding, seconds).map(Some)
            }
            (Tm::Pair(first, e1, sum), Tm::Pair(other, e2, its_sum))
                if (first, sum) == (other, its_sum) =>
            {
                let Tm::Sigma(of_first, of_second) = self.view(sum) else {
                    return Ok(None);
                };
                let of_second = self.open(of_second, first)?;
                let first = attempt!(self.relate(context, [first; 2], Some(of_first)));
                let second = attempt!(self.relate(context, [e1, e2], Some(of_second)));
                self.pair(context, sum, first, second)
            }
            (Tm::First(e1), Tm::First(e2)) => {
                let pair = attempt!(self.relate(context, [e1, e2], None));
                self.first(pair)
            }
            _ => Ok(None),
        }
    }
}

/// The parts of `(z : ⋆) → ((x : A) → B → z) → z`, in which `z` is loose.
pub struct WeakSum {
    pub consumer: Term,
    /// The entry of `x`.
    pub first: Term,
    pub second: Term,
}

impl Core<'_> {
    /// `A` and `B` may yet mention `z`, and then the type is no sum.
    pub fn as_weak_sum(&self, of_type: Term) -> Option<WeakSum> {
        let function = |term| match self.view(term) {
            Tm::Pi(entry, codomain) => Some((entry, codomain)),
            _ => None,
        };
        let arrow = |term| {
            let ((bound, domain), codomain) =
                function(term).map(|(entry, codomain)| (self.entry(entry), codomain))?;
            (self.view(bound?) == Tm::Top).then_some((domain, codomain))
        };
        let is_index = |term, index: u32| {
            matches!(self.view(term), Tm::Bound(_)) && self.terms().loose(term) == index + 1
        };
        let (kind, rest) = arrow(of_type)?;
        let (consumer, result) = arrow(rest)?;
        let (first, rest) = function(consumer)?;
        let (second, answer) = arrow(rest)?;
        (kind == self.star && is_index(result, 1) && is_index(answer, 2)).then_some(WeakSum {
            consumer,
            first,
            second,
        })
    }
}
