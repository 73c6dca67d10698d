//! A member of an enclosing object or type, named without its self variable. Any other meaning of the name
//! comes first.

use kernel::trusted::Term;

use super::Checker;
use crate::dot::core::{Level, Tm};
use crate::dot::syntax::{Argument, Call, Expr, Kind, Member, Role, position_of};
use crate::shared::{Name, Result};

pub(super) fn member_named<'t>(
    members: &'t [Member<'t>],
    label: &str,
    is_method: bool,
) -> Option<&'t Member<'t>> {
    let member = &members[position_of(members, label)?];
    (member.as_method().is_some() == is_method).then_some(member)
}

impl<'t> Checker<'t, '_> {
    /// The self variable that the name is a member of, and that member.
    fn owner(&mut self, name: Name, is_method: bool) -> Option<(Level, &'t Member<'t>)> {
        let in_objects = |checker: &Self| {
            let mut objects = checker.objects.iter();
            objects.any(|object| member_named(object.members, name.text, is_method).is_some())
        };
        // An object that seemed not to need its self variable was entered without it, so the item starts anew.
        if !self.has_implicit_self && in_objects(self) {
            self.has_implicit_self = true;
            return None;
        }
        let (level, member) = self.selves.iter().rev().find_map(|(level, siblings)| {
            Some((
                *level,
                member_named(siblings.members, name.text, is_method)?,
            ))
        })?;
        self.core.session.note_use(name.text, member.label.text);
        Some((level, member))
    }

    pub(super) fn own_type_member(&mut self, name: Name) -> Result<Term> {
        let (level, _) = self
            .owner(name, false)
            .ok_or_else(|| self.unknown_type(name))?;
        let selection = Tm::Sel(
            self.core.variable(level)?,
            self.core.theory.proof.text(name.text)?,
        );
        self.core.theory.make(selection)
    }

    /// If `receiver` names a method or a field: its self variable, and the calls that are then made on that.
    pub(super) fn own_calls(
        &mut self,
        receiver: Expr<'t>,
        calls: &[Call<'t>],
    ) -> Option<(Level, &'t [Call<'t>])> {
        let (Kind::Name(text), span) = (receiver.kind, receiver.span) else {
            return None;
        };
        if self.names.values.get(text).is_some() || text == super::terms::MUL {
            self.warn_if_member_is_hidden(Name { text, span }, true);
            return None;
        }
        let (level, member) = self.owner(Name { text, span }, true)?;
        let is_field = member.as_method()?.parameter.role == Role::Field;
        let (label, mut calls) = (Some(text), calls.to_vec());
        match calls.first_mut() {
            Some(first) if first.label.is_none() && !is_field => {
                (first.label, first.place) = (label, span)
            }
            _ => calls.insert(
                0,
                Call {
                    label,
                    place: span,
                    argument: Argument::None,
                    span,
                },
            ),
        }
        Some((level, self.core.session.arena.alloc_slice_copy(&calls)))
    }
}
