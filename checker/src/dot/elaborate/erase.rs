//! From the surface syntax to core terms without any typing, for `--unchecked`.

use kernel::trusted::Term;

use super::terms::MUL;
use super::{Checker, Variable};
use crate::dot::core::{APPLY, Tm};
use crate::dot::syntax::{Argument, Binder, Call, Expr, Kind, MemberKind, Object};
use crate::shared::{Name, Result};

impl<'t> Checker<'t, '_> {
    pub fn erase(&mut self, expr: Expr<'t>) -> Result<Term> {
        self.core
            .session
            .nested(|| self.erase_here(expr))
            .map_err(|error| error.or_at(expr.span))
    }

    fn erase_here(&mut self, expr: Expr<'t>) -> Result<Term> {
        let (receiver, calls) = expr.kind.as_calls().unwrap_or((expr, &[]));
        if let Some((level, calls)) = self.own_calls(receiver, calls) {
            let this = self.core.variable(level)?;
            let this = self.core.theory.make(Tm::Ref(this))?;
            return self.erased_calls(this, calls);
        }
        let (empty, core) = (self.core.empty, &mut *self.core);
        let form = match expr.kind {
            Kind::Literal(scalar) => return core.integers.scalar(&mut core.theory.proof, scalar),
            Kind::Binary(operator, left, right) => Tm::Binary(
                core.integers.operator(&mut core.theory.proof, operator)?,
                self.erase(left)?,
                self.erase(right)?,
            ),
            Kind::Name(MUL) if self.names.values.get(MUL).is_none() => {
                return self
                    .multiplication(empty)
                    .map(|typing| self.core.left(typing));
            }
            Kind::Name(text) => {
                let level = self.resolve(Name {
                    text,
                    span: expr.span,
                })?;
                Tm::Ref(self.core.variable(level)?)
            }
            Kind::If(condition, yes, no) => {
                Tm::If(self.erase(condition)?, self.erase(yes)?, self.erase(no)?)
            }
            Kind::Let(binder, value, body) => {
                let value = self.erase(value)?;
                Tm::Call(self.erased_function(binder, body)?, self.apply, value)
            }
            Kind::Lambda(binder, body) => return self.erased_function(binder, body),
            Kind::Ascribe(inner, _) => return self.erase(inner),
            Kind::New(object) => return self.erased_object(object),
            Kind::Abbreviate(&(name, written), body) => {
                return self.with_abbreviation(empty, name, written, |checker| checker.erase(body));
            }
            Kind::Calls(receiver, calls) => {
                let receiver = self.erase(receiver)?;
                return self.erased_calls(receiver, calls);
            }
        };
        self.core.theory.make(form)
    }

    fn erased_calls(&mut self, receiver: Term, calls: &[Call<'t>]) -> Result<Term> {
        calls.iter().try_fold(receiver, |receiver, call| {
            let label = self.core.theory.proof.text(call.label.unwrap_or(APPLY))?;
            let argument = self.erased_argument(call.argument)?;
            self.core.theory.make(Tm::Call(receiver, label, argument))
        })
    }

    fn erased_argument(&mut self, argument: Argument<'t>) -> Result<Term> {
        let member = match argument {
            Argument::Value(expr) => return self.erase(expr),
            Argument::None => None,
            Argument::Type(written) => {
                let alias = self.of_type(self.core.empty, written)?;
                Some((self.type_argument, self.core.theory.make(Tm::Alias(alias))?))
            }
        };
        let definitions = self.erased_definitions(member.as_slice())?;
        self.core.theory.make(Tm::New(definitions))
    }

    fn erased_function(&mut self, parameter: &Binder<'t>, body: Expr<'t>) -> Result<Term> {
        let method = self.erased_method(parameter, body)?;
        let definitions = self.erased_definitions(&[(self.apply, method)])?;
        self.core.theory.make(Tm::New(definitions))
    }

    fn erased_method(&mut self, parameter: &Binder<'t>, body: Expr<'t>) -> Result<Term> {
        self.with_variable(Variable::of(*parameter), |checker, path| {
            let body = checker.erase(body)?;
            let body = checker.core.theory.proof.close(body, path)?;
            checker.core.theory.make(Tm::Method(body))
        })
    }

    fn erased_object(&mut self, object: &Object<'t>) -> Result<Term> {
        Self::refuse_bad_members(object.members)?;
        self.with_variable(
            Variable::self_of(object.self_name.text, object.members),
            |checker, path| {
                let mut members = Vec::new();
                for member in object.members {
                    let definition = match &member.kind {
                        MemberKind::Method(method) => {
                            checker.erased_method(&method.parameter, method.body()?)?
                        }
                        MemberKind::Alias(written) => {
                            let alias = checker.of_type(checker.core.empty, written)?;
                            checker.core.theory.make(Tm::Alias(alias))?
                        }
                        MemberKind::Bounded(_) => continue,
                    };
                    members.push((
                        checker.core.theory.proof.text(member.label.text)?,
                        definition,
                    ));
                }
                let definitions = checker.erased_definitions(&members)?;
                let definitions = checker.core.theory.proof.close(definitions, path)?;
                checker.core.theory.make(Tm::New(definitions))
            },
        )
    }

    fn erased_definitions(&mut self, members: &[(Term, Term)]) -> Result<Term> {
        let none = self.core.theory.make(Tm::NoDefs)?;
        members
            .iter()
            .try_rfold(none, |rest, &(label, definition)| {
                self.core.theory.make(Tm::With(label, definition, rest))
            })
    }
}
