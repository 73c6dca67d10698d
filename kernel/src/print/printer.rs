//! Prints terms without recursion, and never for longer than the width allows.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::abbreviations::{Named, Renamed};
use super::characters::{is_unmistakable, is_visible, quoted};
use super::names::{Names, is_identifier};
use super::notation::Precedence;
use super::readings::{Follower, Readings};
use super::{Abbreviations, Printed, Style};
use crate::Calculus;
use crate::trusted::{Namespace, Pattern, Role, Rule, Statement, Term, Terms};

const APPLICATION: Precedence = 6;

/// How far the printer departs from the notation and the hints, to keep different things apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Care {
    /// For one's own terms: no two names in use look alike.
    Plain,
    /// For a stranger's. Odd names are dropped, odd labels escaped, and twin notations marked.
    Wary,
    /// Also adds parentheses wherever the precedences leave two readings, as in a tree of fields.
    Exact,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Node<'p> {
    Term(Term),
    Pattern(&'p Pattern),
}

/// For each namespace, the context that names the free variables.
pub(super) type Scope = [Option<Term>; 2];

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub precedence: Precedence,
    pub follower: Option<Follower>,
    pub scope: Scope,
    pub depth: usize,
}

impl Place {
    /// The same place, inside brackets.
    pub fn bracketed(self) -> Self {
        Self {
            precedence: 0,
            follower: None,
            ..self
        }
    }
}

pub(super) enum Task<'p> {
    Write(Style, Cow<'p, str>),
    Node(Node<'p>, Place),
    Bind(Vec<String>),
    Unbind(usize),
    Release(Vec<String>),
    /// What follows may take the whole width again.
    RenewWidth,
}

impl<'p> Task<'p> {
    pub fn word(text: impl Into<Cow<'p, str>>) -> Self {
        Self::Write(Style::Notation, text.into())
    }
}

pub struct Printer<'p> {
    pub(super) calculus: &'p Calculus,
    pub(super) terms: &'p Terms,
    /// The rule whose patterns are being printed.
    pub(super) rule: Option<&'p Rule>,
    pub(super) suggested: &'p Abbreviations,
    pub(super) names: Names<'p>,
    pub(super) named: Named,
    pub(super) care: Care,
    width: usize,
    variables: HashMap<(Namespace, u32, Option<Term>), String>,
}

impl<'p> Printer<'p> {
    /// Output past `width` bytes is cut, visibly.
    pub fn new(
        calculus: &'p Calculus,
        terms: &'p Terms,
        suggested: &'p Abbreviations,
        width: usize,
    ) -> Self {
        Self {
            calculus,
            terms,
            rule: None,
            suggested,
            names: Names::new(&calculus.notations.keywords),
            named: Named::default(),
            care: Care::Plain,
            width,
            variables: HashMap::new(),
        }
    }

    #[must_use]
    pub fn with_care(mut self, care: Care) -> Self {
        self.care = care;
        self.names.is_wary = care != Care::Plain;
        if self.names.is_wary {
            for &head in &self.readings().marked {
                self.names
                    .reserve(self.calculus.signature().constructors.name(head));
            }
        }
        self
    }

