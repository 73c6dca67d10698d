//! Says where a search stopped, or what kept it from ending.

use std::collections::BTreeMap;
use std::sync::Arc;

use kernel::trusted::{Judgment, Namespace, Primitive, RuleId, Term, Theorem};

use super::descent::{Descent, Status};
use super::tables::{ROOT, Tables};
use super::tree::{Call, Source, Tree, candidates};
use super::{Searcher, Solution};
use crate::Query;
use crate::clause::{Clause, Goal, Pattern, Slot, Variable};
use crate::notation::{FreeName, Style, Writer};
use crate::store::{Constraint, Frozen, Reach, Relation, Store, Value};

/// The budget of each search that is made only to explain, beyond what the goal's size asks for.
const STEPS: u64 = 50_000;
/// Of a longer way from the root, only the two ends are shown.
const FIRST_LEVELS: usize = 2;
const LAST_LEVELS: usize = 4;
const SAMPLES: usize = 3;
/// The samples are chosen from so many, since some may look alike.
const CANDIDATES: usize = 24;

/// The partial derivation that got furthest.
#[derive(Default)]
pub struct Stop {
    /// The derivation from its root down, indented. The last line is the premise where it stopped.
    pub lines: Vec<String>,
    pub premise: String,
    /// What the rules that come near to that premise lack.
    pub reasons: Vec<String>,
    /// The subject of each goal on the way to the premise, where it is known.
    pub subjects: Vec<Term>,
}

/// What kept a search from ending.
#[derive(Default)]
pub struct Growth {
    /// The steps did not run out. No terms were found for the unknowns in some side conditions.
    pub is_of_guesses: bool,
    /// A goal with ever more answers, if that was the trouble.
    source: Option<(Judgment, Frozen)>,
    /// Some of those answers, or else goals of which each needed the next.
    samples: Vec<(Judgment, Frozen)>,
}

impl Growth {
    pub(super) fn of_guesses() -> Self {
        Self {
            is_of_guesses: true,
            ..Self::default()
        }
    }

    pub(super) fn of(tables: &Tables) -> Self {
        let all = &tables.tables;
        let mut depths = vec![0; all.len()];
        for id in 1..all.len() {
            depths[id] = depths[all[id].parent] + 1;
        }
        let goal = |id: usize| Some((all[id].judgment?, Frozen::clone(&all[id].call)));
        let deepest = (0..all.len()).max_by_key(|&id| depths[id]).unwrap_or(ROOT);
        let fullest = (0..all.len())
            .max_by_key(|&id| all[id].answers.len())
            .unwrap_or(ROOT);
        if let Some((judgment, call)) = goal(fullest)
            && all[fullest].answers.len() > depths[deepest]
        {
            let answers = all[fullest].answers.iter().take(CANDIDATES);
            let answers =
                answers.map(|&it| (judgment, Frozen::clone(&tables.answers[it].arguments)));
            return Self {
                samples: answers.collect(),
                source: Some((judgment, call)),
                is_of_guesses: false,
            };
        }
        let parent = |&id: &usize| (id != ROOT).then(|| all[id].parent);
        let chain = std::iter::successors(Some(deepest), parent);
        let mut chain: Vec<usize> = chain.collect();
        // The deepest goal is often only a side premise of the one that grows.
        let mut counts = BTreeMap::new();
        for &id in &chain {
            *counts.entry(all[id].judgment).or_insert(0) += 1;
        }
        let commonest = counts.into_iter().max_by_key(|it| it.1).and_then(|it| it.0);
        chain.retain(|&id| all[id].judgment == commonest);
        Self {
            is_of_guesses: false,
            source: None,
            samples: chain
                .into_iter()
                .rev()
                .take(CANDIDATES)
                .filter_map(goal)
                .collect(),
        }
    }
}

