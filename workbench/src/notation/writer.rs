//! Prints values by their notations. Unlike the kernel's terms, they may hold unknowns.

use hashbrown::{HashMap, HashSet};
use kernel::print::{Notation, Piece, Precedence, is_identifier, tame};
use kernel::trusted::{self, Judgment, Namespace, Primitive, Role, Shape, Term};

use super::FreeName;
use crate::clause::Variable;
use crate::deeper;
use crate::store::{Constraint, Relation, Store, UnknownId, Value};

/// From this precedence on, a negative number is put in parentheses.
const APPLICATION: Precedence = 6;

#[derive(Clone, Default)]
pub struct Style {
    /// Output past so many bytes is cut, visibly.
    pub width: usize,
    pub abbreviations: HashMap<Term, String>,
    /// These go before the names that the terms carry, which any equal term may have given them.
    pub free: Vec<FreeName>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    precedence: Precedence,
    /// For each namespace, the context that names the free variables.
    contexts: [Option<Value>; 2],
    depth: usize,
    is_abbreviated: bool,
}

pub struct Writer<'w> {
    store: &'w Store,
    style: &'w Style,
    text: String,
    unknowns: HashMap<UnknownId, String>,
    unnamed: usize,
    bound: Vec<String>,
    /// By the context that the variable's entry ends.
    free: HashMap<Value, String>,
    undeclared: HashMap<(Namespace, i64), String>,
    in_use: HashSet<String>,
}

impl<'w> Writer<'w> {
    pub fn new(store: &'w Store, style: &'w Style) -> Self {
        Self {
            store,
            style,
            text: String::new(),
            unknowns: HashMap::new(),
            unnamed: 0,
            bound: Vec::new(),
            free: HashMap::new(),
            undeclared: HashMap::new(),
            in_use: HashSet::new(),
        }
    }

    /// Goes on in another style. The unknowns keep their names.
    pub fn restyle(&mut self, style: &'w Style) {
        self.style = style;
    }

    pub fn name_unknowns(&mut self, variables: &[Variable], values: &[Value]) {
        for (variable, &value) in variables.iter().zip(values) {
            if let Value::Unknown(id) = self.store.walk(value) {
                self.unknowns
                    .entry(id)
                    .or_insert_with(|| format!("?{}", variable.name));
            }
        }
    }

    pub fn statement(&mut self, judgment: Judgment, arguments: &[Value]) -> String {
        self.statement_with(judgment, arguments, |_| true)
    }

    /// Uses the abbreviations only in some of the arguments.
    pub fn statement_with(
        &mut self,
        judgment: Judgment,
        arguments: &[Value],
        is_abbreviated: impl Fn(usize) -> bool,
    ) -> String {
        self.free.clear();
        self.undeclared.clear();
        self.in_use.clear();
        let notations = self.store.theory.calculus.notations.of_judgment(judgment);
        self.notation(
            notations,
            None,
            arguments,
            Place::default(),
            &is_abbreviated,
        );
        self.finish()
    }

    /// Each value, with the variables that the contexts before it name.
    pub fn values(&mut self, values: &[Value]) -> Vec<String> {
        let mut place = Place::default();
        let show = |&value: &Value| {
            self.value(value, place);
            self.enter(value, &mut place);
            self.finish()
        };
        values.iter().map(show).collect()
    }

    /// A value that stands under these binders, after these contexts.
    pub fn value_within(&mut self, value: Value, contexts: &[Value], binders: &[String]) -> String {
        // The inner of two binders with one name keeps it.
        for name in binders.iter().rev() {
            let name = self.unused_name(Some(name), "x");
            self.bound.insert(0, name);
        }
        let all = [contexts, &[value]].concat();
        self.values(&all).pop().unwrap_or_default()
    }

