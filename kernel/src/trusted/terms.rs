//! Hash-consed, locally nameless terms.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::binders::Scratch;
use super::{Constructor, Judgment, Namespace, Role, Signature, Sort};

const MOST_LISTED_PARENTS: usize = 4;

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
    /// Where the children start. For a literal or a context, its place in its own table.
    start: u32,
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

/// A non-empty context, with skew-binary jump pointers: any prefix is logarithmically far.
struct Link {
    children: [Term; 2],
    context: Term,
    length: u32,
    previous: u32,
    jump: u32,
}

pub struct Terms {
    pub(super) signature: Arc<Signature>,
    pub(super) nodes: Vec<Node>,
    pub(super) scratch: Scratch,
    children: Vec<Term>,
    links: Vec<Link>,
    /// The non-empty prefixes of a recent context, shortest first. Most lookups are in one of them.
    spine: Vec<Term>,
    ints: Vec<i64>,
    texts: Vec<Arc<str>>,
    by_int: HashMap<i64, Term>,
    by_text: HashMap<Arc<str>, Term>,
    table: HashTable<(Term, u32)>,
    hasher: DefaultHashBuilder,
    limit: u32,
}

impl Terms {
    /// An arena that refuses to hold more than `limit` terms.
    pub(super) fn new(signature: Arc<Signature>, limit: u32) -> Self {
        let (nodes, scratch, children, links, spine, ints, texts) = Default::default();
        let (by_int, by_text, table, hasher) = Default::default();
        Self { signature, nodes, scratch, children, links, spine, ints, texts, by_int, by_text, table, hasher, limit }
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
        let Node { role, arity, start, .. } = self.nodes[term.index()];
        match role {
            Role::Literal => &[],
            Role::Extend => &self.links[start as usize].children,
            _ => &self.children[start as usize..][..arity.into()],
        }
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
        (node.head == Constructor::INT).then(|| self.ints[node.start as usize])
    }

    pub fn as_text(&self, term: Term) -> Option<&str> {
        let node = &self.nodes[term.index()];
        (node.head == Constructor::TEXT).then(|| &*self.texts[node.start as usize])
    }

    pub fn int(&mut self, value: i64) -> Result<Term, Fault> {
        if let Some(&term) = self.by_int.get(&value) {
            return Ok(term);
        }
        let term = self.push(Constructor::INT, self.ints.len(), 0, [0; 2])?;
        self.ints.push(value);
        self.by_int.insert(value, term);
        Ok(term)
    }

    pub fn text(&mut self, value: &str) -> Result<Term, Fault> {
        if let Some(&term) = self.by_text.get(value) {
            return Ok(term);
        }
        let (term, value) = (self.push(Constructor::TEXT, self.texts.len(), 0, [0; 2])?, Arc::from(value));
        self.texts.push(Arc::clone(&value));
        self.by_text.insert(value, term);
        Ok(term)
    }

    /// The term `(head children…)`, if the children have the sorts that `head` declares.
    pub fn make(&mut self, head: Constructor, children: &[Term], hint: Option<Term>) -> Result<Term, Fault> {
        let declared = &self.signature.constructors[head];
        same_count(declared.fields.len(), children.len())?;
        // A literal's constructor declares a field of its own sort, and stands for that child.
        for (field, &child) in declared.fields.iter().zip(children) {
            self.expect_sort(field.sort, child)?;
        }
        if declared.role == Role::Literal { Ok(children[0]) } else { self.intern(head, children, hint) }
    }

    pub(super) fn expect_sort(&self, expected: Sort, found: Term) -> Result<(), Fault> {
        if self.sort(found) == expected { Ok(()) } else { Err(Fault::Sort { expected, found }) }
    }

    /// As `make`, for children whose sorts are known to be right.
    #[inline]
    pub(super) fn intern(&mut self, head: Constructor, children: &[Term], hint: Option<Term>) -> Result<Term, Fault> {
        let youngest = children.iter().max().map(|child| child.index());
        let (mut parent, mut listed) = (youngest.and_then(|child| self.nodes[child].parent), 0);
        while let Some(other) = parent.filter(|&parent| !self.is(parent, head, children)) {
            (parent, listed) = (self.nodes[other.index()].sibling, listed + 1);
        }
        let term = match (parent, youngest) {
            (Some(parent), _) => parent,
            (None, Some(child)) if listed < MOST_LISTED_PARENTS => {
                let term = self.allocate(head, children)?;
                self.nodes[term.index()].sibling = self.nodes[child].parent.replace(term);
                term
            }
            _ => {
                let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
                let hash = self.hasher.hash_one((head, children)) as u32;
                match self.table.find(spread(hash), |&(term, other)| other == hash && self.is(term, head, children)) {
                    Some(&(term, _)) => term,
                    None => {
                        let term = self.allocate(head, children)?;
                        self.table.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
                        term
                    }
                }
            }
        };
        let known = &mut self.nodes[term.index()].hint;
        *known = known.or(hint);
        Ok(term)
    }

