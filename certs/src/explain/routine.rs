//! Tells from a rule file which premises only keep things well formed.

use hashbrown::HashSet;
use kernel::trusted::{Formula, Judgment, Pattern, Premise, Rules, Sort};

use crate::walks::sorts_with_variables;

/// Words in the name of a judgment.
const WELL_FORMEDNESS: [&str; 4] = ["-well-formed-", "-wf-", "-is-type-", "-are-types-"];

struct Shapes<'r> {
    rules: &'r Rules,
    with_variables: HashSet<Sort>,
}

/// For each rule, whether each premise that a step cites is routine.
pub fn premises(rules: &Rules) -> Vec<Vec<bool>> {
    let shapes = Shapes {
        rules,
        with_variables: sorts_with_variables(&rules.signature),
    };
    let of_rule = |id| {
        let rule = &rules.rules[id];
        let cited = rule.premises.iter().filter_map(|premise| match premise {
            Premise::Formula(formula) => Some(formula),
            _ => None,
        });
        // Whoever asks why something is well formed wants to see these premises.
        cited
            .map(|premise| {
                shapes.is_routine(premise) && !shapes.is_alike(premise, &rule.conclusion)
            })
            .collect()
    };
    rules.rules.ids().map(of_rule).collect()
}

impl Shapes<'_> {
    fn is_routine(&self, formula: &Formula) -> bool {
        self.is_well_formedness(formula.judgment)
            || self.is_table(formula.judgment)
            || self.is_kinding(formula)
    }

    fn is_alike(&self, premise: &Formula, conclusion: &Formula) -> bool {
        self.is_well_formedness(conclusion.judgment)
            || self.is_table(conclusion.judgment)
            || self.is_kinding(premise) && self.is_kinding(conclusion)
    }

    fn is_well_formedness(&self, judgment: Judgment) -> bool {
        let name = self.rules.signature.judgments.name(judgment);
        WELL_FORMEDNESS
            .iter()
            .any(|words| format!("-{name}-").contains(words))
    }

    /// A relation on tags alone, such as the axioms of a pure type system.
    fn is_table(&self, judgment: Judgment) -> bool {
        let sorts = &self.rules.signature.judgments[judgment];
        !self.with_variables.is_empty()
            && !sorts.is_empty()
            && sorts.iter().all(|&sort| self.is_tag(sort))
    }

    /// A judgment in a context that ends in a mere wrapper of tags, as `Γ ⊢ A : s` does.
    fn is_kinding(&self, formula: &Formula) -> bool {
        let signature = &self.rules.signature;
        let has_context = signature.judgments[formula.judgment]
            .iter()
            .any(|&it| signature.sorts[it].context.is_some());
        let Some(Pattern::Apply(head, _)) = formula.arguments.last() else {
            return false;
        };
        let fields = &signature.constructors[*head].fields;
        has_context && !fields.is_empty() && fields.iter().all(|field| self.is_tag(field.sort))
    }

    fn is_tag(&self, sort: Sort) -> bool {
        sort > Sort::TEXT && !self.with_variables.contains(&sort)
    }
}