    /// A side condition, as the rule file spells it.
    pub fn condition(&mut self, constraint: Constraint) -> String {
        use Primitive::*;
        let (name, count) = match constraint.relation {
            Relation::Primitive(Lookup) => ("lookup", 3),
            Relation::Primitive(Cut) => ("cut", 3),
            Relation::Primitive(Length) => ("length", 2),
            Relation::Primitive(Prefix) => ("prefix", 2),
            Relation::Primitive(Scoped) => ("scoped", 2),
            Relation::Primitive(Independent) => ("independent", 1),
            Relation::Primitive(Less) | Relation::LevelBelow(_) => ("less", 2),
            Relation::Primitive(AtMost) => ("at-most", 2),
            Relation::Primitive(Distinct) => ("distinct", 2),
            Relation::Primitive(Add) => ("add", 3),
            Relation::Primitive(Subtract) => ("subtract", 3),
            Relation::Primitive(Multiply) => ("multiply", 3),
            Relation::Open(_) => ("open", 3),
            Relation::Rename(_) => ("rename", 2),
        };
        let bracket = |it: String| {
            if it.contains(' ') {
                format!("({it})")
            } else {
                it
            }
        };
        let arguments = self
            .values(&constraint.arguments[..count])
            .into_iter()
            .map(bracket);
        format!("({name} {})", arguments.collect::<Vec<_>>().join(" "))
    }

    fn finish(&mut self) -> String {
        let mut text = std::mem::take(&mut self.text);
        if text.len() > self.style.width {
            let is_boundary = |&end: &usize| text.is_char_boundary(end);
            text.truncate((0..=self.style.width).rfind(is_boundary).unwrap_or(0));
            text.push_str(" …");
        }
        text
    }

