//! The members of a type and the methods of an object, as search trees over their labels.
//!
//! Every tree is balanced, so a recursion over one is only logarithmically deep.

use std::cmp::Ordering;

use kernel::trusted::Term;

use super::theory::{Theory, Tm};
use crate::shared::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

impl Variance {
    pub fn is_invocable(self) -> bool {
        self != Self::Contravariant
    }

    pub fn is_updatable(self) -> bool {
        self != Self::Covariant
    }
}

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

impl Theory {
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
        self.proof.terms().as_text(text).unwrap_or_default()
    }

    /// Where `label` stands from that of a member or a method.
    pub fn side(&self, label: Term, entry: Term) -> Ordering {
        self.spelling(label)
            .cmp(self.spelling(self.proof.terms().children(entry)[0]))
    }

    pub fn variance(&mut self, variance: Variance) -> Result<Term> {
        self.make(match variance {
            Variance::Invariant => Tm::Invariant,
            Variance::Covariant => Tm::Covariant,
            Variance::Contravariant => Tm::Contravariant,
        })
    }

    pub fn as_member(&self, entry: Term) -> Member {
        let parts = self.proof.terms().children(entry);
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
        fn collect(theory: &Theory, tree: Term, members: &mut Vec<Member>) {
            if let Some((left, root, right)) = theory.node(tree) {
                collect(theory, left, members);
                members.push(theory.as_member(root));
                collect(theory, right, members);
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
