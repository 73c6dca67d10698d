//! The chosen derivations as a forest of printed judgments, in which a shared step is spelled out once.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashMap;
use kernel::print::tame;
use kernel::trusted::{RuleId, Theorem};

use super::definitions::{Definition, Numbering, Stems};
use super::folding::Folding;
use super::judgments::Judgments;
use super::scope::{Local, Scope, Scopes};
use super::{Selection, Styled, repeated};
use crate::Verified;

/// A shared derivation of at most this many steps is repeated, which is easier to read than a reference.
const LARGEST_REPEATED: u8 = 3;
/// A shared derivation is spelled out in at most this many namings, so that the output stays linear.
const MOST_NAMINGS: usize = 8;

/// A position in [`Outline::nodes`]. The claims come first, and a node comes before its premises.
pub type NodeId = usize;

pub struct Node<'c> {
    pub rule: RuleId,
    pub rule_name: &'c str,
    pub judgment: Styled,
    pub is_routine: bool,
    pub above: Above,
    /// The position of the claim under which it stands.
    pub claim: usize,
    theorem: Theorem,
    scope: Scope,
}

pub enum Above {
    Premises(Range<NodeId>),
    /// The premises are those of another node.
    SameAs(NodeId),
    /// The steps above only relate a type to itself or to its parts.
    Evident,
    /// The premises are deeper than was asked for.
    Omitted,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoutinePremises {
    Kept,
    Dropped,
}

pub struct Outline<'c> {
    pub claims: Vec<String>,
    pub nodes: Vec<Node<'c>>,
    /// In the order of the claims that first use them, which `first_use` gives.
    pub definitions: Vec<Definition>,
    has_folded: bool,
}

struct Builder<'c, 's> {
    verified: &'c Verified,
    selection: &'s Selection,
    routine: RoutinePremises,
    folding: Folding<'c>,
    scopes: Scopes<'c>,
    /// By theorem: how many steps its tree shows, up to a limit.
    sizes: Vec<u8>,
    spelled_out: HashMap<Theorem, Vec<(Vec<Local>, NodeId)>>,
    nodes: Vec<Node<'c>>,
    has_folded: bool,
}

impl Node<'_> {
    pub fn premises(&self) -> Range<NodeId> {
        match &self.above {
            Above::Premises(premises) => premises.clone(),
            _ => 0..0,
        }
    }

    /// A star marks a step that stands for several.
    pub fn label(&self) -> String {
        let star = if matches!(self.above, Above::Evident) {
            "*"
        } else {
            ""
        };
        format!("{}{star}", self.rule_name)
    }
}

