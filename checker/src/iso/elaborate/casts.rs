//! The casts that a program writes, and those that are inferred for it.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::Variant;
use crate::iso::derive::{Casts, Context, Opacity, Reduction, Shape, Typed};
use crate::iso::syntax::{Cast, Expr, Kind};
use crate::shared::{Diagnostic, Result, Span};

impl<'s> Elaborator<'s> {
    pub(super) fn cast_up(
        &mut self,
        context: Context,
        cast: &Cast,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let &Cast {
            count,
            target,
            operand,
        } = cast;
        let span = target.unwrap_or(operand).span;
        let expanded = target
            .map(|target| self.as_type(context, target))
            .transpose()?
            .map(|typed| typed.term);
        let expanded = expanded.or(expected).ok_or_else(|| {
            Diagnostic::ill_typed("the type to cast to is not known here")
                .help("write `castup [A] e`")
        })?;
        if self.deriver.variant == Variant::Full && count == 1 && !self.needs_its_type(operand) {
            let typed = self.infer(context, operand)?;
            if let Some(step) = self.deriver.full_reduction(expanded, typed.of_type)? {
                return self.deriver.cast_up(context, step, typed);
            }
            let converted = self
                .infers_casts
                .then(|| self.convert(context, operand, typed, expanded))
                .transpose()?;
            let (Some(typed), Some(step)) = (
                converted.flatten(),
                self.deriver.full_reduction(expanded, expanded)?,
            ) else {
                return Err(self.no_parallel_step(
                    context,
                    operand,
                    [expanded, typed.of_type],
                    expanded,
                ));
            };
            return self.deriver.cast_up(context, step, typed);
        }
        let up = self.exactly(context, count, expanded, span, false)?;
        let operand = self.check(context, operand, up.last().map_or(expanded, |step| step.to))?;
        self.deriver.cast_along(
            context,
            operand,
            &Casts {
                up,
                down: Vec::new(),
            },
        )
    }

    pub(super) fn cast_down(
        &mut self,
        context: Context,
        cast: &Cast,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let &Cast {
            count,
            target,
            operand,
        } = cast;
        let target = target
            .map(|target| self.as_type(context, target))
            .transpose()?
            .map(|typed| typed.term);
        let typed = self.infer(context, operand)?;
        if self.deriver.variant == Variant::Full
            && count > 0
            && let Some(wanted) = target.or(expected.filter(|_| count == 1))
        {
            let mut down = self.exactly(context, count - 1, typed.of_type, operand.span, true)?;
            let last = down.last().map_or(typed.of_type, |step| step.to);
            if let Some(step) = self.deriver.full_reduction(last, wanted)? {
                down.push(step);
                return self.deriver.cast_along(
                    context,
                    typed,
                    &Casts {
                        down,
                        up: Vec::new(),
                    },
                );
            } else if target.is_some() {
                return Err(self.no_parallel_step(context, operand, [last, wanted], wanted));
            }
        }
        let down = self.exactly(context, count, typed.of_type, operand.span, true)?;
        self.deriver.cast_along(
            context,
            typed,
            &Casts {
                down,
                up: Vec::new(),
            },
        )
    }

    /// The first `count` steps that a type takes. Going down, it may first give way to a supertype.
    fn exactly(
        &mut self,
        context: Context,
        count: i64,
        first: Term,
        span: Span,
        is_down: bool,
    ) -> Result<Vec<Reduction>> {
        let (mut steps, mut last) = (Vec::new(), first);
        while (steps.len() as i64) < count {
            if steps.len() >= self.deriver.session.settings.max_depth as usize {
                return Err(self.deriver.session.too_deep());
            }
            self.deriver.renew_budgets();
            let step = if is_down {
                self.deriver.step_down(context, last)
            } else {
                self.deriver.head_step(context, last)
            };
            let step =
                step?.ok_or_else(|| self.too_few_steps(span, [first, last], steps.len(), count))?;
            steps.push(step);
            last = step.to;
        }
        Ok(steps)
    }

    /// `cast [A] e`.
    pub(super) fn conversion(
        &mut self,
        context: Context,
        target: Expr,
        operand: Expr,
        head: Span,
    ) -> Result<Typed> {
        let wanted = self.as_type(context, target)?.term;
        let (typed, casts) =
            match self.steps_to_introduce(context, operand, wanted, Opacity::Always)? {
                Some(casts)
                    if self.needs_its_type(operand) || self.deriver.variant != Variant::Full =>
                {
                    (
                        self.check(
                            context,
                            operand,
                            casts.up.last().map_or(wanted, |step| step.to),
                        )?,
                        casts,
                    )
                }
                _ => {
                    let typed = self.elaborate(
                        context,
                        operand,
                        self.needs_its_type(operand).then_some(wanted),
                    )?;
                    let casts =
                        self.deriver
                            .chain(context, typed.of_type, wanted, Opacity::OnOneSide)?;
                    (
                        typed,
                        casts.ok_or_else(|| {
                            self.no_chain(context, operand, wanted, typed.of_type)
                        })?,
                    )
                }
            };
        self.note_conversion(head, operand, &casts, wanted)?;
        self.deriver
            .cast_along(context, typed, &casts)
            .and_then(|cast| self.deriver.widen(cast, wanted))
    }

