//! Prints types in the surface syntax, with the user's names.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::Checker;
use crate::dot::derive::{Context, Level};
use crate::dot::syntax::{FIELD, NO_PARAMETER, Role};
use crate::dot::theory::Tm;
use crate::shared::Result;

const ROOM_FOR_A_PARAMETER: usize = 12;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Arrow,
    Union,
    Intersection,
    Atom,
}

#[derive(Clone)]
struct Shown {
    name: String,
    role: Role,
    is_used: bool,
}

/// Gives each variable one name, and no two the same, across the types of a message.
pub struct Printer<'c, 's> {
    checker: &'c Checker<'s>,
    /// The context that the checker's scope names.
    source: Context,
    /// The context of the type at hand, which may have variables that a search introduced.
    context: Context,
    free: HashMap<Context, Shown>,
    taken: HashSet<String>,
    bound: Vec<Shown>,
    /// How many more bytes the type at hand may take, roughly.
    room: usize,
}

impl<'s> Checker<'s> {
    pub fn printer(&self, source: Context) -> Printer<'_, 's> {
        let (free, taken, bound, room) = Default::default();
        Printer {
            checker: self,
            source,
            context: source,
            free,
            taken,
            bound,
            room,
        }
    }

    pub fn show(&self, context: Context, of_type: Term) -> Result<String> {
        self.printer(context).show(context, of_type)
    }
}

impl Printer<'_, '_> {
    pub fn show(&mut self, context: Context, of_type: Term) -> Result<String> {
        self.context = context;
        loop {
            // A binder must avoid the names of free variables that come only later.
            let known = self.free.len();
            self.room = self.checker.session.settings.max_print;
            let text = self.of_type(of_type, Precedence::Arrow)?;
            if self.free.len() == known {
                return Ok(text);
            }
        }
    }

    fn text(&mut self, text: Term) -> String {
        let text = self.checker.terms().as_text(text).unwrap_or_default();
        self.room = self.room.saturating_sub(text.len() + 4);
        text.to_owned()
    }

    /// Whether the first variables of the context at hand are those of the source.
    fn is_in_source(&self, length: u32) -> bool {
        let checker = self.checker;
        length as usize <= checker.variables.len()
            && checker.prefix(self.context, length) == checker.prefix(self.source, length)
    }

    fn abbreviation(&self, of_type: Term) -> Option<&str> {
        let (checker, name) = (self.checker, *self.checker.abbreviations.get(&of_type)?);
        (checker.types.get(name) == Some(&of_type) && self.is_in_source(checker.scope(of_type)))
            .then_some(name)
    }

    fn of_type(&mut self, of_type: Term, needed: Precedence) -> Result<String> {
        let Some(room) = self.room.checked_sub(4) else {
            return Ok("…".into());
        };
        self.room = room;
        if let Some(name) = self.abbreviation(of_type) {
            return Ok(name.into());
        }
        let (text, precedence) = self.checker.session.nested(|| self.spell(of_type))?;
        Ok(if precedence < needed {
            format!("({text})")
        } else {
            text
        })
    }

