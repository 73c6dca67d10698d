//! What Coq calls each declaration of a rule set, and each function over its sorts.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use kernel::trusted::{Constructor, Judgment, Namespace, Role, RuleId, Rules, Sort};

use super::names::Names;
use crate::walks::{sorts_holding, sorts_with_variables};

/// The variables whose reach is measured.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Bound,
    Free(Namespace),
}

/// Where the rules are declared.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// In the file of a certificate, with tests of scope that compute.
    SelfContained,
    /// In a module of their own, with predicates that follow the syntax.
    Module,
}

/// The functions of a sort that may hold variables.
pub struct Measures {
    pub reach: String,
    pub closed: String,
}

pub struct ContextFunctions {
    pub extend: Constructor,
    pub length: String,
    pub drop: String,
    pub cut: String,
    pub lookup: String,
    pub prefix: String,
}

pub struct Vocabulary<'r> {
    pub rules: &'r Rules,
    pub style: Style,
    pub names: Names,
    /// The sorts of the rule file, each after those that it holds.
    pub groups: Vec<Vec<Sort>>,
    pub measures: BTreeMap<Sort, Measures>,
    pub contexts: BTreeMap<Sort, ContextFunctions>,
    /// By the sorts of the value and the body, if such a body can hold such a variable.
    pub opens: BTreeMap<(Sort, Sort), String>,
    /// By the sorts of the context and the term.
    pub scoped: BTreeMap<(Sort, Sort), String>,
    sorts: Vec<String>,
    constructors: Vec<String>,
    judgments: Vec<String>,
    rule_names: Vec<String>,
}

impl<'r> Vocabulary<'r> {
    pub fn new(rules: &'r Rules, style: Style) -> Self {
        let mut names = match style {
            Style::SelfContained => Names::new(),
            Style::Module => Names::for_module(),
        };
        let signature = &*rules.signature;
        let sort_name = |sort| match sort {
            Sort::INT => "Z".to_owned(),
            Sort::TEXT => "string".to_owned(),
            _ => names.take_inductive(signature.sorts.name(sort)),
        };
        let sorts = signature.sorts.ids().map(sort_name).collect();
        let (judgments, heads) = (&signature.judgments, &signature.constructors);
        let judgments = judgments
            .ids()
            .map(|id| names.take_inductive(judgments.name(id)))
            .collect();
        let constructors = heads.ids().map(|id| names.take(heads.name(id))).collect();
        let rule_names = rules
            .rules
            .ids()
            .map(|id| names.take(rules.rules.name(id)))
            .collect();
        let (groups, measures, contexts, opens, scoped) = Default::default();
        let mut vocabulary = Self {
            rules,
            style,
            names,
            groups,
            measures,
            contexts,
            opens,
            scoped,
            sorts,
            constructors,
            judgments,
            rule_names,
        };
        let held = |sort| {
            vocabulary
                .heads_of(sort)
                .flat_map(|head| &heads[head].fields)
                .map(|it| it.sort)
                .collect()
        };
        vocabulary.groups = mutual_groups(signature.sorts.ids(), held);
        vocabulary.groups.retain(|group| group[0] > Sort::TEXT);
        vocabulary.name_functions();
        vocabulary
    }

    fn name_functions(&mut self) {
        let signature = &*self.rules.signature;
        let (sorts, heads, names) = (&signature.sorts, &signature.constructors, &mut self.names);
        let mut take =
            |function: &str, sort: Sort| names.take(&format!("{function}_{}", sorts.name(sort)));
        let with_variables = sorts_with_variables(signature);
        for sort in sorts.ids().filter(|sort| with_variables.contains(sort)) {
            self.measures.insert(
                sort,
                Measures {
                    reach: take("reach", sort),
                    closed: take("closed", sort),
                },
            );
        }
        for extend in heads.ids().filter(|&head| heads[head].role == Role::Extend) {
            let sort = heads[extend].sort;
            let [length, drop, cut, lookup, prefix] =
                ["length", "drop", "cut", "lookup", "prefix"].map(|function| take(function, sort));
            self.contexts.insert(
                sort,
                ContextFunctions {
                    extend,
                    length,
                    drop,
                    cut,
                    lookup,
                    prefix,
                },
            );
        }
        for (&context, &sort) in self
            .contexts
            .keys()
            .flat_map(|it| self.measures.keys().map(move |sort| (it, sort)))
        {
            let name = match self.contexts.len() {
                1 => take("scoped", sort),
                _ => take(&format!("scoped_{}_in", sorts.name(sort)), context),
            };
            self.scoped.insert((context, sort), name);
        }
        let bindable: Vec<_> = sorts
            .ids()
            .filter_map(|sort| Some((sort, sorts[sort].bound_variable?)))
            .collect();
        for &(value, variable) in &bindable {
            let bodies = sorts_holding(
                signature,
                |head| head == variable,
                |role| role != Role::Extend,
            );
            let function = if bindable.len() == 1 {
                "open".into()
            } else {
                format!("open_{}_in", sorts.name(value))
            };
            for body in sorts.ids().filter(|body| bodies.contains(body)) {
                self.opens.insert((value, body), take(&function, body));
            }
        }
    }

    pub fn sort(&self, sort: Sort) -> &str {
        &self.sorts[usize::from(sort)]
    }

    pub fn constructor(&self, head: Constructor) -> &str {
        &self.constructors[usize::from(head)]
    }

    pub fn judgment(&self, judgment: Judgment) -> &str {
        &self.judgments[usize::from(judgment)]
    }

    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rule_names[usize::from(rule)]
    }

    pub fn heads_of(&self, sort: Sort) -> impl Iterator<Item = Constructor> + use<'r> {
        let heads = &self.rules.signature.constructors;
        heads.ids().filter(move |&head| heads[head].sort == sort)
    }
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bound => "Bound",
            Self::Free(Namespace::Concrete) => "Concrete",
            Self::Free(Namespace::Abstract) => "Abstract",
        }
    }
}

/// Groups the items that use one another. Each group comes after those that it uses.
pub fn mutual_groups<T: Copy + Into<usize>>(
    items: impl Iterator<Item = T>,
    uses: impl Fn(T) -> Vec<T>,
) -> Vec<Vec<T>> {
    let items: Vec<T> = items.collect();
    let uses: Vec<Vec<T>> = items.iter().copied().map(uses).collect();
    let mut groups = BTreeMap::<_, Vec<T>>::new();
    for &item in &items {
        let (mut reached, mut pending) = (HashSet::new(), vec![item]);
        while let Some(next) = pending.pop() {
            if reached.insert(next.into()) {
                pending.extend(&uses[next.into()]);
            }
        }
        // Two items use one another just if they reach the same items, and a user reaches more.
        let mut reached = Vec::from_iter(reached);
        reached.sort_unstable();
        groups
            .entry((reached.len(), reached))
            .or_default()
            .push(item);
    }
    groups.into_values().collect()
}
