//! Runs a rule file as a logic program: finds the theorems of a judgment from some of its arguments.

use std::collections::HashMap;

use kernel::trusted::*;

use crate::attempt::Attempt;

const DEEPEST: usize = 40;
const MOST_ANSWERS: usize = 12;

type Goal = (Judgment, Vec<Option<Term>>);

#[derive(Default)]
struct Answers {
    theorems: Vec<Theorem>,
    is_complete: bool,
    /// The goal came up again while it was being solved.
    is_recursive: bool,
}

pub struct Solver<'r> {
    pub rules: &'r Rules,
    pub kernel: Kernel,
    /// Terms to try for what a rule takes as given and the goal leaves open.
    pub spares: HashMap<Sort, Term>,
    /// A context of each length, for rules that take one only to name a fresh variable.
    pub supplies_of_variables: Vec<Term>,
    /// A limit, an overflow or a cycle was met, so a missing answer proves nothing.
    pub is_inconclusive: bool,
    table: HashMap<Goal, Answers>,
    depth: usize,
    most_goals: usize,
}

impl<'r> Solver<'r> {
    pub fn new(rules: &'r Rules, kernel: Kernel) -> Self {
        let (spares, supplies_of_variables, is_inconclusive, table, depth, most_goals) =
            Default::default();
        Self {
            rules,
            kernel,
            spares,
            supplies_of_variables,
            is_inconclusive,
            table,
            depth,
            most_goals,
        }
    }

    /// Starts afresh, with room for this many goals.
    pub fn forget(&mut self, most_goals: usize) {
        self.most_goals = most_goals;
        self.table.clear();
        self.is_inconclusive = false;
    }

    /// The arguments of the first answer.
    pub fn first(&mut self, judgment: &str, known: &[Option<Term>]) -> Option<Vec<Term>> {
        let judgment = self
            .rules
            .signature
            .judgments
            .find(judgment)
            .unwrap_or_else(|| panic!("no judgment {judgment}"));
        self.solve((judgment, known.to_vec()))
            .first()
            .map(|&theorem| self.kernel.statement(theorem).arguments.to_vec())
    }

    pub fn solve(&mut self, goal: Goal) -> Vec<Theorem> {
        if let Some(answers) = self.table.get_mut(&goal) {
            answers.is_recursive |= !answers.is_complete;
            return answers.theorems.clone();
        }
        if self.depth == DEEPEST || self.table.len() >= self.most_goals {
            self.is_inconclusive = true;
            return Vec::new();
        }
        self.table.insert(goal.clone(), Answers::default());
        self.depth += 1;
        while self.try_each_rule(&goal) && self.table[&goal].is_recursive {}
        self.depth -= 1;
        let answers = self.table.get_mut(&goal).unwrap();
        answers.is_complete = true;
        self.is_inconclusive |= answers.is_recursive && answers.theorems.is_empty();
        answers.theorems.clone()
    }

    /// Whether a new answer was found.
    fn try_each_rule(&mut self, goal: &Goal) -> bool {
        let (rules, before) = (self.rules, self.table[goal].theorems.len());
        for id in rules.rules.ids() {
            let Rule {
                conclusion, origin, ..
            } = &rules.rules[id];
            if conclusion.judgment != goal.0 || *origin == Origin::Admissible {
                continue;
            }
            let (mut attempt, terms) = (Attempt::new(rules, id), self.kernel.terms_mut());
            let mut known = conclusion.arguments.iter().zip(&goal.1);
            if !known.all(|(pattern, term)| {
                term.is_none_or(|term| attempt.matches(terms, pattern, term))
            }) {
                continue;
            }
            let levels = goal
                .1
                .iter()
                .flatten()
                .map(|&term| terms.scope(term, Namespace::Concrete))
                .max();
            let context = self
                .supplies_of_variables
                .get(levels.unwrap_or(0) as usize)
                .copied();
            attempt.supply(|shape| context.filter(|&context| terms.sort(context) == shape.sort));
            if attempt.propagate(terms) {
                self.complete(attempt, goal);
            }
        }
        self.table[goal].theorems.len() > before
    }

    fn complete(&mut self, mut attempt: Attempt<'r>, goal: &Goal) {
        let next = attempt.open_premises().next();
        if let Some((position, formula)) = next {
            let known = attempt.known_arguments(self.kernel.terms_mut(), formula);
            // Guessing the middle type of transitivity would cost too much.
            if self.rules.signature.judgments.name(formula.judgment) == "subtype"
                && known.contains(&None)
            {
                return;
            }
            for theorem in self.solve((formula.judgment, known)) {
                attempt
                    .citing(&mut self.kernel, position, theorem)
                    .into_iter()
                    .for_each(|next| self.complete(next, goal));
            }
        } else if attempt.supply(|shape| self.spares.get(&shape.sort).copied()) {
            match attempt.conclude(&mut self.kernel) {
                Ok(theorem) => self.record(theorem, goal),
                Err(Refusal { premise, .. }) => {
                    let failed = premise.and_then(|position| attempt.rule.premises.get(position));
                    self.is_inconclusive |= matches!(
                        failed,
                        Some(Premise::Condition(Primitive::Add | Primitive::Multiply, _))
                    );
                }
            }
        }
    }

    fn record(&mut self, theorem: Theorem, goal: &Goal) {
        let (statement, answers) = (
            self.kernel.statement(theorem),
            &mut self.table.get_mut(goal).unwrap().theorems,
        );
        let is_wanted = statement
            .arguments
            .iter()
            .zip(&goal.1)
            .all(|(&found, wanted)| wanted.is_none_or(|it| it == found));
        if is_wanted
            && answers.len() < MOST_ANSWERS
            && answers
                .iter()
                .all(|&known| self.kernel.statement(known) != statement)
        {
            answers.push(theorem);
        }
    }
}