    fn spell(&mut self, of_type: Term) -> Result<(String, Precedence)> {
        use Precedence::*;
        let checker = self.checker;
        Ok(match checker.view(of_type) {
            Tm::Bot => ("Bot".into(), Atom),
            Tm::Int => ("Int".into(), Atom),
            Tm::Bool => ("Bool".into(), Atom),
            Tm::Sel(path, label) => match self.path(path) {
                Shown {
                    name,
                    role: Role::TypeParameter,
                    ..
                } if label == checker.type_argument => (name, Atom),
                Shown { name, .. } => (format!("{name}.{}", self.text(label)), Atom),
            },
            Tm::Or(left, right) => (
                format!(
                    "{} | {}",
                    self.of_type(left, Intersection)?,
                    self.of_type(right, Union)?
                ),
                Union,
            ),
            Tm::Fun(label, parameter, result) if label == checker.apply => {
                // The result is printed first, to see whether it uses the parameter, and so leaves it some room.
                let kept = self.room.min(ROOM_FOR_A_PARAMETER);
                self.room -= kept;
                let (shown, result) =
                    self.under(of_type, parameter, |printer| printer.of_type(result, Arrow))?;
                self.room += kept;
                let domain = match (shown.role, shown.is_used) {
                    (Role::Value, false) => self.of_type(parameter, Union)?,
                    _ => self.parameter(&shown, parameter)?,
                };
                (format!("{domain} -> {result}"), Arrow)
            }
            Tm::And(..) | Tm::Typ(..) | Tm::Fun(..) => self.intersection(of_type)?,
            Tm::Rec(body) if body == checker.top => ("{}".into(), Atom),
            Tm::Rec(body) => {
                let (shown, (inside, precedence)) =
                    self.under(of_type, checker.top, |printer| printer.intersection(body))?;
                let is_record = precedence == Atom && !matches!(checker.view(body), Tm::Rec(_));
                match inside.strip_prefix('{').filter(|_| is_record) {
                    _ if !shown.is_used && self.is_of_an_object(body) => (inside, precedence),
                    Some(members) => (format!("{{ {} =>{members}", shown.name), Atom),
                    None => (format!("{{ {} => {inside} }}", shown.name), Atom),
                }
            }
            _ => ("Top".into(), Atom),
        })
    }

    /// Every object has a self type, which is worth showing only if its variable is used.
    fn is_of_an_object(&self, mut body: Term) -> bool {
        while let Tm::And(_, rest) = self.checker.view(body) {
            body = rest;
        }
        body == self.checker.top
    }

    /// Members that follow one another share a pair of braces, and the `⊤` that ends them is left out.
    fn intersection(&mut self, whole: Term) -> Result<(String, Precedence)> {
        let (checker, mut operands, mut members) = (self.checker, Vec::new(), Vec::new());
        let braced = |members: Vec<String>| {
            (!members.is_empty()).then(|| format!("{{ {} }}", members.join("; ")))
        };
        let mut rest = Some(whole);
        while let Some(mut part) = rest.take() {
            if let Tm::And(first, second) = checker.view(part)
                && (part == whole || self.abbreviation(part).is_none())
            {
                (part, rest) = (
                    first,
                    Some(second)
                        .filter(|_| second != checker.top || checker.label(first).is_none()),
                );
            }
            if self.room == 0 || self.room < 4 && rest.is_some() {
                members.push("…".into());
                break;
            } else if checker.label(part).is_some()
                && (part == whole || self.abbreviation(part).is_none())
            {
                members.push(self.member(part)?);
            } else {
                operands.extend(braced(std::mem::take(&mut members)));
                operands.push(self.of_type(part, Precedence::Atom)?);
            }
        }
        operands.extend(braced(members));
        Ok((
            operands.join(" & "),
            if operands.len() == 1 {
                Precedence::Atom
            } else {
                Precedence::Intersection
            },
        ))
    }

    fn member(&mut self, member: Term) -> Result<String> {
        let checker = self.checker;
        match checker.view(member) {
            Tm::Typ(label, lower, upper) => Ok(format!(
                "type {}{}",
                self.text(label),
                self.bounds(lower, upper)?
            )),
            Tm::Fun(label, parameter, result) => {
                let label = self.text(label);
                let (shown, result) = self.under(member, parameter, |printer| {
                    printer.of_type(result, Precedence::Arrow)
                })?;
                let is_ignored = parameter == checker.top && !shown.is_used;
                Ok(
                    match checker
                        .terms()
                        .hint(member)
                        .and_then(|hint| checker.terms().as_text(hint))
                    {
                        Some(FIELD) if is_ignored => format!("val {label}: {result}"),
                        Some(NO_PARAMETER) if is_ignored => format!("def {label}(): {result}"),
                        _ => format!(
                            "def {label}{}: {result}",
                            self.parameter(&shown, parameter)?
                        ),
                    },
                )
            }
            _ => self.of_type(member, Precedence::Atom),
        }
    }