    pub(super) fn readings(&self) -> &'p Readings {
        let calculus = self.calculus;
        calculus
            .notations
            .readings
            .get_or_init(|| Readings::new(calculus))
    }

    /// In a verdict even a short context is named if it is large, lest it crowd out the rest of a claim.
    pub(super) fn names_large_contexts(&self) -> bool {
        self.care != Care::Plain
    }

    /// Lets later output reuse the names of the free variables printed so far.
    pub fn forget_variables(&mut self) {
        self.named.renamed.clear();
        for (_, name) in self.variables.drain() {
            self.names.release(&name);
        }
    }

    /// Calls the variable at this level of `context` by `name`, whatever the hint says.
    pub fn name_variable(&mut self, context: Term, level: u32, name: &str) {
        let scope = self.scope_of(context, Scope::default());
        let namespace = if scope[0].is_some() {
            Namespace::Concrete
        } else {
            Namespace::Abstract
        };
        let key @ (_, _, hint) = self.variable_key(scope, namespace, level);
        if hint.and_then(|hint| self.terms.as_text(hint)) != Some(name) {
            let name = name.to_owned();
            self.named.renamed.push(Renamed {
                namespace,
                level,
                name,
            });
        }
        self.variables
            .entry(key)
            .or_insert_with(|| self.names.take(name, "x"));
    }

    /// A term whose free variables are named by `context`.
    pub fn term(&mut self, term: Term, context: Option<Term>) -> Printed {
        let place = self.place_in(context);
        self.run(vec![Task::Node(Node::Term(term), place)])
    }

    pub(super) fn place_in(&self, context: Option<Term>) -> Place {
        let empty = Scope::default();
        let scope = context.map_or(empty, |context| self.scope_of(context, empty));
        Place {
            scope,
            ..Place::default()
        }
    }

    pub fn statement(&mut self, statement: Statement) -> Printed {
        let fit = self.fit_statement(statement);
        let tasks = fit.map_or(Vec::new(), |fit| self.lay_out(&fit, Place::default()));
        self.run(tasks)
    }

    /// Whether the statement is written as one of an earlier judgment is. A plain printer cannot tell.
    pub fn has_twin(&self, statement: Statement) -> bool {
        let is_own = |notation| {
            self.readings()
                .is_owner_among_judgments(notation, statement.judgment)
        };
        self.care != Care::Plain
            && self
                .fit_statement(statement)
                .is_some_and(|fit| !is_own(fit.notation))
    }

    pub(super) fn run(&mut self, mut tasks: Vec<Task<'p>>) -> Printed {
        let (mut printed, mut bound) = (Printed::default(), Vec::<String>::new());
        let (mut limit, mut is_cut) = (self.width, false);
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Release(names) => names.iter().for_each(|name| self.names.release(name)),
                Task::Bind(names) => bound.extend(names),
                Task::Unbind(count) => bound.truncate(bound.len() - count),
                Task::RenewWidth => {
                    limit = printed.text.len().saturating_add(self.width);
                    is_cut = false;
                }
                _ if is_cut => {}
                _ if printed.text.len() > limit => {
                    printed.push(Style::Notation, " …");
                    is_cut = true;
                }
                Task::Write(style, text) => printed.push_apart(style, &text),
                Task::Node(_, place) if place.depth > self.width / 4 => {
                    printed.push(Style::Notation, "…");
                }
                Task::Node(node, place) => match self.leaf(node, place, &bound) {
                    Some((style, text)) => printed.push_apart(style, &text),
                    None => tasks.extend(self.expand(node, place).into_iter().rev()),
                },
            }
        }
        printed
    }

    fn leaf(&mut self, node: Node<'p>, place: Place, bound: &[String]) -> Option<(Style, String)> {
        let Node::Term(term) = node else { return None };
        let terms = self.terms;
        Some(
            match self.calculus.signature().constructors[terms.head(term)].role {
                Role::Literal => match (terms.as_int(term), terms.as_text(term)) {
                    (Some(value @ ..0), _) if place.precedence >= APPLICATION => {
                        (Style::Literal, format!("({value})"))
                    }
                    (Some(value), _) => (Style::Literal, value.to_string()),
                    (None, text) => (Style::Literal, self.label(text?)),
                },
                Role::Bound => {
                    let outward = terms.loose(term) as usize;
                    match bound.len().checked_sub(outward) {
                        Some(position) => (Style::Variable, bound[position].clone()),
                        None => (Style::Variable, format!("^{}", outward - bound.len() - 1)),
                    }
                }
                Role::Free(namespace) => {
                    let level = terms.scope(term, namespace) - 1;
                    (
                        Style::Variable,
                        self.variable(place.scope, namespace, level),
                    )
                }
                Role::Plain | Role::Extend => (
                    Style::Abbreviation,
                    self.abbreviation(term, place.scope, bound)?,
                ),
            },
        )
    }

    fn label(&self, text: &str) -> String {
        let is_word = text.is_ascii() && is_identifier(text);
        match self.care {
            Care::Plain if is_word => text.to_owned(),
            Care::Plain => quoted(text, is_visible),
            _ if is_word && !self.names.is_keyword(text) => text.to_owned(),
            _ => quoted(text, is_unmistakable),
        }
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
        let key @ (_, _, hint) = self.variable_key(scope, namespace, level);
        let hint = hint
            .and_then(|it| self.terms.as_text(it))
            .unwrap_or_default();
        let letter = match namespace {
            Namespace::Concrete => 'x',
            Namespace::Abstract => 'z',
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
