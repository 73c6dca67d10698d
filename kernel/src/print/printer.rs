//! Prints terms without recursion, and never for longer than the width allows.

use std::collections::VecDeque;
use std::fmt;

use hashbrown::HashMap;

use super::names::{Names, is_identifier, tame};
use super::notation::Precedence;
use crate::Calculus;
use crate::trusted::{Namespace, Pattern, Role, Rule, Statement, Term, Terms};

const APPLICATION: Precedence = 6;
/// A longer context gets a name.
const LONGEST_CONTEXT: u32 = 4;
/// So does a term of more nodes than this that occurs twice.
const LARGEST_REPEATED: u32 = 30;

/// The name that a certificate suggests for a term, as a text term.
pub type Abbreviations = HashMap<Term, Term>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Notation,
    Variable,
    Abbreviation,
    Literal,
}

#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// The style of each run of `text`, and where the run ends.
    pub runs: Vec<(Style, usize)>,
}

impl Printed {
    pub fn push(&mut self, style: Style, text: &str) {
        self.text.push_str(text);
        self.runs.push((style, self.text.len()));
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Style, &str)> {
        self.runs.iter().scan(0, |start, &(style, end)| {
            Some((style, &self.text[std::mem::replace(start, end)..end]))
        })
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Node<'p> {
    Term(Term),
    Pattern(&'p Pattern),
}

/// For each namespace, the context that names the free variables.
type Scope = [Option<Term>; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub precedence: Precedence,
    pub scope: Scope,
    pub depth: usize,
}

pub(super) enum Task<'p> {
    Write(Style, std::borrow::Cow<'p, str>),
    Node(Node<'p>, Place),
    Bind(Vec<String>),
    Unbind(usize),
    Release(Vec<String>),
}

pub struct Printer<'p> {
    pub(super) calculus: &'p Calculus,
    pub(super) terms: &'p Terms,
    /// The rule whose patterns are being printed.
    pub(super) rule: Option<&'p Rule>,
    pub(super) suggested: &'p Abbreviations,
    pub(super) names: Names<'p>,
    width: usize,
    /// Names a short context too if it is large, so that it cannot crowd out the rest of a claim.
    pub(crate) names_large_contexts: bool,
    variables: HashMap<(Namespace, u32, Option<Term>), String>,
    /// By term, and by the contexts that name its free variables.
    abbreviations: HashMap<(Term, Scope), String>,
    repeated: Vec<bool>,
    undefined: VecDeque<(Term, Scope)>,
    /// The term that is to be spelled out although it has a name.
    defining: Option<Term>,
}

impl<'p> Printer<'p> {
    /// Output past `width` bytes is cut, visibly.
    pub fn new(
        calculus: &'p Calculus,
        terms: &'p Terms,
        suggested: &'p Abbreviations,
        width: usize,
    ) -> Self {
        let names = Names::new(&calculus.notations.keywords);
        let (rule, names_large_contexts, variables, abbreviations, repeated, undefined, defining) =
            Default::default();
        Self {
            calculus,
            terms,
            rule,
            suggested,
            width,
            names,
            names_large_contexts,
            variables,
            abbreviations,
            repeated,
            undefined,
            defining,
        }
    }

    /// Names each large term that these terms hold twice, so that they print in linear space.
    pub fn share(&mut self, roots: impl Iterator<Item = Term>) {
        let (mut uses, mut reached, mut pending) = (
            vec![0u8; self.terms.count()],
            Vec::new(),
            Vec::from_iter(roots),
        );
        while let Some(term) = pending.pop() {
            uses[term.index()] = uses[term.index()].saturating_add(1);
            if uses[term.index()] == 1 {
                reached.push(term);
                pending.extend(self.terms.children(term));
            }
        }
        reached.sort_unstable();
        self.repeated = vec![false; self.terms.count()];
        let mut sizes = vec![1u32; self.terms.count()];
        for term in reached
            .into_iter()
            .filter(|term| !self.suggested.contains_key(term))
        {
            let size = self.terms.children(term).iter().fold(1u32, |size, child| {
                size.saturating_add(sizes[child.index()])
            });
            self.repeated[term.index()] = uses[term.index()] > 1 && size > LARGEST_REPEATED;
            sizes[term.index()] = if self.repeated[term.index()] { 1 } else { size };
        }
    }

    /// Lets later output reuse the names of the free variables printed so far.
    pub fn forget_variables(&mut self) {
        self.variables
            .drain()
            .for_each(|(_, name)| self.names.release(&name));
    }

    /// Calls the variable at this level of `context` by `name`, whatever the hint says.
    pub fn name_variable(&mut self, context: Term, level: u32, name: &str) {
        let scope = self.scope_of(context, Scope::default());
        let namespace = if scope[0].is_some() {
            Namespace::Concrete
        } else {
            Namespace::Abstract
        };
        let key = self.variable_key(scope, namespace, level);
        self.variables
            .entry(key)
            .or_insert_with(|| self.names.take(name, "x"));
    }

    /// A term whose free variables are named by `context`.
    pub fn term(&mut self, term: Term, context: Option<Term>) -> Printed {
        let scope = context.map_or(Scope::default(), |context| {
            self.scope_of(context, Scope::default())
        });
        self.run(vec![Task::Node(
            Node::Term(term),
            Place {
                scope,
                ..Place::default()
            },
        )])
    }

    /// The last entry of a context, as `…, x : A`.
    pub fn last_entry(&mut self, context: Term) -> Printed {
        let mut tasks = self.expand(Node::Term(context), Place::default());
        let earlier = |task: &Task| matches!(task, Task::Node(Node::Term(term), _) if *term == self.terms.children(context)[0]);
        if tasks.first().is_some_and(earlier) {
            tasks.drain(..tasks.len().min(2));
        }
        self.run(tasks)
    }

    pub fn statement(
        &mut self,
        Statement {
            judgment,
            arguments,
        }: Statement,
    ) -> Printed {
        let notations = &self.calculus.notations.judgments[usize::from(judgment)];
        let tasks = self.apply(
            notations,
            None,
            &arguments
                .iter()
                .copied()
                .map(Node::Term)
                .collect::<Vec<_>>(),
            Place::default(),
        );
        self.run(tasks)
    }

    /// The next name that was printed but not yet explained, with what it stands for.
    pub fn definition(&mut self) -> Option<(String, Printed)> {
        let (term, scope) = self.undefined.pop_front()?;
        self.defining = Some(term);
        let body = self.run(vec![Task::Node(
            Node::Term(term),
            Place {
                scope,
                ..Place::default()
            },
        )]);
        Some((self.abbreviations[&(term, scope)].clone(), body))
    }

    pub(super) fn run(&mut self, mut tasks: Vec<Task<'p>>) -> Printed {
        let (mut printed, mut bound, mut cut) = (Printed::default(), Vec::<String>::new(), false);
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Release(names) => names.iter().for_each(|name| self.names.release(name)),
                Task::Bind(names) => bound.extend(names),
                Task::Unbind(count) => bound.truncate(bound.len() - count),
                _ if cut => {}
                _ if printed.text.len() > self.width => {
                    printed.push(Style::Notation, " …");
                    cut = true;
                }
                Task::Write(style, text) => printed.push(style, &text),
                Task::Node(_, place) if place.depth > self.width / 4 => {
                    printed.push(Style::Notation, "…")
                }
                Task::Node(node, place) => match self.leaf(node, place, &bound) {
                    Some((style, text)) => printed.push(style, &text),
                    None => tasks.extend(self.expand(node, place).into_iter().rev()),
                },
            }
        }
        printed
    }

