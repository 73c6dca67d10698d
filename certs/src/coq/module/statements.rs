//! What the module proves about terms. A lemma is named after the functions in it, outermost first.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use kernel::trusted::{Namespace, Role, Sort};

use super::functions::{BySort, FreeVariable, Functions, holding, through};
use crate::coq::vocabulary::Kind;

pub struct Lemma {
    pub name: String,
    /// What follows `forall t`.
    pub statement: String,
}

/// One fact, stated for each sort that it is about.
pub struct Property {
    pub lemmas: BTreeMap<Sort, Lemma>,
    /// The proofs of later properties may need it.
    pub is_basic: bool,
}

struct Catalogue<'f> {
    functions: &'f Functions<'f>,
    properties: Vec<Property>,
}

/// A sort, with the names of the functions that every sort with variables has.
struct Subject<'f> {
    sort: Sort,
    closed: &'f str,
    within: &'f str,
    size: &'f str,
}

pub fn properties(functions: &Functions) -> Vec<Property> {
    let mut catalogue = Catalogue {
        functions,
        properties: Vec::new(),
    };
    catalogue.scope();
    for open in functions.opens.values() {
        catalogue.add(open, |Subject { closed, .. }, open| {
            let statement = format!("k j u, {closed} k t -> k <= j -> {open} j u t = t");
            lemma(format!("{open}_closed"), statement)
        });
    }
    for property in &mut catalogue.properties {
        property.is_basic = true;
    }
    for (&value, open) in &functions.opens {
        catalogue.opening(value, open);
    }
    for variable in &functions.variables {
        catalogue.substitution(variable);
        catalogue.substitution_and_opening(variable);
        catalogue.closing(variable);
    }
    catalogue.properties
}

fn lemma(name: String, statement: String) -> Option<Lemma> {
    Some(Lemma { name, statement })
}

