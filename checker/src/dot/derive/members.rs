//! The members that a type has, through intersections, unions, bounds, `⊥` and self types.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::{Reach, Solver};
use crate::dot::core::{Context, Tm};
use crate::shared::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Type,
    Method,
}

/// The search for one member.
pub struct Lookup {
    label: Term,
    sort: Sort,
    /// Whether a member had to be widened because it mentions a self variable.
    pub has_lost_self: bool,
    visited: HashMap<(Context, Term), Vec<Term>>,
}

impl Lookup {
    pub fn new(label: Term, sort: Sort) -> Self {
        Self {
            label,
            sort,
            has_lost_self: false,
            visited: HashMap::new(),
        }
    }
}

impl Solver<'_, '_> {
    /// Derives that the type is below a member, for each way in which it has it.
    pub fn members(
        &mut self,
        context: Context,
        of_type: Term,
        lookup: &mut Lookup,
    ) -> Result<Vec<Theorem>> {
        let signatures = self.signatures(context, of_type, lookup)?.into_iter();
        signatures
            .filter_map(|member| {
                self.subtype(context, of_type, member, Reach::Local)
                    .transpose()
            })
            .collect()
    }

    /// As `members`, but neither through self types nor through bounds, which a variable's views go through.
    pub(super) fn members_of_view(
        &mut self,
        context: Context,
        view: Term,
        lookup: &mut Lookup,
    ) -> Result<Vec<Theorem>> {
        if let Some(label) = self.core.label(view) {
            let is_it = label == lookup.label && self.has_sort(view, lookup.sort);
            let same = is_it.then(|| self.core.reflexivity(context, view));
            return same.into_iter().collect();
        }
        let conjuncts = self.conjuncts(context, view)?;
        let namesakes = conjuncts.labelled(Some(lookup.label));
        let mut found: Vec<_> = namesakes
            .filter(|&member| self.has_sort(self.core.right(member), lookup.sort))
            .collect();
        for projection in conjuncts.labelled(None) {
            if let Tm::Or(..) | Tm::Bot = self.core.theory.view(self.core.right(projection)) {
                for member in self.members(context, self.core.right(projection), lookup)? {
                    found.push(self.core.trans(context, projection, member)?);
                }
            }
        }
        Ok(found)
    }

    fn has_sort(&self, member: Term, sort: Sort) -> bool {
        matches!(
            (self.core.theory.view(member), sort),
            (Tm::Typ(..), Sort::Type) | (Tm::Fun(..), Sort::Method)
        )
    }

    fn signatures(
        &mut self,
        context: Context,
        of_type: Term,
        lookup: &mut Lookup,
    ) -> Result<Vec<Term>> {
        let context = self.core.prefix(context, self.core.scope(of_type));
        if let Some(known) = lookup.visited.get(&(context, of_type)) {
            return Ok(known.clone());
        }
        // Circular bounds lead back here, and give nothing new.
        lookup.visited.insert((context, of_type), Vec::new());
        let mut found = self.step(|solver| solver.find_signatures(context, of_type, lookup))?;
        let mut seen = HashSet::new();
        found.retain(|&member| seen.insert(member));
        lookup.visited.insert((context, of_type), found.clone());
        Ok(found)
    }