    fn leaf(
        &mut self,
        node: Node<'p>,
        Place {
            scope, precedence, ..
        }: Place,
        bound: &[String],
    ) -> Option<(Style, String)> {
        let Node::Term(term) = node else { return None };
        let terms = self.terms;
        Some(
            match self.calculus.signature().constructors[terms.head(term)].role {
                Role::Literal => match terms.as_text(term) {
                    Some(text) if is_identifier(text) && text.is_ascii() => {
                        (Style::Literal, text.to_owned())
                    }
                    Some(text) => (
                        Style::Literal,
                        format!(
                            "\"{}\"",
                            tame(&text.replace('\\', "\\\\").replace('"', "\\\""))
                        ),
                    ),
                    None if terms.as_int(term)? < 0 && precedence >= APPLICATION => {
                        (Style::Literal, format!("({})", terms.as_int(term)?))
                    }
                    None => (Style::Literal, terms.as_int(term)?.to_string()),
                },
                Role::Bound => match (terms.loose(term) as usize, bound.len()) {
                    (outward, binders) if outward <= binders => {
                        (Style::Variable, bound[binders - outward].clone())
                    }
                    (outward, binders) => (Style::Variable, format!("^{}", outward - binders - 1)),
                },
                Role::Free(namespace) => (
                    Style::Variable,
                    self.variable(scope, namespace, terms.scope(term, namespace) - 1),
                ),
                _ if self.defining.take() == Some(term) => return None,
                _ => (Style::Abbreviation, self.abbreviation(term, scope)?),
            },
        )
    }

