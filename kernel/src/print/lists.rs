//! Prints one cell of a list that grows at its end, such as a context or the items of a file.

use super::printer::{Node, Place, Task};
use super::{Printed, Printer};
use crate::trusted::Term;

impl<'p> Printer<'p> {
    /// The last entry of a context, as `x : A`.
    pub fn last_entry(&mut self, context: Term) -> Printed {
        let earlier = self.terms.children(context)[0];
        let tasks = self.cell_after(earlier, context, Place::default());
        self.run(tasks)
    }

    /// A cell as if it were the only one after the list `empty`. Each part is cut to the width on
    /// its own, so that a long term does not push its type out of sight.
    pub(crate) fn cell(&mut self, cell: Term, empty: Term, context: Term) -> Printed {
        let place = self.place_in(Some(context));
        let mut tasks = Vec::new();
        for task in self.cell_after(empty, cell, place) {
            if matches!(task, Task::Node(..)) {
                tasks.extend([Task::RenewWidth, task, Task::RenewWidth]);
            } else {
                tasks.push(task);
            }
        }
        self.run(tasks)
    }

    /// Lays out `cell` with `earlier` as its first field, and leaves that field out.
    fn cell_after(&mut self, earlier: Term, cell: Term, place: Place) -> Vec<Task<'p>> {
        let (node, earlier) = (Node::Term(cell), Node::Term(earlier));
        let fit = self.parts(node).and_then(|(head, mut children)| {
            children[0] = earlier;
            self.fit_term(node, head, &children)
        });
        let mut tasks = fit.map_or(Vec::new(), |fit| self.lay_out(&fit, place));
        if matches!(tasks.first(), Some(Task::Node(first, _)) if *first == earlier) {
            tasks.remove(0);
            if let Some(Task::Write(_, separator)) = tasks.first_mut() {
                *separator = separator
                    .trim_start_matches([',', ';', ' '])
                    .to_owned()
                    .into();
            }
        }
        tasks
    }
}