    fn find_signatures(
        &mut self,
        context: Context,
        of_type: Term,
        lookup: &mut Lookup,
    ) -> Result<Vec<Term>> {
        let (top, bot, mut found) = (self.core.top, self.core.bot, Vec::new());
        match self.core.theory.view(of_type) {
            Tm::Bot if lookup.sort == Sort::Type => {
                found.push(self.core.theory.make(Tm::Typ(lookup.label, top, bot))?)
            }
            Tm::Bot => found.push(self.core.theory.make(Tm::Fun(lookup.label, top, bot))?),
            Tm::And(..) => {
                let conjuncts = self.conjuncts(context, of_type)?;
                for projection in conjuncts
                    .labelled(Some(lookup.label))
                    .chain(conjuncts.labelled(None))
                {
                    found.extend(self.signatures(context, self.core.right(projection), lookup)?);
                }
            }
            Tm::Or(left, right) => {
                let (left, right) = (
                    self.signatures(context, left, lookup)?,
                    self.signatures(context, right, lookup)?,
                );
                for (&left, &right) in left
                    .iter()
                    .flat_map(|left| right.iter().map(move |right| (left, right)))
                {
                    found.push(self.step(|solver| solver.join_members(left, right))?);
                }
            }
            Tm::Sel(path, label) => {
                if let Some(sel1) = self.bounds(context, path, label)?.upper {
                    found = self.signatures(context, self.core.right(sel1), lookup)?;
                }
            }
            Tm::Rec(body) => {
                let (body, hint) = (
                    self.core.open_next(context, body)?,
                    self.core.terms().hint(of_type),
                );
                let inner = self.core.extend(context, body, hint)?;
                for member in self.signatures(inner, body, lookup)? {
                    lookup.has_lost_self |= self.core.scope(member) == self.core.length(inner);
                    found.push(self.without_last_variable(inner, member)?);
                }
            }
            _ if self.core.label(of_type) == Some(lookup.label)
                && self.has_sort(of_type, lookup.sort) =>
            {
                found.push(of_type)
            }
            _ => {}
        }
        Ok(found)
    }

    /// A member above both.
    fn join_members(&mut self, left: Term, right: Term) -> Result<Term> {
        let form = match (self.core.theory.view(left), self.core.theory.view(right)) {
            (Tm::Typ(label, lower1, upper1), Tm::Typ(_, lower2, upper2)) => Tm::Typ(
                label,
                self.meet(lower1, lower2)?,
                self.join(upper1, upper2)?,
            ),
            (Tm::Fun(label, parameter1, result1), Tm::Fun(_, parameter2, result2)) => Tm::Fun(
                label,
                self.meet(parameter1, parameter2)?,
                self.join(result1, result2)?,
            ),
            _ => Tm::Top,
        };
        let hint = self.core.terms().hint(left);
        self.core.theory.make_named(form, hint)
    }

    /// An intersection, unless one operand plainly suffices.
    pub fn meet(&mut self, left: Term, right: Term) -> Result<Term> {
        match (self.core.theory.view(left), self.core.theory.view(right)) {
            (Tm::Top, _) | (_, Tm::Bot) => Ok(right),
            (_, Tm::Top) | (Tm::Bot, _) => Ok(left),
            _ if left == right => Ok(left),
            _ => self.core.theory.make(Tm::And(left, right)),
        }
    }

    /// A union, unless one operand plainly suffices.
    pub fn join(&mut self, left: Term, right: Term) -> Result<Term> {
        match (self.core.theory.view(left), self.core.theory.view(right)) {
            (Tm::Bot, _) | (_, Tm::Top) => Ok(right),
            (_, Tm::Bot) | (Tm::Top, _) => Ok(left),
            _ if left == right => Ok(left),
            _ => self.core.theory.make(Tm::Or(left, right)),
        }
    }

    /// The labels that a type seems to have, for suggestions.
    pub fn labels(&mut self, context: Context, of_type: Term) -> Result<Vec<Term>> {
        let (mut pending, mut seen, mut labels) = (vec![of_type], HashSet::new(), Vec::new());
        while let Some(part) = pending.pop() {
            match self.core.theory.view(part) {
                _ if !seen.insert(part) => {}
                Tm::And(left, right) | Tm::Or(left, right) => pending.extend([right, left]),
                Tm::Rec(body) => pending.push(body),
                Tm::Sel(path, label) => pending.extend(
                    self.bounds(context, path, label)?
                        .upper
                        .map(|it| self.core.right(it)),
                ),
                _ => labels.extend(self.core.label(part)),
            }
        }
        Ok(labels)
    }
}
