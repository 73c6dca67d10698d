//! Why one type is not a subtype of another, in words.

use kernel::trusted::Term;

use super::Elaborator;
use crate::obj::core::{Level, Quantifier, Tm, Variance};
use crate::obj::derive::{Cause, Deriver, Mismatch, MismatchId, Part};

use crate::shared::Diagnostic;

/// A longer chain of reasons keeps this many at each of its ends.
const REASONS_AT_EACH_END: usize = 3;

/// One link in the chain from the types that were compared down to the parts that differ.
struct Link<'l, 's> {
    deriver: &'l Deriver<'s>,
    elaborator: &'l Elaborator<'s>,
    /// The variables that the links so far have introduced.
    names: &'l [(Level, &'l str)],
    mismatch: Mismatch,
}

impl Elaborator<'_> {
    /// Adds the reasons for a mismatch to the error that reports it.
    pub fn explain(&self, mut error: Diagnostic, first: MismatchId) -> Diagnostic {
        let (deriver, mut names) = (&self.deriver, Vec::<(Level, &str)>::new());
        let inner = |mismatch: &Mismatch| match mismatch.cause {
            Cause::Within(_, inner) => Some(deriver.mismatch(inner)),
            _ => None,
        };
        let chain: Vec<Mismatch> =
            std::iter::successors(Some(deriver.mismatch(first)), inner).collect();
        let (omitted, mut help) = (
            REASONS_AT_EACH_END..chain.len().saturating_sub(REASONS_AT_EACH_END),
            None,
        );
        for (position, &mismatch) in chain.iter().enumerate() {
            let level = deriver.theory.next_level(mismatch.context);
            names.truncate(names.partition_point(|name| name.0 < level));
            let name_of = |binder| {
                deriver
                    .theory
                    .proof
                    .terms()
                    .hint(binder)
                    .map_or("X", |hint| deriver.theory.spelling(hint))
            };
            if let Cause::Within(part @ (Part::Body | Part::Recursion { .. }), _) = mismatch.cause {
                names.push((level, name_of(mismatch.sup)));
                if let Part::Recursion { .. } = part {
                    names.push((Level(level.0 + 1), name_of(mismatch.sub)));
                }
            }
            if !omitted.contains(&position) {
                let link = Link {
                    deriver,
                    elaborator: self,
                    names: &names,
                    mismatch,
                };
                error = link.reason().into_iter().fold(error, Diagnostic::note);
                help = link.help().or(help);
            } else if position == omitted.start {
                error = error.note(format!(
                    "and so on, through {} more levels of the types",
                    omitted.len()
                ));
            }
        }
        error.maybe_help(help)
    }
}

impl Link<'_, '_> {
    fn show<const N: usize>(&self, types: [Term; N]) -> [String; N] {
        let mut printer = self.elaborator.printer();
        for &(level, hint) in self.names {
            printer.introduce(level, hint);
        }
        types.map(|of_type| printer.show(of_type))
    }

    fn reason(&self) -> Option<String> {
        let Mismatch {
            sub, sup, cause, ..
        } = self.mismatch;
        let [sub, sup] = self.show([sub, sup]);
        match cause {
            Cause::Unrelated => None,
            Cause::Within(Part::Variable, inner)
                if self.deriver.mismatch(inner).sub == self.deriver.top =>
            {
                Some(format!(
                    "`{sub}` has no bound but `Top`, so it may stand for any type"
                ))
            }
            Cause::Missing(label) => Some(format!(
                "`{sub}` has no member `{}`",
                self.deriver.theory.spelling(label)
            )),
            Cause::Variance(found) => {
                let (variance, action) = match found.variance {
                    Variance::Covariant => ("covariant", "updated"),
                    _ => ("contravariant", "invoked"),
                };
                let label = self.deriver.theory.spelling(found.label);
                Some(format!(
                    "the member `{label}` is {variance} in `{sub}`, so it cannot be {action}, but in `{sup}` it can"
                ))
            }
            Cause::Within(part, inner) => {
                Some(self.premise(part, &sub, self.deriver.mismatch(inner)))
            }
        }
    }

    fn premise(&self, part: Part, outer: &str, inner: Mismatch) -> String {
        let [sub, sup] = self.show([inner.sub, inner.sup]);
        let fails = format!("`{sub}` is not a subtype of `{sup}`");
        match part {
            Part::Variable => format!("`{outer}` is known only by its bound, and {fails}"),
            Part::Parameter => format!("parameters are compared the other way round, and {fails}"),
            Part::Result => format!("in the result, {fails}"),
            Part::Invoked(member) | Part::Updated(member) => {
                let why = match member.variance {
                    Variance::Invariant => {
                        "invariant: it can be invoked and updated, so its type cannot change"
                    }
                    Variance::Covariant => {
                        "covariant: it can be invoked, so its type can only grow"
                    }
                    Variance::Contravariant => {
                        "contravariant: it can be updated, so its type can only shrink"
                    }
                };
                format!(
                    "the member `{}` is {why}, and {fails}",
                    self.deriver.theory.spelling(member.label)
                )
            }
            Part::Recursion { small, large } => {
                let [small, large] = self.show([small, large]);
                format!(
                    "recursive types are compared assuming only `{small} <: {large}`, and then {fails}"
                )
            }
            Part::Bound(Quantifier::Universal) => {
                format!("the bounds of `All` are compared the other way round, and {fails}")
            }
            Part::Bound(Quantifier::Existential) => format!("in the bound of `Some`, {fails}"),
            Part::Body => format!("under the quantifier, {fails}"),
        }
    }

    fn help(&self) -> Option<String> {
        let Mismatch {
            sub, sup, cause, ..
        } = self.mismatch;
        match (
            cause,
            self.deriver.theory.view(sub),
            self.deriver.theory.view(sup),
        ) {
            // Invocation is compared first, so it has passed.
            (Cause::Within(Part::Updated(member), _), ..)
                if member.variance == Variance::Invariant =>
            {
                let (label, [of_type]) = (
                    self.deriver.theory.spelling(member.label),
                    self.show([member.of_type]),
                );
                Some(format!(
                    "if `{label}` need not be updated, make it covariant: `{label} :+ {of_type}`"
                ))
            }
            (Cause::Unrelated, Tm::Mu(body), other) if self.is_same_shape(body, other) => {
                let [sub] = self.show([sub]);
                Some(format!(
                    "a recursive type differs from its unfolding: convert with `unfold [{sub}]`"
                ))
            }
            (Cause::Unrelated, other, Tm::Mu(body)) if self.is_same_shape(body, other) => {
                let [sup] = self.show([sup]);
                Some(format!(
                    "a recursive type differs from its unfolding: convert with `fold [{sup}]`"
                ))
            }
            _ => None,
        }
    }

    fn is_same_shape(&self, body: Term, other: Tm) -> bool {
        std::mem::discriminant(&self.deriver.theory.view(body)) == std::mem::discriminant(&other)
    }
}