    fn abbreviation(&mut self, term: Term, scope: Scope) -> Option<String> {
        let suggested = self
            .suggested
            .get(&term)
            .and_then(|&name| self.terms.as_text(name));
        let length = self.terms.length(term);
        let is_large = length > LONGEST_CONTEXT
            || length > 0 && self.names_large_contexts && self.is_large(term);
        if suggested.is_none() && !is_large && self.repeated.get(term.index()) != Some(&true) {
            return None;
        }
        let (sorts, sort) = (&self.calculus.signature().sorts, self.terms.sort(term));
        let fallback = match sorts[sort].context.filter(|_| length > 0) {
            Some(context) => format!(
                "{}{length}",
                if context.hypotheses {
                    "Γ"
                } else {
                    sorts.name(sort)
                }
            ),
            None => format!("t{}", self.abbreviations.len()),
        };
        let needed = |space: Namespace| {
            scope[space as usize]
                .and_then(|context| self.terms.prefix(context, self.terms.scope(term, space)))
        };
        let scope = [Namespace::Concrete, Namespace::Abstract]
            .map(|space| needed(space).filter(|&it| self.terms.length(it) > 0));
        let name = self.abbreviations.entry((term, scope)).or_insert_with(|| {
            self.undefined.push_back((term, scope));
            self.names.take(suggested.unwrap_or_default(), &fallback)
        });
        Some(name.clone())
    }

    fn is_large(&self, term: Term) -> bool {
        let mut pending = vec![term];
        let mut visit = || {
            pending.pop().map(|term| {
                pending.extend(
                    self.terms
                        .children(term)
                        .iter()
                        .filter(|it| !self.suggested.contains_key(*it)),
                )
            })
        };
        (0..LARGEST_REPEATED).all(|_| visit().is_some())
    }

    fn variable_key(
        &self,
        scope: Scope,
        namespace: Namespace,
        level: u32,
    ) -> (Namespace, u32, Option<Term>) {
        let entry =
            scope[namespace as usize].and_then(|context| self.terms.prefix(context, level + 1));
        (
            namespace,
            level,
            entry.and_then(|entry| self.terms.hint(entry)),
        )
    }

    pub(super) fn variable(&mut self, scope: Scope, namespace: Namespace, level: u32) -> String {
        let key = self.variable_key(scope, namespace, level);
        let hint = key
            .2
            .and_then(|hint| self.terms.as_text(hint))
            .unwrap_or_default();
        let letter = if namespace == Namespace::Concrete {
            'x'
        } else {
            'z'
        };
        self.variables
            .entry(key)
            .or_insert_with(|| self.names.take(hint, &format!("{letter}{level}")))
            .clone()
    }

    /// `scope`, in which `term` now names the variables of its namespace if it is a context.
    pub(super) fn scope_of(&self, term: Term, mut scope: Scope) -> Scope {
        if let Some(declared) = self.calculus.signature().sorts[self.terms.sort(term)].context {
            scope[declared.namespace as usize] = Some(term);
        }
        scope
    }
}
