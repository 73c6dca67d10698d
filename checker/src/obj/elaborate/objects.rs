//! Figure 4.4: creating objects, and invoking and updating their methods.

use kernel::trusted::{Term, Theorem};

use super::names::Meaning;
use super::{Elaborator, Typed};
use crate::obj::core::{Member, Rule, Tm, Variance, split};
use crate::obj::derive::Context;
use crate::obj::syntax::{Expr, Method, Type};
use crate::shared::{Diagnostic, Name, Result, Span};

/// A method with its member of the object's type, and the typing of its body once there is one.
struct Slot<'s> {
    method: &'s Method<'s>,
    member: Member,
    body: Option<Theorem>,
}

/// The positions of the methods in the order in which they are written, which errors are to follow.
fn as_written(methods: &[Method]) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..methods.len());
    positions.sort_by_key(|&position| methods[position].label.span.start);
    positions
}

impl<'s> Elaborator<'s> {
    pub fn object(
        &mut self,
        context: Context,
        span: Span,
        methods: &'s [Method<'s>],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let order = as_written(methods);
        let annotated =
            self.agreed_annotation(context, order.iter().map(|&position| &methods[position]))?;
        let declared = annotated
            .or(expected)
            .filter(|&of_type| matches!(self.deriver.theory.view(of_type), Tm::ObjectType(_)));
        let mut slots = Vec::with_capacity(methods.len());
        for method in methods {
            let (label, of_type) = (
                self.deriver.theory.proof.text(method.label.text)?,
                self.deriver.top,
            );
            slots.push(Slot {
                method,
                member: Member {
                    label,
                    variance: Variance::Invariant,
                    of_type,
                },
                body: None,
            });
        }
        if let Some(declared) = declared {
            self.require_members(span, methods, declared)?;
        }
        for &position in &order {
            let slot = &mut slots[position];
            match (
                declared.and_then(|declared| self.member_of(declared, slot.member.label)),
                annotated,
            ) {
                (Some(member), _) => slot.member = member,
                (None, Some(annotated)) => {
                    return Err(self.no_member(annotated, slot.method.label));
                }
                (None, None) => {
                    let Method { this, body, .. } = *slot.method;
                    let body = self.with_term(this.name, Meaning::UntypedSelf, |this| {
                        this.infer(context, body)
                    })?;
                    (slot.member.of_type, slot.body) = (body.of_type, Some(body.theorem));
                }
            }
        }
        let of_type = self
            .deriver
            .theory
            .object_type(&Vec::from_iter(slots.iter().map(|slot| slot.member)))?;
        for &position in &order {
            slots[position].body = Some(self.body_within(context, of_type, &slots[position])?);
        }
        let is_type = self.deriver.is_type(context, of_type)?;
        let none = self.deriver.theory.by(Rule::ObjNone, &[is_type], &[])?;
        let implements = self.implements(none, &slots)?;
        self.conclude(Rule::SynObj, &[implements], &[], None)
    }

    fn member_of(&self, object_type: Term, label: Term) -> Option<Member> {
        let Tm::ObjectType(members) = self.deriver.theory.view(object_type) else {
            return None;
        };
        self.deriver.theory.member(members, label)
    }

    /// The one type that the annotated methods give their self variables.
    fn agreed_annotation(
        &mut self,
        context: Context,
        methods: impl Iterator<Item = &'s Method<'s>>,
    ) -> Result<Option<Term>> {
        let mut agreed = None;
        for written in methods.filter_map(|method| method.this.annotation) {
            let of_type = self.self_type(context, written)?;
            let (first, span) = *agreed.get_or_insert((of_type, written.span));
            if of_type != first {
                let [first, second] = self.show([first, of_type]);
                return Err(Diagnostic::type_error(
                    written.span,
                    "the methods of this object disagree on its type",
                )
                .label(format!("this says `{second}`"))
                .related(span, format!("this says `{first}`")));
            }
        }
        Ok(agreed.map(|(of_type, _)| of_type))
    }

    fn self_type(&mut self, context: Context, written: Type<'s>) -> Result<Term> {
        let of_type = self.resolve(context, written)?;
        let help = match self.deriver.theory.view(of_type) {
            Tm::ObjectType(_) => return Ok(of_type),
            Tm::Mu(body) => Some(self.deriver.theory.proof.open(body, of_type)?),
            _ => None,
        };
        let [shown, unfolded] = self.show([of_type, help.unwrap_or(of_type)]);
        Err(Diagnostic::type_error(
            written.span,
            "the type of a self variable must be an object type",
        )
        .label(format!("this is `{shown}`"))
        .maybe_help(help.map(|_| format!("annotate with `{unfolded}`, and `fold` the object"))))
    }

    fn require_members(&self, span: Span, methods: &[Method], declared: Term) -> Result<()> {
        let members = self
            .deriver
            .theory
            .members(self.deriver.theory.proof.terms().children(declared)[0]);
        let mut labels = members
            .iter()
            .map(|member| self.deriver.theory.spelling(member.label));
        let is_defined = |label: &str| {
            methods
                .binary_search_by_key(&label, |method| method.label.text)
                .is_ok()
        };
        let Some(missing) = labels.find(|label| !is_defined(label)) else {
            return Ok(());
        };
        let [declared] = self.show([declared]);
        Err(
            Diagnostic::type_error(span, format!("this object has no method `{missing}`"))
                .label(format!("its type `{declared}` needs one")),
        )
    }

    /// `Γ, x : of_type ⊢ b : B`
    fn body_within(&mut self, context: Context, of_type: Term, slot: &Slot<'s>) -> Result<Theorem> {
        let Some(inferred) = slot.body else {
            return self.method_body(context, of_type, slot.method, slot.member);
        };
        let inner = self.deriver.bind(context, of_type, None)?.inner;
        self.deriver.weaken(Rule::Weaken, inferred, inner)
    }

    fn method_body(
        &mut self,
        context: Context,
        of_type: Term,
        method: &Method<'s>,
        member: Member,
    ) -> Result<Theorem> {
        let (_, body) = self.under_variable(
            context,
            (method.this.name, of_type),
            method.body,
            Some(member.of_type),
        )?;
        Ok(body.theorem)
    }

    fn implements(&mut self, none: Theorem, slots: &[Slot]) -> Result<Theorem> {
        let Some((
            left,
            &Slot {
                method,
                member,
                body: Some(body),
            },
            right,
        )) = split(slots)
        else {
            return Ok(none);
        };
        let premises = [
            self.implements(none, left)?,
            body,
            self.implements(none, right)?,
        ];
        let (given, hint) = (
            [member.label, self.deriver.theory.variance(member.variance)?],
            self.deriver.theory.hint(method.this.name.text)?,
        );
        self.deriver
            .theory
            .by_named(Rule::ObjNode, &premises, &given, hint)
    }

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
        let (member, has) = self.select(object.span, typed, method.label)?;
        let updatable = match member.variance {
            Variance::Invariant => self.deriver.theory.by(Rule::UpdInvariant, &[], &[])?,
            Variance::Contravariant => self.deriver.theory.by(Rule::UpdContravariant, &[], &[])?,
            Variance::Covariant => {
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
    fn no_member(&self, of_type: Term, name: Name) -> Diagnostic {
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
