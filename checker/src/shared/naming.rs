//! The names under which variables are printed.

use certs::Proof;
use hashbrown::HashSet;
use kernel::trusted::Term;

/// The names that one printed text has given out, so that no two variables share one.
///
/// A free name is what the reader's scope makes it, so it is the binders that give way. One may be printed
/// before the free name that it would capture: then the text is [printed again](Self::must_reprint).
#[derive(Default)]
pub struct NamesInUse {
    free: HashSet<String>,
    bound: HashSet<String>,
    ever_bound: HashSet<String>,
    has_clash: bool,
}

impl NamesInUse {
    pub fn contains(&self, name: &str) -> bool {
        self.bound.contains(name) || self.is_mentioned(name)
    }

    pub fn is_mentioned(&self, name: &str) -> bool {
        self.free.contains(name)
    }

    /// Notes a name that the text has and does not bind: a variable, an abbreviation or a predefined type.
    pub fn mention(&mut self, name: &str) {
        if !self.is_mentioned(name) {
            self.free.insert(name.to_owned());
            self.has_clash |= self.ever_bound.contains(name);
        }
    }

    /// Whether the text just printed has a binder and a free name alike. The next attempt avoids that name.
    pub fn must_reprint(&mut self) -> bool {
        self.ever_bound.clear();
        std::mem::take(&mut self.has_clash)
    }

    /// The first candidate that is neither in use nor means something else to the reader.
    pub fn first_free(
        &self,
        candidates: impl IntoIterator<Item = String>,
        means_something: impl Fn(&str) -> bool,
    ) -> String {
        let is_free = |name: &String| !self.contains(name) && !means_something(name);
        candidates.into_iter().find(is_free).unwrap_or_default()
    }

    /// Gives whether the name was free.
    pub fn take(&mut self, name: &str) -> bool {
        self.ever_bound.insert(name.to_owned());
        self.bound.insert(name.to_owned())
    }

    pub fn release(&mut self, name: &str) {
        self.bound.remove(name);
    }
}

/// `x`, `x'`, `x'2`, `x'3` and so on, without end.
pub fn primed(stem: &str) -> impl Iterator<Item = String> {
    (0u64..).map(move |clashes| match clashes {
        0 => stem.to_owned(),
        1 => format!("{stem}'"),
        _ => format!("{stem}'{clashes}"),
    })
}

/// Whether a term may use the bound variable `index`. A long search says yes, which only prints more.
pub fn may_use(proof: &Proof, term: Term, index: u32) -> bool {
    const LONGEST_SEARCH: usize = 1000;
    let terms = proof.terms();
    let constructors = &proof.calculus().signature().constructors;
    let mut pending = vec![(term, index)];
    for _ in 0..LONGEST_SEARCH {
        let Some((term, index)) = pending.pop() else {
            return false;
        };
        if terms.loose(term) == index + 1 {
            return true;
        }
        let fields = &constructors[terms.head(term)].fields;
        for (&child, field) in terms.children(term).iter().zip(fields) {
            let index_inside = index + field.binders.len() as u32;
            if terms.loose(child) > index_inside {
                pending.push((child, index_inside));
            }
        }
    }
    true
}
