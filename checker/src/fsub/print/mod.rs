//! Types, terms and values, as a user would type them.
//!
//! A closure is shown as the term that it stands for: its environment is substituted into it, which
//! is the relation ~ of the paper's Theorem 2.

mod names;
mod terms;
mod types;

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::core::{Core, Environment, Level, Tm, Value};
use crate::shared::{NamesInUse, may_use};

pub use names::{Meaning, SourceNames};
pub use terms::quoted;

/// As in the rule files' notations.
type Precedence = u8;
const LOOSEST: Precedence = 0;
const ARGUMENT: Precedence = 7;
const ATOM: Precedence = 10;

/// What the bound variables that are not bound in the printed text stand for.
#[derive(Clone, Copy)]
struct Place<'e> {
    environment: &'e Environment,
    /// How many names were bound when the closure was entered.
    outer_names: usize,
}

impl Place<'_> {
    const TOP: Self = Self {
        environment: Environment::EMPTY,
        outer_names: 0,
    };
}

/// No two variables look alike in all that one printer prints.
pub struct Printer<'p, 's> {
    core: &'p Core<'s>,
    context: Term,
    names: &'p SourceNames<'s>,
    /// The values to show in place of the top-level variables.
    globals: &'p [Value],
    free: HashMap<Level, String>,
    bound: Vec<String>,
    in_use: NamesInUse,
    text: String,
}

impl<'p, 's> Printer<'p, 's> {
    /// A variable that `names` lacks is named by its hint in `context`.
    pub fn new(core: &'p Core<'s>, context: Term, names: &'p SourceNames<'s>) -> Self {
        let (free, bound, in_use, text) = Default::default();
        Self {
            core,
            context,
            names,
            globals: &[],
            free,
            bound,
            in_use,
            text,
        }
    }

    pub fn substituting(self, globals: &'p [Value]) -> Self {
        Self { globals, ..self }
    }

    /// A type or a term.
    pub fn show(&mut self, term: Term) -> String {
        self.show_in(Environment::EMPTY, term)
    }

    pub fn show_in(&mut self, environment: &Environment, term: Term) -> String {
        let place = Place {
            environment,
            outer_names: 0,
        };
        self.text_of(|this| this.part(term, place, LOOSEST))
    }

    pub fn show_value(&mut self, value: &Value) -> String {
        self.text_of(|this| this.value(value, ARGUMENT))
    }

    /// The context's entry at this level, as in `X <: U` or `x : T`.
    pub fn declaration(&mut self, level: Level) -> String {
        self.text_of(|this| this.entry(level))
    }

    fn entry(&mut self, level: Level) {
        let (place, name) = (Place::TOP, self.free_name(level));
        self.write(&name);
        match self
            .core
            .lookup(self.context, level)
            .map(|entry| self.core.theory.view(entry))
        {
            Ok(Tm::Has(of_type)) => self.parts(place, &[(" : ", of_type, LOOSEST)]),
            Ok(Tm::Ranges(head))
                if !self.bounds(head, place) && self.core.bounds(head).upper.is_some() =>
            {
                self.write(" <: Top")
            }
            _ => {}
        }
    }

    fn is_full(&self) -> bool {
        self.text.len() > self.core.session.settings.max_print
    }

    fn write(&mut self, text: &str) {
        if !self.is_full() {
            self.text.push_str(text);
        }
    }

    fn text_of(&mut self, print: impl Fn(&mut Self)) -> String {
        print(self);
        while self.in_use.must_reprint() {
            self.text.clear();
            print(self);
        }
        if self.is_full() {
            self.text.push_str(" …");
        }
        std::mem::take(&mut self.text)
    }

    /// One level of the recursion. What is too deep to print is left out, visibly.
    fn nested(&mut self, print: impl FnOnce(&mut Self)) {
        let session = self.core.session;
        let level = || {
            print(self);
            Ok(())
        };
        if session.nested(level).is_err() {
            self.write("…");
        }
    }

