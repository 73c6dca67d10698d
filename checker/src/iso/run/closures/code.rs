//! Terms without their types, and with each variable's place in a closure worked out.

use std::cell::OnceCell;
use std::ops::Index;
use std::rc::Rc;

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::values::Closure;
use crate::iso::core::Tm;
use crate::iso::derive::Deriver;
use crate::shared::{Operator, Result, Scalar};

/// A position in a [`Listing`].
#[derive(Clone, Copy)]
pub struct Node(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    Argument,
    /// The recursive function that is running.
    Itself,
    Captured(u32),
}

/// Makes a closure.
pub struct Site {
    pub body: Node,
    pub captures: Box<[Place]>,
    /// The one closure, if it captures nothing.
    pub constant: OnceCell<Rc<Closure>>,
}

pub enum Code {
    Literal(Scalar),
    Variable(Place),
    Function(Site),
    /// `mu f. \x. e`, as one closure that finds `f` in itself.
    RecursiveFunction(Site),
    /// The body of such a function under call-by-value, where each call also unfolds the `mu`.
    Unfolded(Node),
    /// Any other `mu`.
    Recursion(Site),
    /// An operand that is passed by name. If it is arithmetic, `at_once` is the same without a closure.
    Delay {
        site: Site,
        at_once: Option<Node>,
    },
    Apply(Node, Node),
    Fold(Node),
    Unfold(Node),
    Binary(Operator, Node, Node),
    If(Node, Node, Node),
    /// Sorted by the labels' terms.
    Record(Box<[(Term, Node)]>),
    Select(Node, Term),
    Error,
    Opaque,
}

#[derive(Default)]
pub struct Listing(Vec<Code>);

impl Index<Node> for Listing {
    type Output = Code;

    #[inline]
    fn index(&self, node: Node) -> &Code {
        &self.0[node.0 as usize]
    }
}

/// The term that a closure runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Unit {
    term: Term,
    /// The places of its innermost variables, which are not captured.
    own: &'static [Place],
}

impl Unit {
    fn operand(term: Term) -> Self {
        Self { term, own: &[] }
    }

    fn body(term: Term) -> Self {
        let own = &[Place::Argument];
        Self { term, own }
    }

    fn recursive_body(term: Term) -> Self {
        let own = &[Place::Argument, Place::Itself];
        Self { term, own }
    }
}

struct Compiler<'c, 's> {
    deriver: &'c Deriver<'s>,
    listing: Listing,
    /// A closed term has the same code in every unit, and is listed under none.
    compiled: HashMap<(Option<Unit>, Term), Node>,
    used: HashMap<Term, Rc<[u32]>>,
}

pub fn compile(deriver: &Deriver, term: Term) -> Result<(Listing, Node)> {
    let mut compiler = Compiler {
        deriver,
        listing: Listing::default(),
        compiled: HashMap::new(),
        used: HashMap::new(),
    };
    let start = compiler.term(Unit::operand(term), term)?;
    Ok((compiler.listing, start))
}

/// The indices outside some binders, of those inside them.
fn outside(indices: &[u32], binders: u32) -> Vec<u32> {
    indices
        .iter()
        .filter_map(|it| it.checked_sub(binders))
        .collect()
}

impl Compiler<'_, '_> {
    fn view(&self, term: Term) -> Tm {
        self.deriver.theory.view(term)
    }

    fn loose(&self, term: Term) -> u32 {
        self.deriver.theory.proof.terms().loose(term)
    }

    /// The loose indices whose values a run of the term may need, in ascending order.
    fn used(&mut self, term: Term) -> Result<Rc<[u32]>> {
        if let Some(known) = self.used.get(&term) {
            return Ok(known.clone());
        }
        let session = self.deriver.session;
        let mut indices = session.nested(|| match self.view(term) {
            _ if self.loose(term) == 0 => Ok(Vec::new()),
            Tm::Bound(_) => Ok(vec![self.loose(term) - 1]),
            Tm::Lam(_, body) | Tm::Mu(_, body) => Ok(outside(&self.used(body)?, 1)),
            Tm::CastUp(_, operand) => self.used_by_all(&[operand]),
            Tm::Pi(..) | Tm::RecordType(_) => Ok(Vec::new()),
            _ => self.used_by_all(self.deriver.theory.children(term)),
        })?;
        indices.sort_unstable();
        indices.dedup();
        Ok(self.used.entry(term).or_insert(indices.into()).clone())
    }

    fn used_by_all(&mut self, terms: &[Term]) -> Result<Vec<u32>> {
        let mut indices = Vec::new();
        for &term in terms {
            indices.extend_from_slice(&self.used(term)?);
        }
        Ok(indices)
    }

