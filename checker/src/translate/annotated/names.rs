//! The names of variables in a translated file.

use super::Variable;
use crate::shared::NamesInUse;

/// The variables in scope while a tree is printed, each under a name that no other has.
#[derive(Default)]
pub struct Names {
    stack: Vec<String>,
    /// The names in scope, and the reserved ones.
    taken: NamesInUse,
}

impl Names {
    /// `reserved` are the words that the target calculus would misread as names.
    pub fn new(reserved: &[&str]) -> Self {
        let mut names = Self::default();
        for word in reserved {
            names.taken.take(word);
        }
        names
    }

    /// Enters a binder of an item, a term or a type, and gives the name to print for it.
    pub fn push(&mut self, wish: &str) -> String {
        let stem = if wish == "_" { "x" } else { wish };
        let suffix = format!("_{}", self.stack.len());
        let candidates = (0..).map(|clashes| stem.to_owned() + &suffix.repeat(clashes));
        let name = self.taken.first_free(candidates, |_| false);
        self.taken.take(&name);
        self.stack.push(name.clone());
        name
    }

    pub fn pop(&mut self) {
        if let Some(name) = self.stack.pop() {
            self.taken.release(&name);
        }
    }

    pub fn of(&self, variable: Variable) -> &str {
        match variable {
            Variable::Level(level) => &self.stack[level as usize],
            Variable::Index(index) => &self.stack[self.stack.len() - 1 - index as usize],
        }
    }
}
