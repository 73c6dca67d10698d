//! BLAKE3 digests of rule sets and of claims. `docs/certificates.md` gives the bytes hashed.

use std::collections::TryReserveError;
use std::fmt;
use std::str::FromStr;

use sexp::{Atom, Sexp};

use crate::format::USUAL_RULE_SET_BYTES;
use crate::trusted::{Statement, Term, Terms};

/// A BLAKE3 digest, written as 64 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(blake3::Hash);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(blake3::hash(bytes))
    }
}

/// Takes in the forms of a rule set, in order.
pub(crate) struct FormHasher(Vec<u8>);

impl Default for FormHasher {
    fn default() -> Self {
        let mut bytes = Vec::with_capacity(USUAL_RULE_SET_BYTES);
        bytes.extend(b"cert rules 1\n");
        Self(bytes)
    }
}

impl FormHasher {
    pub fn add(&mut self, form: &Sexp) {
        match form {
            Sexp::Atom(Atom::S(text)) => {
                let mut length = itoa::Buffer::new();
                self.0
                    .extend_from_slice(length.format(text.len()).as_bytes());
                self.0.push(b':');
                self.0.extend_from_slice(text.as_bytes());
            }
            Sexp::Atom(number) => self.0.extend(format!("i{number};").bytes()),
            Sexp::List(items) => {
                self.0.push(b'(');
                items.iter().for_each(|item| self.add(item));
                self.0.push(b')');
            }
        }
    }

    pub fn digest(&self) -> Digest {
        Digest::of(&self.0)
    }
}

/// Takes in each claim as it is made, while its terms are still in the processor's cache. They are
/// renumbered in the order that a walk of the claims completes them, so neither the proof nor the
/// order of the term lines matters.
pub(crate) struct ClaimHasher {
    hasher: blake3::Hasher,
    unhashed: Vec<u8>,
    /// From 1, and 0 for a term that has no number yet.
    numbers: Vec<u32>,
    count: u32,
    pending: Vec<Term>,
}

impl ClaimHasher {
    pub fn new(rules: Digest) -> Self {
        Self {
            hasher: blake3::Hasher::new(),
            unhashed: [b"cert claims 1\n", &rules.0.as_bytes()[..]].concat(),
            numbers: Vec::new(),
            count: 0,
            pending: Vec::new(),
        }
    }

    pub fn add(&mut self, terms: &Terms, claim: Statement) -> Result<(), TryReserveError> {
        self.numbers
            .try_reserve(terms.count() - self.numbers.len())?;
        self.numbers.resize(terms.count(), 0);
        self.pending.extend(claim.arguments.iter().rev());
        while let Some(&term) = self.pending.last() {
            let is_new = |term: &&Term| self.numbers[term.index()] == 0;
            if !is_new(&&term) {
                self.pending.pop();
            } else if let Some(&child) = terms.children(term).iter().find(is_new) {
                self.pending.try_reserve(1)?;
                self.pending.push(child);
            } else {
                self.put_term(terms, term);
                self.pending.pop();
            }
        }
        self.put(2 * usize::from(claim.judgment) + 1);
        self.put_numbers(claim.arguments);
        self.hash_if_long();
        Ok(())
    }

    /// Numbers a term whose children have their numbers.
    fn put_term(&mut self, terms: &Terms, term: Term) {
        self.count += 1;
        self.numbers[term.index()] = self.count;
        self.put(2 * usize::from(terms.head(term)));
        self.put_numbers(terms.children(term));
        if let Some(value) = terms.as_int(term) {
            self.unhashed.extend(value.to_le_bytes());
        }
        if let Some(text) = terms.as_text(term) {
            self.put(text.len());
            self.unhashed.extend(text.as_bytes());
        }
        self.hash_if_long();
    }

    fn put_numbers(&mut self, terms: &[Term]) {
        for term in terms {
            self.put(self.numbers[term.index()] as usize);
        }
    }

    fn put(&mut self, number: usize) {
        self.unhashed
            .extend_from_slice(&(number as u32).to_le_bytes());
    }

    /// BLAKE3 is quickest on long pieces whose length is a power of two.
    fn hash_if_long(&mut self) {
        const PIECE: usize = 1 << 16;
        while self.unhashed.len() >= PIECE {
            self.hasher.update(&self.unhashed[..PIECE]);
            self.unhashed.drain(..PIECE);
        }
    }

    pub fn number(&self, term: Term) -> Option<u32> {
        self.numbers.get(term.index()).copied()
    }

    pub fn digest(&self) -> Digest {
        Digest(self.hasher.clone().update(&self.unhashed).finalize())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl FromStr for Digest {
    type Err = &'static str;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        digits
            .parse()
            .map(Self)
            .map_err(|_| "a digest is 64 hexadecimal digits")
    }
}

impl From<[u8; 32]> for Digest {
    fn from(bytes: [u8; 32]) -> Self {
        Self(bytes.into())
    }
}

impl From<Digest> for [u8; 32] {
    fn from(digest: Digest) -> Self {
        digest.0.into()
    }
}
