//! Defines each term once, before the first step that mentions it.

use hashbrown::HashMap;
use kernel::trusted::{Statement, Term, Terms};

use super::vocabulary::Vocabulary;
use super::{applied, atom, names};
use crate::walks::bottom_up;

/// A term whose spelling has at most this many bytes is repeated rather than named.
const LONGEST_REPEATED: usize = 24;
/// A theorem spells out this many nodes of each argument, and names the rest.
const NODES_IN_A_THEOREM: usize = 80;

pub struct Definitions<'r> {
    pub vocabulary: &'r Vocabulary<'r>,
    /// The commands so far.
    pub text: String,
    /// The terms that the program names.
    named: HashMap<Term, String>,
    spellings: HashMap<Term, String>,
    sizes: HashMap<Term, u32>,
    count: usize,
}

impl<'r> Definitions<'r> {
    pub fn new(vocabulary: &'r Vocabulary<'r>, named: HashMap<Term, String>) -> Self {
        let (text, spellings, sizes, count) = Default::default();
        Self {
            vocabulary,
            text,
            named,
            spellings,
            sizes,
            count,
        }
    }

    /// The number of nodes in the term as a tree, up to `u32::MAX`.
    pub fn size(&mut self, terms: &Terms, root: Term) -> u32 {
        bottom_up(terms, root, &mut self.sizes, |term, sizes| {
            terms
                .children(term)
                .iter()
                .fold(1, |size: u32, child| size.saturating_add(sizes[child]))
        })
    }

    /// How to write the term as an argument.
    pub fn spell(&mut self, terms: &Terms, root: Term) -> String {
        bottom_up(terms, root, &mut self.spellings, |term, spellings| {
            let children = terms.children(term).iter().map(|child| &spellings[child]);
            let spelled = literal(terms, term)
                .unwrap_or_else(|| atom(self.vocabulary.constructor(terms.head(term)), children));
            let name = match self.named.get(&term) {
                Some(name) => name.clone(),
                None if spelled.len() <= LONGEST_REPEATED => return spelled,
                None => {
                    self.count += 1;
                    format!("t{}", self.count)
                }
            };
            let bare = spelled
                .strip_prefix('(')
                .and_then(|it| it.strip_suffix(')'))
                .unwrap_or(&spelled);
            self.text += &format!("Definition {name} := {bare}.\n");
            name
        })
    }

    /// A statement whose terms are all defined, with as few made-up names as fit on some lines.
    pub fn in_full(
        &self,
        terms: &Terms,
        Statement {
            judgment,
            arguments,
        }: Statement,
    ) -> String {
        let arguments = arguments
            .iter()
            .map(|&term| self.unfolded(terms, term, &mut { NODES_IN_A_THEOREM }));
        applied(self.vocabulary.judgment(judgment), arguments)
    }

    fn unfolded(&self, terms: &Terms, term: Term, nodes_left: &mut usize) -> String {
        let children = terms.children(term);
        if *nodes_left == 0
            || children.is_empty()
            || terms.length(term) > 1
            || self.named.contains_key(&term)
        {
            return self.spellings[&term].clone();
        }
        *nodes_left -= 1;
        let children = children
            .iter()
            .map(|&child| self.unfolded(terms, child, nodes_left));
        atom(self.vocabulary.constructor(terms.head(term)), children)
    }
}

fn literal(terms: &Terms, term: Term) -> Option<String> {
    terms
        .as_int(term)
        .map(names::int)
        .or_else(|| terms.as_text(term).map(names::text))
}
