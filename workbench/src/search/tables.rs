//! The tabled search, which is fair and ends on cycles.
//!
//! Each goal, up to the names of its unknowns, has a table of its answers. A rule that needs a goal
//! is put aside as a consumer of that table, and goes on once with each answer. A task thaws what it
//! needs, and leaves the store as it found it.
//!
//! A rough search forgets details, and so finds too many answers. It derives nothing, but it ends
//! more often, and if it ends without an answer then there is none.

use std::rc::Rc;

use hashbrown::HashMap;
use kernel::trusted::{Judgment, RuleId};

use super::agenda::{Agenda, Task};
use super::completion::{Completion, Extent, complete};
use super::tree::{Done, Readiness, candidates, next_premise};
use crate::Theory;
use crate::clause::Clause;
use crate::deeper;
use crate::store::{Detail, Frozen, Mark, Store, Value, Wait};

/// A rough table with more answers than this is taken to have all.
const MOST_ROUGH_ANSWERS: usize = 48;
/// A new answer is held against so many of the table's general ones.
const MOST_GENERAL_ANSWERS: usize = 32;
/// The work that keeping a table, a consumer or an answer counts as.
const ENTRY_COST: usize = 12;

/// What a made-up term, and a goal of which nothing is known, add to the cost of a task.
const GUESS_COST: u32 = 2;
const OPEN_GOAL_COST: u32 = 3;

pub type TableId = usize;
pub type ConsumerId = usize;
pub type AnswerId = usize;
pub const ROOT: TableId = 0;

pub struct Table {
    /// `None` for the root.
    pub judgment: Option<Judgment>,
    pub call: Rc<Frozen>,
    /// The table that first needed it.
    pub parent: TableId,
    pub answers: Vec<AnswerId>,
    /// Those with unknowns and without constraints.
    general: Vec<AnswerId>,
    consumers: Vec<ConsumerId>,
    pub needs: Vec<TableId>,
    /// It has an answer that covers all others.
    pub is_complete: bool,
}

/// A use of a rule, as far as it has come.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub table: TableId,
    /// `None` for the root's clause.
    pub rule: Option<RuleId>,
    done: Done,
    /// The premise that was derived last.
    pub last: Option<(ConsumerId, AnswerId)>,
    /// How unlikely it is to be needed.
    cost: u32,
    /// How many terms the derivation made up, in place of finding them in its goal.
    inventions: u32,
}

pub struct Consumer {
    pub attempt: Attempt,
    pub premise: usize,
    /// The arguments of the conclusion, and then those of the clause.
    state: Frozen,
}

pub struct Answer {
    pub attempt: Attempt,
    pub arguments: Rc<Frozen>,
    /// What using it adds to the cost. A table's first answer is free.
    cost: u32,
}

pub struct Tables<'q> {
    theory: &'q Theory,
    root: &'q Clause,
    is_rough: bool,
    /// No answer was dropped in doubt.
    pub is_exhaustive: bool,
    pub tables: Vec<Table>,
    pub consumers: Vec<Consumer>,
    pub answers: Vec<Answer>,
    by_call: HashMap<(Judgment, Rc<Frozen>), TableId>,
    known_answers: hashbrown::HashSet<(TableId, Rc<Frozen>)>,
    agenda: Agenda,
    /// Where the store stood when the task in hand began.
    start: Mark,
}

impl<'q> Tables<'q> {
    pub fn new(theory: &'q Theory, root: &'q Clause, arguments: Frozen, is_rough: bool) -> Self {
        let mut tables = Self {
            theory,
            root,
            is_rough,
            is_exhaustive: true,
            tables: Vec::new(),
            consumers: Vec::new(),
            answers: Vec::new(),
            by_call: HashMap::new(),
            known_answers: Default::default(),
            agenda: Agenda::default(),
            start: Mark::default(),
        };
        tables.add_table(None, Rc::new(arguments), ROOT);
        tables.agenda.add(ROOT, Task::Expand(None), 0);
        tables
    }

