//! Figure 4.4: creating objects.

use kernel::trusted::{Term, Theorem};

use super::names::Meaning;
use super::{Elaborator, Typed};
use crate::obj::core::{Member, Rule, Tm, Variance, split};
use crate::obj::derive::Context;
use crate::obj::syntax::{Method, Type};
use crate::shared::{Diagnostic, Result, Span};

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
    /// The self variable has the annotated type, or else the expected one. A method that neither has cannot use it.
    pub fn plain_object(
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
                    self.note_declaration(slot.method.label.text, body.of_type);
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

    pub fn member_of(&self, object_type: Term, label: Term) -> Option<Member> {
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

    pub fn self_type(&mut self, context: Context, written: Type<'s>) -> Result<Term> {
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

    pub fn method_body(
        &mut self,
        context: Context,
        of_type: Term,
        method: &Method<'s>,
        member: Member,
    ) -> Result<Theorem> {
        self.note_declaration(method.label.text, member.of_type);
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
}
