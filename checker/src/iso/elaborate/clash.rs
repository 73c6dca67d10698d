//! Finds where the comparison of two terms fails.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::Context;
use crate::shared::{Name, Result, Span};

/// The search does not go deeper than a note can usefully point.
const DEEPEST: usize = 64;

impl Elaborator<'_> {
    /// Why the first term is not below the second, unless that is plain from the two themselves.
    pub(super) fn clash(
        &mut self,
        mut context: Context,
        whole: [Term; 2],
    ) -> Result<Option<String>> {
        let mut terms = whole;
        for _ in 0..DEEPEST {
            let ([lower, upper], [below, above]) = (terms, self.show(terms));
            let exposed = self.deriver.exposed(context, lower)?;
            terms = match (
                self.deriver.theory.view(lower),
                self.deriver.theory.view(upper),
            ) {
                (Tm::RecordType(ours), Tm::RecordType(theirs)) => {
                    let mut failing = None;
                    for (label, wanted) in self.deriver.theory.fields(theirs) {
                        let Some(found) = self.deriver.theory.field(ours, label) else {
                            let label = self.deriver.theory.text_of(label);
                            return Ok(Some(format!("`{below}` has no field `{label}`")));
                        };
                        if failing.is_none()
                            && self
                                .deriver
                                .relate_types(context, [found, wanted])?
                                .is_none()
                        {
                            failing = Some([found, wanted]);
                        }
                    }
                    let Some(failing) = failing else { break };
                    failing
                }
                (Tm::Pi(wide, _), Tm::Pi(narrow, codomain)) => {
                    let [(its_bound, its_domain), (bound, domain)] =
                        [wide, narrow].map(|it| self.deriver.theory.entry(it));
                    match bound.zip(its_bound).filter(|(bound, its)| bound != its) {
                        _ if self
                            .deriver
                            .relate_types(context, [domain, its_domain])?
                            .is_none() =>
                        {
                            [domain, its_domain]
                        }
                        Some(bounds) if self.deriver.variant == Variant::Sub => {
                            let [bound, its] = self.show(bounds.into());
                            let rule =
                                "iso-sub needs equal bounds, where iso-sub-full compares them";
                            return Ok(Some(format!(
                                "the bounds `{its}` and `{bound}` differ: {rule}"
                            )));
                        }
                        Some(bounds)
                            if self
                                .deriver
                                .relate(context, bounds.into(), Some(its_domain))?
                                .is_none() =>
                        {
                            bounds.into()
                        }
                        _ => self.bodies(
                            &mut context,
                            upper,
                            [self.deriver.theory.children(lower)[1], codomain],
                        )?,
                    }
                }
                (Tm::Lam(entry, a), Tm::Lam(other, b))
                | (Tm::Sigma(entry, a), Tm::Sigma(other, b))
                    if entry == other =>
                {
                    self.bodies(&mut context, upper, [a, b])?
                }
                (Tm::Lam(..), Tm::Lam(..)) | (Tm::Sigma(..), Tm::Sigma(..)) => {
                    return Ok(Some(format!(
                        "the variables of `{below}` and `{above}` must have the same type"
                    )));
                }
                (Tm::App(f, argument), Tm::App(g, other)) if argument == other => [f, g],
                (Tm::Mu(..), Tm::Mu(..)) => {
                    return Ok(Some(
                        "a recursive type is a subtype only of itself and `Top`".into(),
                    ));
                }
                _ if exposed != lower => [exposed, upper],
                (Tm::App(_, argument), Tm::App(_, other)) => {
                    let [argument, other] = self.show([argument, other]);
                    let rule = "applications are compared only when their arguments are the same";
                    return Ok(Some(format!("{rule}, and `{argument}` is not `{other}`")));
                }
                _ => {
                    return Ok((terms != whole)
                        .then(|| format!("that needs `{below}` to be a subtype of `{above}`")));
                }
            };
        }
        Ok(None)
    }

    /// Goes under `binder`, and opens both bodies with its variable.
    fn bodies(
        &mut self,
        context: &mut Context,
        binder: Term,
        bodies: [Term; 2],
    ) -> Result<[Term; 2]> {
        let (binding, _) = self.deriver.enter(*context, binder, None)?;
        let hint = binding
            .hint
            .and_then(|hint| self.deriver.theory.proof.terms().as_text(hint))
            .unwrap_or("x");
        let text = self.unused_name(hint);
        self.name_variable(
            Name {
                text,
                span: Span::default(),
            },
            binding,
        );
        *context = binding.inner;
        Ok([
            self.deriver
                .theory
                .proof
                .open(bodies[0], binding.variable)?,
            self.deriver
                .theory
                .proof
                .open(bodies[1], binding.variable)?,
        ])
    }
}
