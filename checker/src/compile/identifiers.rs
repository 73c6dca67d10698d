//! Turns any source name into an identifier that means nothing else in the target.

use std::fmt::Write;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::code::Helper;

/// It has only ASCII and Greek letters, digits, `_` and the target's prime.
#[derive(Clone)]
pub struct Identifier(Rc<str>);

/// What a target allows.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// Separated by white space. The helpers are reserved too.
    pub reserved: &'static str,
    pub prime: char,
    pub may_start_with_capital: bool,
}

/// No two identifiers in scope are equal, since neither target lets a definition hide a name that it uses.
pub struct Identifiers {
    spelling: Spelling,
    taken: HashSet<Rc<str>>,
    /// Each identifier in scope with its stem, the innermost last.
    in_scope: Vec<(Identifier, Rc<str>)>,
    /// How many of those have each stem.
    counts: HashMap<Rc<str>, usize>,
}

impl Identifier {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Identifiers {
    pub fn new(spelling: Spelling) -> Self {
        let helpers = Helper::ALL.map(Helper::name);
        let reserved = spelling.reserved.split_whitespace().chain(helpers);
        Self {
            spelling,
            taken: reserved.map(Rc::from).collect(),
            in_scope: Vec::new(),
            counts: HashMap::new(),
        }
    }

    pub fn take(&mut self, name: &str) -> Identifier {
        let stem: Rc<str> = self.stem(name).into();
        let count = self.counts.entry(stem.clone()).or_default();
        *count += 1;
        let mut chosen = stem.clone();
        let mut number = (*count).max(2);
        while !self.taken.insert(chosen.clone()) {
            chosen = format!("{stem}_{number}").into();
            number += 1;
        }
        self.in_scope.push((Identifier(chosen.clone()), stem));
        Identifier(chosen)
    }

    pub fn depth(&self) -> usize {
        self.in_scope.len()
    }

    /// Frees those that were taken since there were `depth` of them.
    pub fn truncate(&mut self, depth: usize) {
        for (identifier, stem) in self.in_scope.drain(depth..) {
            self.taken.remove(&identifier.0);
            self.counts.entry(stem).and_modify(|count| *count -= 1);
        }
    }

    fn stem(&self, name: &str) -> String {
        let mut stem = String::new();
        for c in name.chars() {
            match c {
                'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | 'α'..='ω' | 'Α'..='Ρ' | 'Σ'..='Ω' =>
                {
                    stem.push(c);
                }
                '\'' | '′' => stem.push(self.spelling.prime),
                '₀'..='₉' => stem.extend(char::from_digit(u32::from(c) - u32::from('₀'), 10)),
                _ => _ = write!(stem, "u{:04x}", u32::from(c)),
            }
        }
        let can_start = |c: char| {
            c == '_' || c.is_lowercase() || c.is_uppercase() && self.spelling.may_start_with_capital
        };
        if !stem.starts_with(can_start) {
            stem.insert(0, '_');
        }
        stem
    }
}
