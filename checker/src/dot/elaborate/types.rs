//! From the types of the surface syntax to those of the calculus.

use kernel::trusted::Term;

use super::{Checker, Siblings, Variable};
use crate::dot::core::{Context, Level, Tm};
use crate::dot::syntax::{Binder, Bounds, Member, MemberKind, Role, Type, TypeKind};
use crate::shared::{Diagnostic, Name, Result};

impl<'t> Checker<'t, '_> {
    /// `context` may be shorter than the scope: it serves only to warn of members that do not exist.
    pub fn of_type(&mut self, context: Context, written: Type<'t>) -> Result<Term> {
        self.core
            .session
            .nested(|| self.translate_type(context, written))
            .map_err(|error| error.or_at(written.span))
    }

    fn translate_type(&mut self, context: Context, written: Type<'t>) -> Result<Term> {
        let form = match written.kind {
            TypeKind::Top => Tm::Top,
            TypeKind::Bot => Tm::Bot,
            TypeKind::Name(text) => {
                return self.named_type(
                    context,
                    Name {
                        text,
                        span: written.span,
                    },
                    &[],
                );
            }
            TypeKind::Instance(&(name, arguments)) => {
                return self.named_type(context, name, arguments);
            }
            TypeKind::Generic(generic) => return self.generic(context, generic),
            TypeKind::Select(name, label) => {
                let level = self.resolve(name)?;
                self.warn_if_undeclared(context, level, label)?;
                Tm::Sel(
                    self.core.variable(level)?,
                    self.core.theory.proof.text(label.text)?,
                )
            }
            TypeKind::And(left, right) => {
                Tm::And(self.of_type(context, left)?, self.of_type(context, right)?)
            }
            TypeKind::Or(left, right) => {
                Tm::Or(self.of_type(context, left)?, self.of_type(context, right)?)
            }
            TypeKind::Arrow(parameter, result) => {
                return self.method_type(context, self.apply, parameter, result);
            }
            TypeKind::Record(members) => return self.record_type(context, members),
            TypeKind::Recursive(base, name, inside) => {
                return self.recursive_type(context, base, name, inside);
            }
            TypeKind::Parameter(&(name, bounds)) => {
                return self.parameter_type(context, name, bounds);
            }
        };
        self.core.theory.make(form)
    }

    pub(super) fn intersect(&mut self, operands: &[Term], last: Term) -> Result<Term> {
        operands.iter().try_rfold(last, |rest, &operand| {
            self.core.theory.make(Tm::And(operand, rest))
        })
    }

    pub(super) fn resolve(&self, name: Name) -> Result<Level> {
        self.names
            .values
            .look_up(self.core.session, name)?
            .copied()
            .ok_or_else(|| self.unknown_value(name))
    }

    fn recursive_type(
        &mut self,
        context: Context,
        base: Option<Type<'t>>,
        name: Name<'t>,
        inside: Type<'t>,
    ) -> Result<Term> {
        let base = base.map(|base| self.of_type(context, base)).transpose()?;
        let members = match inside.kind {
            TypeKind::Record(members) => Some(Siblings {
                self_name: name.text,
                members,
                are_all: base.is_none(),
            }),
            _ => None,
        };
        let variable = Variable {
            name: name.text,
            role: Role::Value,
            members,
        };
        self.with_variable(variable, |checker, path| {
            let inside = match members {
                Some(siblings) => checker.declarations(context, siblings.members)?,
                None => checker.of_type(context, inside)?,
            };
            let body = checker.intersect(base.as_slice(), inside)?;
            let body = checker.core.close(body, path)?;
            let hint = checker.hint(name.text)?;
            checker.core.theory.make_named(Tm::Rec(body), hint)
        })
    }

    /// `{ decls }`, with a self variable if one of them names another.
    fn record_type(&mut self, context: Context, members: &'t [Member<'t>]) -> Result<Term> {
        self.with_variable(Variable::self_of("_", members), |checker, path| {
            let inside = checker.declarations(context, members)?;
            let body = checker.core.close(inside, path)?;
            if body == inside {
                return Ok(inside);
            }
            let hint = checker.hint("this")?;
            checker.core.theory.make_named(Tm::Rec(body), hint)
        })
    }

    fn declarations(&mut self, context: Context, members: &[Member<'t>]) -> Result<Term> {
        let members = members
            .iter()
            .map(|member| self.declaration(context, member));
        let mut members = members.collect::<Result<Vec<_>>>()?;
        let last = members.pop().unwrap_or(self.core.top);
        self.intersect(&members, last)
    }

    /// `{ type A : S..U }`, with a self variable if the bounds mention the parameter.
    fn parameter_type(
        &mut self,
        context: Context,
        name: Name<'t>,
        bounds: Bounds<'t>,
    ) -> Result<Term> {
        self.with_variable(
            Variable::new(name.text, Role::TypeParameter),
            |checker, path| {
                let member = checker.bounded(context, checker.type_argument, bounds)?;
                let (body, hint) = (checker.core.close(member, path)?, checker.hint(name.text)?);
                if body == member {
                    Ok(member)
                } else {
                    checker.core.theory.make_named(Tm::Rec(body), hint)
                }
            },
        )
    }

    fn bounded(
        &mut self,
        context: Context,
        label: Term,
        Bounds { lower, upper }: Bounds<'t>,
    ) -> Result<Term> {
        let lower = lower.map_or(Ok(self.core.bot), |lower| self.of_type(context, lower))?;
        let upper = upper.map_or(Ok(self.core.top), |upper| self.of_type(context, upper))?;
        self.core.theory.make(Tm::Typ(label, lower, upper))
    }

    fn declaration(&mut self, context: Context, member: &Member<'t>) -> Result<Term> {
        let label = self.core.theory.proof.text(member.label.text)?;
        match member.kind {
            MemberKind::Alias(written) => {
                let alias = self.of_type(context, written)?;
                self.core.theory.make(Tm::Typ(label, alias, alias))
            }
            MemberKind::Bounded(bounds) => self.bounded(context, label, bounds),
            MemberKind::Method(method) => {
                let result = method
                    .result
                    .ok_or_else(|| Diagnostic::internal("a declaration has no type"))?;
                self.method_type(context, label, &method.parameter, result)
            }
        }
    }

    fn method_type(
        &mut self,
        context: Context,
        label: Term,
        parameter: &Binder<'t>,
        result: Type<'t>,
    ) -> Result<Term> {
        let domain = self.parameter(context, parameter, None)?;
        let (result, hint) = (
            self.result_type(context, parameter, result)?,
            self.hint(Variable::of(*parameter).name)?,
        );
        self.core
            .theory
            .make_named(Tm::Fun(label, domain, result), hint)
    }

    /// A method's result type, as the body of its parameter's binder.
    pub(super) fn result_type(
        &mut self,
        context: Context,
        parameter: &Binder<'t>,
        result: Type<'t>,
    ) -> Result<Term> {
        self.with_variable(Variable::of(*parameter), |checker, path| {
            let result = checker.of_type(context, result)?;
            checker.core.close(result, path)
        })
    }

    /// A parameter's type: the one written, or else that of the method which is expected.
    pub(super) fn parameter(
        &mut self,
        context: Context,
        binder: &Binder<'t>,
        expected: Option<Term>,
    ) -> Result<Term> {
        match (
            binder.annotation,
            expected.map(|method| self.core.theory.view(method)),
        ) {
            (Some(written), _) => self.of_type(context, written),
            (None, Some(Tm::Fun(_, domain, _))) => Ok(domain),
            _ => {
                let Name { text, span } = binder.name;
                Err(
                    Diagnostic::type_error(span, format!("the type of `{text}` is not known here"))
                        .help(format!("state it, as in `{text}: Int`")),
                )
            }
        }
    }

    /// The calculus allows `x.L` for any `L`, but without a declaration it is most likely a slip.
    fn warn_if_undeclared(&mut self, context: Context, level: Level, label: Name) -> Result<()> {
        let variable = self.names.variables[level.0 as usize];
        let is_declared = match self.siblings(level) {
            Some(Siblings {
                members,
                are_all: true,
                ..
            }) => {
                let is_type = |member: &Member| {
                    member.label.text == label.text && member.as_method().is_none()
                };
                let first = members.partition_point(|member| member.label.text < label.text);
                members[first..]
                    .iter()
                    .take_while(|it| it.label.text == label.text)
                    .any(is_type)
            }
            _ if level.0 < self.core.length(context) => {
                let (path, label) = (
                    self.core.variable(level)?,
                    self.core.theory.proof.text(label.text)?,
                );
                self.solver().renew_budget();
                self.solver().bounds(context, path, label)?.is_declared
                    || self.is_declared_by_evidence(context, path, label)
            }
            _ => true,
        };
        if !is_declared && self.warned.insert(label.span) {
            let message = format!(
                "`{}` declares no type member `{}`",
                variable.name, label.text
            );
            self.core.session.report(
                &Diagnostic::warning(label.span, message).label("nothing is known of this type"),
            );
        }
        Ok(())
    }
}
