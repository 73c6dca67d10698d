//! Prints each judgment of a derivation in the names of the binders above it.
//!
//! Contexts that differ only in names are one term, so their own hints may come from another part of
//! the program.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use kernel::Certificate;
use kernel::print::{Printed, Printer, Style};
use kernel::trusted::{Namespace, Pattern, Premise, Role, Statement, Term, Theorem};

use super::Styled;
use crate::Verified;

/// This many of the innermost binders are named by the path, and the rest by their hints.
const MOST_NAMED: usize = 32;
/// This many are written out after the name of a long context.
const MOST_WRITTEN: usize = 8;
/// A search for the variables of a judgment ends after this many nodes.
const MOST_SEARCHED: usize = 200;

/// What is known at a place in a derivation.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    innermost: Option<usize>,
    /// The nearest context, which also declares the variables of a judgment that has none.
    context: Option<Term>,
}

/// A variable that a step on the path introduced.
struct Local<'c> {
    /// The context that ends with its entry.
    context: Term,
    name: &'c str,
    outer: Option<usize>,
}

pub struct Scopes<'c> {
    verified: &'c Verified,
    certificate: &'c Certificate,
    printer: Printer<'c>,
    locals: Vec<Local<'c>>,
    /// What each name that was printed stands for.
    pub definitions: HashMap<String, Styled>,
}

impl<'c> Scopes<'c> {
    pub fn new(verified: &'c Verified, max_print: usize) -> Self {
        let certificate = &verified.certificate;
        let printer = certificate.printer(max_print);
        Self {
            verified,
            certificate,
            printer,
            locals: Vec::new(),
            definitions: HashMap::new(),
        }
    }

