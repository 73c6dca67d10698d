//! Types, in the names of the source.

use hashbrown::HashMap;
use kernel::trusted::Term;

use crate::obj::core::{Level, Theory, Tm, Variance};
use crate::shared::{NamesInUse, Scope, Session, Standing, primed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeMeaning {
    /// Past the end of the context, it is bound within the type that is being read.
    Variable(Level),
    Alias(Term),
}

/// What the names of types stand for, at some place in the source.
#[derive(Default)]
pub struct TypeNames<'s> {
    pub scope: Scope<'s, TypeMeaning>,
    /// The name of the latest type variable at each level.
    variables: HashMap<u32, &'s str>,
    /// A name that each type was given. It may be shadowed since.
    aliases: HashMap<Term, &'s str>,
}

impl<'s> TypeNames<'s> {
    pub fn push(&mut self, name: &'s str, meaning: TypeMeaning) {
        self.scope.push(name, meaning);
        if let TypeMeaning::Variable(level) = meaning {
            self.variables.insert(level.0, name);
        }
    }

    /// Shows the type as `name`, wherever that stands for it.
    pub fn abbreviate(&mut self, name: &'s str, of_type: Term) {
        self.push(name, TypeMeaning::Alias(of_type));
        if self.alias(of_type).is_none() {
            self.aliases.insert(of_type, name);
        }
    }

    fn alias(&self, of_type: Term) -> Option<&'s str> {
        let name = *self.aliases.get(&of_type)?;
        (self.scope.get(name) == Some(&TypeMeaning::Alias(of_type))).then_some(name)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Anywhere,
    /// Before an arrow or a binder's dot, where a type that extends to the right needs parentheses.
    Operand,
}

/// No two things look alike in all that one printer prints.
pub struct TypePrinter<'p, 's> {
    session: &'p Session,
    theory: &'p Theory,
    names: &'p TypeNames<'s>,
    free: HashMap<u32, String>,
    bound: Vec<String>,
    in_use: NamesInUse,
    text: String,
}

impl<'p, 's> TypePrinter<'p, 's> {
    pub fn new(session: &'p Session, theory: &'p Theory, names: &'p TypeNames<'s>) -> Self {
        let (free, bound, in_use, text) = Default::default();
        Self {
            session,
            theory,
            names,
            free,
            bound,
            in_use,
            text,
        }
    }

    /// Names a variable that is not the source's, but that a comparison of two binders introduced.
    pub fn introduce(&mut self, level: Level, hint: &str) {
        let shown = self.mention(hint, self.names.scope.standing(hint, |_| false));
        self.free.insert(level.0, shown);
    }

    pub fn show(&mut self, of_type: Term) -> String {
        self.of_type(of_type, Place::Anywhere);
        while self.in_use.must_reprint() {
            self.text.clear();
            self.of_type(of_type, Place::Anywhere);
        }
        let cut = if self.is_full() { " …" } else { "" };
        std::mem::take(&mut self.text) + cut
    }

    fn is_full(&self) -> bool {
        self.text.len() > self.session.settings.max_print
    }

    fn write(&mut self, text: &str) {
        if !self.is_full() {
            self.text.push_str(text);
        }
    }

    fn mention(&mut self, name: &str, standing: Standing) -> String {
        let shown = self
            .names
            .scope
            .shown_name(name, standing, &self.in_use, |_| false);
        self.in_use.mention(&shown);
        shown
    }

    fn name(&mut self, name: &str, meaning: TypeMeaning) -> String {
        self.mention(name, self.names.scope.standing(name, |&its| its == meaning))
    }

    fn variable(&mut self, level: u32) -> String {
        if !self.free.contains_key(&level) {
            let name = self
                .names
                .variables
                .get(&level)
                .filter(|&&name| name != "_");
            let shown = self.name(name.unwrap_or(&"X"), TypeMeaning::Variable(Level(level)));
            self.free.insert(level, shown);
        }
        self.free[&level].clone()
    }

    /// The whole of a type that is shown as one word.
    fn word(&mut self, of_type: Term) -> Option<String> {
        let itself = TypeMeaning::Alias(of_type);
        Some(match self.theory.view(of_type) {
            Tm::Top => "Top".into(),
            Tm::Bot => "Bot".into(),
            Tm::Int => self.name("Int", itself),
            Tm::Bool => self.name("Bool", itself),
            Tm::TVar(_) => self.variable(self.theory.scope(of_type) - 1),
            Tm::TBound(_) => {
                let outward = self.theory.proof.terms().loose(of_type) as usize;
                let position = self.bound.len().checked_sub(outward);
                position.map_or("?".into(), |position| self.bound[position].clone())
            }
            _ if self.theory.is_atom(of_type) => return None,
            _ => self.name(self.names.alias(of_type)?, itself),
        })
    }

    fn of_type(&mut self, of_type: Term, place: Place) {
        if self.is_full() {
            return;
        } else if let Some(word) = self.word(of_type) {
            return self.write(&word);
        }
        let is_bracketed =
            place == Place::Operand && !matches!(self.theory.view(of_type), Tm::ObjectType(_));
        self.write(if is_bracketed { "(" } else { "" });
        let session = self.session;
        let level = || {
            self.compound(of_type);
            Ok(())
        };
        if session.nested(level).is_err() {
            self.write("…");
        }
        self.write(if is_bracketed { ")" } else { "" });
    }

    fn compound(&mut self, of_type: Term) {
        match self.theory.view(of_type) {
            Tm::Arrow(parameter, result) => {
                self.of_type(parameter, Place::Operand);
                self.write(" -> ");
                self.of_type(result, Place::Anywhere);
            }
            Tm::ObjectType(members) => self.members(members),
            Tm::Mu(body) => self.binder("mu ", of_type, None, body),
            Tm::Forall(bound, body) => self.binder("All ", of_type, Some(bound), body),
            Tm::Exists(bound, body) => self.binder("Some ", of_type, Some(bound), body),
            _ => self.write("?"),
        }
    }

    fn members(&mut self, members: Term) {
        self.write("[");
        for (position, member) in self.theory.members(members).into_iter().enumerate() {
            self.write(if position > 0 { ", " } else { "" });
            self.write(self.theory.spelling(member.label));
            self.write(match member.variance {
                Variance::Invariant => " : ",
                Variance::Covariant => " :+ ",
                Variance::Contravariant => " :- ",
            });
            self.of_type(member.of_type, Place::Anywhere);
        }
        self.write("]");
    }

    fn binder(&mut self, keyword: &str, whole: Term, bound: Option<Term>, body: Term) {
        let hint = self.theory.proof.terms().hint(whole);
        let stem = hint.map_or("X", |hint| self.theory.spelling(hint));
        let name = self.in_use.first_free(primed(stem), |_| false);
        self.in_use.take(&name);
        self.write(keyword);
        self.write(&name);
        if let Some(bound) = bound.filter(|&bound| self.theory.view(bound) != Tm::Top) {
            self.write(" <: ");
            self.of_type(bound, Place::Operand);
        }
        self.write(". ");
        self.bound.push(name.clone());
        self.of_type(body, Place::Anywhere);
        self.bound.pop();
        self.in_use.release(&name);
    }
}
