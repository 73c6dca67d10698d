//! Locally nameless terms: how they are stored, read and built.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::binders::Rewrites;
use super::contexts::Link;
use super::fault::{push, reserve, same_count};
use super::sharing::{Parents, Sharing};
use super::{Constructor, Fault, Namespace, Role, Signature, Sort};

/// So many children are kept in the node, where reading them costs no second cache miss.
const FEW: usize = 3;
/// Indices and levels stay below this, so that adding binders to an index cannot overflow.
const VARIABLE_LIMIT: i64 = 1 << 31;

/// A term of one [`Terms`] arena. Its children are always smaller than it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(NonZeroU32);

impl Term {
    /// Terms are numbered densely from 0, so that tables about them can be vectors.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub(super) struct Node {
    head: Constructor,
    pub content: Content,
    variables: Variables,
    hint: Option<Term>,
    pub parents: Parents,
}

/// What a node holds beside its constructor.
pub(super) enum Content {
    /// An integer, as bytes so that it does not make a node larger.
    Int([u8; 8]),
    /// A text, by its position in `Terms::texts`.
    Text(u32),
    /// The children are the first `count` of these.
    Few { count: u8, children: [Term; FEW] },
    /// The children are in `Terms::many_children`.
    Many { count: u8, start: u32 },
    /// A context that is not empty. Its children are the context before it and its last entry.
    Context { children: [Term; 2], link: Link },
}

/// What a term needs from its surroundings. The default is nothing.
#[derive(Clone, Copy, Default)]
struct Variables {
    /// How many enclosing binders.
    loose: u32,
    /// For each namespace, one more than the highest level that occurs.
    scope: [u32; 2],
}

/// An arena that holds each term once.
pub struct Terms {
    pub(super) signature: Arc<Signature>,
    pub(super) nodes: Vec<Node>,
    many_children: Vec<Term>,
    texts: Vec<String>,
    most_terms: u32,
    pub(super) sharing: Sharing,
    pub(super) rewrites: Rewrites,
    /// The non-empty prefixes of a recent context, shortest first. Most lookups are in one of them.
    pub(super) spine: Vec<Term>,
}

