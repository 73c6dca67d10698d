//! A table by term, for keys that are mostly new terms.

use kernel::trusted::Term;

/// New terms are neighbours here. In a large hash table, each would cost a cache miss.
pub struct TermMap<T> {
    /// By term: one more than the position of its value, or 0.
    positions: Vec<u32>,
    values: Vec<T>,
}

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        Self {
            positions: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<T> TermMap<T> {
    pub fn get(&self, term: Term) -> Option<&T> {
        let position = self.positions.get(term.index())?.checked_sub(1)?;
        Some(&self.values[position as usize])
    }

    /// The term's value, which is `value` if it had none.
    pub fn get_or_insert(&mut self, term: Term, value: T) -> &mut T {
        if self.positions.len() <= term.index() {
            self.positions.resize(term.index() + 1, 0);
        }
        let position = &mut self.positions[term.index()];
        if *position == 0 {
            self.values.push(value);
            *position = self.values.len() as u32;
        }
        &mut self.values[*position as usize - 1]
    }
}
