//! Prints each judgment in the names of the binders above it.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};
use kernel::Certificate;
use kernel::print::Printer;
use kernel::trusted::{Namespace, Role, Statement, Term, Theorem};

use super::Styled;
use super::repeated::Chosen;
use super::scope::{Local, Scope, Scopes};

/// A search for the variables of a judgment ends after this many nodes.
const MOST_SEARCHED: usize = 200;

pub struct Judgments<'p> {
    certificate: &'p Certificate,
    scopes: &'p Scopes<'p>,
    printer: Printer<'p>,
    /// What each name that was printed stands for.
    pub definitions: HashMap<String, Styled>,
}

impl<'p> Judgments<'p> {
    pub fn new(
        certificate: &'p Certificate,
        scopes: &'p Scopes<'p>,
        named: &'p Chosen,
        max_print: usize,
    ) -> Self {
        let terms = certificate.kernel.terms();
        let mut printer = Printer::new(&certificate.calculus, terms, &named.terms, max_print);
        printer.name_only(named.contexts.clone());
        Self {
            certificate,
            scopes,
            printer,
            definitions: HashMap::new(),
        }
    }

    pub fn print(&mut self, scope: Scope, theorem: Theorem) -> Styled {
        let terms = self.certificate.kernel.terms();
        let statement = self.certificate.kernel.statement(theorem);
        let path: Vec<&Local> = self.scopes.locals(scope, theorem).collect();
        self.printer.forget_variables();
        if self.scopes.contexts(theorem).next().is_some() {
            for local in path.iter().rev() {
                let level = terms.length(local.context) - 1;
                self.printer
                    .name_variable(local.context, level, &local.name);
            }
        } else if let Some(context) = scope.context {
            // The printer takes a judgment without a context to be in an empty one.
            let empty = terms.prefix(context, 0).unwrap_or(context);
            for level in self.levels(statement, context) {
                let Some(entry) = terms.prefix(context, level + 1) else {
                    continue;
                };
                let local = path.iter().find(|local| local.context == entry);
                if let Some(name) = local.map(|it| &*it.name).or(self.scopes.hint(entry)) {
                    self.printer.name_variable(empty, level, name);
                }
            }
        }
        let printed = self.printer.statement(statement);
        while let Some((name, body)) = self.printer.definition() {
            self.definitions.insert(name, Styled::from(&body));
        }
        Styled::from(&printed)
    }

    /// The levels of the variables of `context` that occur near the top of a statement.
    fn levels(&self, statement: Statement, context: Term) -> BTreeSet<u32> {
        let terms = self.certificate.kernel.terms();
        let signature = self.certificate.calculus.signature();
        let declared = signature.sorts[terms.sort(context)].context;
        let namespace = declared.map_or(Namespace::Concrete, |it| it.namespace);
        let mut pending = statement.arguments.to_vec();
        let mut seen = HashSet::new();
        let mut levels = BTreeSet::new();
        while let Some(term) = pending.pop().filter(|_| seen.len() < MOST_SEARCHED) {
            let scope = terms.scope(term, namespace);
            if scope > 0 && seen.insert(term) {
                if let Role::Free(_) = signature.constructors[terms.head(term)].role {
                    levels.insert(scope - 1);
                }
                pending.extend(terms.children(term));
            }
        }
        levels
    }
}
