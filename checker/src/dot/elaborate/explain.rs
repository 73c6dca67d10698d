//! Type errors.

use kernel::trusted::{Term, Theorem};

use super::{Checker, Typed};
use crate::dot::core::{APPLY, Context, Level, Tm};
use crate::dot::derive::{Goal, Reach};
use crate::dot::syntax::{Argument, Call, Member, MemberKind, position_of};
use crate::shared::{Diagnostic, Name, Result, Span, sort_by_label};

/// A longer path to the innermost failed goal loses its start.
const LONGEST_PATH: usize = 5;

impl<'s> Checker<'s> {
    pub(super) fn unknown_value(&self, name: Name) -> Diagnostic {
        if self.names.types.get(name.text).is_some() {
            return Diagnostic::type_error(
                name.span,
                format!("`{}` is a type, and a variable is needed here", name.text),
            )
            .note("only the type members of a variable can be selected, and a type is passed as `t.m[T]`");
        }
        self.names
            .values
            .unknown(name)
            .maybe_help(self.as_member_of_self(name.text))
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
        self.names
            .types
            .unknown(name)
            .maybe_help(self.as_member_of_self(name.text))
    }

    fn as_member_of_self(&self, label: &str) -> Option<String> {
        let of_types = (self.names.variables.iter().zip(&self.siblings))
            .filter_map(|(variable, &members)| Some((variable.name, members?)));
        let mut owners = self
            .objects
            .iter()
            .map(|it| (it.self_name.text, it.members))
            .chain(of_types);
        Some(
            match owners
                .rfind(|owner| position_of(owner.1, label).is_some())?
                .0
            {
                "_" => format!(
                    "a member is reached through a self variable, as in `{{ z => … z.{label} … }}`"
                ),
                name => format!("a member is reached through the self variable: `{name}.{label}`"),
            },
        )
    }

