//! Hash-consed, locally nameless terms.

use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::binders::Scratch;
use super::signature::ConstructorDeclaration;
use super::{Constructor, Judgment, Namespace, Role, Signature, Sort};

const INLINE: usize = 3;
const MOST_LISTED_PARENTS: usize = 4;
/// Integers below this, as levels are, are found by position.
const SMALL: i64 = 1 << 20;

/// A term of one [`Terms`] arena. Its children are always smaller than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(NonZeroU32);

impl Term {
    /// Terms are numbered densely from 0, so that tables about them can be vectors.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Why a term cannot be built or a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Arity {
        expected: u32,
        found: u32,
    },
    Sort {
        expected: Sort,
        found: Term,
    },
    Judgment {
        expected: Judgment,
        found: Judgment,
    },
    Constructor {
        expected: Constructor,
        found: Term,
    },
    Term {
        expected: Term,
        found: Term,
    },
    /// The term uses a bound variable that no binder around it introduces.
    Unbound(Term),
    /// The term uses a free variable that the context lacks.
    Scope {
        context: Term,
        found: Term,
    },
    /// A side condition is false of these two terms.
    Condition(Term, Term),
    /// The integer is no index or level.
    Number(Term),
    TooManyTerms,
}

pub(super) struct Node {
    pub head: Constructor,
    pub role: Role,
    arity: u8,
    /// The children if they fit, so that reading them costs no second cache miss. A context's jump
    /// pointer follows its two.
    pub inline: [Term; INLINE],
    /// A context's length, a literal's place in its own table, or where the children start in `wide`.
    pub number: u32,
    /// How many enclosing binders the term needs.
    pub loose: u32,
    /// For each namespace, one more than the highest level that occurs.
    pub scope: [u32; 2],
    /// The first few terms whose youngest child is this one form a list, from `parent` by `sibling`.
    /// Most terms are so found or made in memory that was touched a moment ago, without the hash table.
    parent: Option<Term>,
    sibling: Option<Term>,
    pub hint: Option<Term>,
}

pub struct Terms {
    pub(super) signature: Arc<Signature>,
    pub(super) nodes: Vec<Node>,
    pub(super) scratch: Scratch,
    wide: Vec<Term>,
    /// The non-empty prefixes of a recent context, shortest first. Most lookups are in one of them.
    pub(super) spine: Vec<Term>,
    ints: Vec<i64>,
    texts: Vec<Box<str>>,
    small_ints: Vec<Option<Term>>,
    /// Every term that is not found by a shorter way, with its hash.
    table: HashTable<(Term, u32)>,
    hasher: DefaultHashBuilder,
    limit: u32,
}

