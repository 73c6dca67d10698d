//! Dependent sums. A rule for strong ones that has the value restriction gives none where it is not met.

use kernel::trusted::Term;

use super::{Binding, Context, Deriver, Shape, Typed};
use crate::iso::core::{Rule, Tm};
use crate::shared::Result;

impl Deriver<'_> {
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
            self.theory.proof.terms().hint(pair.of_type),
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
        if self.theory.reach(body.of_type) > self.length(x.inner) {
            return Ok(None);
        }
        let (value, result) = (
            attempt!(self.value(pair.term)),
            self.derive_type(x.inner, body.of_type)?,
        );
        let names = [x, y]
            .map(|it| {
                it.hint
                    .and_then(|hint| self.theory.proof.terms().as_text(hint))
                    .unwrap_or("_")
            })
            .join(" ");
        let hint = self.theory.proof.text(&names)?;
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

    /// The type that the body of an `open` must have, for the whole to have the expected one.
    pub fn expected_inside(
        &mut self,
        expected: Option<Term>,
        pair: Typed,
        first: Binding,
    ) -> Result<Option<Term>> {
        let opened = expected.and_then(|expected| self.theory.as_opened(expected, pair.of_type));
        let result = opened.filter(|&(_, its)| its == pair.term);
        Ok(result
            .map(|(result, _)| self.theory.proof.open(result, first.variable))
            .transpose()?)
    }

    pub(super) fn type_opening(
        &mut self,
        context: Context,
        term: Term,
        expected: Option<Term>,
    ) -> Result<Option<Typed>> {
        let Tm::Open(pair, body) = self.theory.view(term) else {
            return Ok(None);
        };
        let pair = attempt!(self.relate(context, [pair; 2], None));
        if !self.has_shape(pair.of_type, Shape::StrongSum) {
            return Ok(None);
        }
        let bindings @ [x, y] = self.components(context, pair.of_type, [None; 2])?;
        let body = self.theory.proof.open_at(body, 1, x.variable)?;
        let (body, expected) = (
            self.theory.proof.open(body, y.variable)?,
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
        match (self.theory.view(lower), self.theory.view(upper)) {
            (Tm::Sigma(first, _), Tm::Sigma(other, above)) if first == other => {
                let (binding, below) = attempt!(self.try_enter(context, lower, None));
                let seconds = [below, self.theory.proof.open(above, binding.variable)?];
                let seconds = attempt!(self.relate_types(binding.inner, seconds));
                self.sigma(binding, seconds).map(Some)
            }
            (Tm::Pair(first, e1, sum), Tm::Pair(other, e2, its_sum))
                if (first, sum) == (other, its_sum) =>
            {
                let Tm::Sigma(of_first, of_second) = self.theory.view(sum) else {
                    return Ok(None);
                };
                let of_second = self.theory.proof.open(of_second, first)?;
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