    fn place(&mut self, unit: Unit, index: u32) -> Result<Place> {
        if let Some(&place) = unit.own.get(index as usize) {
            return Ok(place);
        }
        let used = self.used(unit.term)?;
        let below = |index| used.partition_point(|&it| it < index) as u32;
        Ok(Place::Captured(below(index) - below(unit.own.len() as u32)))
    }

    fn site(&mut self, outer: Unit, inner: Unit) -> Result<Site> {
        let body = self.term(inner, inner.term)?;
        let captured = outside(&self.used(inner.term)?, inner.own.len() as u32);
        let captures = captured.into_iter().map(|index| self.place(outer, index));
        let captures = captures.collect::<Result<_>>()?;
        Ok(Site {
            body,
            captures,
            constant: OnceCell::new(),
        })
    }

    fn add(&mut self, code: Code) -> Node {
        self.listing.0.push(code);
        Node(self.listing.0.len() as u32 - 1)
    }

    fn term(&mut self, unit: Unit, term: Term) -> Result<Node> {
        let key = ((self.loose(term) > 0).then_some(unit), term);
        if let Some(&known) = self.compiled.get(&key) {
            return Ok(known);
        }
        let session = self.deriver.session;
        let code = session.nested(|| self.code(unit, term))?;
        let node = self.add(code);
        self.compiled.insert(key, node);
        Ok(node)
    }

    fn code(&mut self, unit: Unit, term: Term) -> Result<Code> {
        let Deriver {
            theory, integers, ..
        } = self.deriver;
        Ok(match self.view(term) {
            Tm::Number(number) => Code::Literal(Scalar::Int(theory.int_of(number))),
            Tm::True => Code::Literal(Scalar::Bool(true)),
            Tm::False => Code::Literal(Scalar::Bool(false)),
            Tm::Bound(_) => Code::Variable(self.place(unit, self.loose(term) - 1)?),
            Tm::Lam(_, body) => Code::Function(self.site(unit, Unit::body(body))?),
            Tm::Mu(..) if theory.is_error(term) => Code::Error,
            Tm::Mu(_, body) => self.recursion(unit, body)?,
            Tm::App(function, argument) => {
                Code::Apply(self.term(unit, function)?, self.operand(unit, argument)?)
            }
            Tm::CastUp(_, operand) => Code::Fold(self.operand(unit, operand)?),
            Tm::CastDn(operand) => Code::Unfold(self.term(unit, operand)?),
            Tm::Binary(operator, left, right) => {
                let (left, right) = (self.term(unit, left)?, self.term(unit, right)?);
                let operator = integers.as_operator(theory.proof.terms(), operator);
                operator.map_or(Code::Opaque, |it| Code::Binary(it, left, right))
            }
            Tm::If(condition, yes, no) => Code::If(
                self.term(unit, condition)?,
                self.term(unit, yes)?,
                self.term(unit, no)?,
            ),
            Tm::Record(fields) => {
                let mut fields = theory.fields(fields);
                fields.sort_unstable();
                let field = |(label, field)| Ok((label, self.operand(unit, field)?));
                Code::Record(fields.into_iter().map(field).collect::<Result<_>>()?)
            }
            Tm::Select(record, label) => Code::Select(self.term(unit, record)?, label),
            _ => Code::Opaque,
        })
    }

    fn recursion(&mut self, unit: Unit, body: Term) -> Result<Code> {
        let Tm::Lam(_, inner) = self.view(body) else {
            return Ok(Code::Recursion(self.site(unit, Unit::body(body))?));
        };
        let mut site = self.site(unit, Unit::recursive_body(inner))?;
        if self.deriver.variant.is_strict() {
            site.body = self.add(Code::Unfolded(site.body));
        }
        Ok(Code::RecursiveFunction(site))
    }

    /// An argument, a field or what is cast up. By name, it is delayed unless it takes no step.
    fn operand(&mut self, unit: Unit, term: Term) -> Result<Node> {
        let takes_no_step = matches!(self.view(term), Tm::Bound(_) | Tm::Lam(..) | Tm::Pi(..))
            || self.deriver.theory.is_atom(term);
        if takes_no_step || self.deriver.variant.is_strict() {
            return self.term(unit, term);
        }
        let site = self.site(unit, Unit::operand(term))?;
        let is_arithmetic = matches!(self.view(term), Tm::Binary(..));
        let at_once = is_arithmetic.then(|| self.term(unit, term)).transpose()?;
        Ok(self.add(Code::Delay { site, at_once }))
    }
}