impl<'c> Builder<'c, '_> {
    /// Each premise that is shown for a step, and whether it is routine.
    fn premises(&self, shown: Theorem) -> Vec<(Theorem, bool)> {
        let is_kept =
            |premise: &(Theorem, bool)| self.routine == RoutinePremises::Kept || !premise.1;
        self.folding.premises(shown).filter(is_kept).collect()
    }

    fn hides_its_premises(&self, theorem: Theorem) -> bool {
        let folded = self.folding.of(theorem);
        folded.is_evident
            && self
                .folding
                .premises(folded.shown)
                .any(|premise| !premise.1)
    }

    fn measure(&mut self) {
        for &theorem in &self.verified.certificate.theorems {
            let premises = self.premises(self.folding.of(theorem).shown);
            let premises = premises
                .iter()
                .filter(|_| !self.hides_its_premises(theorem));
            let size = premises
                .map(|it| self.sizes[it.0.index()])
                .fold(1, u8::saturating_add);
            self.sizes.push(size);
        }
    }

    fn add(&mut self, theorem: Theorem, scope: Scope, claim: usize, is_routine: bool) -> NodeId {
        let shown = self.folding.of(theorem).shown;
        let rule = self.verified.steps.get(shown).rule;
        self.has_folded |= shown != theorem;
        self.nodes.push(Node {
            rule,
            rule_name: self.verified.certificate.calculus.rules.rules.name(rule),
            judgment: Styled::default(),
            is_routine,
            above: Above::Omitted,
            claim,
            theorem,
            scope,
        });
        self.nodes.len() - 1
    }

    /// The node that spells out this one's derivation in its names. The first to ask is that node.
    fn first_like(&mut self, id: NodeId) -> NodeId {
        let shown = self.folding.of(self.nodes[id].theorem).shown;
        let naming = self.scopes.renamed(self.nodes[id].scope, shown);
        let known = self.spelled_out.entry(shown).or_default();
        match known.iter().find(|(other, _)| *other == naming) {
            Some(&(_, first)) => first,
            None if known.len() == MOST_NAMINGS => known[0].1,
            None => {
                known.push((naming, id));
                id
            }
        }
    }

    fn above(&mut self, id: NodeId, depth: usize) -> Above {
        let Node {
            theorem,
            scope,
            claim,
            ..
        } = self.nodes[id];
        let folded = self.folding.of(theorem);
        let size = self.sizes[theorem.index()];
        if self.hides_its_premises(theorem) {
            self.has_folded = true;
            return Above::Evident;
        }
        if size > 1 && self.selection.depth == Some(depth) {
            return Above::Omitted;
        }
        if size > LARGEST_REPEATED {
            let first = self.first_like(id);
            if first != id {
                return Above::SameAs(first);
            }
        }
        let premises = self.premises(folded.shown);
        self.has_folded |= self.verified.steps.get(folded.shown).cited.len() > premises.len();
        let start = self.nodes.len();
        for (premise, is_routine) in premises {
            let scope = self.scopes.enter(scope, folded.shown, premise);
            self.add(premise, scope, claim, is_routine);
        }
        Above::Premises(start..self.nodes.len())
    }

    fn grow(&mut self) {
        let mut pending = VecDeque::new();
        for (claim, &position) in self.selection.claims.iter().enumerate() {
            let theorem = self.verified.certificate.claims[position].theorem;
            let id = self.add(theorem, Scope::default(), claim, false);
            self.first_like(id);
            pending.push_back((id, 0));
        }
        // Routine premises wait, so that no other step is spelled out only inside one of them.
        let mut waiting = VecDeque::new();
        while let Some((id, depth)) = pending.pop_front().or_else(|| waiting.pop_front()) {
            self.nodes[id].above = self.above(id, depth);
            for premise in self.nodes[id].premises().rev() {
                let visit = (premise, depth + 1);
                match (self.nodes[premise].is_routine, self.selection.depth) {
                    // Under a limit, a shared step is spelled out where it is shallowest.
                    (_, Some(_)) => pending.push_back(visit),
                    (true, None) => waiting.push_back(visit),
                    (false, None) => pending.push_front(visit),
                }
            }
        }
    }

    fn print(&mut self, stems: Stems) -> Vec<Definition> {
        let certificate = &self.verified.certificate;
        let shown = self.nodes.iter().map(|node| (node.scope, node.theorem));
        let named = repeated::choose(certificate, &self.scopes, stems, shown);
        let mut judgments =
            Judgments::new(certificate, &self.scopes, &named, self.selection.max_print);
        let mut in_order = Vec::from_iter(&mut self.nodes);
        in_order.sort_by_key(|node| node.claim);
        for node in &mut in_order {
            node.judgment = judgments.print(node.scope, node.theorem);
        }
        let printed = in_order.iter().map(|node| &node.judgment);
        let mut numbering = Numbering::new(certificate, stems, judgments.definitions, printed);
        for node in in_order {
            numbering.renumber(&mut node.judgment, node.claim);
        }
        numbering.definitions
    }
}

impl<'c> Outline<'c> {
    pub fn new(
        verified: &'c Verified,
        selection: &Selection,
        stems: Stems,
        routine: RoutinePremises,
    ) -> Self {
        let mut builder = Builder {
            verified,
            selection,
            routine,
            folding: if selection.all {
                Folding::none(verified)
            } else {
                Folding::new(verified)
            },
            scopes: Scopes::new(verified),
            sizes: Vec::new(),
            spelled_out: HashMap::new(),
            nodes: Vec::new(),
            has_folded: false,
        };
        builder.measure();
        builder.grow();
        let certificate = &verified.certificate;
        let name = |&position: &usize| {
            let name = certificate
                .kernel
                .terms()
                .as_text(certificate.claims[position].name);
            tame(name.unwrap_or_default()).into_owned()
        };
        Self {
            claims: selection.claims.iter().map(name).collect(),
            definitions: builder.print(stems),
            nodes: builder.nodes,
            has_folded: builder.has_folded,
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

    /// What a reader must know of the steps that are not shown, if there are any.
    pub fn note_on_folding(&self) -> Option<String> {
        let has_star = self
            .nodes
            .iter()
            .any(|node| matches!(node.above, Above::Evident));
        let star = if has_star {
            " A starred rule ends steps that relate a type to itself or to a part of it."
        } else {
            ""
        };
        self.has_folded
            .then(|| format!("Weakening and routine premises are left out.{star}"))
    }
}
