//! A rule set, with what the search works out about it beforehand.

use std::sync::Arc;

use kernel::Calculus;
use kernel::trusted::{self, Constructor, Judgment, Premise, Role, Rule, RuleId, Signature, Sort};

use crate::clause::{Clause, Condition, Pattern, Variable};
use crate::notation::Vocabulary;

/// The premises that are done are kept as the bits of one word.
pub const MOST_PREMISES: usize = 64;

pub struct Theory {
    pub calculus: Arc<Calculus>,
    pub(crate) vocabulary: Vocabulary,
    rules: Vec<Compiled>,
    judgments: Vec<Definition>,
    sorts: Vec<SortFacts>,
}

pub struct Compiled {
    pub clause: Clause,
    /// It has a premise of its own judgment that takes nothing apart, as transitivity has.
    pub is_circular: bool,
    /// For each argument of the conclusion that fixes one, its position and its constructor.
    pub heads: Vec<(usize, Constructor)>,
}

pub struct Definition {
    /// The circular ones come last.
    pub rules: Vec<RuleId>,
    /// The argument by which the rules differ most, such as the term of a typing judgment.
    pub subject: usize,
    /// The arguments that are no contexts.
    pub plain: Vec<usize>,
    /// By constructor: the rules whose subject can have it. It is empty if there is no subject.
    by_head: Vec<Vec<RuleId>>,
}

impl Definition {
    /// The rules that may apply, if the subject is known to have this constructor.
    #[inline]
    pub fn rules_for(&self, head: Option<Constructor>) -> &[RuleId] {
        let fitting = head.and_then(|head| self.by_head.get(usize::from(head)));
        fitting.unwrap_or(&self.rules)
    }

    fn index_by_head(&mut self, signature: &Signature, sort: Sort, compiled: &[Compiled]) {
        let fitting = |head: Constructor| {
            let agrees = |&(position, own): &(usize, _)| position != self.subject || own == head;
            let fits = |&rule: &RuleId| compiled[usize::from(rule)].heads.iter().all(agrees);
            match signature.constructors[head].sort == sort {
                true => self.rules.iter().copied().filter(fits).collect(),
                false => Vec::new(),
            }
        };
        self.by_head = signature.constructors.ids().map(fitting).collect();
    }
}

#[derive(Clone, Default)]
pub struct SortFacts {
    /// Smallest first.
    pub constructors: Vec<Constructor>,
    /// The sorts that a term of this sort can have inside it, outside contexts.
    pub inner: Vec<bool>,
    pub holds_bound: bool,
    pub holds_free: [bool; 2],
    /// The number of nodes in its smallest term without variables, if it has one.
    pub least_size: Option<u32>,
    /// The nested patterns of this sort in the rules' conclusions, such as redexes.
    pub outlines: Vec<(RuleId, Pattern)>,
}

impl Theory {
    pub fn new(calculus: Arc<Calculus>) -> Result<Self, String> {
        let (signature, table) = (calculus.signature(), &calculus.rules.rules);
        let rules: Vec<Compiled> = table
            .ids()
            .map(|id| compile(signature, &table[id]))
            .collect();
        if let Some(id) = table.ids().find(|&id| table[id].cited() > MOST_PREMISES) {
            let name = table.name(id);
            return Err(format!(
                "the rule {name} has more than {MOST_PREMISES} premises"
            ));
        }
        let mut by_judgment = vec![Vec::new(); signature.judgments.ids().len()];
        for id in table.ids() {
            by_judgment[usize::from(table[id].conclusion.judgment)].push(id);
        }
        let judgments = signature.judgments.ids().zip(by_judgment);
        let judgments = judgments.map(|(id, own)| define(signature, id, own, &rules));
        let mut judgments: Vec<Definition> = judgments.collect();
        for position in 0..judgments.len() {
            if let Some(subject) = handed_on(&judgments[position], &judgments, &rules) {
                judgments[position].subject = subject;
            }
        }
        for (id, definition) in signature.judgments.ids().zip(&mut judgments) {
            if let Some(&sort) = signature.judgments[id].get(definition.subject) {
                definition.index_by_head(signature, sort, &rules);
            }
        }
        let mut sorts = sort_facts(signature);
        for (id, rule) in table.ids().zip(&rules) {
            for (sort, pattern) in outlines(signature, &rule.clause) {
                sorts[usize::from(sort)].outlines.push((id, pattern));
            }
        }
        Ok(Self {
            judgments,
            sorts,
            vocabulary: Vocabulary::new(&calculus),
            rules,
            calculus,
        })
    }