    /// Refuses a label that is defined twice, and a type member with bounds.
    pub(super) fn refuse_bad_members(members: &[Member<'s>]) -> Result<()> {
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

    pub(super) fn while_proving(
        &self,
        error: Diagnostic,
        context: Context,
        left: Term,
        right: Term,
    ) -> Diagnostic {
        let mut printer = self.printer(context);
        match (printer.show(context, left), printer.show(context, right)) {
            (Ok(left), Ok(right)) => error.label(format!("expected `{right}`, found `{left}`")),
            _ => error,
        }
    }

    pub(super) fn mismatch(
        &mut self,
        context: Context,
        typed: Typed,
        goal: Term,
        span: Span,
    ) -> Result<Diagnostic> {
        let found = self.core.right(typed.theorem);
        let mut path = self.solver().failure(context, found, goal)?;
        // Unpacking and packing were tried too, and their failure says more than that of subtyping alone.
        if typed.variable.is_some()
            || matches!((self.core.theory.view(goal), path.len()), (Tm::Rec(_), 1))
        {
            let (level, hint) = (
                typed.variable.unwrap_or(Level(self.core.length(context))),
                self.hint("it")?,
            );
            let (inner, variable) = (
                self.core.extend(context, found, hint)?,
                self.core.variable(level)?,
            );
            let mut unpack = |part| {
                if let Tm::Rec(body) = self.core.theory.view(part) {
                    self.core.theory.proof.open(body, variable)
                } else {
                    Ok(part)
                }
            };
            let (left, right) = (unpack(found)?, unpack(goal)?);
            if (left, right) != (found, goal)
                && self
                    .solver()
                    .subtype(inner, left, right, Reach::Local)?
                    .is_none()
            {
                path.splice(1.., self.solver().failure(inner, left, right)?);
            }
        }
        self.explain(context, &path, |found, expected| {
            Diagnostic::mismatch(span, expected, found)
        })
    }

    pub(super) fn not_a_subtype(
        &mut self,
        context: Context,
        left: Term,
        right: Term,
        span: Span,
    ) -> Result<Diagnostic> {
        let path = self.solver().failure(context, left, right)?;
        self.explain(context, &path, |left, right| {
            Diagnostic::type_error(span, format!("`{left}` is not a subtype of `{right}`"))
        })
    }

    /// An error about the first goal, with the path to the last and the reason why that one fails.
    fn explain(
        &mut self,
        context: Context,
        path: &[Goal],
        headline: impl FnOnce(String, String) -> Diagnostic,
    ) -> Result<Diagnostic> {
        let (first, last) = (path[0], path[path.len() - 1]);
        let is_cycle = path[..path.len() - 1].contains(&last);
        let reason = if is_cycle {
            Reason::Cycle
        } else {
            self.reason(last)?
        };
        let mut printer = self.printer(context);
        let mut sides = |goal: &Goal| -> Result<_> {
            Ok((
                printer.show(goal.context, goal.left)?,
                printer.show(goal.context, goal.right)?,
            ))
        };
        let (left, right) = sides(&first)?;
        let mut error = headline(left, right);
        // Taking an intersection apart, or opening a self type, is no news to the reader.
        let is_news = |pair: &&[Goal]| match (
            self.core.theory.view(pair[0].left),
            self.core.theory.view(pair[1].right),
        ) {
            (_, Tm::And(..)) => false,
            (Tm::Rec(_), _) => pair[0].right != pair[1].right,
            _ => true,
        };
        let steps: Vec<&Goal> = path
            .windows(2)
            .filter(is_news)
            .map(|pair| &pair[1])
            .collect();
        let skipped = steps.len().saturating_sub(LONGEST_PATH);
        if skipped > 0 {
            error = error.note(format!("that needs … ({skipped} goals are left out)"));
        }
        for goal in &steps[skipped..] {
            let (left, right) = sides(goal)?;
            error = error.note(format!("that needs `{left}` <: `{right}`"));
        }
        let (left, right) = sides(&last)?;
        Ok(match reason {
            Reason::Cycle => {
                error.note("but that goal has come up before, and no derivation can rest on itself")
            }
            Reason::Missing(kind, label) => {
                error.note(format!("but no {kind} `{label}` is found in `{left}`"))
            }
            Reason::NoLowerBound => error.note(format!(
                "but `{right}` is abstract here: its lower bound is `Bot`"
            )),
            Reason::NoUpperBound => error.note(format!(
                "but `{left}` is abstract here: its upper bound is `Top`"
            )),
            Reason::NoSelfType => error
                .note(
                    "but only a type with a self variable is below another: DOT has no rule Bind2",
                )
                .help("a variable can be given a self type by packing, where subtyping cannot"),
            Reason::Unrelated if steps.is_empty() => error,
            Reason::Unrelated => error.note("but no rule relates these two"),
        })
    }

    fn reason(
        &mut self,
        Goal {
            context,
            left,
            right,
            ..
        }: Goal,
    ) -> Result<Reason> {
        let label = |label| {
            self.core
                .terms()
                .as_text(label)
                .unwrap_or_default()
                .to_owned()
        };
        Ok(
            match (self.core.theory.view(left), self.core.theory.view(right)) {
                (Tm::Sel(..), Tm::Typ(..) | Tm::Fun(..) | Tm::Rec(_)) => Reason::NoUpperBound,
                (_, Tm::Typ(name, ..)) => Reason::Missing("type member", label(name)),
                (_, Tm::Fun(name, ..)) => Reason::Missing("method or field", label(name)),
                (Tm::And(..) | Tm::Typ(..) | Tm::Fun(..) | Tm::Top, Tm::Rec(_)) => {
                    Reason::NoSelfType
                }
                (_, Tm::Sel(path, name))
                    if self.solver().bounds(context, path, name)?.lower.is_none() =>
                {
                    Reason::NoLowerBound
                }
                (Tm::Sel(..), _) => Reason::NoUpperBound,
                _ => Reason::Unrelated,
            },
        )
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
            .and_then(|level| self.siblings[level.0 as usize])
            .unwrap_or_default();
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
                .help("a type argument is not inferred: pass it first, as in `t.m[Int](u)`"),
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

enum Reason {
    Cycle,
    /// With the kind of member, and its label.
    Missing(&'static str, String),
    NoLowerBound,
    NoUpperBound,
    NoSelfType,
    Unrelated,
}
