//! Puts a counterexample in the words of its property.

use kernel::trusted::{Namespace, Term, Theorem};

use super::{Counterexample, Property};
use crate::Searcher;
use crate::notation::{FreeName, Style, Writer};
use crate::store::Value;

impl Property {
    /// The style for one of its judgments, counted from the first premise to the last conclusion.
    pub fn style(&self, judgment: usize, style: &Style) -> Style {
        self.spelling.style(judgment, style)
    }

    /// Each universal unknown's name, and its term as it could be written at its first place.
    pub fn instance(
        &self,
        searcher: &Searcher,
        found: &Counterexample,
        style: &Style,
    ) -> Vec<(&str, String)> {
        let spelling = &self.spelling;
        let unknowns = self.premises.0.variables.iter().zip(&found.terms);
        let mut instance = Vec::new();
        for ((variable, term), home) in unknowns.zip(&spelling.homes) {
            let Some(term) = *term else {
                continue;
            };
            // A premise without contexts has its variables from the first that has some.
            let own = (home.judgment, home.view);
            let firsts = (0..found.theorems.len()).map(|it| (it, spelling.first_views[it]));
            let mut views = [own].into_iter().chain(firsts);
            let (premise, view) = views
                .find(|it| spelling.contexts[it.1] != [None; 2])
                .unwrap_or(own);
            let arguments = searcher
                .proof()
                .statement(found.theorems[premise])
                .arguments;
            let contexts = spelling.contexts[view].iter().flatten();
            let contexts: Vec<Value> = contexts.map(|&it| Value::Ground(arguments[it])).collect();
            let style = spelling.style_in(view, style);
            let mut writer = Writer::new(&searcher.store, &style);
            instance.push((
                &variable.name[..],
                writer.value_within(Value::Ground(term), &contexts, &home.binders),
            ));
        }
        instance
    }

    /// A variable that a premise uses beyond the end of its contexts, or in an entry before its own.
    pub fn undeclared(
        &self,
        searcher: &Searcher,
        found: &Counterexample,
        style: &Style,
    ) -> Option<String> {
        let (theory, terms) = (searcher.theory(), searcher.proof().terms());
        let sorts = &theory.signature().sorts;
        // A term that holds a context, as a closure does, may declare its variables itself.
        let is_plain = |&&term: &&Term| {
            let inner = &theory.sort(terms.sort(term)).inner;
            sorts
                .ids()
                .all(|it| !inner[usize::from(it)] || sorts[it].context.is_none())
        };
        found
            .theorems
            .iter()
            .enumerate()
            .find_map(|(premise, &theorem)| {
                let arguments = searcher.proof().statement(theorem).arguments;
                [Namespace::Concrete, Namespace::Abstract]
                    .into_iter()
                    .find_map(|namespace| {
                        let length = searcher.declared(theorem, namespace)?;
                        let scopes = arguments
                            .iter()
                            .filter(is_plain)
                            .map(|&it| terms.scope(it, namespace));
                        let beyond = scopes.max().filter(|&it| it > length);
                        let contexts = searcher.contexts(theorem).into_iter();
                        let mut early = contexts.filter(|it| it.0 == namespace).flat_map(|it| {
                            (1..=terms.length(it.1)).filter_map(move |length| {
                                let entry = &terms.children(terms.prefix(it.1, length)?)[1];
                                let scope = terms.scope(*entry, namespace);
                                (scope > length && is_plain(&entry)).then_some(scope)
                            })
                        });
                        let level = beyond.or_else(|| early.next())? - 1;
                        let mut style = self.style(premise, style);
                        // The name of a later entry is not in scope, so the variable is shown by its number.
                        style.free.retain(|it| !it.is_declared);
                        Some(
                            Writer::new(&searcher.store, &style)
                                .undeclared_name(namespace, level.into()),
                        )
                    })
            })
    }
}

impl Searcher {
    /// The style for a premise of a theorem. The entries that it adds have the names of the subject's binder.
    pub fn style_above(&self, theorem: Theorem, premise: Theorem, style: &Style) -> Style {
        let (terms, statement) = (self.proof().terms(), self.proof().statement(theorem));
        let subject = statement
            .arguments
            .get(self.theory().judgment(statement.judgment).subject);
        let names = subject.and_then(|&it| terms.as_text(terms.hint(it)?));
        let mut style = style.clone();
        for namespace in [Namespace::Concrete, Namespace::Abstract] {
            let [Some(before), Some(after)] =
                [theorem, premise].map(|it| self.declared(it, namespace))
            else {
                continue;
            };
            style
                .free
                .retain(|it| it.namespace != namespace || !(before..after).contains(&it.level));
            let added = FreeName::of_binder(names, namespace, before..after);
            style.free.extend(added);
        }
        style
    }

    fn contexts(&self, theorem: Theorem) -> Vec<(Namespace, Term)> {
        let (sorts, terms) = (&self.theory().signature().sorts, self.proof().terms());
        let arguments = self.proof().statement(theorem).arguments.iter();
        arguments
            .filter_map(|&it| Some((sorts[terms.sort(it)].context?.namespace, it)))
            .collect()
    }

    /// The length of a theorem's longest context for this namespace.
    fn declared(&self, theorem: Theorem, namespace: Namespace) -> Option<u32> {
        let contexts = self
            .contexts(theorem)
            .into_iter()
            .filter(|it| it.0 == namespace);
        contexts.map(|it| self.proof().terms().length(it.1)).max()
    }
}
