//! Finds where a rule file's notations could be read in two ways.
//!
//! Notations are covered by a rule set's digest, so those of a released one cannot be corrected.
//! A verdict tells their readings apart instead: with the constructor's name, or with parentheses.

use hashbrown::{HashMap, HashSet};

use super::notation::{Notation, Piece, Precedence};
use crate::Calculus;
use crate::trusted::{Constructor, Judgment, Role, Sort};

/// What is seen of a term's top, whatever its parts are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Outline {
    Literal(Sort),
    Variable,
    /// The words of a notation, with a zero byte for each hole and name.
    Words(String),
}

fn words(notation: &Notation) -> String {
    let words = notation.pieces.iter().map(|piece| match piece {
        Piece::Word(word) => word.as_str(),
        Piece::Hole(..) | Piece::Name(_) => "\0",
    });
    words.collect()
}

impl Outline {
    pub fn of(notation: &Notation) -> Self {
        Self::Words(words(notation))
    }

    /// Of a constructor that needs no notation.
    pub fn of_leaf(role: Role, sort: Sort) -> Option<Self> {
        match role {
            Role::Literal => Some(Self::Literal(sort)),
            Role::Bound | Role::Free(_) => Some(Self::Variable),
            Role::Plain | Role::Extend => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Readings {
    /// An outline belongs to the first constructor of the sort that has it. Any other is marked.
    owners: HashMap<Sort, HashMap<Outline, Constructor>>,
    judgments: HashMap<Outline, Judgment>,
    /// The words by which a term of this sort goes on after a first part of the same sort.
    infixes: HashSet<(Sort, String)>,
    /// The constructors whose terms may be marked.
    pub marked: Vec<Constructor>,
}

impl Readings {
    pub fn new(calculus: &Calculus) -> Self {
        let (signature, notations) = (calculus.signature(), &calculus.notations);
        let mut readings = Self::default();
        let mut wrappers = Vec::new();
        for head in signature.constructors.ids() {
            let declared = &signature.constructors[head];
            if let Some(outline) = Outline::of_leaf(declared.role, declared.sort) {
                readings.offer(declared.sort, outline, head);
                continue;
            }
            for notation in notations.declared_for(head) {
                match notation.only_hole() {
                    Some(meta) => wrappers.push((head, declared.sort, notation.sorts[meta])),
                    None => _ = readings.offer(declared.sort, Outline::of(notation), head),
                }
                if let [Piece::Hole(meta, _), Piece::Word(word), ..] = &notation.pieces[..]
                    && notation.sorts[*meta] == declared.sort
                {
                    readings.infixes.insert((declared.sort, word.clone()));
                }
            }
        }
        for _ in 0..DEEPEST_WRAPPING {
            if !readings.look_through(&wrappers) {
                break;
            }
        }
        for judgment in signature.judgments.ids() {
            for notation in notations.of_judgment(judgment) {
                readings
                    .judgments
                    .entry(Outline::of(notation))
                    .or_insert(judgment);
            }
        }
        readings
    }

    /// Whether the outline had no owner yet.
    fn offer(&mut self, sort: Sort, outline: Outline, head: Constructor) -> bool {
        let owners = self.owners.entry(sort).or_default();
        let count = owners.len();
        let owner = *owners.entry(outline).or_insert(head);
        if owner != head && !self.marked.contains(&head) {
            self.marked.push(head);
        }
        owners.len() > count
    }

    /// A notation that is only a hole has each outline of that hole's sort. Tells whether any was new.
    fn look_through(&mut self, wrappers: &[(Constructor, Sort, Sort)]) -> bool {
        let mut is_any_new = false;
        for &(head, sort, inner) in wrappers {
            let outlines = self.owners.get(&inner).cloned().unwrap_or_default();
            for outline in outlines.into_keys() {
                is_any_new |= self.offer(sort, outline, head);
            }
        }
        is_any_new
    }

    pub fn is_owner(&self, sort: Sort, outline: &Outline, head: Constructor) -> bool {
        let owners = self.owners.get(&sort);
        owners.and_then(|owners| owners.get(outline)) == Some(&head)
    }

    pub fn is_owner_among_judgments(&self, notation: &Notation, judgment: Judgment) -> bool {
        self.judgments.get(&Outline::of(notation)) == Some(&judgment)
    }

    /// Whether a term of this sort could take in the word that follows it.
    pub fn goes_on_with(&self, sort: Sort, word: &str) -> bool {
        self.infixes.contains(&(sort, word.to_owned()))
    }
}

/// A term under more notations than this that are only a hole is marked.
pub(super) const DEEPEST_WRAPPING: usize = 8;

/// An operator that stands right after a term, and whose first operand that term is or ends.
#[derive(Clone, Copy)]
pub(super) struct Follower {
    pub sort: Sort,
    pub precedence: Precedence,
}

impl Follower {
    /// Whether the operator could be read as part of the notation's last hole, or as the rest of a
    /// longer notation among its `alternatives`.
    pub fn fits_in(self, notation: &Notation, alternatives: &[Notation]) -> bool {
        let is_open = |notation: &Notation| {
            let last = notation.last_hole();
            last.is_some_and(|(sort, least)| sort == self.sort && least <= self.precedence)
        };
        let is_start_of = |longer: &Notation| {
            let is_shorter = (2..longer.pieces.len()).contains(&notation.pieces.len());
            is_shorter && words(longer).starts_with(&words(notation))
        };
        is_open(notation) || alternatives.iter().any(|it| is_open(it) && is_start_of(it))
    }
}