impl Terms {
    pub(super) fn new(signature: Arc<Signature>, most_terms: u32) -> Self {
        Self {
            signature,
            nodes: Vec::new(),
            many_children: Vec::new(),
            texts: Vec::new(),
            most_terms,
            sharing: Sharing::default(),
            rewrites: Rewrites::default(),
            spine: Vec::new(),
        }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The term with this [index](Term::index).
    pub fn at(&self, index: usize) -> Option<Term> {
        (index < self.count()).then(|| Term(NonZeroU32::MIN.saturating_add(index as u32)))
    }

    pub fn head(&self, term: Term) -> Constructor {
        self.nodes[term.index()].head
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.signature.constructors[self.head(term)].sort
    }

    pub(super) fn role(&self, term: Term) -> Role {
        self.signature.constructors[self.head(term)].role
    }

    #[inline(always)]
    pub fn children(&self, term: Term) -> &[Term] {
        match &self.nodes[term.index()].content {
            Content::Int(_) | Content::Text(_) => &[],
            Content::Few { count, children } => &children[..usize::from(*count)],
            Content::Many { count, start } => {
                &self.many_children[*start as usize..][..usize::from(*count)]
            }
            Content::Context { children, .. } => children,
        }
    }

    /// How many enclosing binders the term needs: 0 if it is locally closed.
    pub fn loose(&self, term: Term) -> u32 {
        self.nodes[term.index()].variables.loose
    }

    /// The length of the shortest context that holds the term's free variables.
    pub fn scope(&self, term: Term, namespace: Namespace) -> u32 {
        self.nodes[term.index()].variables.scope[namespace as usize]
    }

    /// The text that names the variable which the term binds or declares. It affects only printing.
    pub fn hint(&self, term: Term) -> Option<Term> {
        self.nodes[term.index()].hint
    }

    pub fn set_hint(&mut self, term: Term, hint: Term) {
        self.nodes[term.index()].hint = Some(hint);
    }

    pub fn as_int(&self, term: Term) -> Option<i64> {
        match self.nodes[term.index()].content {
            Content::Int(bytes) => Some(i64::from_le_bytes(bytes)),
            _ => None,
        }
    }

    pub fn as_text(&self, term: Term) -> Option<&str> {
        match self.nodes[term.index()].content {
            Content::Text(position) => Some(&self.texts[position as usize]),
            _ => None,
        }
    }

    pub(super) fn expect_sort(&self, expected: Sort, found: Term) -> Result<(), Fault> {
        if self.sort(found) == expected {
            Ok(())
        } else {
            Err(Fault::Sort { expected, found })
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
        for (field, &child) in declared.fields.iter().zip(children) {
            self.expect_sort(field.sort, child)?;
        }
        // A literal's constructor declares a field of its own sort, and stands for that child.
        if declared.role == Role::Literal {
            return Ok(children[0]);
        }
        self.intern(head, children, hint)
    }

    /// As `make`, for children whose sorts are known to be right. A term keeps its first hint.
    pub(super) fn intern(
        &mut self,
        head: Constructor,
        children: &[Term],
        hint: Option<Term>,
    ) -> Result<Term, Fault> {
        let term = self.find_or_add(head, children)?;
        if let Some(hint) = hint {
            self.nodes[term.index()].hint.get_or_insert(hint);
        }
        Ok(term)
    }
}

/// Adding a term that the arena lacks. Only `sharing.rs`, which has looked for it, calls these.
impl Terms {
    pub(super) fn add_int(&mut self, value: i64) -> Result<Term, Fault> {
        let term = self.next_term()?;
        let content = Content::Int(value.to_le_bytes());
        self.push(Constructor::INT, content, Variables::default());
        Ok(term)
    }

    pub(super) fn add_text(&mut self, value: &str) -> Result<Term, Fault> {
        let term = self.next_term()?;
        let content = Content::Text(self.texts.len() as u32);
        let mut text = String::new();
        text.try_reserve(value.len()).or(Err(Fault::OutOfMemory))?;
        text.push_str(value);
        push(&mut self.texts, text)?;
        self.push(Constructor::TEXT, content, Variables::default());
        Ok(term)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, head: Constructor, children: &[Term]) -> Result<Term, Fault> {
        let term = self.next_term()?;
        let variables = self.variables(head, children)?;
        let count = children.len() as u8;
        let content = if self.signature.constructors[head].role == Role::Extend {
            let link = self.link(term, children[0])?;
            let children = [children[0], children[1]];
            Content::Context { children, link }
        } else if children.len() <= FEW {
            let padded = |position| children.get(position).copied().unwrap_or(term);
            let children = std::array::from_fn(padded);
            Content::Few { count, children }
        } else {
            let start = u32::try_from(self.many_children.len()).or(Err(Fault::TooManyTerms))?;
            reserve(&mut self.many_children, children.len())?;
            self.many_children.extend(children);
            Content::Many { count, start }
        };
        self.push(head, content, variables);
        Ok(term)
    }

    /// Makes room for one more node.
    #[inline(always)]
    fn next_term(&mut self) -> Result<Term, Fault> {
        let count = self.nodes.len() as u32;
        if count >= self.most_terms {
            return Err(Fault::TooManyTerms);
        }
        reserve(&mut self.nodes, 1)?;
        Ok(Term(NonZeroU32::MIN.saturating_add(count)))
    }

    #[inline(always)]
    fn push(&mut self, head: Constructor, content: Content, variables: Variables) {
        self.nodes.push(Node {
            head,
            content,
            variables,
            hint: None,
            parents: Parents::default(),
        });
    }

    /// The variables of the term `(head children…)`.
    #[inline(always)]
    fn variables(&self, head: Constructor, children: &[Term]) -> Result<Variables, Fault> {
        let declared = &self.signature.constructors[head];
        let mut all = Variables::default();
        match declared.role {
            Role::Bound => all.loose = self.variable_number(children[0])? + 1,
            Role::Free(namespace) => {
                all.scope[namespace as usize] = self.variable_number(children[0])? + 1;
            }
            // A context binds the free variables of its entries, so it needs nothing.
            Role::Extend => self.expect_closed(children[1], 0)?,
            Role::Plain | Role::Literal => {
                for (child, field) in children.iter().zip(&declared.fields) {
                    let own = self.nodes[child.index()].variables;
                    let still_loose = own.loose.saturating_sub(field.binders.len() as u32);
                    all.loose = all.loose.max(still_loose);
                    all.scope = [0, 1].map(|space| all.scope[space].max(own.scope[space]));
                }
            }
        }
        Ok(all)
    }

    /// The index or level that an integer stands for.
    fn variable_number(&self, number: Term) -> Result<u32, Fault> {
        match self.as_int(number) {
            Some(value @ 0..VARIABLE_LIMIT) => Ok(value as u32),
            _ => Err(Fault::Number(number)),
        }
    }
}