    fn bounds(&mut self, lower: Term, upper: Term) -> Result<String> {
        if lower == upper {
            return Ok(format!(" = {}", self.of_type(lower, Precedence::Arrow)?));
        }
        let mut text = String::new();
        for (sign, bound, trivial) in [
            (">:", lower, self.checker.bot),
            ("<:", upper, self.checker.top),
        ] {
            if bound != trivial {
                text += &format!(" {sign} {}", self.of_type(bound, Precedence::Arrow)?);
            }
        }
        Ok(text)
    }

    fn parameter(&mut self, shown: &Shown, of_type: Term) -> Result<String> {
        Ok(match (shown.role, self.checker.view(of_type)) {
            (Role::TypeParameter, Tm::Typ(_, lower, upper)) => {
                format!("[{}{}]", shown.name, self.bounds(lower, upper)?)
            }
            _ => format!(
                "({}: {})",
                shown.name,
                self.of_type(of_type, Precedence::Arrow)?
            ),
        })
    }

    /// Prints under a binder, whose variable has the type `entry`.
    fn under<T>(
        &mut self,
        binder: Term,
        entry: Term,
        inside: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Shown, T)> {
        let shown = self.introduced(binder, entry);
        self.bound.push(shown.clone());
        let inside = inside(self)?;
        Ok((self.bound.pop().unwrap_or(shown), inside))
    }

    /// A variable that is not in the source's scope. The calculus has no type parameters, so one is told by
    /// its capital and its type.
    fn introduced(&self, binder: Term, entry: Term) -> Shown {
        let (checker, terms) = (self.checker, self.checker.terms());
        let hint = terms.hint(binder).and_then(|hint| terms.as_text(hint));
        let fallback = if let Tm::Rec(_) = checker.view(binder) {
            "z"
        } else {
            "x"
        };
        let name = hint
            .filter(|hint| !["_", FIELD, NO_PARAMETER].contains(hint))
            .unwrap_or(fallback);
        let is_type = name.starts_with(char::is_uppercase)
            && matches!(checker.view(entry), Tm::Typ(label, lower, upper) if label == checker.type_argument && lower != upper);
        self.unlike_others(
            name.into(),
            if is_type {
                Role::TypeParameter
            } else {
                Role::Value
            },
        )
    }

    fn unlike_others(&self, mut name: String, role: Role) -> Shown {
        while self.taken.contains(&name) || self.bound.iter().any(|other| other.name == name) {
            name.push('\'');
        }
        Shown {
            name,
            role,
            is_used: false,
        }
    }

    fn path(&mut self, path: Term) -> Shown {
        let checker = self.checker;
        let Some(level) = checker.level(path) else {
            let position = self
                .bound
                .len()
                .checked_sub(checker.terms().loose(path) as usize);
            let shown = position.and_then(|position| self.bound.get_mut(position));
            return shown.map_or_else(
                || Shown {
                    name: "?".into(),
                    role: Role::Value,
                    is_used: true,
                },
                |shown| {
                    shown.is_used = true;
                    shown.clone()
                },
            );
        };
        let cut = checker.cut(self.context, level);
        if !self.free.contains_key(&cut) {
            let enclosing = std::mem::take(&mut self.bound);
            let shown = self.free_variable(cut, level);
            self.bound = enclosing;
            self.taken.insert(shown.name.clone());
            self.free.insert(cut, shown);
        }
        self.free[&cut].clone()
    }

    fn free_variable(&self, cut: Context, level: Level) -> Shown {
        let checker = self.checker;
        match checker.variables.get(level.0 as usize) {
            Some(variable) if self.is_in_source(level.0 + 1) && variable.name != "_" => {
                let is_shadowed = checker.values.get(variable.name) != Some(&level);
                self.unlike_others(
                    format!("{}{}", variable.name, if is_shadowed { "'" } else { "" }),
                    variable.role,
                )
            }
            _ => self.introduced(cut.0, checker.last_entry(cut)),
        }
    }
}
