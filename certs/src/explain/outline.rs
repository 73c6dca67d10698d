//! The chosen derivations as a forest of printed judgments, in which a shared step is spelled out once.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;
use kernel::print::tame;
use kernel::trusted::{RuleId, Theorem};

use super::scope::{Scope, Scopes};
use super::{Selection, Styled, routine};
use crate::Verified;

/// A shared derivation of at most this many steps is repeated, which is easier to read than a reference.
const LARGEST_REPEATED: u8 = 4;

/// A position in [`Outline::nodes`]. The claims come first, and a node comes before its premises.
pub type NodeId = usize;

pub struct Node<'c> {
    pub rule: RuleId,
    pub rule_name: &'c str,
    pub judgment: Styled,
    pub is_routine: bool,
    pub above: Above,
}

pub enum Above {
    Premises(Range<NodeId>),
    /// The premises are those of another node.
    SameAs(NodeId),
    /// The premises are deeper than was asked for.
    Omitted,
}

pub struct Outline<'c> {
    pub claims: Vec<String>,
    pub nodes: Vec<Node<'c>>,
    /// The names that the judgments use, each after those that its own text uses.
    pub definitions: Vec<(String, Styled)>,
    /// How many routine premises were left out.
    pub folded: usize,
}

#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    theorem: Theorem,
    scope: Scope,
    depth: usize,
}

impl Node<'_> {
    pub fn premises(&self) -> Range<NodeId> {
        if let Above::Premises(premises) = &self.above {
            premises.clone()
        } else {
            0..0
        }
    }
}

impl<'c> Outline<'c> {
    pub fn new(verified: &'c Verified, selection: &Selection) -> Self {
        let (
            Verified {
                certificate, steps, ..
            },
            rules,
        ) = (verified, &verified.certificate.calculus.rules);
        let routine = routine::premises(rules);
        let shown = |theorem| {
            let step = steps.get(theorem);
            let premises = step
                .cited
                .iter()
                .copied()
                .zip(routine[usize::from(step.rule)].iter().copied());
            premises.filter(|&(_, is_routine)| selection.routine || !is_routine)
        };
        let mut sizes = Vec::<u8>::new();
        for &theorem in &certificate.theorems {
            sizes.push(shown(theorem).fold(1, |size: u8, (premise, _)| {
                size.saturating_add(sizes[premise.index()])
            }));
        }

        let (mut scopes, mut nodes, mut folded) =
            (Scopes::new(verified, selection.max_print), Vec::new(), 0);
        let node = |theorem, is_routine| {
            let rule = steps.get(theorem).rule;
            Node {
                rule,
                rule_name: rules.rules.name(rule),
                judgment: Styled::default(),
                is_routine,
                above: Above::Omitted,
            }
        };
        // Routine premises wait, so that no other step is spelled out only inside one of them.
        let (mut pending, mut waiting, mut spelled_out) =
            (VecDeque::new(), VecDeque::new(), HashMap::new());
        let claims = selection
            .claims
            .iter()
            .map(|&position| &certificate.claims[position]);
        for theorem in claims.clone().map(|claim| claim.theorem) {
            pending.push_back(Visit {
                node: nodes.len(),
                theorem,
                scope: Scope::default(),
                depth: 0,
            });
            spelled_out.entry(theorem).or_insert(nodes.len());
            nodes.push(node(theorem, false));
        }
        while let Some(visit) = pending.pop_front().or_else(|| waiting.pop_front()) {
            let Visit {
                theorem,
                scope,
                depth,
                ..
            } = visit;
            nodes[visit.node].judgment = scopes.print(scope, theorem);
            if sizes[theorem.index()] > 1 && selection.depth == Some(depth) {
                continue;
            }
            if sizes[theorem.index()] > LARGEST_REPEATED {
                let first = *spelled_out.entry(theorem).or_insert(visit.node);
                if first != visit.node {
                    nodes[visit.node].above = Above::SameAs(first);
                    continue;
                }
            }
            let premises = nodes.len()..nodes.len() + shown(theorem).count();
            folded += steps.get(theorem).cited.len() - premises.len();
            nodes.extend(shown(theorem).map(|(premise, is_routine)| node(premise, is_routine)));
            for (node, (premise, is_routine)) in premises.clone().rev().zip(shown(theorem).rev()) {
                let visit = Visit {
                    node,
                    theorem: premise,
                    scope: scopes.enter(scope, theorem, premise),
                    depth: depth + 1,
                };
                match (is_routine, selection.depth) {
                    // Under a limit, a shared step is spelled out where it is shallowest.
                    (_, Some(_)) => pending.push_back(visit),
                    (true, None) => waiting.push_back(visit),
                    (false, None) => pending.push_front(visit),
                }
            }
            nodes[visit.node].above = Above::Premises(premises);
        }
        let name =
            |name| tame(certificate.kernel.terms().as_text(name).unwrap_or_default()).into_owned();
        let claims = claims.map(|claim| name(claim.name)).collect();
        Self {
            claims,
            definitions: used_definitions(&nodes, scopes.definitions),
            nodes,
            folded,
        }
    }

    /// For each node, whether another refers to it.
    pub fn cited(&self) -> Vec<bool> {
        let mut cited = vec![false; self.nodes.len()];
        for node in &self.nodes {
            if let Above::SameAs(first) = node.above {
                cited[first] = true;
            }
        }
        cited
    }

    pub fn note_on_folding(&self) -> Option<String> {
        match self.folded {
            0 => None,
            1 => Some("1 routine premise is folded: --all shows it.".into()),
            count => Some(format!(
                "{count} routine premises are folded: --all shows them."
            )),
        }
    }
}

fn used_definitions(nodes: &[Node], mut unused: HashMap<String, Styled>) -> Vec<(String, Styled)> {
    let (mut used, mut pending) = (Vec::new(), Vec::new());
    for name in nodes.iter().flat_map(|node| node.judgment.abbreviations()) {
        pending.extend(unused.remove_entry(name));
        while let Some((_, body)) = pending.last() {
            let inner = body
                .abbreviations()
                .find_map(|name| unused.remove_entry(name));
            match inner {
                Some(definition) => pending.push(definition),
                None => used.extend(pending.pop()),
            }
        }
    }
    used
}
