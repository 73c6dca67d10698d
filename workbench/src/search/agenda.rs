//! The order in which the tabled search does its tasks.
//!
//! The cheapest task comes first, but every few turns the oldest does, so none waits for ever. The
//! tasks of a table that nothing needs any more sleep, so that they cannot keep the search going.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kernel::trusted::RuleId;

use super::tables::{AnswerId, ConsumerId, ROOT, Table, TableId};

const TURNS_FOR_ONE_OLDEST: u64 = 8;

#[derive(Clone, Copy)]
pub enum Task {
    /// Apply a rule, or the root's clause, to the table's goal.
    Expand(Option<RuleId>),
    Resume(ConsumerId, AnswerId),
}

type Entry = (TableId, Task, u32);

#[derive(Default)]
pub struct Agenda {
    /// In the order of their coming, and `None` once taken.
    entries: Vec<Option<Entry>>,
    by_cost: BinaryHeap<Reverse<(u32, u32)>>,
    oldest: usize,
    turns: u64,
    next_census: u64,
    /// By table: its tasks, while it sleeps.
    sleeping: Vec<Option<Vec<Entry>>>,
}

impl Agenda {
    pub fn add_table(&mut self) {
        self.sleeping.push(None);
    }

    pub fn add(&mut self, table: TableId, task: Task, cost: u32) {
        self.by_cost
            .push(Reverse((cost, self.entries.len() as u32)));
        self.entries.push(Some((table, task, cost)));
    }

    pub fn next(&mut self, tables: &[Table]) -> Option<Entry> {
        loop {
            self.turns += 1;
            if self.turns >= self.next_census {
                self.take_census(tables);
            }
            let position = match self.turns % TURNS_FOR_ONE_OLDEST {
                0 => self.oldest_left()?,
                _ => self.by_cost.pop()?.0.1 as usize,
            };
            let Some(entry) = self.entries[position].take() else {
                continue;
            };
            match &mut self.sleeping[entry.0] {
                _ if tables[entry.0].is_complete => {}
                Some(tasks) => tasks.push(entry),
                None => return Some(entry),
            }
        }
    }

    fn oldest_left(&mut self) -> Option<usize> {
        while self.entries.get(self.oldest)?.is_none() {
            self.oldest += 1;
        }
        Some(self.oldest)
    }

    /// Puts to sleep each table that the root does not need through unfinished ones.
    fn take_census(&mut self, tables: &[Table]) {
        self.next_census = self.turns + (self.entries.len() as u64 / 4).max(16);
        let (mut is_needed, mut pending) = (vec![false; tables.len()], vec![ROOT]);
        while let Some(table) = pending.pop() {
            if !std::mem::replace(&mut is_needed[table], true) && !tables[table].is_complete {
                pending.extend(&tables[table].needs);
            }
        }
        for (tasks, is_needed) in self.sleeping.iter_mut().zip(is_needed) {
            if !is_needed {
                tasks.get_or_insert_default();
            }
        }
    }

    /// Wakes a table that is needed again, and those that it needs.
    pub fn wake(&mut self, table: TableId, tables: &[Table]) {
        let mut pending = vec![table];
        while let Some(table) = pending.pop() {
            let Some(tasks) = self.sleeping[table].take() else {
                continue;
            };
            if !tables[table].is_complete {
                pending.extend(&tables[table].needs);
                tasks
                    .into_iter()
                    .for_each(|(table, task, cost)| self.add(table, task, cost));
            }
        }
    }
}