    fn contexts(&self, theorem: Theorem) -> impl Iterator<Item = Term> + use<'c> {
        let Certificate {
            calculus, kernel, ..
        } = self.certificate;
        let is_context = |term: &Term| {
            calculus.signature().sorts[kernel.terms().sort(*term)]
                .context
                .is_some()
        };
        kernel
            .statement(theorem)
            .arguments
            .iter()
            .copied()
            .filter(is_context)
    }

    fn is_prefix(&self, shorter: Term, longer: Term) -> bool {
        let terms = self.certificate.kernel.terms();
        terms.prefix(longer, terms.length(shorter)) == Some(shorter)
    }

    /// The scope of `premise`, given that of the step which cites it.
    pub fn enter(&mut self, mut scope: Scope, conclusion: Theorem, premise: Theorem) -> Scope {
        let Certificate {
            calculus, kernel, ..
        } = self.certificate;
        let (terms, rule) = (
            kernel.terms(),
            &calculus.rules.rules[self.verified.steps.get(conclusion).rule],
        );
        scope.context = self.contexts(conclusion).next().or(scope.context);
        let fresh = rule
            .premises
            .iter()
            .filter(|premise| matches!(premise, Premise::Fresh(..)))
            .count();
        for inner in self.contexts(premise).filter(|_| fresh > 0) {
            let outer = self
                .contexts(conclusion)
                .filter(|&outer| self.is_prefix(outer, inner));
            let Some(known) = outer.map(|outer| terms.length(outer)).max() else {
                continue;
            };
            let added =
                (known + 1..=terms.length(inner)).filter_map(|length| terms.prefix(inner, length));
            let names = self
                .binder_names(conclusion)
                .split(' ')
                .chain(std::iter::repeat(""));
            for (context, name) in added.zip(names).take(fresh) {
                let name = if matches!(name, "" | "_") {
                    self.hint(context).unwrap_or_default()
                } else {
                    name
                };
                self.locals.push(Local {
                    context,
                    name,
                    outer: scope.innermost,
                });
                scope.innermost = Some(self.locals.len() - 1);
            }
        }
        scope
    }

    fn hint(&self, term: Term) -> Option<&'c str> {
        let terms = self.certificate.kernel.terms();
        terms.as_text(terms.hint(term)?)
    }

    /// The names in the binder that the conclusion shows, or else those that the step was given.
    fn binder_names(&self, theorem: Theorem) -> &'c str {
        let (
            Certificate {
                calculus, kernel, ..
            },
            steps,
        ) = (self.certificate, &self.verified.steps);
        let binds = |pattern: &Pattern| {
            matches!(pattern, Pattern::Apply(head, _)
                if calculus.signature().constructors[*head].fields.iter().any(|field| !field.binders.is_empty()))
        };
        let patterns = &calculus.rules.rules[steps.get(theorem).rule]
            .conclusion
            .arguments;
        let binders = patterns
            .iter()
            .zip(kernel.statement(theorem).arguments)
            .filter(|(pattern, _)| binds(pattern));
        let shown = binders
            .filter_map(|(_, &term)| self.hint(term))
            .find(|&hint| hint != "_");
        shown
            .or_else(|| kernel.terms().as_text(steps.hint(theorem)?))
            .unwrap_or_default()
    }

    pub fn print(&mut self, scope: Scope, theorem: Theorem) -> Styled {
        let (terms, statement) = (
            self.certificate.kernel.terms(),
            self.certificate.kernel.statement(theorem),
        );
        let path = std::iter::successors(scope.innermost, |&local| self.locals[local].outer)
            .take(MOST_NAMED);
        let mut path: Vec<_> = path
            .map(|local| (self.locals[local].context, self.locals[local].name))
            .collect();
        let contexts: Vec<Term> = self.contexts(theorem).collect();
        let declaring = if contexts.is_empty() {
            scope.context.as_slice()
        } else {
            &contexts
        };
        path.retain(|&(local, _)| {
            declaring
                .iter()
                .any(|&context| self.is_prefix(local, context))
        });

        self.printer.forget_variables();
        if !contexts.is_empty() {
            path.iter().rev().for_each(|&(local, name)| {
                self.printer
                    .name_variable(local, terms.length(local) - 1, name)
            });
        } else if let Some(context) = scope.context {
            // The printer takes a judgment without a context to be in an empty one.
            let empty = terms.prefix(context, 0).unwrap_or(context);
            for level in self.levels(statement, context) {
                let Some(entry) = terms.prefix(context, level + 1) else {
                    continue;
                };
                let local = path
                    .iter()
                    .find(|local| local.0 == entry)
                    .map(|local| local.1);
                if let Some(name) = local.or(self.hint(entry)) {
                    self.printer.name_variable(empty, level, name);
                }
            }
        }
        let mut printed = self.printer.statement(statement);
        for context in contexts {
            printed = self.write_out_locals(printed, context, &path);
        }
        while let Some((name, body)) = self.printer.definition() {
            self.definitions.insert(name, Styled::from(&body));
        }
        Styled::from(&printed)
    }

    /// The levels of the variables of `context` that occur near the top of a statement.
    fn levels(&self, statement: Statement, context: Term) -> BTreeSet<u32> {
        let (terms, signature) = (
            self.certificate.kernel.terms(),
            self.certificate.calculus.signature(),
        );
        let namespace = signature.sorts[terms.sort(context)]
            .context
            .map_or(Namespace::Concrete, |it| it.namespace);
        let (mut pending, mut seen, mut levels) = (
            statement.arguments.to_vec(),
            HashSet::new(),
            BTreeSet::new(),
        );
        while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_SEARCHED) {
            let scope = terms.scope(term, namespace);
            if scope > 0 && seen.insert(term) {
                let is_variable =
                    matches!(signature.constructors[terms.head(term)].role, Role::Free(_));
                levels.extend(is_variable.then_some(scope - 1));
                pending.extend(terms.children(term));
            }
        }
        levels
    }

    /// Turns the name of a long context into `Γ5, x : A`, where `x` is a variable of the path.
    fn write_out_locals(
        &mut self,
        printed: Printed,
        context: Term,
        path: &[(Term, &str)],
    ) -> Printed {
        let terms = self.certificate.kernel.terms();
        let is_local = |context: &Term| path.iter().any(|local| local.0 == *context);
        let earlier = |&context: &Term| Some(terms.children(context)[0]).filter(is_local);
        let entries: Vec<Term> = std::iter::successors(Some(context).filter(is_local), earlier)
            .take(MOST_WRITTEN)
            .collect();
        let Some(&outermost) = entries.last() else {
            return printed;
        };
        let is_named = |entry: &Term| self.certificate.abbreviations.contains_key(entry);
        let is_abbreviation = |name: &Printed| matches!(name.runs[..], [(Style::Abbreviation, _)]);
        let candidates = entries
            .iter()
            .enumerate()
            .filter(|&(shown, entry)| shown == 0 || is_named(entry));
        let mut names = candidates.map(|(shown, &entry)| (shown, self.printer.term(entry, None)));
        let Some((shown, name)) = names.find(|(_, name)| is_abbreviation(name)) else {
            return printed;
        };
        let mut parts = vec![self.printer.term(terms.children(outermost)[0], None)];
        parts.extend(
            entries[shown..]
                .iter()
                .rev()
                .map(|&entry| self.printer.last_entry(entry)),
        );
        let mut result = Printed::default();
        for (style, piece) in printed.pieces() {
            if (style, piece) != (Style::Abbreviation, &name.text) {
                result.push(style, piece);
                continue;
            }
            for (position, part) in parts.iter().enumerate() {
                let separator = (position > 0).then_some((Style::Notation, ", "));
                separator
                    .into_iter()
                    .chain(part.pieces())
                    .for_each(|(style, piece)| result.push(style, piece));
            }
        }
        result
    }
}
