//! BLAKE3 digests of rule sets and of claims. `docs/certificates.md` gives the bytes hashed.

use std::fmt;
use std::str::FromStr;

use sexp::{Atom, Sexp};

use crate::trusted::{Term, Terms};
use crate::{Calculus, Claim};

/// A BLAKE3 digest, written as 64 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digest(blake3::Hash);

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self(blake3::hash(bytes))
    }

    pub(crate) fn of_forms<'f>(forms: impl Iterator<Item = &'f Sexp>) -> Self {
        fn put_form(bytes: &mut Vec<u8>, form: &Sexp) {
            match form {
                Sexp::Atom(Atom::S(text)) => bytes.extend(format!("{}:{text}", text.len()).bytes()),
                Sexp::Atom(number) => bytes.extend(format!("i{number};").bytes()),
                Sexp::List(items) => {
                    bytes.push(b'(');
                    items.iter().for_each(|item| put_form(bytes, item));
                    bytes.push(b')');
                }
            }
        }
        let mut bytes = b"cert rules 1\n".to_vec();
        forms.for_each(|form| put_form(&mut bytes, form));
        Self::of(&bytes)
    }

    /// Terms are renumbered in the order that a walk of the claims completes them, so neither the
    /// proof nor the order of the certificate's lines matters.
    pub(crate) fn of_claims(calculus: &Calculus, terms: &Terms, claims: &[Claim]) -> Self {
        let put = |bytes: &mut Vec<u8>, number: usize| bytes.extend((number as u32).to_le_bytes());
        let mut hasher = blake3::Hasher::new();
        let mut bytes = [b"cert claims 1\n", &calculus.digest().0.as_bytes()[..]].concat();
        let (mut numbers, mut count, mut pending) = (vec![0u32; terms.count()], 0, Vec::<Term>::new());
        for claim in claims {
            pending.extend(claim.arguments.iter().rev());
            while let Some(&term) = pending.last() {
                if let Some(&child) = terms.children(term).iter().find(|child| numbers[child.index()] == 0) {
                    pending.push(child);
                    continue;
                }
                pending.pop();
                if numbers[term.index()] == 0 {
                    count += 1;
                    numbers[term.index()] = count;
                    put(&mut bytes, 2 * usize::from(terms.head(term)));
                    terms.children(term).iter().for_each(|child| put(&mut bytes, numbers[child.index()] as usize));
                    terms.as_int(term).into_iter().for_each(|value| bytes.extend(value.to_le_bytes()));
                    if let Some(text) = terms.as_text(term) {
                        put(&mut bytes, text.len());
                        bytes.extend(text.bytes());
                    }
                }
                if bytes.len() >= 1 << 16 {
                    hasher.update(&bytes);
                    bytes.clear();
                }
            }
            put(&mut bytes, 2 * usize::from(claim.judgment) + 1);
            claim.arguments.iter().for_each(|term| put(&mut bytes, numbers[term.index()] as usize));
        }
        Self(hasher.update(&bytes).finalize())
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
        digits.parse().map(Self).map_err(|_| "a digest is 64 hexadecimal digits")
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
