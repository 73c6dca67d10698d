//! The warning for a name that means something outside an object or a type, although that has a member of
//! the name. Scala would take the member.

use super::Checker;
use super::own_members::member_named;
use crate::dot::syntax::{Kind, Member, MemberKind, Role, Type, TypeKind};
use crate::shared::{Diagnostic, Name, Span, primed};

/// Only so many objects and self variables around a name are looked at, so that deep nesting stays linear.
const NEAREST: usize = 64;

/// An object or a type with a member of the name in question.
struct Owner<'t> {
    self_name: &'t str,
    member: &'t Member<'t>,
    /// From its first member to its last.
    extent: Span,
}

fn contains(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Whether the member just takes over the outer meaning of `name`, as `val x = x` does.
fn takes_over(member: &Member, name: Name) -> bool {
    let is_the_name = |it: Type| matches!(it.kind, TypeKind::Name(text) if text == name.text);
    match member.kind {
        MemberKind::Alias(alias) => is_the_name(alias),
        MemberKind::Bounded(bounds) => {
            let mut bounds = bounds.lower.into_iter().chain(bounds.upper);
            bounds.any(|bound| bound.span == name.span)
        }
        MemberKind::Method(method) => method.body.is_some_and(|body| {
            let is_own_field =
                method.parameter.role == Role::Field && contains(body.span, name.span);
            is_own_field || matches!(body.kind, Kind::Name(text) if text == name.text)
        }),
    }
}

impl<'t> Checker<'t, '_> {
    fn innermost_owner(&self, name: Name, is_method: bool) -> Option<Owner<'t>> {
        let objects = self.objects.iter().rev().take(NEAREST);
        let selves = self.selves.iter().rev().take(NEAREST);
        let around = objects
            .map(|it| (it.self_name.text, it.members))
            .chain(selves.map(|(_, it)| (it.self_name, it.members)));
        let owners = around.filter_map(|(self_name, members)| {
            let member = member_named(members, name.text, is_method)?;
            let extent = members.iter().fold(member.span, |extent, it| Span {
                start: extent.start.min(it.span.start),
                end: extent.end.max(it.span.end),
            });
            Some(Owner {
                self_name,
                member,
                extent,
            })
        });
        owners.max_by_key(|owner| owner.extent.start)
    }

    /// `name` is a variable, an abbreviation or predefined.
    pub(super) fn warn_if_member_is_hidden(&mut self, name: Name, is_method: bool) {
        let Some(owner) = self.innermost_owner(name, is_method) else {
            return;
        };
        let (session, names, text) = (self.core.session, &self.names, name.text);
        let place = |declared: Option<&str>| session.source.span_of(declared?);
        let is_inside = |place: Option<Span>| place.is_some_and(|it| contains(owner.extent, it));
        let declared = place(if is_method {
            names.values.declaration(text)
        } else {
            names.types.declaration(text)
        });
        let is_meant =
            is_inside(declared) || text == owner.self_name || takes_over(owner.member, name);
        if is_meant || !self.warned.insert(name.span) {
            return;
        }
        let help = match owner.self_name {
            this if this != "_" && !is_inside(place(names.values.declaration(this))) => {
                format!("for the member, write `{this}.{text}`")
            }
            _ => {
                let mut spares = primed("self").filter(|it| names.values.get(it).is_none());
                let this = spares.next().unwrap_or_default();
                format!(
                    "for the member, name the self variable, as in `{{ {this} => … }}`, and write `{this}.{text}`"
                )
            }
        };
        let meaning = if declared.is_some() {
            "outer"
        } else {
            "predefined"
        };
        let message = format!("this is the {meaning} `{text}`, and not the member `{text}`");
        let warning = Diagnostic::warning(name.span, message)
            .related(owner.member.label.span, "the member")
            .help(help);
        session.report(&match declared {
            Some(span) => warning
                .related(span, "the outer one")
                .help(format!("otherwise rename the outer `{text}`")),
            None => warning,
        });
    }
}
