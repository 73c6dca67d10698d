//! Subtyping between object types: SynSubObj2 gives invariant members the variance that is wanted, and
//! then SynSubObj1 drops members and compares the rest.

use std::cmp::Ordering;

use kernel::trusted::{Term, Theorem};

use super::subtype::{Attempt, Place, Search, within};
use super::{Cause, Deriver, Part};
use crate::obj::core::{Member, Rule, Variance, split};
use crate::shared::{Diagnostic, Result};

/// A member of the supertype, with its counterpart and the derivation of `submember`.
struct Pair {
    found: Member,
    wanted: Member,
    submember: Theorem,
}

impl Search<'_, '_> {
    pub fn objects(
        &mut self,
        place: Place,
        sub: Term,
        members: Term,
        wanted: Term,
    ) -> Result<Attempt> {
        let mut pairs = Vec::new();
        for wanted in self.deriver.theory.members(wanted) {
            let Some(found) = self.deriver.theory.member(members, wanted.label) else {
                return Ok(Err(Cause::Missing(wanted.label)));
            };
            match self.submember(place, found, wanted)? {
                Ok(submember) => pairs.push(Pair {
                    found,
                    wanted,
                    submember,
                }),
                failure => return Ok(failure),
            }
        }
        self.deriver.objects(place, sub, wanted, &pairs).map(Ok)
    }

    fn submember(&mut self, place: Place, found: Member, wanted: Member) -> Result<Attempt> {
        if found.variance != wanted.variance && found.variance != Variance::Invariant {
            return Ok(Err(Cause::Variance(found)));
        }
        let (label, mut premises) = (wanted.label, Vec::new());
        if wanted.variance.is_invocable() {
            premises.push(within!(
                Part::Invoked(wanted),
                self.compare(place, found.of_type, wanted.of_type)?
            ));
        }
        if wanted.variance.is_updatable() {
            premises.push(within!(
                Part::Updated(wanted),
                self.compare(place, wanted.of_type, found.of_type)?
            ));
        }
        let rule = match wanted.variance {
            Variance::Invariant => Rule::SubInvariant,
            Variance::Covariant => Rule::SubCovariant,
            Variance::Contravariant => Rule::SubContravariant,
        };
        self.deriver.theory.by(rule, &premises, &[label]).map(Ok)
    }
}

impl Deriver<'_> {
    /// Derives `(has members d)` for the member with this label, which must be there.
    pub fn has(&mut self, members: Term, label: Term) -> Result<Theorem> {
        let (mut tree, mut path) = (members, self.theory.by(Rule::InWhole, &[], &[members])?);
        while let Some((left, root, right)) = self.theory.node(tree) {
            (tree, path) = match self.theory.side(label, root) {
                Ordering::Less => (left, self.theory.by(Rule::InLeft, &[path], &[])?),
                Ordering::Equal => return self.theory.by(Rule::InHere, &[path], &[]),
                Ordering::Greater => (right, self.theory.by(Rule::InRight, &[path], &[])?),
            };
        }
        Err(Diagnostic::internal(format!(
            "the member `{}` was lost",
            self.theory.spelling(label)
        )))
    }

    fn objects(
        &mut self,
        place: Place,
        sub: Term,
        wanted: Term,
        pairs: &[Pair],
    ) -> Result<Theorem> {
        let (is_type, members) = (
            self.is_subtype_a_type(place, sub, pairs)?,
            self.theory.proof.terms().children(sub)[0],
        );
        let changed = pairs
            .iter()
            .filter(|pair| pair.found.variance != pair.wanted.variance);
        let changes: Vec<Member> = changed.map(|pair| pair.wanted).collect();
        if changes.is_empty() {
            return self.in_width_and_depth(is_type, members, wanted, pairs);
        }
        let restricts = self.restricts(members, &changes)?;
        let (restricted, members) = (
            self.theory
                .by(Rule::SynSubObj2, &[is_type, restricts], &[])?,
            self.theory.argument(restricts, 1),
        );
        if members == wanted {
            return Ok(restricted);
        }
        let is_type = self.theory.by(Rule::RegularRight, &[restricted], &[])?;
        let rest = self.in_width_and_depth(is_type, members, wanted, pairs)?;
        self.transitive(restricted, Some(rest))
    }

    /// Derives `Γ ⊢ sub`. Under a binder, comparing the members has already gone through their types.
    fn is_subtype_a_type(&mut self, place: Place, sub: Term, pairs: &[Pair]) -> Result<Theorem> {
        if !place.is_under_binder || self.known_type(place.context, sub).is_some() {
            return self.is_type(place.context, sub);
        }
        for Pair {
            found,
            wanted,
            submember,
        } in pairs
        {
            if !self.theory.is_atom(found.of_type)
                && self.known_type(place.context, found.of_type).is_none()
            {
                let rule = if wanted.variance.is_invocable() {
                    Rule::RegularLeft
                } else {
                    Rule::RegularRight
                };
                let compared = self.theory.proof.steps().get(*submember).cited[0];
                self.theory
                    .by(rule, &[compared], &[])
                    .map(|is_type| self.remember_type(is_type))?;
            }
        }
        self.is_type_here(place.context, sub)
    }

    /// Derives `(restricts members D')`, where `D'` has the variances of `changes`.
    fn restricts(&mut self, members: Term, changes: &[Member]) -> Result<Theorem> {
        let Some((left, root, right)) = self.theory.node(members).filter(|_| !changes.is_empty())
        else {
            return self.theory.by(Rule::SubObj2Same, &[], &[members]);
        };
        let (before, rest) = changes
            .split_at(changes.partition_point(|it| self.theory.side(it.label, root).is_lt()));
        let member = self.theory.as_member(root);
        let change = rest.first().filter(|change| change.label == member.label);
        let after = &rest[usize::from(change.is_some())..];
        let sides = [self.restricts(left, before)?, self.restricts(right, after)?];
        let Some(change) = change else {
            return self.theory.by(Rule::SubObj2Keep, &sides, &[root]);
        };
        let given = [
            member.label,
            self.theory.variance(change.variance)?,
            member.of_type,
        ];
        self.theory.by(Rule::SubObj2Change, &sides, &given)
    }

    fn in_width_and_depth(
        &mut self,
        is_type: Theorem,
        members: Term,
        wanted: Term,
        pairs: &[Pair],
    ) -> Result<Theorem> {
        let none = self.theory.by(Rule::SubObj1None, &[is_type], &[])?;
        let premises = [self.covers(none, members, pairs)?, self.labels(wanted)?];
        self.theory.by(Rule::SynSubObj1, &premises, &[])
    }

    fn covers(&mut self, none: Theorem, members: Term, pairs: &[Pair]) -> Result<Theorem> {
        let Some((left, pair, right)) = split(pairs) else {
            return Ok(none);
        };
        let (left, right) = (
            self.covers(none, members, left)?,
            self.covers(none, members, right)?,
        );
        let has = self.has(members, pair.wanted.label)?;
        self.theory
            .by(Rule::SubObj1Node, &[left, has, pair.submember, right], &[])
    }
}
