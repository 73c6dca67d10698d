//! Tells from a rule file which premises only keep things well formed, or stand for a side condition.

use hashbrown::HashSet;
use kernel::trusted::{
    Constructor, Formula, Judgment, Pattern, Premise, Role, Rule, Rules, Signature, Sort,
};

use crate::walks::sorts_with_variables;

/// Words in the name of a judgment.
const WELL_FORMEDNESS: [&str; 4] = ["-well-formed-", "-wf-", "-is-type-", "-are-types-"];

struct Shapes<'r> {
    signature: &'r Signature,
    /// The sorts of such things as operators, which hold no variable and are no type.
    tags: HashSet<Sort>,
    /// The sorts of the entries of contexts, which are types whatever they are called.
    entries: HashSet<Sort>,
    /// The judgments whose rules are all axioms.
    tables: HashSet<Judgment>,
    /// The constants that are their own types, as `⋆` is.
    universes: HashSet<Constructor>,
}

/// For each rule, whether each premise that a step cites is routine.
pub fn premises(rules: &Rules) -> Vec<Vec<bool>> {
    let shapes = Shapes::of(rules);
    let of_rule = |id| {
        let rule = &rules.rules[id];
        let is_routine = |premise| shapes.is_routine(premise, &rule.conclusion);
        cited(rule).map(is_routine).collect()
    };
    rules.rules.ids().map(of_rule).collect()
}

fn cited(rule: &Rule) -> impl Iterator<Item = &Formula> {
    rule.premises.iter().filter_map(|premise| match premise {
        Premise::Formula(formula) => Some(formula),
        _ => None,
    })
}

pub fn has_context(signature: &Signature, judgment: Judgment) -> bool {
    let is_context = |&sort: &Sort| signature.sorts[sort].context.is_some();
    signature.judgments[judgment].iter().any(is_context)
}

/// Such a sort as that of lists of members: its terms are neither types nor terms, nor literals.
pub fn is_auxiliary(signature: &Signature, sort: Sort) -> bool {
    let constructors = &signature.constructors;
    let is_its_variable =
        |head| constructors[head].sort == sort && matches!(constructors[head].role, Role::Free(_));
    sort > Sort::TEXT
        && !super::is_type_sort(signature, sort)
        && !constructors.ids().any(is_its_variable)
}

fn entries(signature: &Signature) -> impl Iterator<Item = Sort> {
    let sorts = &signature.sorts;
    sorts
        .ids()
        .filter_map(|sort| Some(sorts[sort].context?.entry))
}

fn tags(signature: &Signature) -> HashSet<Sort> {
    let judgments = signature.judgments.ids();
    let in_context = judgments.filter(|&judgment| has_context(signature, judgment));
    let mut judged: HashSet<Sort> = in_context
        .flat_map(|judgment| signature.judgments[judgment].iter().copied())
        .collect();
    let wrappers: Vec<Sort> = entries(signature)
        .filter(|it| !judged.contains(it))
        .collect();
    for head in signature.constructors.ids() {
        let declared = &signature.constructors[head];
        if wrappers.contains(&declared.sort) {
            judged.extend(declared.fields.iter().map(|field| field.sort));
        }
    }
    let with_variables = sorts_with_variables(signature);
    let is_tag = |sort: &Sort| {
        *sort > Sort::TEXT && !judged.contains(sort) && !with_variables.contains(sort)
    };
    signature.sorts.ids().filter(is_tag).collect()
}

impl<'r> Shapes<'r> {
    fn of(rules: &'r Rules) -> Self {
        let signature = &*rules.signature;
        let mut shapes = Self {
            signature,
            tags: tags(signature),
            entries: entries(signature).collect(),
            tables: signature.judgments.ids().collect(),
            universes: HashSet::new(),
        };
        for rule in rules.rules.ids().map(|id| &rules.rules[id]) {
            if cited(rule).next().is_some() {
                shapes.tables.remove(&rule.conclusion.judgment);
            }
            // With two, it could be `Int <: Int`.
            if let [.., subject, other, its_type] = shapes.subjects(&rule.conclusion)[..]
                && let Pattern::Apply(head, children) = its_type
                && children.is_empty()
                && subject == its_type
                && other == its_type
            {
                shapes.universes.insert(*head);
            }
        }
        shapes
    }

    /// Whoever asks why something is well formed wants to see the premises of that kind.
    fn is_routine(&self, premise: &Formula, conclusion: &Formula) -> bool {
        if self.is_well_formedness(premise.judgment) {
            return !self.is_well_formedness(conclusion.judgment);
        }
        let is_folded_kinding = self.is_kinding(premise) && !self.is_kinding(conclusion);
        has_context(self.signature, conclusion.judgment)
            && (self.is_side_condition(premise.judgment) || is_folded_kinding)
    }

    fn is_well_formedness(&self, judgment: Judgment) -> bool {
        let name = format!("-{}-", self.signature.judgments.name(judgment));
        WELL_FORMEDNESS.iter().any(|words| name.contains(words))
    }

    /// It has no context, and is about tags alone, or about labels, numbers or members, or only lists cases.
    fn is_side_condition(&self, judgment: Judgment) -> bool {
        let sorts = &self.signature.judgments[judgment];
        let is_relation = matches!(sorts[..], [left, right] if left == right);
        let is_about_members = sorts.len() > 1
            && sorts
                .iter()
                .all(|&sort| is_auxiliary(self.signature, sort) && !self.entries.contains(&sort));
        !has_context(self.signature, judgment)
            && (sorts.iter().all(|sort| self.tags.contains(sort))
                || sorts.iter().any(|&sort| sort <= Sort::TEXT)
                || !is_relation && (self.tables.contains(&judgment) || is_about_members))
    }

    /// Where types are terms: `Γ ⊢ A : s`, or `Γ ⊢ A ≤ A : ⋆`.
    fn is_kinding(&self, formula: &Formula) -> bool {
        let subjects = self.subjects(formula);
        let Some((Pattern::Apply(head, _), subjects @ [first, ..])) = subjects.split_last() else {
            return false;
        };
        let declared = &self.signature.constructors[*head];
        let sorts = &self.signature.judgments[formula.judgment];
        let are_terms =
            sorts.iter().filter(|&&sort| sort == declared.sort).count() > subjects.len();
        let wraps_tags = !declared.fields.is_empty()
            && declared
                .fields
                .iter()
                .all(|field| self.tags.contains(&field.sort));
        has_context(self.signature, formula.judgment)
            && are_terms
            && subjects.iter().all(|subject| subject == first)
            && (wraps_tags || self.universes.contains(head))
    }

    /// The arguments that are no contexts.
    fn subjects<'f>(&self, formula: &'f Formula) -> Vec<&'f Pattern> {
        let sorts = self.signature.judgments[formula.judgment].iter();
        let arguments = formula.arguments.iter().zip(sorts);
        let subjects = arguments.filter(|&(_, &sort)| self.signature.sorts[sort].context.is_none());
        subjects.map(|(pattern, _)| pattern).collect()
    }
}
