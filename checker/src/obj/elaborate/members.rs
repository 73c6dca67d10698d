//! Figure 4.4: invoking and updating methods.

use kernel::trusted::{Term, Theorem};

use super::{Elaborator, Typed};
use crate::obj::core::{Member, Rule, Tm, Variance};
use crate::obj::derive::Context;
use crate::obj::syntax::{Expr, Method};
use crate::shared::{Diagnostic, Name, Result, Span};

impl<'s> Elaborator<'s> {
    pub fn invoke(&mut self, context: Context, object: Expr<'s>, name: Name<'s>) -> Result<Typed> {
        let label = self.deriver.theory.proof.text(name.text)?;
        let least = Member {
            label,
            variance: Variance::Covariant,
            of_type: self.deriver.bot,
        };
        let typed = self.infer_shape(context, object, |this| {
            this.deriver.theory.object_type(&[least])
        })?;
        let (member, has) = self.select(object.span, typed, name)?;
        let invocable = match member.variance {
            Variance::Invariant => self.deriver.theory.by(Rule::InvInvariant, &[], &[])?,
            Variance::Covariant => self.deriver.theory.by(Rule::InvCovariant, &[], &[])?,
            Variance::Contravariant => {
                self.blame_variable(object);
                return Err(self.forbidden(typed.of_type, name, member));
            }
        };
        self.conclude(Rule::SynInv, &[typed.theorem, has, invocable], &[], None)
    }

    pub fn update(
        &mut self,
        context: Context,
        object: Expr<'s>,
        method: &Method<'s>,
        expected: Option<Term>,
    ) -> Result<Typed> {
        let typed = match method.this.annotation {
            Some(written) => {
                let of_type = self.self_type(context, written)?;
                self.check(context, object, of_type)?
            }
            None => self.infer_shape(context, object, |this| {
                this.updatable_within(method.label, expected)
            })?,
        };
        if method.this.annotation.is_none()
            && let Some(updated) = self.update_unset(context, (object, typed), method)?
        {
            return Ok(updated);
        }
        self.update_typed(context, object, typed, method)
    }

    pub fn update_typed(
        &mut self,
        context: Context,
        object: Expr<'s>,
        typed: Typed,
        method: &Method<'s>,
    ) -> Result<Typed> {
        let (member, has) = self.select(object.span, typed, method.label)?;
        let updatable = match member.variance {
            Variance::Invariant => self.deriver.theory.by(Rule::UpdInvariant, &[], &[])?,
            Variance::Contravariant => self.deriver.theory.by(Rule::UpdContravariant, &[], &[])?,
            Variance::Covariant => {
                self.blame_variable(object);
                return Err(self.forbidden(typed.of_type, method.label, member));
            }
        };
        let (body, hint) = (
            self.method_body(context, typed.of_type, method, member)?,
            self.deriver.theory.hint(method.this.name.text)?,
        );
        self.conclude(
            Rule::SynUpd,
            &[typed.theorem, has, body, updatable],
            &[],
            hint,
        )
    }

    /// The type at which a term of type `Bot` is updated: the expected one, with `name` open to updates.
    fn updatable_within(&mut self, name: Name, expected: Option<Term>) -> Result<Term> {
        let mut members = match expected.map(|expected| self.deriver.theory.view(expected)) {
            Some(Tm::ObjectType(members)) => self.deriver.theory.members(members),
            _ => Vec::new(),
        };
        match members.binary_search_by_key(&name.text, |member| {
            self.deriver.theory.spelling(member.label)
        }) {
            Ok(position) => members[position].variance = Variance::Invariant,
            Err(position) => {
                let (label, of_type) =
                    (self.deriver.theory.proof.text(name.text)?, self.deriver.top);
                members.insert(
                    position,
                    Member {
                        label,
                        variance: Variance::Invariant,
                        of_type,
                    },
                );
            }
        }
        self.deriver.theory.object_type(&members)
    }

    /// The member `name` of the type of the term at `span`, with the derivation of `has`.
    fn select(&mut self, span: Span, typed: Typed, name: Name) -> Result<(Member, Theorem)> {
        let Tm::ObjectType(members) = self.deriver.theory.view(typed.of_type) else {
            return Err(self.misshapen(
                span,
                typed,
                &format!("an object with a member `{}`", name.text),
            ));
        };
        let label = self.deriver.theory.proof.text(name.text)?;
        let member = self
            .deriver
            .theory
            .member(members, label)
            .ok_or_else(|| self.no_member(typed.of_type, name))?;
        Ok((member, self.deriver.has(members, label)?))
    }

    #[cold]
    pub fn no_member(&self, of_type: Term, name: Name) -> Diagnostic {
        let members = self
            .deriver
            .theory
            .members(self.deriver.theory.proof.terms().children(of_type)[0]);
        let labels = members
            .iter()
            .map(|member| self.deriver.theory.spelling(member.label));
        let labels = labels.filter(|_| name.text.chars().count() > 1);
        let [shown] = self.show([of_type]);
        Diagnostic::type_error(name.span, format!("no member `{}`", name.text))
            .label(format!("not in the object's type, `{shown}`"))
            .near_name(name.text, name.span, labels)
    }

    /// The error for invoking a contravariant member, or updating a covariant one.
    #[cold]
    fn forbidden(&self, of_type: Term, name: Name, member: Member) -> Diagnostic {
        let (label, [of_type, declared]) = (name.text, self.show([of_type, member.of_type]));
        let (variance, action, danger) = match member.variance {
            Variance::Covariant => (
                "covariant",
                "updated",
                "its other methods may rely on a subtype of",
            ),
            _ => ("contravariant", "invoked", "may return any supertype of"),
        };
        let message = format!("the member `{label}` is {variance}, so it cannot be {action}");
        let note = format!(
            "the object may have been made with a different type for `{label}`, and {danger} `{declared}`"
        );
        let help =
            format!("an invariant member, `{label} : {declared}`, can be both invoked and updated");
        Diagnostic::type_error(name.span, message)
            .label(format!("{variance} in `{of_type}`"))
            .note(note)
            .help(help)
    }
}