    pub fn clause(&self, rule: Option<RuleId>) -> &'q Clause {
        rule.map_or(self.root, |rule| &self.theory.rule(rule).clause)
    }

    /// Works until the root has a new answer or the store has done this much. Tells whether any task
    /// is left.
    pub fn run(&mut self, store: &mut Store, until: u64) -> bool {
        let (known, outer) = (self.tables[ROOT].answers.len(), store.mark());
        self.start = store.start_apart();
        let mut has_tasks = true;
        while store.work() < until && self.tables[ROOT].answers.len() == known {
            let Some((table, task, cost)) = self.agenda.next(&self.tables) else {
                has_tasks = false;
                break;
            };
            store.spend(4);
            match task {
                Task::Expand(rule) => self.expand(store, table, rule, cost),
                Task::Resume(consumer, answer) => self.resume(store, consumer, answer, cost),
            };
            store.undo(self.start);
        }
        store.undo(outer);
        has_tasks
    }

    fn expand(
        &mut self,
        store: &mut Store,
        table: TableId,
        rule: Option<RuleId>,
        cost: u32,
    ) -> Option<()> {
        let mut values = Vec::new();
        store.thaw(&self.tables[table].call, &mut values)?;
        let is_unknown = |position: usize| matches!(values[position], Value::Unknown(_));
        let has_fields = |head| {
            !store.theory.signature().constructors[head]
                .fields
                .is_empty()
        };
        let heads = rule.iter().flat_map(|&rule| &self.theory.rule(rule).heads);
        let invented = heads.filter(|&&(position, head)| is_unknown(position) && has_fields(head));
        let invented: Vec<usize> = invented.map(|it| it.0).collect();
        // To make up a type for a term is inference, but to make up a type for a type is a guess.
        let is_guess = self.tables[table].judgment.is_some_and(|judgment| {
            let sorts = &self.theory.signature().judgments[judgment];
            invented
                .iter()
                .any(|&it| sorts[it] == sorts[self.theory.judgment(judgment).subject])
        });
        let attempt = Attempt {
            table,
            rule,
            done: Done::default(),
            last: None,
            cost: cost + if is_guess { GUESS_COST } else { 0 },
            inventions: invented.len() as u32,
        };
        store
            .apply(self.clause(rule), &mut values, 0)
            .then_some(())?;
        self.go_on(store, attempt, &mut values);
        Some(())
    }

    fn resume(
        &mut self,
        store: &mut Store,
        consumer: ConsumerId,
        answer: AnswerId,
        cost: u32,
    ) -> Option<()> {
        let Consumer {
            attempt,
            premise,
            state,
        } = &self.consumers[consumer];
        let (mut values, mut found) = (Vec::new(), Vec::new());
        store.thaw(state, &mut values)?;
        store.thaw(&self.answers[answer].arguments, &mut found)?;
        let clause = self.clause(attempt.rule);
        let own = &values[clause.conclusion.len()..][clause.premises[*premise].arguments.clone()];
        let agrees = own
            .iter()
            .zip(found)
            .all(|(&own, found)| store.unify(own, found));
        (agrees && store.propagate()).then_some(())?;
        let inventions = self.answers[answer].attempt.inventions;
        let attempt = Attempt {
            done: attempt.done.with(*premise),
            last: Some((consumer, answer)),
            cost,
            inventions: attempt.inventions.saturating_add(inventions),
            ..*attempt
        };
        self.go_on(store, attempt, &mut values);
        Some(())
    }

    fn go_on(&mut self, store: &mut Store, attempt: Attempt, values: &mut [Value]) {
        if let Some(constraint) = store.find_waiting(Wait::Choice) {
            let (mark, mut guesses) = (store.mark(), Vec::new());
            store.guesses_for(constraint, &mut guesses);
            for guess in guesses {
                if store.try_guess(guess) {
                    deeper(|| self.go_on(store, attempt, values));
                }
                store.undo(mark);
            }
            return;
        }
        let clause = self.clause(attempt.rule);
        let (conclusion, arguments) = values.split_at(clause.conclusion.len());
        match next_premise(store, clause, arguments, attempt.done) {
            None => self.answer(store, attempt, conclusion),
            // The other premises are as open as this one, and may all hold.
            Some((_, Readiness::Open)) if self.is_rough => self.answer(store, attempt, conclusion),
            Some((premise, readiness)) => self.consume(store, attempt, premise, readiness, values),
        }
    }

    fn consume(
        &mut self,
        store: &mut Store,
        attempt: Attempt,
        premise: usize,
        readiness: Readiness,
        values: &mut [Value],
    ) {
        let clause = self.clause(attempt.rule);
        let arguments = &mut values[clause.conclusion.len()..];
        // What is no longer needed must not keep constraints alive.
        if let Some(nothing) = store.int(0) {
            arguments[..clause.given].fill(nothing);
            let done = clause
                .premises
                .iter()
                .enumerate()
                .filter(|it| attempt.done.has(it.0));
            done.for_each(|(_, goal)| arguments[goal.arguments.clone()].fill(nothing));
        }
        let goal = &clause.premises[premise];
        let cost = attempt.cost
            + if readiness == Readiness::Open {
                OPEN_GOAL_COST
            } else {
                0
            };
        let arguments = &arguments[goal.arguments.clone()];
        let table = self.table_for(store, goal.judgment, arguments, attempt.table, cost);
        let consumer = self.consumers.len();
        self.consumers.push(Consumer {
            attempt,
            premise,
            state: store.freeze(values, Detail::Constrained(self.start)),
        });
        self.tables[table].consumers.push(consumer);
        self.tables[attempt.table].needs.push(table);
        self.agenda.wake(table, &self.tables);
        store.spend(ENTRY_COST + 4 * self.tables[table].answers.len());
        for position in 0..self.tables[table].answers.len() {
            self.schedule(consumer, self.tables[table].answers[position]);
        }
    }

    fn table_for(
        &mut self,
        store: &mut Store,
        judgment: Judgment,
        arguments: &[Value],
        parent: TableId,
        cost: u32,
    ) -> TableId {
        let detail = if self.is_rough {
            Detail::Rough
        } else {
            Detail::Values
        };
        let key = (judgment, Rc::new(store.freeze(arguments, detail)));
        if let Some(&table) = self.by_call.get(&key) {
            return table;
        }
        let table = self.add_table(Some(judgment), Rc::clone(&key.1), parent);
        self.by_call.insert(key, table);
        // A rough call stands for more goals than this one.
        let mut general = Vec::new();
        store.thaw(&self.tables[table].call, &mut general);
        let rules: Vec<RuleId> = candidates(store, judgment, &general).collect();
        store.spend(2 * ENTRY_COST + 4 * rules.len());
        for rule in rules {
            let cost = cost + u32::from(self.theory.rule(rule).is_circular);
            self.agenda.add(table, Task::Expand(Some(rule)), cost);
        }
        table
    }

    fn add_table(
        &mut self,
        judgment: Option<Judgment>,
        call: Rc<Frozen>,
        parent: TableId,
    ) -> TableId {
        self.tables.push(Table {
            judgment,
            call,
            parent,
            answers: Vec::new(),
            general: Vec::new(),
            consumers: Vec::new(),
            needs: Vec::new(),
            is_complete: false,
        });
        self.agenda.add_table();
        self.tables.len() - 1
    }

    fn answer(&mut self, store: &mut Store, attempt: Attempt, conclusion: &[Value]) {
        let table = &mut self.tables[attempt.table];
        let arguments = match self.is_rough {
            true if table.answers.len() >= MOST_ROUGH_ANSWERS => Rc::clone(&table.call),
            true => Rc::new(store.freeze(conclusion, Detail::Rough)),
            false => Rc::new(store.freeze(conclusion, Detail::Constrained(self.start))),
        };
        // The constraints that the answer leaves behind must be such as can hold.
        if !self.is_rough && arguments.constraint_count() < store.all_waiting() {
            let mark = store.mark();
            let completion = complete(store, Extent::Constraints, None);
            store.undo(mark);
            self.is_exhaustive &= completion != Completion::Unsure;
            if completion != Completion::Done {
                return;
            }
        }
        let covers = |&old: &AnswerId| store.is_instance(conclusion, &self.answers[old].arguments);
        let key = (attempt.table, Rc::clone(&arguments));
        if table.is_complete || table.general.iter().any(covers) || !self.known_answers.insert(key)
        {
            return;
        }
        let (answer, rank) = (self.answers.len(), table.answers.len() as u32);
        let is_general = !arguments.is_ground() && arguments.constraint_count() == 0;
        if is_general && table.general.len() < MOST_GENERAL_ANSWERS {
            table.general.push(answer);
        }
        table.answers.push(answer);
        table.is_complete = arguments == table.call;
        self.answers.push(Answer {
            attempt,
            arguments,
            cost: GUESS_COST * attempt.inventions.min(rank) + (rank + 1).ilog2().div_ceil(3),
        });
        store.spend(ENTRY_COST + 4 * table.consumers.len());
        for position in 0..table.consumers.len() {
            self.schedule(self.tables[attempt.table].consumers[position], answer);
        }
    }

    fn schedule(&mut self, consumer: ConsumerId, answer: AnswerId) {
        let attempt = self.consumers[consumer].attempt;
        let cost = attempt.cost.saturating_add(self.answers[answer].cost);
        self.agenda
            .add(attempt.table, Task::Resume(consumer, answer), cost);
    }
}