    /// The steps from a type to one that a function or a record can be checked against.
    fn steps_to_introduce(
        &mut self,
        context: Context,
        expr: Expr,
        wanted: Term,
        opacity: Opacity,
    ) -> Result<Option<Casts>> {
        let shape = match expr.kind {
            Kind::Lambda(..) => Shape::Function,
            Kind::Record(_) => Shape::Record,
            Kind::Pack(_, _, None) | Kind::Pair(..) if self.deriver.variant.has_strong_sums() => {
                Shape::StrongSum
            }
            Kind::Pack(_, _, None) | Kind::Pair(..) => Shape::Function,
            _ => return Ok(None),
        };
        self.deriver.renew_budgets();
        let up = self
            .deriver
            .steps_to_shape(context, wanted, shape, opacity)?;
        // Only a subtype of the wanted type will do, so a variable cannot give way to its bound here.
        let is_exact = |up: &Vec<Reduction>| {
            let ends = std::iter::once(wanted).chain(up.iter().map(|step| step.to));
            ends.zip(up).all(|(end, step)| end == step.from)
        };
        Ok(up
            .filter(|up| !up.is_empty() && is_exact(up))
            .map(|up| Casts {
                up,
                down: Vec::new(),
            }))
    }

    pub(super) fn introduce_under_casts(
        &mut self,
        context: Context,
        expr: Expr,
        expected: Term,
    ) -> Result<Option<Typed>> {
        let Some(casts) = self.steps_to_introduce(context, expr, expected, Opacity::Never)? else {
            return Ok(None);
        };
        let typed = self.check(context, expr, casts.up[casts.up.len() - 1].to)?;
        self.insert(context, expr, typed, &casts).map(Some)
    }

    fn insert(
        &mut self,
        context: Context,
        expr: Expr,
        typed: Typed,
        casts: &Casts,
    ) -> Result<Typed> {
        self.note_casts(expr, casts)?;
        self.deriver.cast_along(context, typed, casts)
    }

    /// Infers the casts that give an expression the wanted type, if there are any.
    pub(super) fn convert(
        &mut self,
        context: Context,
        expr: Expr,
        typed: Typed,
        wanted: Term,
    ) -> Result<Option<Typed>> {
        let Some(casts) = self
            .deriver
            .chain(context, typed.of_type, wanted, Opacity::Never)?
        else {
            return Ok(None);
        };
        self.insert(context, expr, typed, &casts)
            .and_then(|cast| self.deriver.widen(cast, wanted))
            .map(Some)
    }

    /// Gives an expression the expected type in place of its own.
    pub(super) fn coerce(
        &mut self,
        context: Context,
        expr: Expr,
        typed: Typed,
        expected: Term,
    ) -> Result<Typed> {
        if self.deriver.variant.has_subtyping()
            && let Some(typed) = self.deriver.subsume(typed, expected)?
        {
            return Ok(typed);
        }
        if !self.infers_casts {
            return Err(self.mismatch(context, expr, expected, typed.of_type));
        }
        self.convert(context, expr, typed, expected)?
            .ok_or_else(|| self.no_chain(context, expr, expected, typed.of_type))
    }

    /// Elaborates an expression that is to be taken apart, and gives its type this shape if it can.
    #[inline]
    pub(super) fn inspect(&mut self, context: Context, expr: Expr, shape: Shape) -> Result<Typed> {
        let typed = self.infer(context, expr)?;
        if self.deriver.has_shape(typed.of_type, shape) {
            return Ok(typed);
        }
        self.reshape(context, expr, typed, shape)
            .map_err(|error| error.or_at(expr.span))
    }

    fn reshape(
        &mut self,
        context: Context,
        expr: Expr,
        mut typed: Typed,
        shape: Shape,
    ) -> Result<Typed> {
        if self.infers_casts
            && let Some(down) =
                self.deriver
                    .steps_to_shape(context, typed.of_type, shape, Opacity::Never)?
        {
            typed = self.insert(
                context,
                expr,
                typed,
                &Casts {
                    down,
                    up: Vec::new(),
                },
            )?;
        }
        self.deriver.expose(context, typed)
    }
}
