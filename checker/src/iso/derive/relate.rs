//! Derives `Γ ⊢ e₁ ≤ e₂ : A` for well-typed core terms. With `e₁ = e₂` this types a term.
//!
//! The comparison is the syntax-directed one of Figure 5.7. The type is synthesised from the lower term,
//! and only if that fails is an expected type pushed inward.

use kernel::trusted::Term;

use super::{Context, Deriver, Typed};
use crate::iso::core::{Rule, Tm, Variant};
use crate::shared::Result;

pub(super) const GOAL: &str = "a subtyping derivation";

impl Deriver<'_> {
    pub fn relate_types(&mut self, context: Context, types: [Term; 2]) -> Result<Option<Typed>> {
        self.relate(context, types, Some(self.star))
    }

    pub fn relate(
        &mut self,
        context: Context,
        terms: [Term; 2],
        expected: Option<Term>,
    ) -> Result<Option<Typed>> {
        let [lower, upper] = terms;
        let key = ([context.term, lower, upper], expected);
        if let Some(&known) = self.memory.related.get(&key) {
            return Ok(known);
        }
        let related = self.session.nested(|| {
            let defined = self.as_defined(context, lower).filter(|_| lower == upper);
            let shorter = self.shorter_context(context, &[lower, upper, expected.unwrap_or(lower)]);
            let typed = match (
                defined.filter(|it| expected == Some(it.of_type)),
                shorter,
                expected,
            ) {
                (Some(typed), ..) => typed,
                (None, Some(prefix), _) => attempt!(self.relate(prefix, terms, expected)),
                (None, None, Some(expected)) => attempt!(self.check(context, terms, expected)),
                (None, None, None) => attempt!(self.synthesise(context, terms)),
            };
            self.weaken(context, typed).map(Some)
        })?;
        self.memory.related.insert(key, related);
        Ok(related)
    }

    fn check(
        &mut self,
        context: Context,
        terms @ [lower, upper]: [Term; 2],
        expected: Term,
    ) -> Result<Option<Typed>> {
        if self.variant.has_bounds() && self.theory.view(upper) == Tm::Top {
            if lower == upper {
                let of_type = attempt!(self.relate_types(context, [expected; 2]));
                return self.top_of(of_type).map(Some);
            }
            let typed = attempt!(self.relate(context, [lower; 2], Some(expected)));
            return self.below(typed, upper);
        }
        if let Some(typed) = self.relate(context, terms, None)?
            && let Some(typed) = self.subsume(typed, expected)?
        {
            return Ok(Some(typed));
        }
        let typed = attempt!(self.push_inward(context, terms, expected));
        self.subsume(typed, expected)
    }

    fn synthesise(
        &mut self,
        context: Context,
        terms @ [lower, upper]: [Term; 2],
    ) -> Result<Option<Typed>> {
        if lower != upper {
            self.subtyping_budget.spend(GOAL)?;
        }
        let typed = match (self.theory.view(lower), self.theory.view(upper)) {
            (Tm::Top, Tm::Top) => self.top(context)?,
            (_, Tm::Top) => {
                let of_type = self.variant.has_strong_sums().then_some(self.star);
                let typed = attempt!(self.relate(context, [lower; 2], of_type));
                self.typed(Rule::STop, &[typed.theorem], &[], None)?
            }
            (Tm::Var(level), _) if lower != upper => {
                let Some((bound, of_type)) = self.bounds_of(context, level) else {
                    return Ok(None);
                };
                let below = attempt!(self.relate(context, [bound, upper], Some(of_type)));
                self.typed(Rule::SVarTrans, &[below.theorem], &[level], None)?
            }
            (Tm::App(f, argument), Tm::App(g, other)) if argument == other => {
                let function = attempt!(self.inspect(context, [f, g]));
                return self.apply(context, function, argument);
            }
            (Tm::Lam(entry, _), Tm::Lam(other, above)) if entry == other => {
                let (binding, body) = attempt!(self.try_enter(context, lower, None));
                let bodies = [body, self.theory.proof.open(above, binding.variable)?];
                let body = attempt!(self.relate(binding.inner, bodies, None));
                self.abstraction(binding, body)?
            }
            (Tm::Pi(entry, _), Tm::Pi(other, _)) => {
                return self.relate_products(context, terms, [entry, other]);
            }
            (Tm::CastUp(target, e1), Tm::CastUp(other, e2)) if target == other => {
                return self.cast_up_to(context, [e1, e2], target);
            }
            (Tm::BareCastUp(e1), Tm::BareCastUp(e2)) => {
                let operand = attempt!(self.relate(context, [e1, e2], None));
                let target = self.expansion(operand.of_type)?;
                return self.cast_up_to(context, [e1, e2], target);
            }
            (Tm::CastDn(e1), Tm::CastDn(e2)) => {
                let operand = attempt!(self.relate(context, [e1, e2], None));
                let reduction = attempt!(self.step_down(context, operand.of_type));
                self.cast_down(context, operand, reduction)?
            }
            (Tm::RecordType(ours), Tm::RecordType(theirs)) => {
                return self.relate_records(context, terms, [ours, theirs]);
            }
            (Tm::Sigma(..) | Tm::Pair(..) | Tm::First(_), _) => {
                return self.relate_sums(context, terms);
            }
            _ if lower == upper => return self.reflexive(context, lower, None),
            _ => return Ok(None),
        };
        Ok(Some(typed))
    }

    /// The forms that are related only to themselves. `expected` is for the parts that decide the type.
    pub(super) fn reflexive(
        &mut self,
        context: Context,
        term: Term,
        expected: Option<Term>,
    ) -> Result<Option<Typed>> {
        let typed = match self.theory.view(term) {
            Tm::Mu(annotation, _) => {
                let (binding, body) = attempt!(self.try_enter(context, term, None));
                let body = attempt!(self.relate(binding.inner, [body; 2], Some(annotation)));
                self.fixpoint(binding, body)?
            }
            Tm::Binary(operator, left, right) => {
                let int = Some(self.theory.make(Tm::Int)?);
                let left = attempt!(self.relate(context, [left; 2], int));
                let right = attempt!(self.relate(context, [right; 2], int));
                self.binary(self.operator(operator)?, left, right)?
            }
            Tm::If(condition, yes, no) => {
                let boolean = Some(self.theory.make(Tm::Bool)?);
                let condition = attempt!(self.relate(context, [condition; 2], boolean));
                let branches = attempt!(self.branches(context, [yes, no], expected));
                self.joined_conditional(context, condition, branches)?
            }
            Tm::Record(fields) => return self.type_record(context, fields, expected),
            Tm::Select(record, label) => {
                let record = match expected {
                    None => attempt!(self.inspect(context, [record; 2])),
                    Some(expected) => {
                        let wanted = self.make_record_type(&[(label, expected)])?;
                        attempt!(self.relate(context, [record; 2], Some(wanted)))
                    }
                };
                return self.select(record, label);
            }
            Tm::Second(pair) => {
                let pair = attempt!(self.relate(context, [pair; 2], None));
                return self.second(pair);
            }
            Tm::Open(..) => return self.type_opening(context, term, expected),
            _ => self.atom(context, term)?,
        };
        Ok(Some(typed))
    }

    pub fn joined_conditional(
        &mut self,
        context: Context,
        condition: Typed,
        [yes, no]: [Typed; 2],
    ) -> Result<Typed> {
        let common = self.upper_bound(context, [yes.of_type, no.of_type])?;
        let (yes, no) = (self.widen(yes, common)?, self.widen(no, common)?);
        self.conditional(condition, yes, no)
    }

    fn inspect(&mut self, context: Context, terms: [Term; 2]) -> Result<Option<Typed>> {
        let typed = attempt!(self.relate(context, terms, None));
        self.expose(context, typed).map(Some)
    }

    pub(super) fn apply(
        &mut self,
        context: Context,
        function: Typed,
        argument: Term,
    ) -> Result<Option<Typed>> {
        let Tm::Pi(entry, _) = self.theory.view(function.of_type) else {
            return Ok(None);
        };
        let argument =
            attempt!(self.relate(context, [argument; 2], Some(self.theory.entry(entry).1)));
        self.try_application(function, argument)
    }

    pub(super) fn cast_up_to(
        &mut self,
        context: Context,
        operands: [Term; 2],
        target: Term,
    ) -> Result<Option<Typed>> {
        let reduction = attempt!(self.head_step(context, target));
        let operand = attempt!(self.relate(context, operands, Some(reduction.to)));
        self.cast_up(context, reduction, operand).map(Some)
    }

    fn relate_products(
        &mut self,
        context: Context,
        [lower, upper]: [Term; 2],
        entries: [Term; 2],
    ) -> Result<Option<Typed>> {
        let [(wide_bound, wide_type), (narrow_bound, narrow_type)] =
            entries.map(|entry| self.theory.entry(entry));
        if self.variant != Variant::SubFull && wide_bound != narrow_bound {
            return Ok(None);
        }
        let domains = attempt!(self.relate_types(context, [narrow_type, wide_type]));
        let bounds = match narrow_bound
            .zip(wide_bound)
            .filter(|_| self.variant == Variant::SubFull)
        {
            Some(bounds) => {
                Some(attempt!(self.relate(context, bounds.into(), Some(wide_type))).theorem)
            }
            None => None,
        };
        let (wide, below) = attempt!(self.try_enter(context, lower, None));
        let (narrow, above) = attempt!(self.try_enter(context, upper, None));
        let codomains = attempt!(self.relate_types(narrow.inner, [below, above]));
        let formed = attempt!(self.relate_types(wide.inner, [below; 2]));
        self.product_below([wide, narrow], domains, bounds, [formed, codomains])
            .map(Some)
    }
}
