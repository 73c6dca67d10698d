//! The names of the binders above each step of a derivation.
//!
//! Contexts that differ only in names are one term, so their own hints may come from another part of
//! the program.

use std::rc::Rc;

use kernel::trusted::{Pattern, Premise, Term, Terms, Theorem};

use crate::Verified;

/// This many of the innermost binders are named by the path, and the rest by their hints.
const MOST_NAMED: usize = 32;
/// A binder's name is kept apart from those of this many entries before it.
const MOST_COMPARED: usize = 100;
const MOST_PRIMES: usize = 3;

/// What is known at a place in a derivation.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    innermost: Option<usize>,
    /// The nearest context, which also declares the variables of a judgment that has none.
    pub context: Option<Term>,
}

/// A variable that a step on the path introduced.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Local {
    /// The context that ends with its entry.
    pub context: Term,
    pub name: Rc<str>,
}

pub struct Scopes<'c> {
    verified: &'c Verified,
    /// Each with the position of the one outside it.
    locals: Vec<(Local, Option<usize>)>,
}

impl<'c> Scopes<'c> {
    pub fn new(verified: &'c Verified) -> Self {
        let locals = Vec::new();
        Self { verified, locals }
    }

    fn terms(&self) -> &'c Terms {
        self.verified.certificate.kernel.terms()
    }

    pub fn contexts(&self, theorem: Theorem) -> impl Iterator<Item = Term> + use<'c> {
        let (certificate, terms) = (&self.verified.certificate, self.terms());
        let sorts = &certificate.calculus.signature().sorts;
        let arguments = certificate.kernel.statement(theorem).arguments.iter();
        arguments
            .copied()
            .filter(|&term| sorts[terms.sort(term)].context.is_some())
    }

    fn is_prefix(&self, shorter: Term, longer: Term) -> bool {
        self.terms().prefix(longer, self.terms().length(shorter)) == Some(shorter)
    }

    pub fn hint(&self, term: Term) -> Option<&'c str> {
        self.terms().as_text(self.terms().hint(term)?)
    }

    /// The positions of the locals that a step can mention, the innermost first.
    fn visible(&self, scope: Scope, theorem: Theorem) -> impl Iterator<Item = usize> {
        let mut declaring: Vec<Term> = self.contexts(theorem).collect();
        if declaring.is_empty() {
            declaring.extend(scope.context);
        }
        let path = std::iter::successors(scope.innermost, |&local| self.locals[local].1);
        path.take(MOST_NAMED).filter(move |&local| {
            let entry = self.locals[local].0.context;
            declaring
                .iter()
                .any(|&context| self.is_prefix(entry, context))
        })
    }

    pub fn locals(&self, scope: Scope, theorem: Theorem) -> impl Iterator<Item = &Local> {
        self.visible(scope, theorem)
            .map(|local| &self.locals[local].0)
    }

    /// The locals whose names are not their contexts' hints. Two uses of a step read alike if these agree.
    pub fn renamed(&self, scope: Scope, theorem: Theorem) -> Vec<Local> {
        let is_renamed = |local: &&Local| self.hint(local.context) != Some(&local.name);
        self.locals(scope, theorem)
            .filter(is_renamed)
            .cloned()
            .collect()
    }

    /// The scope of `premise`, given that of the step which cites it.
    pub fn enter(&mut self, scope: Scope, conclusion: Theorem, premise: Theorem) -> Scope {
        let terms = self.terms();
        let mut scope = Scope {
            // Weakening leaves some behind.
            innermost: self.visible(scope, conclusion).next(),
            context: self.contexts(conclusion).last().or(scope.context),
        };
        let rules = &self.verified.certificate.calculus.rules.rules;
        let lines = &rules[self.verified.steps.get(conclusion).rule].premises;
        let fresh = lines
            .iter()
            .filter(|it| matches!(it, Premise::Fresh(..)))
            .count();
        for inner in self.contexts(premise).filter(|_| fresh > 0) {
            let outer = self
                .contexts(conclusion)
                .filter(|&outer| self.is_prefix(outer, inner));
            let Some(known) = outer.map(|outer| terms.length(outer)).max() else {
                continue;
            };
            let added = (known + 1..=terms.length(inner)).filter_map(|it| terms.prefix(inner, it));
            let names = self
                .binder_names(conclusion)
                .split(' ')
                .chain(std::iter::repeat(""));
            for (context, name) in added.zip(names).take(fresh) {
                let name = self.unused_name(scope, context, name);
                self.locals.push((Local { context, name }, scope.innermost));
                scope.innermost = Some(self.locals.len() - 1);
            }
        }
        scope
    }

    /// A name for the last entry of `context`. The earlier ones may be hidden in a name such as `Γ1`.
    fn unused_name(&self, scope: Scope, context: Term, wanted: &str) -> Rc<str> {
        let terms = self.terms();
        let path = std::iter::successors(scope.innermost, |&local| self.locals[local].1);
        let mut path = path.map(|local| &self.locals[local].0).peekable();
        let earlier = |&context: &Term| terms.children(context).first().copied();
        let entries = std::iter::successors(earlier(&context), earlier);
        let entries = entries.take_while(|&entry| terms.length(entry) > 0);
        let name_of = |entry| match path.next_if(|local| local.context == entry) {
            Some(local) => Some(&*local.name),
            None => self.hint(entry),
        };
        let taken: Vec<&str> = entries.take(MOST_COMPARED).filter_map(name_of).collect();
        let stem = if matches!(wanted, "" | "_") {
            "x"
        } else {
            wanted
        };
        let primed = (0..=MOST_PRIMES).map(|primes| format!("{stem}{}", "'".repeat(primes)));
        let numbered = format!("{stem}'{}", terms.length(context));
        let mut free = primed.filter(|name| !taken.contains(&name.as_str()));
        free.next().unwrap_or(numbered).into()
    }

    /// The names in the binder that the conclusion shows, or else those that the step was given.
    fn binder_names(&self, theorem: Theorem) -> &'c str {
        let Verified {
            certificate, steps, ..
        } = self.verified;
        let constructors = &certificate.calculus.signature().constructors;
        let patterns = &certificate.calculus.rules.rules[steps.get(theorem).rule]
            .conclusion
            .arguments;
        let arguments = certificate.kernel.statement(theorem).arguments;
        let mut pending: Vec<_> = patterns.iter().zip(arguments).rev().collect();
        while let Some((pattern, &term)) = pending.pop() {
            let Pattern::Apply(head, children) = pattern else {
                continue;
            };
            let binds = constructors[*head]
                .fields
                .iter()
                .any(|it| !it.binders.is_empty());
            if let Some(names) = self.hint(term).filter(|&names| binds && names != "_") {
                return names;
            }
            pending.extend(children.iter().zip(self.terms().children(term)).rev());
        }
        let given = steps
            .hint(theorem)
            .and_then(|hint| self.terms().as_text(hint));
        given.unwrap_or_default()
    }
}