impl Searcher {
    pub fn describe_growth(&mut self, growth: &Growth, style: &Style) -> Option<String> {
        let mut show = |(judgment, frozen): &(Judgment, Frozen)| {
            let (mark, mut values) = (self.store.mark(), Vec::new());
            let thawed = self.store.thaw(frozen, &mut values);
            let text =
                thawed.map(|()| Writer::new(&self.store, style).statement(*judgment, &values));
            self.store.undo(mark);
            text.unwrap_or_default()
        };
        let heading = match &growth.source {
            _ if growth.samples.len() < SAMPLES => return None,
            Some(source) => format!("the goal `{}` kept getting new answers:", show(source)),
            None => "this goal kept growing:".to_owned(),
        };
        let mut samples = Vec::new();
        for sample in growth.samples.iter().map(show) {
            if samples.len() < SAMPLES && !samples.contains(&sample) {
                samples.push(sample);
            }
        }
        Some(format!("{heading}\n  {}\n  …", samples.join("\n  ")))
    }

    pub fn show_terms(&self, terms: &[Term], style: &Style) -> Vec<String> {
        let values: Vec<Value> = terms.iter().copied().map(Value::Ground).collect();
        Writer::new(&self.store, style).values(&values)
    }

    pub fn show_theorem(&self, theorem: Theorem, style: &Style) -> String {
        let statement = self.proof().statement(theorem);
        let values: Vec<Value> = statement
            .arguments
            .iter()
            .copied()
            .map(Value::Ground)
            .collect();
        Writer::new(&self.store, style).statement(statement.judgment, &values)
    }

    /// The query's judgments, with `known` for its first unknowns.
    pub fn show(&mut self, query: &Query, known: &[Option<Term>], style: &Style) -> Vec<String> {
        let mark = self.store.mark();
        let values = self.arguments(query, known);
        let lines = self.show_with(query, values, style);
        self.store.undo(mark);
        lines
    }

    /// The query's judgments as they were derived. An unknown that nothing constrains stays one.
    pub fn show_solved(
        &mut self,
        query: &Query,
        solution: &Solution,
        style: &Style,
    ) -> Vec<String> {
        let (mark, mut values) = (self.store.mark(), Vec::new());
        let thawed = self.store.thaw(&solution.general, &mut values);
        let lines = thawed.map(|()| self.show_with(query, values, style));
        self.store.undo(mark);
        lines.unwrap_or_default()
    }

    fn show_with(&mut self, query: &Query, mut values: Vec<Value>, style: &Style) -> Vec<String> {
        if !self.store.apply(&query.0, &mut values, 0) {
            return Vec::new();
        }
        let (unknowns, arguments) = values.split_at(query.unknown_count());
        let mut writer = Writer::new(&self.store, style);
        writer.name_unknowns(&query.0.variables, unknowns);
        let premises = query.0.premises.iter();
        let show = |goal: &Goal| {
            let written = &query.0.arguments[goal.arguments.clone()];
            let is_written = |position: usize| matches!(written[position], Pattern::Ground(_));
            writer.statement_with(
                goal.judgment,
                &arguments[goal.arguments.clone()],
                is_written,
            )
        };
        premises.map(show).collect()
    }

    /// Runs the descent twice: to learn which goal was the furthest, and to stop there.
    pub fn explain(
        &mut self,
        query: &Query,
        known: &[Option<Term>],
        style: &Style,
        size: u64,
    ) -> Stop {
        let (theory, mark) = (Arc::clone(self.theory()), self.store.mark());
        let (mut breakpoint, mut stop) = (0, Stop::default());
        for _ in 0..2 {
            let arguments = self.arguments(query, known);
            self.allow((STEPS + size) * if breakpoint == 0 { 1 } else { 2 });
            let store = &mut self.store;
            if let Some(mut descent) = Descent::new(store, &theory, &query.0, &arguments) {
                descent.breakpoint = breakpoint;
                while descent.run(store, store.most_work) == Status::Found {}
                breakpoint = descent.furthest.1;
                if let Some(call) = descent.stopped_at {
                    self.allow(STEPS + size);
                    stop = describe(&mut self.store, &descent, call, style, &query.0.variables);
                }
            }
            self.store.undo(mark);
        }
        self.store.most_work = u64::MAX;
        stop
    }
}

