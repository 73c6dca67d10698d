//! The members of a type and the methods of an object, as search trees over their labels.
//!
//! Every tree is balanced, so a recursion over one is only logarithmically deep.

use std::cmp::Ordering;

use kernel::trusted::{Term, Theorem};

use super::ast::Variance;
use super::core::Core;
use super::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

/// `label :variance of_type`
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Member {
    pub label: Term,
    pub variance: Variance,
    pub of_type: Term,
}

/// The one way to split a sorted list that `LabelsNode` allows: what is left of the root, the root, the rest.
pub fn split<T>(sorted: &[T]) -> Option<(&[T], &T, &[T])> {
    let (left, rest) = sorted.split_at(sorted.len() / 2);
    rest.split_first().map(|(root, right)| (left, root, right))
}

impl Core<'_> {
    /// The left subtree, the root and the right subtree, unless the tree is empty.
    pub fn node(&self, tree: Term) -> Option<(Term, Term, Term)> {
        match self.view(tree) {
            Tm::Members(left, root, right) | Tm::Methods(left, root, right) => {
                Some((left, root, right))
            }
            _ => None,
        }
    }

    pub fn spelling(&self, text: Term) -> &str {
        self.terms().as_text(text).unwrap_or_default()
    }

    /// Where `label` stands from that of a member or a method.
    pub fn side(&self, label: Term, entry: Term) -> Ordering {
        self.spelling(label)
            .cmp(self.spelling(self.terms().children(entry)[0]))
    }

    pub fn variance(&mut self, variance: Variance) -> Result<Term> {
        self.make(match variance {
            Variance::Invariant => Tm::Invariant,
            Variance::Covariant => Tm::Covariant,
            Variance::Contravariant => Tm::Contravariant,
        })
    }

    pub fn as_member(&self, entry: Term) -> Member {
        let parts = self.terms().children(entry);
        let variance = match self.view(parts[1]) {
            Tm::Covariant => Variance::Covariant,
            Tm::Contravariant => Variance::Contravariant,
            _ => Variance::Invariant,
        };
        Member {
            label: parts[0],
            variance,
            of_type: parts[2],
        }
    }

    /// The members of a tree, in order.
    pub fn members(&self, tree: Term) -> Vec<Member> {
        fn collect(core: &Core, tree: Term, members: &mut Vec<Member>) {
            if let Some((left, root, right)) = core.node(tree) {
                collect(core, left, members);
                members.push(core.as_member(root));
                collect(core, right, members);
            }
        }
        let mut members = Vec::new();
        collect(self, tree, &mut members);
        members
    }

    pub fn member(&self, mut tree: Term, label: Term) -> Option<Member> {
        loop {
            let (left, root, right) = self.node(tree)?;
            tree = match self.side(label, root) {
                Ordering::Less => left,
                Ordering::Equal => return Some(self.as_member(root)),
                Ordering::Greater => right,
            };
        }
    }

    /// Derives `(has members d)` for the member with this label, which must be there.
    pub fn has(&mut self, members: Term, label: Term) -> Result<Theorem> {
        let (mut tree, mut path) = (members, self.by(Rule::InWhole, &[], &[members])?);
        while let Some((left, root, right)) = self.node(tree) {
            (tree, path) = match self.side(label, root) {
                Ordering::Less => (left, self.by(Rule::InLeft, &[path], &[])?),
                Ordering::Equal => return self.by(Rule::InHere, &[path], &[]),
                Ordering::Greater => (right, self.by(Rule::InRight, &[path], &[])?),
            };
        }
        Err(Diagnostic::internal(format!(
            "the member `{}` was lost",
            self.spelling(label)
        )))
    }

    pub fn object_type(&mut self, sorted: &[Member]) -> Result<Term> {
        let mut entries = Vec::with_capacity(sorted.len());
        for member in sorted {
            let variance = self.variance(member.variance)?;
            entries.push(self.make(Tm::Member(member.label, variance, member.of_type))?);
        }
        let members = self.tree(&entries, Tm::NoMembers, Tm::Members)?;
        self.make(Tm::ObjectType(members))
    }

    pub fn tree(
        &mut self,
        sorted: &[Term],
        empty: Tm,
        node: fn(Term, Term, Term) -> Tm,
    ) -> Result<Term> {
        let Some((left, &root, right)) = split(sorted) else {
            return self.make(empty);
        };
        let (left, right) = (
            self.tree(left, empty, node)?,
            self.tree(right, empty, node)?,
        );
        self.make(node(left, root, right))
    }
}