impl<'f> Catalogue<'f> {
    fn subject(&self, sort: Sort) -> Subject<'f> {
        Subject {
            sort,
            closed: &self.functions.closed[&sort],
            within: &self.functions.within[&sort],
            size: &self.functions.size[&sort],
        }
    }

    /// States a property for each sort that `function` enters.
    fn add(&mut self, function: &BySort, state: impl Fn(Subject, &str) -> Option<Lemma>) {
        let lemmas = function.iter();
        let lemmas =
            lemmas.filter_map(|(&sort, name)| Some((sort, state(self.subject(sort), name)?)));
        self.properties.push(Property {
            lemmas: lemmas.collect(),
            is_basic: false,
        });
    }

    /// The sorts that may hold another variable of the same namespace.
    fn holding_rivals(&self, variable: &FreeVariable) -> HashSet<Sort> {
        let vocabulary = self.functions.vocabulary;
        holding(vocabulary, |head| {
            head != variable.head && vocabulary.role(head) == Role::Free(variable.namespace)
        })
    }

    fn scope(&mut self) {
        let Functions {
            vocabulary,
            closed,
            within,
            ..
        } = self.functions;
        self.add(closed, |_, closed| {
            let statement = format!("k j, {closed} k t -> k <= j -> {closed} j t");
            lemma(format!("{closed}_mono"), statement)
        });
        self.add(within, |_, within| {
            let statement = format!("ns n m, {within} ns n t -> n <= m -> {within} ns m t");
            lemma(format!("{within}_mono"), statement)
        });
        let holders = holding(vocabulary, |head| vocabulary.role(head) == Role::Bound);
        self.add(closed, |Subject { sort, .. }, closed| {
            let statement = format!("k j, {closed} k t -> {closed} j t");
            lemma(format!("{closed}_any"), statement).filter(|_| !holders.contains(&sort))
        });
        for namespace in [Namespace::Concrete, Namespace::Abstract] {
            let holders = holding(vocabulary, |it| {
                vocabulary.role(it) == Role::Free(namespace)
            });
            let ns = Kind::Free(namespace).name();
            self.add(within, |Subject { sort, .. }, within| {
                let name = format!("{within}_no_{}", ns.to_lowercase());
                lemma(name, format!("n, {within} {ns} n t")).filter(|_| !holders.contains(&sort))
            });
        }
    }

    fn opening(&mut self, value: Sort, open: &BySort) {
        let vocabulary = self.functions.vocabulary;
        let Subject {
            closed: closed_value,
            within: within_value,
            size: size_value,
            ..
        } = self.subject(value);
        // Opening passes by a bound variable of another sort, which then stays loose.
        let mixed = holding(vocabulary, |head| {
            let declared = &vocabulary.rules.signature.constructors[head];
            declared.role == Role::Bound && declared.sort != value
        });
        self.add(open, |Subject { sort, closed, .. }, open| {
            let statement = format!(
                "k u, {closed} (k + 1) t -> {closed_value} 0 u -> 0 <= k -> {closed} k ({open} k u t)"
            );
            lemma(format!("closed_{open}"), statement).filter(|_| !mixed.contains(&sort))
        });
        self.add(open, |Subject { closed, .. }, open| {
            let statement =
                format!("k u, {closed} k ({open} k u t) -> 0 <= k -> {closed} (k + 1) t");
            lemma(format!("closed_{open}_inv"), statement)
        });
        self.add(open, |Subject { closed, .. }, open| {
            let statement = format!(
                "k j u v, {closed} j ({open} k u t) -> {closed_value} 0 v -> 0 <= j -> {closed} j ({open} k v t)"
            );
            lemma(format!("closed_{open}_any"), statement)
        });
        self.add(open, |Subject { within, .. }, open| {
            let statement = format!(
                "ns n k u, {within} ns n t -> {within_value} ns n u -> {within} ns n ({open} k u t)"
            );
            lemma(format!("within_{open}"), statement)
        });
        self.add(open, |Subject { within, .. }, open| {
            let statement = format!("ns n k u, {within} ns n ({open} k u t) -> {within} ns n t");
            lemma(format!("within_{open}_inv"), statement)
        });
        self.add(open, |Subject { size, .. }, open| {
            let statement =
                format!("k u, {size_value} u = 1%nat -> {size} ({open} k u t) = {size} t");
            lemma(format!("size_{open}"), statement)
        });
        for (&other_value, other) in self.functions.opens.range(value..) {
            let closed_other = self.subject(other_value).closed;
            self.add(open, |Subject { sort, .. }, open| {
                let other = other.get(&sort)?;
                let statement = format!(
                    "k j u v, {closed_value} 0 u -> {closed_other} 0 v -> 0 <= k -> 0 <= j -> k <> j ->\n  \
                     {open} k u ({other} j v t) = {other} j v ({open} k u t)"
                );
                lemma(format!("{open}_{other}"), statement)
            });
        }
    }

    fn substitution(&mut self, variable: &FreeVariable) {
        let var = self.functions.vocabulary.constructor(variable.head);
        let ns = Kind::Free(variable.namespace).name();
        let Subject {
            closed: closed_value,
            within: within_value,
            size: size_value,
            ..
        } = self.subject(variable.sort);
        let subst = &variable.subst;
        self.add(subst, |_, subst| {
            lemma(
                format!("{subst}_identity"),
                format!(", {subst} {var} t = t"),
            )
        });
        self.add(subst, |Subject { within, .. }, subst| {
            let statement = format!(
                "n f, {within} {ns} n t -> (forall x, 0 <= x < n -> f x = {var} x) -> {subst} f t = t"
            );
            lemma(format!("{subst}_id"), statement)
        });
        self.add(subst, |Subject { within, .. }, subst| {
            let statement = format!(
                "n f g, {within} {ns} n t -> (forall x, 0 <= x < n -> f x = g x) -> {subst} f t = {subst} g t"
            );
            lemma(format!("{subst}_ext"), statement)
        });
        self.add(subst, |_, subst| {
            let statement = format!("f g, (forall x, f x = g x) -> {subst} f t = {subst} g t");
            lemma(format!("{subst}_ext_all"), statement)
        });
        let on_value = &subst[&variable.sort];
        self.add(subst, |_, subst| {
            let statement =
                format!("f g, {subst} f ({subst} g t) = {subst} (fun x => {on_value} f (g x)) t");
            lemma(format!("{subst}_compose"), statement)
        });
        self.add(subst, |Subject { closed, .. }, subst| {
            let statement = format!(
                "k f, {closed} k t -> (forall x, {closed_value} 0 (f x)) -> 0 <= k -> {closed} k ({subst} f t)"
            );
            lemma(format!("closed_{subst}"), statement)
        });
        self.add(subst, |Subject { closed, .. }, subst| {
            let statement = format!("k f, {closed} k ({subst} f t) -> {closed} k t");
            lemma(format!("closed_{subst}_inv"), statement)
        });
        let rivals = self.holding_rivals(variable);
        self.add(subst, |Subject { sort, within, .. }, subst| {
            let grows = if rivals.contains(&sort) { " n <= m ->" } else { "" };
            let statement = format!(
                "n m f, {within} {ns} n t -> (forall x, 0 <= x < n -> {within_value} {ns} m (f x)) ->{grows}\n  \
                 {within} {ns} m ({subst} f t)"
            );
            lemma(format!("within_{subst}"), statement)
        });
        self.add(subst, |Subject { within, .. }, subst| {
            let statement = format!(
                "ns n f, {within} ns n t -> (forall x, {within_value} ns n (f x)) -> {within} ns n ({subst} f t)"
            );
            lemma(format!("within_{subst}_any"), statement)
        });
        self.add(subst, |Subject { size, .. }, subst| {
            let statement = format!(
                "f, (forall x, {size_value} (f x) = 1%nat) -> {size} ({subst} f t) = {size} t"
            );
            lemma(format!("size_{subst}"), statement)
        });
    }

    fn substitution_and_opening(&mut self, variable: &FreeVariable) {
        let closed_value = self.subject(variable.sort).closed;
        for (&value, open) in &self.functions.opens {
            let substituted = through(&variable.subst, value, "f", "u");
            self.add(&variable.subst, |Subject { sort, .. }, subst| {
                let open = open.get(&sort)?;
                let statement = format!(
                    "f k u, (forall x, {closed_value} 0 (f x)) -> 0 <= k ->\n  \
                     {subst} f ({open} k u t) = {open} k {substituted} ({subst} f t)"
                );
                lemma(format!("{subst}_{open}"), statement)
            });
        }
    }

    /// What holds of a variable that can stand for a bound one.
    fn closing(&mut self, variable: &FreeVariable) {
        let Some(open) = self.functions.opens.get(&variable.sort) else {
            return;
        };
        let var = self.functions.vocabulary.constructor(variable.head);
        let ns = Kind::Free(variable.namespace).name();
        let closed_value = self.subject(variable.sort).closed;
        let close = &variable.close;
        self.add(&variable.subst, |Subject { sort, within, .. }, subst| {
            let open = &open[&sort];
            let statement = format!(
                "n f k u, {within} {ns} n t -> (forall x, 0 <= x < n -> {closed_value} 0 (f x)) -> 0 <= k ->\n  \
                 {subst} (update f n u) ({open} k ({var} n) t) = {open} k u ({subst} f t)"
            );
            lemma(format!("{subst}_fresh"), statement)
        });
        self.add(close, |Subject { sort, within, .. }, close| {
            let open = &open[&sort];
            let statement =
                format!("k x, {within} {ns} x t -> {close} k x ({open} k ({var} x) t) = t");
            lemma(format!("{close}_open"), statement)
        });
        self.add(close, |Subject { sort, closed, .. }, close| {
            let open = &open[&sort];
            let statement = format!("k x, {closed} k t -> {open} k ({var} x) ({close} k x t) = t");
            lemma(format!("open_{close}"), statement)
        });
        self.add(close, |Subject { closed, .. }, close| {
            let statement =
                format!("k x, {closed} k t -> 0 <= k -> {closed} (k + 1) ({close} k x t)");
            lemma(format!("closed_{close}"), statement)
        });
        let rivals = self.holding_rivals(variable);
        self.add(close, |Subject { sort, within, .. }, close| {
            let statement =
                format!("k x, {within} {ns} (x + 1) t -> {within} {ns} x ({close} k x t)");
            lemma(format!("within_{close}"), statement).filter(|_| !rivals.contains(&sort))
        });
        self.add(close, |Subject { within, .. }, close| {
            let statement = format!("ns n k x, {within} ns n t -> {within} ns n ({close} k x t)");
            lemma(format!("within_{close}_any"), statement)
        });
    }
}