impl Terms {
    /// An arena that refuses to hold more than `limit` terms.
    pub(super) fn new(signature: Arc<Signature>, limit: u32) -> Self {
        let (nodes, scratch, wide, spine, ints, texts, small_ints, table, hasher) =
            Default::default();
        Self {
            signature,
            nodes,
            scratch,
            wide,
            spine,
            ints,
            texts,
            small_ints,
            table,
            hasher,
            limit,
        }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn head(&self, term: Term) -> Constructor {
        self.nodes[term.index()].head
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.signature.constructors[self.head(term)].sort
    }

    #[inline(always)]
    pub fn children(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        node.inline
            .get(..node.arity.into())
            .unwrap_or_else(|| &self.wide[node.number as usize..][..node.arity.into()])
    }

    /// How many enclosing binders the term needs: 0 if it is locally closed.
    pub fn loose(&self, term: Term) -> u32 {
        self.nodes[term.index()].loose
    }

    /// The length of the shortest context that holds the term's free variables.
    pub fn scope(&self, term: Term, namespace: Namespace) -> u32 {
        self.nodes[term.index()].scope[namespace as usize]
    }

    /// The text that names the variable which the term binds or declares. It affects only printing.
    pub fn hint(&self, term: Term) -> Option<Term> {
        self.nodes[term.index()].hint
    }

    pub fn set_hint(&mut self, term: Term, hint: Term) {
        self.nodes[term.index()].hint = Some(hint);
    }

    pub fn as_int(&self, term: Term) -> Option<i64> {
        let node = &self.nodes[term.index()];
        (node.head == Constructor::INT).then(|| self.ints[node.number as usize])
    }

    pub fn as_text(&self, term: Term) -> Option<&str> {
        let node = &self.nodes[term.index()];
        (node.head == Constructor::TEXT).then(|| &*self.texts[node.number as usize])
    }

    pub fn int(&mut self, value: i64) -> Result<Term, Fault> {
        let allocate = |terms: &mut Self| {
            terms
                .allocate(Constructor::INT, &[])
                .inspect(|_| terms.ints.push(value))
        };
        if !(0..SMALL).contains(&value) {
            return self.hashed(
                value,
                |terms, term| terms.as_int(term) == Some(value),
                allocate,
            );
        }
        if let Some(&Some(term)) = self.small_ints.get(value as usize) {
            return Ok(term);
        }
        self.small_ints
            .resize(self.small_ints.len().max(value as usize + 1), None);
        allocate(self).inspect(|&term| self.small_ints[value as usize] = Some(term))
    }

    pub fn text(&mut self, value: &str) -> Result<Term, Fault> {
        let allocate = |terms: &mut Self| {
            terms
                .allocate(Constructor::TEXT, &[])
                .inspect(|_| terms.texts.push(value.into()))
        };
        self.hashed(
            value,
            |terms, term| terms.as_text(term) == Some(value),
            allocate,
        )
    }

    #[inline(always)]
    fn hashed(
        &mut self,
        key: impl Hash,
        is_wanted: impl Fn(&Self, Term) -> bool,
        allocate: impl FnOnce(&mut Self) -> Result<Term, Fault>,
    ) -> Result<Term, Fault> {
        let (hash, spread) = (self.hasher.hash_one(key) as u32, |hash: u32| {
            u64::from(hash) << 32 | u64::from(hash)
        });
        match self.table.find(spread(hash), |&(term, other)| {
            other == hash && is_wanted(self, term)
        }) {
            Some(&(term, _)) => Ok(term),
            None => allocate(self).inspect(|&term| {
                _ = self
                    .table
                    .insert_unique(spread(hash), (term, hash), |it| spread(it.1))
            }),
        }
    }

    /// The term `(head children…)`, if the children have the sorts that `head` declares.
    pub fn make(
        &mut self,
        head: Constructor,
        children: &[Term],
        hint: Option<Term>,
    ) -> Result<Term, Fault> {
        let declared = &self.signature.constructors[head];
        same_count(declared.fields.len(), children.len())?;
        // A literal's constructor declares a field of its own sort, and stands for that child.
        for (field, &child) in declared.fields.iter().zip(children) {
            self.expect_sort(field.sort, child)?;
        }
        if declared.role == Role::Literal {
            Ok(children[0])
        } else {
            self.intern(head, children, hint)
        }
    }

    pub(super) fn expect_sort(&self, expected: Sort, found: Term) -> Result<(), Fault> {
        if self.sort(found) == expected {
            Ok(())
        } else {
            Err(Fault::Sort { expected, found })
        }
    }

    /// As `make`, for children whose sorts are known to be right.
    pub(super) fn intern(
        &mut self,
        head: Constructor,
        children: &[Term],
        hint: Option<Term>,
    ) -> Result<Term, Fault> {
        // The common arities get their own copy of the code, without loops.
        let term = match *children {
            [first] => self.find_or_allocate(head, &[first]),
            [first, second] => self.find_or_allocate(head, &[first, second]),
            _ => self.find_or_allocate(head, children),
        }?;
        let known = &mut self.nodes[term.index()].hint;
        *known = known.or(hint);
        Ok(term)
    }

    #[inline(always)]
    fn find_or_allocate(&mut self, head: Constructor, children: &[Term]) -> Result<Term, Fault> {
        let youngest = children.iter().max().map(|child| child.index());
        let (mut parent, mut listed) = (youngest.and_then(|child| self.nodes[child].parent), 0);
        while let Some(other) = parent.filter(|&parent| !self.is(parent, head, children)) {
            (parent, listed) = (self.nodes[other.index()].sibling, listed + 1);
        }
        match (parent, youngest) {
            (Some(term), _) => Ok(term),
            (None, Some(child)) if listed < MOST_LISTED_PARENTS => {
                let term = self.allocate(head, children)?;
                self.nodes[term.index()].sibling = self.nodes[child].parent.replace(term);
                Ok(term)
            }
            _ => self.hashed(
                (head, children),
                |it, term| it.is(term, head, children),
                |it| it.allocate(head, children),
            ),
        }
    }

    #[inline(always)]
    fn is(&self, term: Term, head: Constructor, children: &[Term]) -> bool {
        self.head(term) == head && children.iter().eq(&self.children(term)[..children.len()])
    }

    #[inline(always)]
    fn allocate(&mut self, head: Constructor, children: &[Term]) -> Result<Term, Fault> {
        let term = u32::try_from(self.nodes.len() + 1)
            .ok()
            .filter(|&count| count <= self.limit);
        let term = Term(term.and_then(NonZeroU32::new).ok_or(Fault::TooManyTerms)?);
        let ConstructorDeclaration {
            role, ref fields, ..
        } = self.signature.constructors[head];
        let (mut inline, mut number, mut loose, mut scope) = ([term; INLINE], 0, 0, [0; 2]);
        for (child, field) in children.iter().zip(&fields[..children.len()]) {
            let child = &self.nodes[child.index()];
            loose = child
                .loose
                .saturating_sub(field.binders.len() as u32)
                .max(loose);
            scope = [scope[0].max(child.scope[0]), scope[1].max(child.scope[1])];
        }
        // Variables stop at 2^31, so that adding binders to an index cannot overflow.
        let successor = |number: Term| match self.as_int(number) {
            Some(value @ 0..0x8000_0000) => Ok(value as u32 + 1),
            _ => Err(Fault::Number(number)),
        };
        match role {
            Role::Plain => {}
            Role::Literal => {
                number = if head == Constructor::INT {
                    self.ints.len()
                } else {
                    self.texts.len()
                } as u32
            }
            Role::Bound => loose = successor(children[0])?,
            Role::Free(namespace) => scope[namespace as usize] = successor(children[0])?,
            Role::Extend if loose > 0 => return Err(Fault::Unbound(children[1])),
            // A context binds the variables of its entries, so it counts as closed.
            Role::Extend => {
                (inline[2], number, scope) = (
                    self.link(term, children[0]),
                    self.length(children[0]) + 1,
                    [0; 2],
                )
            }
        }
        if children.len() <= INLINE {
            inline
                .iter_mut()
                .zip(children)
                .for_each(|(slot, &child)| *slot = child);
        } else {
            number = self
                .wide
                .len()
                .try_into()
                .map_err(|_| Fault::TooManyTerms)?;
            self.wide.extend(children);
        }
        let (arity, parent, sibling, hint) = (children.len() as u8, None, None, None);
        self.nodes.push(Node {
            head,
            role,
            arity,
            inline,
            number,
            loose,
            scope,
            parent,
            sibling,
            hint,
        });
        Ok(term)
    }
}

pub(super) fn same_count(expected: usize, found: usize) -> Result<(), Fault> {
    if expected == found {
        Ok(())
    } else {
        Err(Fault::Arity {
            expected: expected as u32,
            found: found as u32,
        })
    }
}
