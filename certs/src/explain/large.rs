//! Gives names to parts of large terms, so that a judgment is short and yet nothing of it is lost.

use hashbrown::HashMap;
use kernel::Certificate;
use kernel::trusted::{Role, Term};

use crate::walks::bottom_up;

/// A name would hardly be shorter than a term of fewer nodes.
const SMALLEST_NAMED: usize = 8;
const LARGEST_CONTEXT: usize = 8;

/// Names the largest children of each term that would print as more than `most_nodes` nodes. One
/// that uses a bound variable from outside would mean nothing by itself, and is left alone.
pub fn abbreviate(certificate: &mut Certificate, most_nodes: usize) {
    let Certificate {
        calculus,
        kernel,
        theorems,
        claims,
        abbreviations,
        ..
    } = certificate;
    // The printer makes up a name in place of one that is no identifier.
    let Ok(made_up) = kernel.terms_mut().text("") else {
        return;
    };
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
                    Some(&largest) if total > most_nodes => abbreviations.insert(largest, made_up),
                    _ => return total,
                };
            }
        });
    }
    // A claim's context is on every line of its derivation.
    for &context in claims
        .iter()
        .flat_map(|claim| kernel.statement(claim.theorem).arguments)
    {
        let entries =
            (1..=terms.length(context)).filter_map(|length| terms.prefix(context, length));
        let size = |entry| {
            if abbreviations.contains_key(&entry) {
                1
            } else {
                sizes[&entry]
            }
        };
        let mut total = 0;
        let is_large = entries
            .map(|prefix| terms.children(prefix)[1])
            .any(|entry| {
                total = size(entry).saturating_add(total + 1);
                total > LARGEST_CONTEXT
            });
        if is_large {
            abbreviations.entry(context).or_insert(made_up);
        }
    }
}