fn describe(
    store: &mut Store,
    descent: &Descent,
    call: Call,
    style: &Style,
    names: &[Variable],
) -> Stop {
    let tree = &descent.machine.tree;
    let above = |call: &Call| (call.place.frame > 0).then(|| tree.frame(call.place.frame).call);
    let mut way: Vec<Call> = std::iter::successors(Some(call), above).collect();
    way.reverse();
    let mut stop = Stop::default();
    for &call in &way {
        let (judgment, arguments) = tree.goal(call);
        let subject = tree.values[arguments].get(tree.theory.judgment(judgment).subject);
        stop.subjects
            .extend(subject.and_then(|&subject| store.ground(subject)));
    }
    let hidden = FIRST_LEVELS..way.len().saturating_sub(LAST_LEVELS);
    let is_hidden = |level: usize| hidden.len() > 1 && hidden.contains(&level);
    let (mut styles, mut added) = (BTreeMap::new(), Vec::new());
    for (level, &call) in way.iter().enumerate() {
        if level > 0 {
            name_entries(store, tree, [way[level - 1], call], &mut added);
        }
        if !is_hidden(level) {
            let mut style = style.clone();
            style.free.splice(..0, added.iter().rev().cloned());
            styles.insert(level, style);
        }
    }
    let mut writer = Writer::new(store, style);
    writer.name_unknowns(names, &tree.values);
    let mut indent = String::new();
    for (level, &own) in way.iter().enumerate() {
        let Some(style) = styles.get(&level) else {
            if level == hidden.start {
                stop.lines
                    .push(format!("{indent}… {} more rules", hidden.len()));
            }
            continue;
        };
        writer.restyle(style);
        let mut show = |call: Call| {
            let (judgment, arguments) = tree.goal(call);
            writer.statement(judgment, &tree.values[arguments])
        };
        for premise in 0..tree.clause(own.place.frame).premises.len() as u8 {
            if own.place.done.has(premise.into()) {
                stop.lines
                    .push(format!("{indent}{}   holds", show(Call { premise, ..own })));
            }
        }
        stop.premise = show(own);
        let remark = match way
            .get(level + 1)
            .map(|next| tree.frame(next.place.frame).source)
        {
            Some(Source::Rule(rule)) => format!("by {}", tree.theory.rule_name(rule)),
            _ => "stops here".to_owned(),
        };
        stop.lines
            .push(format!("{indent}{}   {remark}", stop.premise));
        indent.push_str("  ");
    }
    let (judgment, arguments) = tree.goal(call);
    let style = styles.values().next_back().unwrap_or(style);
    stop.reasons = reasons(store, judgment, &tree.values[arguments], style);
    stop
}

/// Names the entries that a premise adds after the binder of its goal's subject. A context's own names
/// may be those of any equal one.
fn name_entries<Note>(
    store: &Store,
    tree: &Tree<Note>,
    calls: [Call; 2],
    added: &mut Vec<FreeName>,
) {
    let (judgment, arguments) = tree.goal(calls[0]);
    let subject = tree.values[arguments].get(tree.theory.judgment(judgment).subject);
    let hint = subject.and_then(|&it| store.hint(store.walk(it)));
    let sorts = &tree.theory.signature().sorts;
    for namespace in [Namespace::Concrete, Namespace::Abstract] {
        let lengths = calls.map(|call| {
            let mut arguments = tree.values[tree.goal(call).1].iter();
            let is_it = |&&it: &&Value| {
                sorts[store.sort(it)]
                    .context
                    .is_some_and(|it| it.namespace == namespace)
            };
            let context = store.walk(*arguments.find(is_it)?);
            match context {
                Value::Ground(term) => Some(store.terms().length(term)),
                _ => None,
            }
        });
        let [Some(before), Some(after)] = lengths else {
            continue;
        };
        if after < before {
            added.retain(|it| it.namespace != namespace || it.level < after);
        }
        let names = hint.and_then(|it| store.terms().as_text(it));
        added.extend(FreeName::of_binder(names, namespace, before..after));
    }
}

