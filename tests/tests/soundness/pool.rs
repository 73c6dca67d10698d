//! The theorems of an episode. Only a few are kept for each context and type, so that the search goes deep.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};

use fastrand::Rng;
use kernel::trusted::*;

use crate::invent::{hypotheses, measure, pick};

pub const LONGEST_CONTEXT: u32 = 2;
const LARGEST_TYPE: usize = 9;
const LARGEST_TERM: usize = 30;
const KEPT_PER_TYPE: usize = 2;
const CANDIDATES: usize = 12;

/// The position and value of an argument.
type Argument = (usize, Term);
type Queue = BinaryHeap<Reverse<(usize, Theorem)>>;

#[derive(Default)]
pub struct Pool {
    /// Every distinct theorem, kept or not.
    pub derived: Vec<Theorem>,
    /// The episode works in one context of each kind. The first is empty.
    pub contexts: Vec<Term>,
    seen: HashSet<(Judgment, Vec<Term>)>,
    /// By context and types, and by how many variables the subject uses.
    rivals: HashMap<(Judgment, Vec<Term>, usize), usize>,
    index: HashMap<(Judgment, Option<Argument>), Vec<Theorem>>,
    /// The theorems not yet used as a premise. Those in other contexts than the episode's share a queue.
    agenda: BTreeMap<(Judgment, Option<Term>), Queue>,
}

/// The length of a context, and whether its last entry uses variables and declares a term or a type.
fn kind(
    signature: &Signature,
    terms: &Terms,
    context: Term,
) -> Option<(u32, bool, Option<Constructor>)> {
    let (length, entry) = (terms.length(context), *terms.children(context).get(1)?);
    let is_dependent = terms.scope(entry, hypotheses(signature).1.namespace) > 0;
    Some((
        length,
        is_dependent,
        (signature.sorts.name(terms.sort(entry)) == "entry").then(|| terms.head(entry)),
    ))
}

impl Pool {
    /// A theorem with small types. Closed terms are the ones that run, so they get a larger share.
    pub fn next(&mut self, rng: &mut Rng) -> Option<Theorem> {
        let waiting: Vec<_> = self
            .agenda
            .iter()
            .filter(|entry| !entry.1.is_empty())
            .map(|entry| *entry.0)
            .collect();
        let key = [pick(rng, &waiting)?, pick(rng, &waiting)?]
            .into_iter()
            .max_by_key(|key| key.1 == Some(self.contexts[0]))?;
        self.agenda
            .get_mut(&key)?
            .pop()
            .map(|Reverse((_, theorem))| theorem)
    }

    /// Some theorems with these arguments.
    pub fn candidates(
        &self,
        kernel: &Kernel,
        rng: &mut Rng,
        judgment: Judgment,
        known: &[Option<Term>],
    ) -> Vec<Theorem> {
        let arguments = || {
            known
                .iter()
                .enumerate()
                .filter_map(|(position, term)| Some((position, (*term)?)))
        };
        let list = |key| {
            self.index
                .get(&(judgment, key))
                .map_or(&[][..], Vec::as_slice)
        };
        let shortest = arguments()
            .map(Some)
            .chain([None])
            .map(list)
            .min_by_key(|list| list.len())
            .unwrap_or_default();
        let (earlier, later) = shortest.split_at(rng.usize(0..shortest.len().max(1)));
        let agrees = |&theorem: &Theorem| {
            arguments()
                .all(|(position, term)| kernel.statement(theorem).arguments[position] == term)
        };
        later
            .iter()
            .chain(earlier)
            .copied()
            .filter(agrees)
            .take(CANDIDATES)
            .collect()
    }

    /// Gives `None` if the theorem is not kept.
    pub fn admit(
        &mut self,
        signature: &Signature,
        kernel: &Kernel,
        rng: &mut Rng,
        theorem: Theorem,
    ) -> Option<()> {
        let (
            Statement {
                judgment,
                arguments,
            },
            terms,
        ) = (kernel.statement(theorem), kernel.terms());
        self.seen
            .insert((judgment, arguments.to_vec()))
            .then_some(())?;
        self.derived.push(theorem);

        let (context_sort, Context { namespace, .. }) = hypotheses(signature);
        let place = arguments
            .iter()
            .position(|&term| terms.sort(term) == context_sort)?;
        let (context, rest) = (arguments[place], &arguments[place + 1..]);
        (terms.length(context) <= LONGEST_CONTEXT).then_some(())?;
        // Under unified subtyping, a typing relates a term to itself. Where types are terms, each type matters.
        let is_typing =
            signature.judgments.name(judgment) == "types" || matches!(rest, [a, b, _] if a == b);
        let is_about_a_type =
            ["sort", "star"].contains(&signature.constructors.name(terms.head(*arguments.last()?)));
        let (subjects, types) = rest.split_at(if is_typing && !is_about_a_type {
            rest.len() - 1
        } else {
            0
        });
        let variables = subjects.first().map_or(Some(0), |&it| {
            Some(measure(signature, terms, it, LARGEST_TERM)?.1.min(2))
        })?;
        let size: usize = types
            .iter()
            .map(|&it| Some(measure(signature, terms, it, LARGEST_TYPE)?.0))
            .sum::<Option<_>>()?;

        let is_scoped = terms
            .children(context)
            .iter()
            .all(|&entry| terms.scope(entry, namespace) < terms.length(context));
        if is_scoped
            && self
                .contexts
                .iter()
                .all(|&known| kind(signature, terms, known) != kind(signature, terms, context))
        {
            self.contexts.push(context);
        }
        let rivals = self
            .rivals
            .entry((judgment, [&[context], types].concat(), variables))
            .or_default();
        *rivals += 1;
        (*rivals <= KEPT_PER_TYPE || rng.usize(0..*rivals) == 0).then_some(())?;
        for key in arguments
            .iter()
            .copied()
            .enumerate()
            .map(Some)
            .chain([None])
        {
            self.index.entry((judgment, key)).or_default().push(theorem);
        }
        let weight = size + 2 * (2 - variables) + *rivals + rng.usize(0..3);
        let home = self.contexts.contains(&context).then_some(context);
        self.agenda
            .entry((judgment, home))
            .or_default()
            .push(Reverse((weight, theorem)));
        Some(())
    }
}
