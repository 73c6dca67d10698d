//! Gives names to parts of large terms, so that a judgment is short and yet nothing of it is lost.

use hashbrown::HashMap;
use kernel::Certificate;
use kernel::trusted::{Role, Term};

use super::definitions::Stems;
use super::is_type_sort;
use crate::walks::bottom_up;

/// A name would hardly be shorter than a term of fewer nodes.
const SMALLEST_NAMED: usize = 8;

/// Names the largest children of each term that would print as more than `most_nodes` nodes. One
/// that uses a bound variable from outside would mean nothing by itself, and is left alone.
pub fn abbreviate(certificate: &mut Certificate, stems: Stems, most_nodes: usize) {
    let Certificate {
        calculus,
        kernel,
        theorems,
        abbreviations,
        ..
    } = certificate;
    let (terms, mut sizes) = (kernel.terms(), HashMap::<Term, usize>::new());
    let roots = theorems
        .iter()
        .flat_map(|&theorem| kernel.statement(theorem).arguments);
    for &root in roots {
        bottom_up(terms, root, &mut sizes, |term, sizes| {
            if calculus.signature().constructors[terms.head(term)].role != Role::Plain {
                return 1;
            }
            let children = terms.children(term);
            loop {
                let size = |child: &Term| {
                    if abbreviations.contains_key(child) {
                        1
                    } else {
                        sizes[child]
                    }
                };
                let total = children.iter().map(size).fold(1, usize::saturating_add);
                let nameable = children
                    .iter()
                    .filter(|&child| terms.loose(*child) == 0 && size(child) >= SMALLEST_NAMED);
                match nameable.max_by_key(|&child| size(child)) {
                    Some(&largest) if total > most_nodes => {
                        let is_type = is_type_sort(calculus.signature(), terms.sort(largest));
                        abbreviations.insert(
                            largest,
                            if is_type {
                                stems.of_types
                            } else {
                                stems.of_terms
                            },
                        )
                    }
                    _ => return total,
                };
            }
        });
    }
}
