//! Finds the place in the text of a term that the search met under binders.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap};
use kernel::trusted::{Role, Signature, Term, Terms};

use crate::deeper;

/// Only so many of the last subjects are followed.
const MOST_SUBJECTS: usize = 16;

/// The place of the last of `subjects` that has only one within those before it.
pub fn locate(
    signature: &Signature,
    terms: &Terms,
    places: &[(Term, Range<usize>)],
    subjects: &[Term],
    whole: Range<usize>,
) -> Range<usize> {
    let mut shapes = Shapes {
        signature,
        terms,
        known: HashMap::new(),
        hasher: DefaultHashBuilder::default(),
    };
    let mut around = whole;
    for &subject in &subjects[subjects.len().saturating_sub(MOST_SUBJECTS)..] {
        let shape = shapes.of(subject);
        let is_inside = |span: &Range<usize>| around.start <= span.start && span.end <= around.end;
        let mut alike = places
            .iter()
            .filter(|it| is_inside(&it.1) && shapes.of(it.0) == shape);
        if let Some((_, span)) = alike.next()
            && alike.all(|other| other.1 == *span)
        {
            around = span.clone();
        }
    }
    around
}

/// Hashes in which all variables look alike.
struct Shapes<'s> {
    signature: &'s Signature,
    terms: &'s Terms,
    known: HashMap<Term, u64>,
    hasher: DefaultHashBuilder,
}

impl Shapes<'_> {
    fn of(&mut self, term: Term) -> u64 {
        let head = self.terms.head(term);
        let declared = &self.signature.constructors[head];
        match (declared.role, self.known.get(&term)) {
            (Role::Bound | Role::Free(_), _) => self.hasher.hash_one(("variable", declared.sort)),
            (Role::Literal, _) => self.hasher.hash_one(("literal", term)),
            (_, Some(&shape)) => shape,
            (_, None) => {
                let children = self.terms.children(term).iter();
                let shapes: Vec<u64> = children.map(|&it| deeper(|| self.of(it))).collect();
                let shape = self.hasher.hash_one((head, shapes));
                self.known.insert(term, shape);
                shape
            }
        }
    }
}
