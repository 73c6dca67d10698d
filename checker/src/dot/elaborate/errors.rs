//! Errors about names, members and calls.

use hashbrown::HashSet;
use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed};
use crate::dot::core::{APPLY, Context, Tm};
use crate::dot::syntax::{Argument, Call, Member, MemberKind, Object, position_of};
use crate::shared::{Diagnostic, Name, Result, Span, sort_by_label};

impl<'t> Checker<'t, '_> {
    pub(super) fn unknown_value(&self, name: Name) -> Diagnostic {
        if self.names.types.get(name.text).is_some() {
            return Diagnostic::type_error(
                name.span,
                format!("`{}` is a type, and a variable is needed here", name.text),
            )
            .note("only the type members of a variable can be selected, and a type is passed as `t.m[T]`");
        }
        self.names.values.unknown(name)
    }

    pub(super) fn unknown_type(&self, name: Name) -> Diagnostic {
        if self.names.values.get(name.text).is_some() {
            return Diagnostic::type_error(
                name.span,
                format!("`{}` is a variable, and a type is needed here", name.text),
            )
            .help(format!(
                "select one of its type members, as in `{}.L`",
                name.text
            ));
        }
        self.names.types.unknown(name)
    }

    /// An error inside an object that lacks a type member of the expected type is most likely due to that.
    pub(super) fn or_missing_type(
        &self,
        error: Diagnostic,
        object: &Object,
        span: Span,
        expected: Option<Term>,
    ) -> Diagnostic {
        let is_about_types =
            error.is_type_error() && !error.is_about_unknown_name() && !error.is_follow_on();
        let (mut pending, mut seen) = (
            Vec::from_iter(expected.filter(|_| is_about_types)),
            HashSet::new(),
        );
        while let Some(part) = pending.pop() {
            match self.core.theory.view(part) {
                _ if !seen.insert(part) => {}
                Tm::And(left, right) => pending.extend([right, left]),
                Tm::Rec(body) => pending.push(body),
                Tm::Typ(label, ..) => {
                    let label = self.core.terms().as_text(label).unwrap_or_default();
                    if position_of(object.members, label).is_none() {
                        return Diagnostic::type_error(span, format!("the type member `{label}` is missing"))
                            .label(format!("the expected type declares `{label}`, and this object does not define it"))
                            .help(format!("add `type {label} = …`"));
                    }
                }
                _ => {}
            }
        }
        error
    }

    /// Refuses a label that is defined twice, and a type member with bounds.
    pub(super) fn refuse_bad_members(members: &[Member<'t>]) -> Result<()> {
        sort_by_label(&mut Vec::from_iter(members), |member| member.label)?;
        let bounded = members
            .iter()
            .filter(|member| matches!(member.kind, MemberKind::Bounded(_)));
        let Some(member) = bounded.min_by_key(|member| member.span.start) else {
            return Ok(());
        };
        let label = member.label.text;
        Err(Diagnostic::type_error(member.span, "an object can define a type member only as an alias")
            .label(format!("`{label}` is not given as `type {label} = T`"))
            .note(format!(
                "bounds `S..U` let anyone conclude `S <: U` through `{label}`, and in the object they would be \
                 evidence for themselves: bad or circular bounds would pass any check"
            ))
            .note("an alias has the bounds `T..T`, which are always good")
            .help("define an alias, and then hide it by giving the object a type with the bounds"))
    }

    pub(super) fn no_member(
        &mut self,
        context: Context,
        receiver: Typed,
        span: Span,
        call: &Call,
    ) -> Result<Diagnostic> {
        let (label, place) = (call.label.unwrap_or(APPLY), call.place);
        let of_type = self.core.right(receiver.theorem);
        let own = receiver
            .variable
            .and_then(|level| self.siblings(level))
            .map_or(&[][..], |siblings| siblings.members);
        if let Some(Member {
            kind: MemberKind::Method(_),
            label: defined,
            ..
        }) = position_of(own, label).map(|at| own[at])
        {
            return Ok(Diagnostic::type_error(
                place,
                format!("`{label}` is recursive, so its result type cannot be inferred"),
            )
            .label("used here")
            .related(defined.span, "state the result type of this member"));
        }
        let shown = self.show(context, of_type)?;
        if call.label.is_none() {
            return Ok(Diagnostic::type_error(span, "this is not a function")
                .label(format!("it has the type `{shown}`, with no method `apply`"))
                .related(place, "so it cannot take this argument"));
        }
        let labels = self.solver().labels(context, of_type)?;
        let labels: Vec<&str> = labels
            .into_iter()
            .filter_map(|label| self.core.terms().as_text(label))
            .collect();
        let known = labels
            .iter()
            .copied()
            .chain(own.iter().map(|member| member.label.text));
        let error = Diagnostic::type_error(place, format!("no method or field `{label}`"))
            .related(span, format!("this has the type `{shown}`"));
        Ok(if known.clone().any(|known| known == label) {
            error.help(format!(
                "`{label}` is a type member, or is in only one side of a union"
            ))
        } else {
            error.near_name(label, place, known)
        })
    }

    pub(super) fn wrong_argument(
        &mut self,
        context: Context,
        methods: &[Theorem],
        parameter: Term,
        argument: Typed,
        call: &Call,
    ) -> Result<Diagnostic> {
        let takes_type = self.solver().labels(context, parameter)? == [self.type_argument];
        let called = if call.label.is_none() {
            "this function".into()
        } else {
            format!("`{}`", call.label.unwrap_or(APPLY))
        };
        let signature = format!(
            "the signature is `{}`",
            self.show(context, self.core.right(methods[0]))?
        );
        let error = match call.argument {
            Argument::None if takes_type => {
                Diagnostic::type_error(call.place, format!("{called} needs a type argument"))
            }
            Argument::None => {
                Diagnostic::type_error(call.place, format!("{called} needs an argument"))
            }
            Argument::Type(written) if takes_type => {
                self.mismatch(context, argument, parameter, written.span)?
            }
            Argument::Type(written) => Diagnostic::type_error(
                written.span,
                format!("{called} takes no type argument here"),
            ),
            Argument::Value(expr) if takes_type => self
                .mismatch(context, argument, parameter, expr.span)?
                .help(
                    "the type argument cannot be inferred here: pass it first, as in `t.m[Int](u)`",
                ),
            Argument::Value(expr) if methods.len() == 1 => {
                return self.mismatch(context, argument, parameter, expr.span);
            }
            Argument::Value(expr) => self.mismatch(context, argument, parameter, expr.span)?,
        };
        Ok(match methods.len() {
            1 => error.note(signature),
            count => error.note(format!(
                "this is about the first of {count} signatures, and none of them fits"
            )),
        })
    }
}