fn reasons(
    store: &mut Store,
    judgment: Judgment,
    arguments: &[Value],
    style: &Style,
) -> Vec<String> {
    if let Some(nearby) = derivable_nearby(store, judgment, arguments, style) {
        return vec![format!("what can be derived is `{nearby}`")];
    }
    let rules: Vec<RuleId> = candidates(store, judgment, arguments).collect();
    let mut reasons = Vec::new();
    for &rule in &rules {
        let mark = store.mark();
        reasons.extend(failed_condition(store, rule, arguments, style));
        store.undo(mark);
    }
    if rules.is_empty() {
        reasons.push("no rule has a conclusion of that form".to_owned());
    }
    reasons
}

fn failed_condition(
    store: &mut Store,
    rule: RuleId,
    goal: &[Value],
    style: &Style,
) -> Option<String> {
    let theory = Arc::clone(&store.theory);
    let (clause, name) = (&theory.rule(rule).clause, theory.rule_name(rule));
    if !store.match_conclusion(clause, goal) {
        return Some(format!("it does not match the conclusion of {name}"));
    }
    for condition in &clause.conditions {
        let constraint = store.constraint(clause, condition);
        let shown = constraint.map(|it| Writer::new(store, style).condition(it));
        let instead = constraint.and_then(|it| entry_found(store, it, style));
        if !store.impose(clause, condition) {
            return Some(format!(
                "{name} needs `{}`{}",
                shown?,
                instead.unwrap_or_default()
            ));
        }
    }
    None
}

/// What a lookup finds in its context, in words that follow the condition.
fn entry_found(store: &mut Store, lookup: Constraint, style: &Style) -> Option<String> {
    (lookup.relation == Relation::Primitive(Primitive::Lookup)).then_some(())?;
    let context = store.ground(lookup.arguments[0])?;
    let level = u32::try_from(store.as_int(lookup.arguments[1])?).ok()?;
    let Some(prefix) = store.terms().prefix(context, level.checked_add(1)?) else {
        return Some(format!(", but the context has no entry {level}"));
    };
    let values = [context, store.terms().children(prefix)[1]].map(Value::Ground);
    let entry = Writer::new(store, style).values(&values).pop()?;
    Some(format!(", but entry {level} of the context is `{entry}`"))
}

/// The goal with another last argument, if that can be derived: `true : Bool` for `true : Int`.
fn derivable_nearby(
    store: &mut Store,
    judgment: Judgment,
    arguments: &[Value],
    style: &Style,
) -> Option<String> {
    let theory = Arc::clone(&store.theory);
    let definition = theory.judgment(judgment);
    let sorts = &theory.signature().judgments[judgment];
    let is_output = |position: &&usize| sorts[**position] != sorts[definition.subject];
    let freed = *definition.plain.iter().rfind(is_output)?;
    let (mark, mut values) = (store.mark(), arguments.to_vec());
    values[freed] = store.new_unknown(sorts[freed], Reach::under(0));
    let mut root = Clause::default();
    for (slot, &sort) in sorts.iter().enumerate() {
        root.conclusion.push(Pattern::Variable(Slot(slot as u32)));
        root.variables.push(Variable {
            name: String::new(),
            sort,
            binders: 0,
        });
    }
    root.add_premise(judgment, &root.conclusion.clone());
    let until = store.work().midpoint(store.most_work);
    let descent = Descent::new(store, &theory, &root, &values);
    let is_found = descent.is_some_and(|mut it| it.run(store, until) == Status::Found);
    let shown = is_found.then(|| Writer::new(store, style).statement(judgment, &values));
    store.undo(mark);
    shown
}