    #[inline(always)]
    fn is(&self, term: Term, head: Constructor, children: &[Term]) -> bool {
        self.head(term) == head && self.children(term).iter().zip(children).all(|(known, new)| known == new)
    }

    #[inline(always)]
    fn allocate(&mut self, head: Constructor, children: &[Term]) -> Result<Term, Fault> {
        let declared = &self.signature.constructors[head];
        let (mut loose, mut scope) = (0, [0; 2]);
        for (field, child) in declared.fields.iter().zip(children) {
            let child = &self.nodes[child.index()];
            loose = child.loose.saturating_sub(field.binders.len() as u32).max(loose);
            scope = [scope[0].max(child.scope[0]), scope[1].max(child.scope[1])];
        }
        // Variables stop at 2^31, so that adding binders to an index cannot overflow.
        let successor = |number: Term| match self.as_int(number) {
            Some(value @ 0..0x8000_0000) => Ok(value as u32 + 1),
            _ => Err(Fault::Number(number)),
        };
        match declared.role {
            Role::Bound => loose = successor(children[0])?,
            Role::Free(namespace) => scope[namespace as usize] = successor(children[0])?,
            Role::Extend if loose > 0 => return Err(Fault::Unbound(children[1])),
            Role::Extend => return self.extend(head, [children[0], children[1]]),
            Role::Plain | Role::Literal => {}
        }
        let term = self.push(head, self.children.len(), loose, scope)?;
        self.children.extend(children.iter().copied());
        Ok(term)
    }

    #[inline(always)]
    fn push(&mut self, head: Constructor, start: usize, loose: u32, scope: [u32; 2]) -> Result<Term, Fault> {
        let number = u32::try_from(self.nodes.len() + 1).ok().filter(|&number| number <= self.limit);
        let (number, start) = number.and_then(NonZeroU32::new).zip(start.try_into().ok()).ok_or(Fault::TooManyTerms)?;
        let declared = &self.signature.constructors[head];
        let (role, arity) = (declared.role, declared.fields.len() as u8);
        self.nodes.push(Node { head, role, arity, start, loose, scope, parent: None, sibling: None, hint: None });
        Ok(Term(number))
    }

    /// A context binds the variables of its entries, so it counts as closed and `open` passes it by.
    fn extend(&mut self, head: Constructor, children: [Term; 2]) -> Result<Term, Fault> {
        let own = self.links.len() as u32;
        let context = self.push(head, self.links.len(), 0, [0; 2])?;
        let mut link = Link { children, context, length: 1, previous: own, jump: own };
        if let Some(previous) = self.link(children[0]) {
            let before = &self.links[previous as usize];
            let jumped = &self.links[before.jump as usize];
            let even = before.length - jumped.length == jumped.length - self.links[jumped.jump as usize].length;
            link =
                Link { length: before.length + 1, previous, jump: if even { jumped.jump } else { previous }, ..link };
        }
        if link.length == 1 || self.spine.get(link.length as usize - 2) == Some(&children[0]) {
            self.spine.splice(link.length as usize - 1.., [context]);
        }
        self.links.push(link);
        Ok(context)
    }

    fn link(&self, context: Term) -> Option<u32> {
        let node = &self.nodes[context.index()];
        (node.role == Role::Extend).then_some(node.start)
    }

    /// The number of entries in a context.
    pub fn length(&self, context: Term) -> u32 {
        self.link(context).map_or(0, |link| self.links[link as usize].length)
    }

    /// The first `length` entries of a context, if it has that many.
    pub fn prefix(&self, context: Term, length: u32) -> Option<Term> {
        if length >= self.length(context) {
            return (length == self.length(context)).then_some(context);
        }
        let mut link = &self.links[self.link(context)? as usize];
        if length > 0 && self.spine.get(link.length as usize - 1) == Some(&context) {
            return Some(self.spine[length as usize - 1]);
        }
        while link.length > length.max(1) {
            let jumped = &self.links[link.jump as usize];
            link = if jumped.length >= length { jumped } else { &self.links[link.previous as usize] };
        }
        Some(if length == 0 { link.children[0] } else { link.context })
    }
}

pub(super) fn same_count(expected: usize, found: usize) -> Result<(), Fault> {
    if expected == found { Ok(()) } else { Err(Fault::Arity { expected: expected as u32, found: found as u32 }) }
}