    fn write(&mut self, word: &str) {
        if let (Some(left), Some(right)) = (self.text.chars().next_back(), word.chars().next())
            && self.store.theory.vocabulary.would_join(left, right)
        {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    fn value(&mut self, value: Value, place: Place) {
        let (store, value) = (self.store, self.store.walk(value));
        let head = match (value, store.head(value)) {
            _ if self.text.len() > self.style.width => return,
            _ if place.depth > self.style.width => return self.write("…"),
            (Value::Unknown(id), _) => return self.unknown(id),
            (Value::Ground(term), _)
                if place.is_abbreviated && self.style.abbreviations.contains_key(&term) =>
            {
                return self.write(&self.style.abbreviations[&term]);
            }
            (_, Some(head)) => head,
            (_, None) => return,
        };
        let number = (store.arity(value) == 1)
            .then(|| store.as_int(store.child(value, 0)))
            .flatten();
        let word = match (store.role(head), number, value) {
            (Role::Literal, _, Value::Ground(term)) => self.literal(term, place.precedence),
            (Role::Bound, Some(index), _) => {
                let name = self.bound.iter().rev().nth(index as usize).cloned();
                name.unwrap_or_else(|| format!("^{}", index as usize - self.bound.len()))
            }
            (Role::Free(namespace), Some(level), _) => self.free_variable(namespace, level, place),
            _ => {
                let notations = store.theory.calculus.notations.of_constructor(head);
                let children: Vec<Value> = (0..store.arity(value))
                    .map(|it| store.child(value, it))
                    .collect();
                return deeper(|| {
                    self.notation(notations, Some(value), &children, place, &|_| {
                        place.is_abbreviated
                    })
                });
            }
        };
        self.write(&word);
    }

    fn unknown(&mut self, id: UnknownId) {
        let name = self.unknowns.entry(id).or_insert_with(|| {
            self.unnamed += 1;
            format!(
                "?{}{}",
                self.store
                    .theory
                    .signature()
                    .sorts
                    .name(self.store.sort(Value::Unknown(id)))
                    .replace('-', "_"),
                self.unnamed
            )
        });
        self.text.push_str(name);
    }

    fn literal(&self, term: Term, precedence: Precedence) -> String {
        let (terms, vocabulary) = (self.store.terms(), &self.store.theory.vocabulary);
        match (terms.as_int(term), terms.as_text(term).unwrap_or_default()) {
            (Some(number), _) if number < 0 && precedence >= APPLICATION => format!("({number})"),
            (Some(number), _) => number.to_string(),
            (_, text) if text.is_ascii() && is_identifier(text) && !vocabulary.is_keyword(text) => {
                text.to_owned()
            }
            (_, text) => format!(
                "\"{}\"",
                tame(&text.replace('\\', "\\\\").replace('"', "\\\""))
            ),
        }
    }

    fn free_variable(&mut self, namespace: Namespace, level: i64, place: Place) -> String {
        let store = self.store;
        let is_extended = |it: &Value| {
            store
                .head(*it)
                .is_some_and(|head| store.role(head) == Role::Extend)
        };
        let first = place.contexts[namespace as usize].map(|it| store.walk(it));
        let prefixes = std::iter::successors(first, |it| {
            is_extended(it).then(|| store.walk(store.child(*it, 0)))
        });
        let entry = match first {
            Some(Value::Ground(term)) => store
                .terms()
                .prefix(term, level as u32 + 1)
                .map(Value::Ground),
            _ => prefixes
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .nth(level as usize + 1),
        };
        match (entry, self.spelled(namespace, level)) {
            (Some(entry), _) => self.entry_name(entry),
            // An entry uses the variable of a later one, which must keep its name.
            (None, Some(later)) if later.is_declared && first.is_some() => {
                numbered(namespace, level)
            }
            (None, _) => self.undeclared_name(namespace, level),
        }
    }

    fn spelled(&self, namespace: Namespace, level: i64) -> Option<&'w FreeName> {
        let mut names = self.style.free.iter();
        names.find(|it| it.namespace == namespace && i64::from(it.level) == level)
    }

    /// The name of a variable that no context in sight declares.
    pub fn undeclared_name(&mut self, namespace: Namespace, level: i64) -> String {
        if let Some(name) = self.undeclared.get(&(namespace, level)) {
            return name.clone();
        }
        let name = match self.spelled(namespace, level) {
            Some(it) if self.in_use.insert(it.name.clone()) => it.name.clone(),
            _ => numbered(namespace, level),
        };
        self.undeclared.insert((namespace, level), name.clone());
        name
    }

    fn entry_name(&mut self, context: Value) -> String {
        if !self.free.contains_key(&context) {
            let declared = self.store.theory.signature().sorts[self.store.sort(context)].context;
            let spelled = match (context, declared) {
                (Value::Ground(term), Some(declared)) => self.spelled(
                    declared.namespace,
                    i64::from(self.store.terms().length(term)) - 1,
                ),
                _ => None,
            };
            let name = match spelled.filter(|it| it.is_declared) {
                Some(spelled) => self.unused_name(Some(&spelled.name), "x"),
                None => self.take_name(context, 0, "x"),
            };
            self.free.insert(context, name);
        }
        self.free[&context].clone()
    }

    /// A name for a variable that `owner` binds or declares.
    fn take_name(&mut self, owner: Value, position: usize, fallback: &str) -> String {
        let store = self.store;
        let hints = store.hint(owner).and_then(|it| store.terms().as_text(it));
        self.unused_name(hints.and_then(|it| it.split(' ').nth(position)), fallback)
    }

    /// A name like `hint` that nothing else in sight has.
    fn unused_name(&mut self, hint: Option<&str>, fallback: &str) -> String {
        let stem = hint
            .filter(|&it| it != "_" && is_identifier(it))
            .unwrap_or(fallback);
        let is_free = |name: &String| {
            !self.in_use.contains(name)
                && !self.store.theory.vocabulary.is_keyword(name)
                && !self.style.abbreviations.values().any(|it| it == name)
        };
        let primed = (0..).map(|clashes| match clashes {
            0 => stem.to_owned(),
            1 => format!("{stem}'"),
            _ => format!("{stem}'{clashes}"),
        });
        let name = { primed }.find(is_free).unwrap_or_default();
        self.in_use.insert(name.clone());
        name
    }

    /// Lets `value` name the variables of its namespace, if it is a context.
    fn enter(&self, value: Value, place: &mut Place) {
        if let Some(context) = self.store.theory.signature().sorts[self.store.sort(value)].context {
            place.contexts[context.namespace as usize] = Some(value);
        }
    }

    /// Prints by the first notation that fits.
    fn notation(
        &mut self,
        notations: &[Notation],
        root: Option<Value>,
        children: &[Value],
        mut place: Place,
        is_abbreviated: &dyn Fn(usize) -> bool,
    ) {
        let (store, signature) = (self.store, self.store.theory.signature());
        let declared = root
            .and_then(|it| store.head(it))
            .map(|it| &signature.constructors[it]);
        let fields = declared.map_or(&[][..], |it| &it.fields);
        let Some((notation, holes)) = notations
            .iter()
            .find_map(|it| Some((it, self.fit(it, fields, children)?)))
        else {
            return;
        };
        let is_entry = declared.is_some_and(|it| it.role == Role::Extend);
        let is_named = notation
            .pieces
            .iter()
            .any(|it| matches!(it, Piece::Name(_)));
        let widest = fields
            .iter()
            .map(|it| &it.binders[..])
            .max_by_key(|it| it.len())
            .unwrap_or_default();
        let mut names = vec![String::new(); widest.len()];
        for (position, name) in names.iter_mut().enumerate().filter(|_| is_named) {
            let fallback = store.theory.variable_name(widest[position]);
            *name = root
                .map(|root| self.take_name(root, position, fallback))
                .unwrap_or_default();
        }
        root.iter()
            .filter(|_| is_entry && is_named)
            .for_each(|&root| self.enter(root, &mut place));
        let is_bracketed = notation.precedence < place.precedence;
        self.text.extend(is_bracketed.then_some('('));
        for piece in &notation.pieces {
            match (piece, root) {
                (Piece::Word(word), _) => self.write(word),
                (Piece::Name(_), Some(root)) if is_entry => {
                    let name = self.entry_name(root);
                    self.write(&name);
                }
                (&Piece::Name(binder), _) => self.write(&names[binder]),
                (&Piece::Hole(meta, precedence), _) => {
                    let (value, field) = holes[meta];
                    let is_bare = notation.pieces.len() == 1 && store.as_int(value).is_some();
                    let under = fields.get(field).map_or(0, |it| it.binders.len());
                    self.bound.extend_from_slice(&names[..under]);
                    let inside = Place {
                        precedence: if is_bare {
                            place.precedence
                        } else {
                            precedence
                        },
                        depth: place.depth + 1,
                        is_abbreviated: is_abbreviated(field),
                        ..place
                    };
                    self.value(value, inside);
                    self.bound.truncate(self.bound.len() - under);
                    if !is_entry {
                        self.enter(value, &mut place);
                    }
                }
            }
        }
        self.text.extend(is_bracketed.then_some(')'));
        names.iter().for_each(|name| _ = self.in_use.remove(name));
    }

    /// For each metavariable of the notation: its value, and the field that it is in.
    fn fit(
        &self,
        notation: &Notation,
        fields: &[Shape],
        children: &[Value],
    ) -> Option<Vec<(Value, usize)>> {
        let is_named = |binder| {
            notation
                .pieces
                .iter()
                .any(|it| matches!(*it, Piece::Name(named) if named == binder))
        };
        let mut holes = Vec::new();
        for (field, (pattern, &child)) in notation.arguments.iter().zip(children).enumerate() {
            let binders = fields.get(field).map_or(0, |it| it.binders.len());
            let is_needed = |binder| {
                !is_named(binder) && self.store.may_use(child, (binders - 1 - binder) as u32)
            };
            if (0..binders).any(is_needed) || !self.matches(pattern, child, field, &mut holes) {
                return None;
            }
        }
        Some(holes)
    }

    fn matches(
        &self,
        pattern: &trusted::Pattern,
        value: Value,
        field: usize,
        holes: &mut Vec<(Value, usize)>,
    ) -> bool {
        let value = self.store.walk(value);
        match pattern {
            trusted::Pattern::Meta(meta) if meta.0 < holes.len() => holes[meta.0].0 == value,
            trusted::Pattern::Apply(head, children) => {
                let mut children = children.iter().enumerate();
                self.store.head(value) == Some(*head)
                    && children
                        .all(|(at, it)| self.matches(it, self.store.child(value, at), field, holes))
            }
            _ => {
                holes.push((value, field));
                true
            }
        }
    }
}

/// What the kernel calls a variable that has no name.
fn numbered(namespace: Namespace, level: i64) -> String {
    match namespace {
        Namespace::Concrete => format!("x{level}"),
        Namespace::Abstract => format!("z{level}"),
    }
}
