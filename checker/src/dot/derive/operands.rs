//! The operands of intersections and unions, indexed so that a wide one costs linear time and space.
//!
//! "The whole is below this suffix" is derived once for each suffix and shared through Trans, and dually
//! for a union.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::Solver;
use crate::dot::core::{Context, Memo, Rule, Tm};
use crate::shared::Result;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Connective {
    And,
    Or,
}

/// For each operand, its label if it is a member in an intersection, and the subtyping between it and the whole.
#[derive(Clone)]
pub(super) struct Operands(Rc<[(Option<Term>, Theorem)]>);

#[derive(Default)]
pub(super) struct Index {
    by_whole: Memo<(Connective, Term), Operands>,
    /// By its two sides, each subtyping that a search by label would not find at once.
    unlabelled: HashMap<(Context, Term, Term), Theorem>,
}

impl Operands {
    pub fn labelled(&self, label: Option<Term>) -> impl Iterator<Item = Theorem> + '_ {
        let rest = self.0[self.0.partition_point(|operand| operand.0 < label)..].iter();
        rest.take_while(move |operand| operand.0 == label)
            .map(|operand| operand.1)
    }
}

impl Solver<'_, '_> {
    /// `T <: Ti` for each operand but `⊤`. A type that is no intersection is its own operand.
    pub(super) fn conjuncts(&mut self, context: Context, whole: Term) -> Result<Operands> {
        self.operands(Connective::And, context, whole)
    }

    /// `Ti <: T` for each operand but `⊥`.
    pub(super) fn disjuncts(&mut self, context: Context, whole: Term) -> Result<Operands> {
        self.operands(Connective::Or, context, whole)
    }

    /// The subtyping, if one side is an operand of the other.
    pub(super) fn by_operand(
        &mut self,
        context: Context,
        left: Term,
        right: Term,
    ) -> Result<Option<Theorem>> {
        let wholes = [(Connective::And, left), (Connective::Or, right)];
        for (connective, whole) in wholes {
            if self.halves(connective, whole).is_some() {
                self.operands(connective, context, whole)?;
                let key = (
                    self.core.prefix(context, self.core.scope(whole)),
                    left,
                    right,
                );
                if let Some(&theorem) = self.findings.index.unlabelled.get(&key) {
                    return Ok(Some(theorem));
                }
            }
        }
        Ok(None)
    }

    /// Each half with the rule that relates it to the whole, and the other half. The second comes first.
    fn halves(&self, connective: Connective, whole: Term) -> Option<[(Term, Rule, Term); 2]> {
        match (connective, self.core.theory.view(whole)) {
            (Connective::And, Tm::And(first, second)) => {
                Some([(second, Rule::And12, first), (first, Rule::And11, second)])
            }
            (Connective::Or, Tm::Or(first, second)) => {
                Some([(second, Rule::Or22, first), (first, Rule::Or21, second)])
            }
            _ => None,
        }
    }

    fn operands(
        &mut self,
        connective: Connective,
        context: Context,
        whole: Term,
    ) -> Result<Operands> {
        let context = self.core.prefix(context, self.core.scope(whole));
        if let Some(known) = self
            .findings
            .index
            .by_whole
            .get(context, (connective, whole))
        {
            return Ok(known.clone());
        }
        let (mut pending, mut found) = (
            vec![(whole, self.core.reflexivity(context, whole)?)],
            Vec::new(),
        );
        let mut seen: HashSet<Term> = HashSet::from([if connective == Connective::And {
            self.core.top
        } else {
            self.core.bot
        }]);
        while let Some((part, subtyping)) = pending.pop() {
            if !seen.insert(part) {
                continue;
            }
            let Some(halves) = self.halves(connective, part) else {
                let label = self
                    .core
                    .label(part)
                    .filter(|_| connective == Connective::And);
                if label.is_none() {
                    let sides = (
                        context,
                        self.core.left(subtyping),
                        self.core.right(subtyping),
                    );
                    self.findings.index.unlabelled.insert(sides, subtyping);
                }
                found.push((label, subtyping));
                continue;
            };
            for (half, rule, other) in halves {
                let same = self.core.reflexivity(context, half)?;
                let step = self.core.derive(context, rule, &[same], &[other])?;
                let [first, second] = if connective == Connective::And {
                    [subtyping, step]
                } else {
                    [step, subtyping]
                };
                pending.push((half, self.core.trans(context, first, second)?));
            }
        }
        found.sort_by_key(|operand| operand.0);
        let found = Operands(found.into());
        let by_whole = &mut self.findings.index.by_whole;
        by_whole.insert(context, (connective, whole), found.clone());
        Ok(found)
    }
}
