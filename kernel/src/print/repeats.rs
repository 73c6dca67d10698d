//! Finds the large terms that occur twice. Naming them keeps a shared term from being printed as a tree.

use hashbrown::HashMap;

use super::Printer;
use crate::trusted::{Role, Term};

/// A locally closed term of more nodes than this gets a name if it occurs twice.
pub(super) const LARGEST_REPEATED: u32 = 30;
/// A term that uses bound variables means something else under each binder, so it is spelled out.
/// If one is larger than this, such terms are named too, as functions of those variables.
const LARGEST_SPELLED_BODY: u32 = 1000;
/// A term that uses more bound variables than this is a function of all those around it.
const MOST_TRACKED: usize = 8;

#[derive(Default)]
pub(super) struct Repeats {
    /// By term.
    is_named: Vec<bool>,
    /// The loose indices of a term, in descending order, if they are few.
    indices: HashMap<Term, Vec<u32>>,
}

impl Repeats {
    pub fn has(&self, term: Term) -> bool {
        self.is_named.get(term.index()) == Some(&true)
    }

    /// The indices, outermost first, of which a term under `loose` binders is a function.
    pub fn parameters(&self, term: Term, loose: u32) -> Vec<u32> {
        let tracked = self.indices.get(&term).cloned();
        tracked.unwrap_or_else(|| (0..loose).rev().collect())
    }
}

impl Printer<'_> {
    /// Names each large term that these terms hold twice.
    pub fn share(&mut self, roots: impl Iterator<Item = Term>) {
        let terms = self.terms;
        let mut uses = vec![0u8; terms.count()];
        let (mut reached, mut pending) = (Vec::new(), Vec::from_iter(roots));
        while let Some(term) = pending.pop() {
            uses[term.index()] = uses[term.index()].saturating_add(1);
            if uses[term.index()] == 1 {
                reached.push(term);
                pending.extend(terms.children(term));
            }
        }
        reached.sort_unstable();
        reached.retain(|&term| self.suggested_name(term).is_none());
        let mut repeats = Repeats {
            is_named: self.large_repeats(&reached, &uses, LARGEST_SPELLED_BODY),
            indices: HashMap::new(),
        };
        if reached
            .iter()
            .any(|&it| repeats.has(it) && terms.loose(it) > 0)
        {
            repeats.is_named = self.large_repeats(&reached, &uses, LARGEST_REPEATED);
            for &term in reached.iter().filter(|&&it| terms.loose(it) > 0) {
                let indices = self.loose_indices(term, &repeats.indices);
                repeats.indices.extend(indices.map(|it| (term, it)));
            }
        }
        self.named.repeats = repeats;
    }

    /// `reached` has each term after its children. A named child counts as one node.
    fn large_repeats(&self, reached: &[Term], uses: &[u8], largest_body: u32) -> Vec<bool> {
        let terms = self.terms;
        let (mut is_named, mut sizes) = (vec![false; terms.count()], vec![1u32; terms.count()]);
        for &term in reached {
            let children = terms.children(term).iter().map(|it| sizes[it.index()]);
            let size = children.fold(1, u32::saturating_add);
            let stands_alone = terms.loose(term) == 0 && !self.is_suffix(term);
            let largest = if stands_alone {
                LARGEST_REPEATED
            } else {
                largest_body
            };
            is_named[term.index()] = uses[term.index()] > 1 && size > largest;
            sizes[term.index()] = if is_named[term.index()] { 1 } else { size };
        }
        is_named
    }

    fn loose_indices(&self, term: Term, of_smaller: &HashMap<Term, Vec<u32>>) -> Option<Vec<u32>> {
        let terms = self.terms;
        let declared = &self.calculus.signature().constructors[terms.head(term)];
        if declared.role == Role::Bound {
            return Some(vec![terms.loose(term) - 1]);
        }
        let mut indices = Vec::new();
        for (child, field) in terms.children(term).iter().zip(&declared.fields) {
            let binders = field.binders.len() as u32;
            if terms.loose(*child) > binders {
                let inner = of_smaller.get(child)?.iter();
                indices.extend(inner.filter_map(|index| index.checked_sub(binders)));
            }
        }
        indices.sort_unstable_by(|a, b| b.cmp(a));
        indices.dedup();
        (indices.len() <= MOST_TRACKED).then_some(indices)
    }
}
