//! Which terms are printed as a name, and what each name stands for.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::notation::Piece;
use super::printer::{Node, Place, Scope, Task};
use super::repeats::{LARGEST_REPEATED, Repeats};
use super::{Printed, Printer};
use crate::trusted::{Namespace, Term};

/// A longer context gets a name.
const LONGEST_CONTEXT: u32 = 4;

/// The name that a certificate suggests for a term, as a text term.
pub type Abbreviations = HashMap<Term, Term>;

/// A term with all that names its free variables.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    term: Term,
    scope: Scope,
    renamed: Vec<Renamed>,
}

/// A variable that is not called by its hint.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Renamed {
    pub namespace: Namespace,
    pub level: u32,
    pub name: String,
}

#[derive(Default)]
pub(super) struct Named {
    names: HashMap<Key, String>,
    pub repeats: Repeats,
    pub renamed: Vec<Renamed>,
    /// The contexts to name, if the caller chooses them.
    contexts: Option<HashSet<Term>>,
    undefined: VecDeque<Key>,
    /// The term that is to be spelled out although it has a name.
    defining: Option<Term>,
}

impl Printer<'_> {
    /// Gives names to these contexts, and to no other.
    pub fn name_only(&mut self, contexts: HashSet<Term>) {
        self.named.contexts = Some(contexts);
    }

    /// The next name that was printed but not yet explained, with what it stands for.
    pub fn definition(&mut self) -> Option<(String, Printed)> {
        let key = self.named.undefined.pop_front()?;
        let Key { term, scope, .. } = key;
        self.named.defining = Some(term);
        let loose = self.terms.loose(term);
        let (mut bound, mut parameters) = (vec![String::new(); loose as usize], Vec::new());
        for index in self.named.repeats.parameters(term, loose) {
            let parameter = self.names.take("", "x");
            bound[(loose - 1 - index) as usize].clone_from(&parameter);
            parameters.push(parameter);
        }
        let name = applied(&self.named.names[&key], &parameters);
        let place = Place {
            scope,
            ..Place::default()
        };
        let body = self.run(vec![
            Task::Bind(bound),
            Task::Node(Node::Term(term), place),
            Task::Release(parameters),
        ]);
        Some((name, body))
    }

    /// The next name to be explained, which is passed over, if it stands for a store or an environment.
    pub(crate) fn skip_data(&mut self) -> Option<String> {
        let term = self.named.undefined.front()?.term;
        let context = self.calculus.signature().sorts[self.terms.sort(term)].context?;
        if context.hypotheses || self.terms.length(term) == 0 {
            return None;
        }
        let key = self.named.undefined.pop_front()?;
        Some(self.named.names[&key].clone())
    }

    /// The certificate's name for a term. It may not hide hypotheses, a bound or a bound variable.
    pub(super) fn suggested_name(&self, term: Term) -> Option<&str> {
        let name = self.terms.as_text(*self.suggested.get(&term)?)?;
        let context = self.calculus.signature().sorts[self.terms.sort(term)].context;
        let has_hypotheses = context.is_some_and(|it| it.hypotheses) && self.terms.length(term) > 0;
        let hides = has_hypotheses || self.terms.loose(term) > 0 || self.is_suffix(term);
        (!hides).then_some(name)
    }

    /// Whether the term is written right after a name, as ` <: Int` is.
    pub(super) fn is_suffix(&self, term: Term) -> bool {
        let notations = self.calculus.notations.declared_for(self.terms.head(term));
        notations
            .iter()
            .any(|notation| match notation.pieces.first() {
                Some(Piece::Word(word)) => word.is_empty() || word.starts_with(' '),
                _ => false,
            })
    }

    /// The name by which a term is printed, if it has one. `bound` names the binders around it.
    pub(super) fn abbreviation(
        &mut self,
        term: Term,
        scope: Scope,
        bound: &[String],
    ) -> Option<String> {
        if self.named.defining.take() == Some(term) {
            return None;
        }
        let suggested = self.suggested_name(term).map(str::to_owned);
        let length = self.terms.length(term);
        let is_large = match &self.named.contexts {
            Some(chosen) => chosen.contains(&term),
            None => {
                length > LONGEST_CONTEXT
                    || length > 0 && self.names_large_contexts() && self.is_large(term)
            }
        };
        let is_repeated = self.named.repeats.has(term);
        if suggested.is_none() && !is_large && !is_repeated {
            return None;
        }
        let indices = self.named.repeats.parameters(term, self.terms.loose(term));
        let variable = |index: u32| bound.iter().nth_back(index as usize).cloned();
        let arguments: Vec<String> = indices.into_iter().map(variable).collect::<Option<_>>()?;
        let may_occur = |it: &&Renamed| it.level < self.terms.scope(term, it.namespace).max(length);
        let key = Key {
            term,
            scope: self.needed_part(scope, term),
            renamed: self
                .named
                .renamed
                .iter()
                .filter(may_occur)
                .cloned()
                .collect(),
        };
        if !self.named.names.contains_key(&key) {
            let fallback = self.fallback_name(term);
            let name = self.names.take(&suggested.unwrap_or_default(), &fallback);
            self.named.names.insert(key.clone(), name);
            self.named.undefined.push_back(key.clone());
        }
        Some(applied(&self.named.names[&key], &arguments))
    }

    fn fallback_name(&self, term: Term) -> String {
        let (sorts, sort) = (&self.calculus.signature().sorts, self.terms.sort(term));
        let length = self.terms.length(term);
        match sorts[sort].context.filter(|_| length > 0) {
            Some(context) if context.hypotheses => format!("Γ{length}"),
            Some(_) => format!("{}{length}", sorts.name(sort).replace('-', "_")),
            None => format!("t{}", self.named.names.len()),
        }
    }

    /// As much of `scope` as names the free variables of `term`.
    fn needed_part(&self, scope: Scope, term: Term) -> Scope {
        [Namespace::Concrete, Namespace::Abstract].map(|space| {
            let needed = self.terms.scope(term, space);
            let context = scope[space as usize]?;
            let length = needed.min(self.terms.length(context));
            self.terms.prefix(context, length).filter(|_| length > 0)
        })
    }

    fn is_large(&self, term: Term) -> bool {
        let mut pending = vec![term];
        for _ in 0..LARGEST_REPEATED {
            let Some(term) = pending.pop() else {
                return false;
            };
            let children = self.terms.children(term).iter();
            pending.extend(children.filter(|&&child| self.suggested_name(child).is_none()));
        }
        true
    }
}

/// `t1`, or `t1⟨a, b⟩`. A binder that is known to be unused has no name.
fn applied(name: &str, variables: &[String]) -> String {
    if variables.is_empty() {
        return name.to_owned();
    }
    let shown = variables
        .iter()
        .map(|it| if it.is_empty() { "_" } else { it.as_str() });
    format!("{name}⟨{}⟩", Vec::from_iter(shown).join(", "))
}