    #[inline]
    pub fn signature(&self) -> &Signature {
        self.calculus.signature()
    }

    pub fn rule_name(&self, rule: RuleId) -> &str {
        self.calculus.rules.rules.name(rule)
    }

    #[inline]
    pub(crate) fn rule(&self, rule: RuleId) -> &Compiled {
        &self.rules[usize::from(rule)]
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub(crate) fn judgment(&self, judgment: Judgment) -> &Definition {
        &self.judgments[usize::from(judgment)]
    }

    #[inline]
    pub(crate) fn sort(&self, sort: Sort) -> &SortFacts {
        &self.sorts[usize::from(sort)]
    }

    /// What the rules call a fresh variable of this sort.
    pub(crate) fn variable_name(&self, sort: Sort) -> &str {
        let clauses = self.rules.iter().map(|rule| &rule.clause);
        let mut fresh = clauses.flat_map(|clause| {
            clause
                .conditions
                .iter()
                .filter_map(|condition| match condition {
                    Condition::Fresh(slot, ..) => Some(&clause.variables[slot.0 as usize]),
                    Condition::Primitive(..) | Condition::Exists(_) => None,
                })
        });
        let is_fit = |it: &&Variable| it.sort == sort && self.vocabulary.is_word(&it.name);
        fresh.find(is_fit).map_or("x", |it| &it.name)
    }

    /// The size of the smallest term that starts with `head` and has no variables.
    pub(crate) fn least_size(&self, head: Constructor) -> Option<u32> {
        least_size(self.signature(), &self.sorts, head)
    }

    /// The rules that a derivation of the clause's premises could use, in the order of the file.
    pub(crate) fn rules_behind(&self, clause: &Clause) -> Vec<RuleId> {
        let mut pending: Vec<Judgment> = clause.premises.iter().map(|it| it.judgment).collect();
        let (mut seen, mut rules) = (vec![false; self.judgments.len()], Vec::new());
        while let Some(judgment) = pending.pop() {
            if !std::mem::replace(&mut seen[usize::from(judgment)], true) {
                for &rule in &self.judgment(judgment).rules {
                    rules.push(rule);
                    pending.extend(self.rule(rule).clause.premises.iter().map(|it| it.judgment));
                }
            }
        }
        rules.sort();
        rules
    }
}

fn compile(signature: &Signature, rule: &Rule) -> Compiled {
    let clause = Clause::of_rule(signature, rule);
    let head = |(position, pattern): (usize, &Pattern)| match *pattern {
        Pattern::Apply { head, .. } => Some((position, head)),
        _ => None,
    };
    Compiled {
        heads: clause
            .conclusion
            .iter()
            .enumerate()
            .filter_map(head)
            .collect(),
        is_circular: is_circular(rule),
        clause,
    }
}

fn outlines(signature: &Signature, clause: &Clause) -> Vec<(Sort, Pattern)> {
    let (mut outlines, mut pending) = (Vec::new(), clause.conclusion.clone());
    while let Some(pattern) = pending.pop() {
        let Pattern::Apply { head, first, .. } = pattern else {
            continue;
        };
        let declared = &signature.constructors[head];
        let parts = &clause.parts[first as usize..][..declared.fields.len()];
        if parts.iter().any(|it| matches!(it, Pattern::Apply { .. })) {
            outlines.push((declared.sort, pattern));
        }
        pending.extend(parts);
    }
    outlines
}

fn is_circular(rule: &Rule) -> bool {
    let conclusion = &rule.conclusion;
    let takes_apart = |(whole, part): (&trusted::Pattern, &trusted::Pattern)| {
        matches!(whole, trusted::Pattern::Apply(..)) && whole != part
    };
    rule.premises.iter().any(|premise| match premise {
        Premise::Formula(formula) if formula.judgment == conclusion.judgment => !conclusion
            .arguments
            .iter()
            .zip(&formula.arguments)
            .any(takes_apart),
        _ => false,
    })
}

fn define(
    signature: &Signature,
    judgment: Judgment,
    mut rules: Vec<RuleId>,
    compiled: &[Compiled],
) -> Definition {
    rules.sort_by_key(|&rule| compiled[usize::from(rule)].is_circular);
    let sorts = &signature.judgments[judgment];
    let is_plain = |&position: &usize| signature.sorts[sorts[position]].context.is_none();
    let plain: Vec<usize> = (0..sorts.len()).filter(is_plain).collect();
    let variety = |&position: &usize| {
        let heads = rules
            .iter()
            .flat_map(|&rule| &compiled[usize::from(rule)].heads);
        let mut heads: Vec<_> = heads.filter(|it| it.0 == position).collect();
        heads.sort();
        heads.dedup();
        (heads.len(), std::cmp::Reverse(position))
    };
    let subject = plain.iter().copied().max_by_key(variety);
    Definition {
        subject: subject
            .or_else(|| (0..sorts.len()).max_by_key(variety))
            .unwrap_or(0),
        plain,
        rules,
        by_head: Vec::new(),
    }
}

/// An argument that every rule hands on whole as the subject of a premise, and some rule to a judgment
/// with more rules. It leads the search, as the term does where a type is generalised.
fn handed_on(own: &Definition, all: &[Definition], compiled: &[Compiled]) -> Option<usize> {
    let receivers = |rule: RuleId, position: usize| {
        let clause = &compiled[usize::from(rule)].clause;
        let argument = clause.conclusion[position];
        clause.premises.iter().filter_map(move |goal| {
            let receiver = &all[usize::from(goal.judgment)];
            let arguments = &clause.arguments[goal.arguments.clone()];
            let is_itself = std::ptr::eq(receiver, own);
            let place = if is_itself {
                position
            } else {
                receiver.subject
            };
            (matches!(argument, Pattern::Variable(_)) && arguments.get(place) == Some(&argument))
                .then_some(receiver)
        })
    };
    own.plain.iter().copied().find(|&position| {
        let mut all = own.rules.iter().flat_map(|&rule| receivers(rule, position));
        own.rules
            .iter()
            .all(|&rule| receivers(rule, position).next().is_some())
            && all.any(|it| it.rules.len() > own.rules.len())
    })
}

fn sort_facts(signature: &Signature) -> Vec<SortFacts> {
    let mut facts = vec![SortFacts::default(); signature.sorts.ids().len()];
    for head in signature.constructors.ids() {
        facts[usize::from(signature.constructors[head].sort)]
            .constructors
            .push(head);
    }
    for sort in signature.sorts.ids() {
        let (mut pending, mut own) = (vec![sort], SortFacts::default());
        own.inner = vec![false; facts.len()];
        while let Some(inner) = pending.pop() {
            if std::mem::replace(&mut own.inner[usize::from(inner)], true) {
                continue;
            }
            for &head in &facts[usize::from(inner)].constructors {
                let declared = &signature.constructors[head];
                match declared.role {
                    Role::Bound => own.holds_bound = true,
                    Role::Free(namespace) => own.holds_free[namespace as usize] = true,
                    Role::Plain => pending.extend(declared.fields.iter().map(|it| it.sort)),
                    Role::Literal | Role::Extend => {}
                }
            }
        }
        own.constructors = std::mem::take(&mut facts[usize::from(sort)].constructors);
        facts[usize::from(sort)] = own;
    }
    while lower_least_sizes(signature, &mut facts) {}
    for position in 0..facts.len() {
        let mut heads = std::mem::take(&mut facts[position].constructors);
        heads.sort_by_key(|&head| least_size(signature, &facts, head).unwrap_or(u32::MAX));
        facts[position].constructors = heads;
    }
    facts
}

/// Tells whether any sort was found to have a smaller term.
fn lower_least_sizes(signature: &Signature, facts: &mut [SortFacts]) -> bool {
    let mut has_changed = false;
    for head in signature.constructors.ids() {
        let size = least_size(signature, facts, head);
        let least = &mut facts[usize::from(signature.constructors[head].sort)].least_size;
        if size.is_some() && (least.is_none() || size < *least) {
            (*least, has_changed) = (size, true);
        }
    }
    has_changed
}

fn least_size(signature: &Signature, facts: &[SortFacts], head: Constructor) -> Option<u32> {
    let declared = &signature.constructors[head];
    match declared.role {
        Role::Literal => Some(1),
        Role::Bound | Role::Free(_) => None,
        Role::Plain | Role::Extend => declared.fields.iter().try_fold(1u32, |size, field| {
            size.checked_add(facts[usize::from(field.sort)].least_size?)
        }),
    }
}
