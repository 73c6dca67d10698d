//! Erased terms, in a heap that holds each once and can drop those that a run no longer reaches.

use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;

use certs::HashIndex;
use kernel::trusted::Term;

use crate::shared::{Operator, Result, Session};

/// A term of the heap. Its parts are always older than it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ref(NonZeroU32);

impl Ref {
    pub fn at(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// The name of a bound variable. Terms that differ only in it are one term.
#[derive(Clone, Copy)]
pub struct Hint(pub Option<Term>);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Labels and assumed variables are the proof's terms.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Form {
    Bound(u32),
    Assumed(Term),
    /// As bytes, since an `i64` would widen every term by its alignment.
    Number([u8; 8]),
    Boolean(bool),
    Object(Ref),
    NoMethods,
    Methods(Ref, Ref, Ref),
    Method(Term, Ref, Hint),
    Invoke(Ref, Term),
    /// An object and its new method.
    Update(Ref, Ref),
    Lam(Ref, Hint),
    App(Ref, Ref),
    TAbs(Ref),
    TApp(Ref),
    Pack(Ref),
    Unpack(Ref, Ref, Hint),
    Binary(Operator, Ref, Ref),
    If(Ref, Ref, Ref),
}

impl Form {
    /// Replaces each part. `change` is also told how many binders the form puts around it.
    #[inline(always)]
    pub fn map(self, mut change: impl FnMut(Ref, u32) -> Ref) -> Self {
        use Form::*;
        match self {
            Bound(_) | Assumed(_) | Number(_) | Boolean(_) | NoMethods => self,
            Object(methods) => Object(change(methods, 0)),
            Methods(left, root, right) => {
                Methods(change(left, 0), change(root, 0), change(right, 0))
            }
            Method(label, body, hint) => Method(label, change(body, 1), hint),
            Invoke(object, label) => Invoke(change(object, 0), label),
            Update(object, method) => Update(change(object, 0), change(method, 0)),
            Lam(body, hint) => Lam(change(body, 1), hint),
            App(function, argument) => App(change(function, 0), change(argument, 0)),
            TAbs(body) => TAbs(change(body, 0)),
            TApp(function) => TApp(change(function, 0)),
            Pack(content) => Pack(change(content, 0)),
            Unpack(package, body, hint) => Unpack(change(package, 0), change(body, 1), hint),
            Binary(operator, left, right) => Binary(operator, change(left, 0), change(right, 0)),
            If(condition, yes, no) => If(change(condition, 0), change(yes, 0), change(no, 0)),
        }
    }

    #[inline(always)]
    pub fn each_part(self, mut visit: impl FnMut(Ref, u32)) {
        self.map(|part, binders| {
            visit(part, binders);
            part
        });
    }
}

/// How far a term has been evaluated.
#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Unknown,
    Running,
    Done,
    /// Its value has been used again since the last collection.
    Reused,
    /// It is done, and was kept only as a sample of the results that a collection dropped.
    Sample,
}

/// A count in three bytes, which leaves the fourth for a term's progress.
#[derive(Clone, Copy)]
struct Loose([u8; 3]);

/// No index may reach this.
pub const INDEX_LIMIT: u32 = (1 << 24) - 1;

impl Loose {
    fn new(count: u32) -> Self {
        let [low, middle, high, _] = count.to_le_bytes();
        Self([low, middle, high])
    }

    fn get(self) -> u32 {
        let [low, middle, high] = self.0;
        u32::from_le_bytes([low, middle, high, 0])
    }
}

#[derive(Clone, Copy)]
pub struct Node {
    pub form: Form,
    pub value: Option<Ref>,
    /// The first term whose youngest part it is. During a collection, its own new place.
    pub link: Option<Ref>,
    pub progress: Progress,
    /// How many enclosing binders it needs.
    loose: Loose,
}

/// Numbers from 0 up to this, as counters are, are filed by their value.
const SMALL: u64 = 1 << 20;

#[derive(Default)]
pub struct Heap {
    pub nodes: Vec<Node>,
    small_numbers: Vec<Option<Ref>>,
    table: HashIndex<Ref>,
}

impl Heap {
    pub fn form(&self, term: Ref) -> Form {
        self.nodes[term.index()].form
    }

    pub fn node(&mut self, term: Ref) -> &mut Node {
        &mut self.nodes[term.index()]
    }

    #[inline(always)]
    pub fn make(&mut self, form: Form) -> Ref {
        let term = Ref::at(self.nodes.len());
        if let Some(known) = self.find_or_file(form, term) {
            return known;
        }
        self.nodes.push(Node {
            form,
            value: None,
            link: None,
            progress: Progress::Unknown,
            loose: Loose::new(self.loose(form)),
        });
        term
    }

    /// Gives the term that has this form, or else files `new` as that. A term is filed with its youngest part
    /// if that has room, which spares most of the table's cache misses.
    #[inline(always)]
    fn find_or_file(&mut self, form: Form, new: Ref) -> Option<Ref> {
        if let Form::Number(bytes) = form
            && let small @ 0..SMALL = u64::from_le_bytes(bytes)
        {
            return self.find_or_file_number(small as usize, new);
        }
        let mut youngest = None;
        form.each_part(|part, _| youngest = youngest.max(Some(part)));
        if let Some(youngest) = youngest {
            let Some(parent) = self.node(youngest).link else {
                self.node(youngest).link = Some(new);
                return None;
            };
            if self.form(parent) == form {
                return Some(parent);
            }
        }
        match self.table.find(form, |term| self.form(term) == form) {
            Ok(known) => return Some(known),
            Err(hash) => self.table.insert(hash, new),
        }
        None
    }

    fn find_or_file_number(&mut self, number: usize, new: Ref) -> Option<Ref> {
        if number >= self.small_numbers.len() {
            self.small_numbers.resize(number + 1, None);
        }
        let known = self.small_numbers[number];
        self.small_numbers[number] = known.or(Some(new));
        known
    }

    /// Files the terms again, after they have moved and their links have been cleared.
    pub fn refile(&mut self) {
        self.table.clear();
        self.small_numbers.fill(None);
        for index in 0..self.nodes.len() {
            self.find_or_file(self.nodes[index].form, Ref::at(index));
        }
    }

    #[inline(always)]
    fn loose(&self, form: Form) -> u32 {
        if let Form::Bound(index) = form {
            return index + 1;
        }
        let mut most = 0;
        form.each_part(|part, binders| {
            most = most.max(self.nodes[part.index()].loose.get().saturating_sub(binders));
        });
        most
    }

    /// Puts the closed term `value` in place of the variable `index`, which is the outermost that `body` needs.
    #[inline(always)]
    pub fn open(&mut self, session: &Session, body: Ref, index: u32, value: Ref) -> Result<Ref> {
        let node = &self.nodes[body.index()];
        match node.form {
            _ if node.loose.get() <= index => Ok(body),
            Form::Bound(_) => Ok(value),
            _ => self.open_parts(session, body, index, value),
        }
    }

    fn open_parts(&mut self, session: &Session, body: Ref, index: u32, value: Ref) -> Result<Ref> {
        session.nested(|| {
            let mut failure = None;
            let opened = self.form(body).map(|part, binders| {
                self.open(session, part, index + binders, value)
                    .unwrap_or_else(|error| {
                        failure = Some(error);
                        part
                    })
            });
            failure.map_or_else(|| Ok(self.make(opened)), Err)
        })
    }
}
