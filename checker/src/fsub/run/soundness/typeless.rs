//! In the D calculi, selections from what holds no type: above all, from the variable of `fix`.

use kernel::trusted::{Term, Theorem};

use super::{Goal, Lemmas, Side};
use crate::fsub::core::{Level, Rule, Tm};
use crate::shared::{Diagnostic, Result};

impl Lemmas<'_, '_> {
    /// The binding of the concrete variable that the type is or selects from.
    pub(super) fn binding(&self, side: Side) -> Option<Term> {
        let (Tm::Var(level) | Tm::TVar(level)) = self.core.view_selected(side.of_type) else {
            return None;
        };
        let level = self.core.number(level) as Level;
        self.core.lookup(side.environment, level).ok()
    }

    pub(super) fn selects_from_fix(&self, side: Side) -> bool {
        self.binding(side)
            .is_some_and(|binding| matches!(self.core.theory.view(binding), Tm::Fixes(_)))
    }

    /// P-SameTypeless.
    pub(super) fn same_typeless(&mut self, goal: Goal) -> Result<Theorem> {
        if !self.core.theory.has_rule(Rule::PSameTypeless) {
            return Err(
                Diagnostic::invalid("a type selects from a term that is no variable")
                    .note("version 1 of the rules has no precise subtyping for such a type"),
            );
        }
        let premises = [self.typeless(goal.lower)?, self.typeless(goal.upper)?];
        self.core
            .theory
            .by(Rule::PSameTypeless, &premises, &[goal.abstracts])
    }

    fn typeless(&mut self, side: Side) -> Result<Theorem> {
        let Some(binding) = self.binding(side) else {
            let compound = self.compound(self.core.child(side.of_type, 0))?;
            return self
                .core
                .theory
                .by(Rule::TypelessCompound, &[compound], &[side.environment]);
        };
        let view = |term| self.core.theory.view(term);
        let rule = match (view(binding), view(self.core.child(binding, 0))) {
            (Tm::Fixes(_), _) => Rule::TypelessFix,
            (_, Tm::Closure(..)) => Rule::TypelessFunction,
            _ => Rule::TypelessRecord,
        };
        let given = [side.environment, self.level(side)?];
        self.core.theory.by(rule, &[], &given)
    }

    fn compound(&mut self, term: Term) -> Result<Theorem> {
        let rule = match self.core.theory.view(term) {
            Tm::Lam(..) => Rule::NAbs,
            Tm::App(..) => Rule::NApp,
            Tm::TypeValue(_) => Rule::NType,
            Tm::Binary(..) => Rule::NOp,
            Tm::If(..) => Rule::NIf,
            Tm::Pred(_) => Rule::NPred,
            Tm::TimesFloat(..) => Rule::NTimesFloat,
            Tm::Let(..) => Rule::NLet,
            Tm::Fix(_) => Rule::NFix,
            Tm::Record(_) => Rule::NRecord,
            Tm::Project(..) => Rule::NProject,
            _ => {
                let constant = self.core.constant(term)?;
                return self.core.theory.by(Rule::NConst, &[constant], &[]);
            }
        };
        let parts = self.core.theory.proof.terms().children(term).to_vec();
        self.core.theory.by(rule, &[], &parts)
    }

    /// R-Absurd: any goal, from a derivation that a function or a record of this type has `bounds`.
    pub(super) fn absurd(
        &mut self,
        typeless: Side,
        bounds: Theorem,
        goal: Goal,
    ) -> Result<Theorem> {
        let recursive = self.core.allows_recursion(typeless.of_type)?;
        let recursive = recursive.ok_or_else(|| {
            Diagnostic::gave_up("this run cannot be certified")
                .note(
                    "under bounds that no type meets, it takes an assumed variable to hold a type",
                )
                .help("give that variable a value with `def`, or run without --cert")
        })?;
        let bounds = self.fit(bounds, goal.between(typeless, self.goal(bounds).upper))?;
        let Goal { lower, upper, .. } = goal;
        let given = [
            lower.environment,
            lower.of_type,
            upper.environment,
            upper.of_type,
        ];
        self.core
            .theory
            .by(Rule::RAbsurd, &[recursive, bounds], &given)
    }
}
