//! Chooses the terms and contexts that are worth a name because the derivations repeat them.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use kernel::Certificate;
use kernel::print::Abbreviations;
use kernel::trusted::{Role, Term, Theorem};

use super::definitions::Stems;
use super::is_type_sort;
use super::scope::{Scope, Scopes};
use crate::walks::bottom_up;

/// Widths are rough numbers of characters. A type is named sooner than a term, which a reader follows
/// through the derivation.
const WIDEST_TYPE: usize = 32;
const WIDEST_TERM: usize = 64;
const LEAST_REPEATS: usize = 3;
/// Variables that were bound on the way are written out for longer than those of the file.
const WIDEST_CONTEXT: usize = 16;
const WIDEST_LOCALS: usize = 56;
const NODE_WIDTH: usize = 3;
const ENTRY_WIDTH: usize = 5;

pub struct Chosen {
    pub terms: Abbreviations,
    pub contexts: HashSet<Term>,
}

struct Chooser<'c> {
    certificate: &'c Certificate,
    chosen: Chosen,
    widths: HashMap<Term, usize>,
    /// How often each term would be written out. Parts come before wholes.
    counts: BTreeMap<Term, usize>,
}

/// `shown` has the judgments that will be printed.
pub fn choose(
    certificate: &Certificate,
    scopes: &Scopes,
    stems: Stems,
    shown: impl Iterator<Item = (Scope, Theorem)>,
) -> Chosen {
    let terms = certificate.kernel.terms();
    let mut chooser = Chooser {
        certificate,
        chosen: Chosen {
            terms: certificate.abbreviations.clone(),
            contexts: HashSet::new(),
        },
        widths: HashMap::new(),
        counts: BTreeMap::new(),
    };
    // The parts of contexts that no step on the way introduced.
    let mut outer = HashSet::new();
    let mut contexts = HashSet::new();
    for (scope, theorem) in shown {
        let locals: Vec<Term> = scopes.locals(scope, theorem).map(|it| it.context).collect();
        for &argument in certificate.kernel.statement(theorem).arguments {
            let mut rest = argument;
            while locals.contains(&rest) {
                chooser.count(terms.children(rest)[1], 1);
                rest = terms.children(rest)[0];
            }
            if terms.length(argument) == 0 {
                chooser.count(argument, 1);
            } else {
                contexts.insert(argument);
                outer.insert(rest);
            }
        }
    }
    chooser.choose_terms(stems);
    chooser.choose_contexts(&contexts, &outer);
    chooser.chosen
}

impl Chooser<'_> {
    fn count(&mut self, term: Term, times: usize) {
        let count = self.counts.entry(term).or_default();
        *count = count.saturating_add(times);
    }

    fn width(&mut self, root: Term) -> usize {
        let terms = self.certificate.kernel.terms();
        let named = &self.chosen.terms;
        bottom_up(terms, root, &mut self.widths, |term, widths| {
            let own = match terms.as_text(term) {
                Some(label) => label.len(),
                None if terms.as_int(term).is_some() => 0,
                None => NODE_WIDTH,
            };
            let parts = terms
                .children(term)
                .iter()
                .filter(|_| !named.contains_key(&term));
            parts
                .map(|part| widths[part])
                .fold(own, usize::saturating_add)
        })
    }

    fn choose_terms(&mut self, stems: Stems) {
        let terms = self.certificate.kernel.terms();
        let signature = self.certificate.calculus.signature();
        let judgments = signature.judgments.ids();
        let judged: HashSet<_> = judgments.flat_map(|it| &signature.judgments[it]).collect();
        while let Some((term, mut count)) = self.counts.pop_last() {
            let declared = &signature.constructors[terms.head(term)];
            if declared.role != Role::Plain {
                continue;
            }
            let (widest, stem) = if is_type_sort(signature, declared.sort) {
                (WIDEST_TYPE, stems.of_types)
            } else {
                (WIDEST_TERM, stems.of_terms)
            };
            let stands_alone = terms.loose(term) == 0 && judged.contains(&declared.sort);
            if stands_alone && count >= LEAST_REPEATS && self.width(term) > widest {
                self.chosen.terms.entry(term).or_insert(stem);
            }
            if self.chosen.terms.contains_key(&term) {
                count = 1;
            }
            for &part in terms.children(term) {
                self.count(part, count);
            }
        }
        self.widths.clear();
    }

    fn choose_contexts(&mut self, contexts: &HashSet<Term>, outer: &HashSet<Term>) {
        let terms = self.certificate.kernel.terms();
        let mut prefixes = HashSet::new();
        for &context in contexts {
            let mut prefix = context;
            while terms.length(prefix) > 0 && prefixes.insert(prefix) {
                prefix = terms.children(prefix)[0];
            }
        }
        let mut prefixes = Vec::from_iter(prefixes);
        prefixes.sort_unstable();
        // How wide each is after its longest prefix that has a name.
        let mut unnamed = HashMap::<Term, usize>::new();
        for context in prefixes {
            let (earlier, entry) = (terms.children(context)[0], terms.children(context)[1]);
            let before = unnamed.get(&earlier).map_or(0, |width| width + ENTRY_WIDTH);
            let width = self.width(entry).saturating_add(before + ENTRY_WIDTH);
            let has_named_prefix = terms.length(earlier) > 0 && !unnamed.contains_key(&earlier);
            let is_named = if outer.contains(&context) {
                width > WIDEST_CONTEXT || has_named_prefix
            } else {
                width > WIDEST_LOCALS
            };
            if is_named {
                self.chosen.contexts.insert(context);
            } else {
                unnamed.insert(context, width);
            }
        }
    }
}
