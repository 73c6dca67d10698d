//! The rules that only unified subtyping has, and what is built from them: subsumption, exposure, joins.

use kernel::trusted::{Term, Theorem};

use super::retype::beyond_inference;
use super::{Binding, Context, Deriver, Hole, Typed};
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::Result;

impl Deriver<'_> {
    /// `⊤ : ⋆`.
    pub fn top(&mut self, context: Context) -> Result<Typed> {
        if self.variant.has_bounds() {
            return self.star(context).and_then(|star| self.top_of(star));
        }
        self.constant(context, Rule::SPTopRefl)
    }

    /// `⊤ : A`, where variables have bounds.
    pub fn top_of(&mut self, of_type: Typed) -> Result<Typed> {
        self.typed(Rule::STopRefl, &[of_type.theorem], &[], None)
    }

    /// Relates two products. Each array has the lower one's part first, and `domains` and `bounds` say
    /// that the upper one's are below the lower one's. The second codomain relates both codomains.
    pub(super) fn product_below(
        &mut self,
        [wide, narrow]: [Binding; 2],
        domains: Typed,
        bounds: Option<Theorem>,
        codomains: [Typed; 2],
    ) -> Result<Typed> {
        let (domains, domain, [formed, codomains]) = (
            domains.theorem,
            wide.domain.theorem,
            codomains.map(|typed| typed.theorem),
        );
        let (rule, premises): (_, &[Theorem]) =
            match (self.variant, bounds, wide.bound, narrow.bound) {
                (Variant::SubFull, Some(bounds), Some(upper), Some(lower)) => (
                    Rule::SProdF,
                    &[domains, bounds, codomains, upper, lower, domain, formed],
                ),
                (.., Some(bound)) => (Rule::SProd, &[domains, bound, domain, formed, codomains]),
                _ => (Rule::SPProd, &[domains, formed, codomains]),
            };
        self.typed(rule, premises, &[], narrow.hint)
    }

    /// Derives that a typed term is below another, at its own type.
    pub fn below(&mut self, typed: Typed, upper: Term) -> Result<Option<Typed>> {
        match self.theory.view(upper) {
            _ if upper == typed.term => Ok(Some(typed)),
            Tm::Top if self.variant.has_bounds() => self
                .typed(Rule::STop, &[typed.theorem], &[], None)
                .map(Some),
            _ => self.relate(
                self.context_of(typed),
                [typed.term, upper],
                Some(typed.of_type),
            ),
        }
    }

    /// Gives a term a supertype of its type, if that is one.
    pub fn subsume(&mut self, typed: Typed, wanted: Term) -> Result<Option<Typed>> {
        if typed.of_type == wanted || !self.variant.is_unified() {
            return Ok(Some(typed).filter(|typed| typed.of_type == wanted));
        }
        let subtype = attempt!(self.relate_types(self.context_of(typed), [typed.of_type, wanted]));
        self.typed(Rule::SSub, &[typed.theorem, subtype.theorem], &[], None)
            .map(Some)
    }

    /// As `subsume`, for a type that is known to be a supertype.
    pub fn widen(&mut self, typed: Typed, wanted: Term) -> Result<Typed> {
        self.subsume(typed, wanted)?.ok_or_else(beyond_inference)
    }

    /// The bound and the type of a variable. `level` is an integer term.
    pub(super) fn bounds_of(&self, context: Context, level: Term) -> Option<(Term, Term)> {
        let entry = self.theory.proof.terms().prefix(
            context.term,
            u32::try_from(self.theory.proof.terms().as_int(level)?).ok()? + 1,
        )?;
        let (bound, of_type) = self.theory.entry(self.theory.children(entry)[1]);
        Some((
            bound.filter(|&bound| self.theory.view(bound) != Tm::Top)?,
            of_type,
        ))
    }

    /// The term with its bound in place of the variable at its head.
    fn promoted(&mut self, context: Context, term: Term) -> Result<Option<Term>> {
        let (hole, operand) = match self.theory.view(term) {
            Tm::Var(level) => return Ok(self.bounds_of(context, level).map(|bounds| bounds.0)),
            Tm::App(function, _) => (Hole::Function, function),
            Tm::CastDn(operand) => (Hole::CastDown, operand),
            _ => return Ok(None),
        };
        let promoted = attempt!(self.session.nested(|| self.promoted(context, operand)));
        self.plug(term, hole, promoted).map(Some)
    }

    /// The least supertype whose head is not a bounded variable.
    #[inline]
    pub fn exposed(&mut self, context: Context, mut of_type: Term) -> Result<Term> {
        while self.variant.has_bounds()
            && let Some(promoted) = self.promoted(context, of_type)?
        {
            of_type = promoted;
        }
        Ok(of_type)
    }

    pub fn expose(&mut self, context: Context, typed: Typed) -> Result<Typed> {
        let exposed = self.exposed(context, typed.of_type)?;
        self.widen(typed, exposed)
    }

    /// A common supertype, for the branches of `if`.
    pub fn upper_bound(&mut self, context: Context, [a, b]: [Term; 2]) -> Result<Term> {
        self.subtyping_budget.spend("a common supertype")?;
        for [lower, upper] in [[a, b], [b, a]] {
            if self.relate_types(context, [lower, upper])?.is_some() {
                return Ok(upper);
            }
        }
        // A bound mentions only earlier variables, so the later one is promoted first.
        let [a, b] =
            if self.theory.reach(self.theory.head(a)) < self.theory.reach(self.theory.head(b)) {
                [b, a]
            } else {
                [a, b]
            };
        let promoted = [self.promoted(context, a)?, self.promoted(context, b)?];
        self.session.nested(
            || match (promoted, self.theory.view(a), self.theory.view(b)) {
                ([Some(a), _], ..) => self.upper_bound(context, [a, b]),
                ([_, Some(b)], ..) => self.upper_bound(context, [a, b]),
                (_, Tm::RecordType(a), Tm::RecordType(b)) => {
                    let mut common = Vec::new();
                    for (label, ours) in self.theory.fields(a) {
                        if let Some(theirs) = self.theory.field(b, label) {
                            common.push((label, self.upper_bound(context, [ours, theirs])?));
                        }
                    }
                    self.make_record_type(&common)
                }
                (_, Tm::Pi(entry, a), Tm::Pi(other, b))
                    if entry == other
                        && !self.theory.is_dependent(a)
                        && !self.theory.is_dependent(b) =>
                {
                    let codomain = self.upper_bound(context, [a, b])?;
                    self.theory.make(Tm::Pi(entry, codomain))
                }
                _ => self.theory.make(Tm::Top),
            },
        )
    }
}