    fn bracketed(&mut self, own: Precedence, wanted: Precedence, print: impl FnOnce(&mut Self)) {
        self.write(if own < wanted { "(" } else { "" });
        print(self);
        self.write(if own < wanted { ")" } else { "" });
    }

    /// Each subterm, after its text.
    fn parts(&mut self, place: Place, parts: &[(&str, Term, Precedence)]) {
        for &(before, term, wanted) in parts {
            self.write(before);
            self.part(term, place, wanted);
        }
    }

    fn part(&mut self, term: Term, place: Place, wanted: Precedence) {
        if self.is_full() {
            return;
        } else if let Some(name) = self.names.abbreviation(term) {
            self.in_use.mention(name);
            return self.write(name);
        }
        self.nested(|this| match this.core.theory.view(term) {
            Tm::Var(_) | Tm::TVar(_) | Tm::Bound(_) | Tm::TBound(_) => {
                match this.meaning(term, place) {
                    Ok(Value::Type(environment, held)) if !this.core.dialect.is_dependent() => {
                        this.closed(&environment, held, wanted)
                    }
                    Ok(value) => this.value(&value, wanted),
                    Err(name) => this.write(&name),
                }
            }
            _ if this.of_type(term, place, wanted) => {}
            _ => this.term(term, place, wanted),
        });
    }

    fn closed(&mut self, environment: &Environment, term: Term, wanted: Precedence) {
        self.part(
            term,
            Place {
                environment,
                outer_names: self.bound.len(),
            },
            wanted,
        );
    }

    /// The value of a variable, or else its name.
    fn meaning(&mut self, variable: Term, place: Place) -> Result<Value, String> {
        let number = self.core.number(self.core.child(variable, 0)) as usize;
        if let Tm::Bound(_) | Tm::TBound(_) = self.core.theory.view(variable) {
            return match number.checked_sub(self.bound.len() - place.outer_names) {
                Some(index) => place
                    .environment
                    .get(index as u32)
                    .cloned()
                    .ok_or_else(|| "_".into()),
                None => Err(self.bound[self.bound.len() - 1 - number].clone()),
            };
        }
        match self.globals.get(number) {
            None | Some(Value::Assumed) => Err(self.free_name(number as Level)),
            Some(value) => Ok(value.clone()),
        }
    }

    /// Prints `opening`, the variable's name, the head and then the body, in which the name is bound.
    fn binder(
        &mut self,
        opening: &str,
        binder: Term,
        head: impl FnOnce(&mut Self),
        body: impl FnOnce(&mut Self),
    ) {
        let is_unused = self.hint(binder) == "_"
            && !may_use(&self.core.theory.proof, self.core.child(binder, 1), 0);
        let name = if is_unused {
            "_".into()
        } else {
            self.take(self.hint(binder))
        };
        self.write(opening);
        self.write(&name);
        head(self);
        self.bound.push(name);
        body(self);
        if let Some(name) = self.bound.pop() {
            self.in_use.release(&name);
        }
    }

    /// Prints under a binder whose variable is not used.
    fn under_unused(&mut self, print: impl FnOnce(&mut Self)) {
        self.bound.push("_".into());
        print(self);
        self.bound.pop();
    }

    /// `{a = x, b = y}`, or `{x, y}` if the labels are the positions.
    fn fields<T>(
        &mut self,
        mut fields: Vec<(Term, T)>,
        separator: &str,
        mut content: impl FnMut(&mut Self, T),
    ) {
        let core = self.core;
        let position = |label: Term| {
            Some(core.spelling(label))
                .filter(|it| !it.starts_with('0'))?
                .parse::<usize>()
                .ok()
        };
        let is_tuple = fields
            .iter()
            .all(|field| position(field.0).is_some_and(|position| position <= fields.len()));
        if is_tuple {
            fields.sort_by_key(|field| position(field.0));
        }
        self.write("{");
        for (position, (label, field)) in fields.into_iter().enumerate() {
            self.write(if position > 0 { ", " } else { "" });
            if !is_tuple {
                self.write(core.spelling(label));
                self.write(separator);
            }
            content(self, field);
        }
        self.write("}");
    }
}
