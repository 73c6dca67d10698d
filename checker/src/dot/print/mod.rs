//! Prints types in the surface syntax, with the user's names.

mod variables;

use hashbrown::HashMap;
use kernel::trusted::Term;

use variables::Shown;
pub use variables::{Declared, Meaning, SourceNames};

use crate::dot::core::{APPLY, Context, Core, FIELD, NO_PARAMETER, Tm};
use crate::shared::{Diagnostic, NamesInUse, Result};

const ROOM_FOR_A_PARAMETER: usize = 12;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Arrow,
    Union,
    Intersection,
    Atom,
}

/// Gives each variable one name, and no two the same, across the types of a message.
pub struct Printer<'c, 's> {
    core: &'c Core<'s>,
    names: &'c SourceNames<'s>,
    /// The context that `names` describes.
    source: Context,
    /// The context of the type at hand, which may have variables that a search introduced.
    context: Context,
    free: HashMap<Context, Shown>,
    taken: NamesInUse,
    bound: Vec<Shown>,
    /// How many more bytes the type at hand may take, roughly.
    room: usize,
}

impl<'c, 's> Printer<'c, 's> {
    pub fn new(core: &'c Core<'s>, names: &'c SourceNames<'s>, source: Context) -> Self {
        Self {
            core,
            names,
            source,
            context: source,
            free: HashMap::new(),
            taken: NamesInUse::default(),
            bound: Vec::new(),
            room: 0,
        }
    }

    pub fn show(&mut self, context: Context, of_type: Term) -> Result<String> {
        self.context = context;
        loop {
            self.room = self.core.session.settings.max_print;
            let text = self.of_type(of_type, Precedence::Arrow)?;
            if !self.taken.must_reprint() {
                return Ok(text);
            }
        }
    }

    fn text(&mut self, text: Term) -> String {
        let text = self.core.terms().as_text(text).unwrap_or_default();
        self.room = self.room.saturating_sub(text.len() + 4);
        text.to_owned()
    }

    /// Whether the first variables of the context at hand are those of the source.
    fn is_in_source(&self, length: u32) -> bool {
        let core = self.core;
        length as usize <= self.names.variables.len()
            && core.prefix(self.context, length) == core.prefix(self.source, length)
    }

    fn abbreviation(&self, of_type: Term) -> Option<&'s str> {
        let (core, name) = (self.core, *self.names.abbreviations.get(&of_type)?);
        (self.names.types.get(name) == Some(&of_type) && self.is_in_source(core.scope(of_type)))
            .then_some(name)
    }

    fn of_type(&mut self, of_type: Term, needed: Precedence) -> Result<String> {
        let Some(room) = self.room.checked_sub(4) else {
            return Ok("…".into());
        };
        self.room = room;
        if let Some(name) = self.abbreviation(of_type) {
            return Ok(self.type_name(name, of_type));
        }
        let (text, precedence) = self.core.session.nested(|| self.spell(of_type))?;
        Ok(if precedence < needed {
            format!("({text})")
        } else {
            text
        })
    }

    fn spell(&mut self, of_type: Term) -> Result<(String, Precedence)> {
        use Precedence::*;
        let core = self.core;
        Ok(match core.theory.view(of_type) {
            Tm::Bot => ("Bot".into(), Atom),
            Tm::Int => (self.type_name("Int", of_type), Atom),
            Tm::Bool => (self.type_name("Bool", of_type), Atom),
            Tm::Sel(path, label) => (self.selection(of_type, path, label), Atom),
            Tm::Or(left, right) => (
                format!(
                    "{} | {}",
                    self.of_type(left, Intersection)?,
                    self.of_type(right, Union)?
                ),
                Union,
            ),
            Tm::Fun(label, parameter, result) if core.terms().as_text(label) == Some(APPLY) => {
                // The result is printed first, to see whether it uses the parameter, and so leaves it some room.
                let kept = self.room.min(ROOM_FOR_A_PARAMETER);
                self.room -= kept;
                let (shown, result) =
                    self.under(of_type, parameter, |printer| printer.of_type(result, Arrow))?;
                self.room += kept;
                let domain = match (shown.meaning, shown.is_used) {
                    (Meaning::Value, false) => self.of_type(parameter, Union)?,
                    _ => self.parameter(&shown, parameter)?,
                };
                (format!("{domain} -> {result}"), Arrow)
            }
            Tm::And(..) | Tm::Typ(..) | Tm::Fun(..) => self.intersection(of_type)?,
            Tm::Rec(body) if body == core.top => ("{}".into(), Atom),
            Tm::Rec(body) => {
                let (shown, (inside, precedence)) =
                    self.under(of_type, core.top, |printer| printer.intersection(body))?;
                let is_record = precedence == Atom && !matches!(core.theory.view(body), Tm::Rec(_));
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
        while let Tm::And(_, rest) = self.core.theory.view(body) {
            body = rest;
        }
        body == self.core.top
    }

    /// The longest end of an intersection that reads back from one pair of braces: members, in the order of
    /// their labels, and perhaps `⊤`.
    fn braced_end(&self, whole: Term) -> Term {
        let core = self.core;
        let label = |part| {
            core.label(part)
                .and_then(|label| core.terms().as_text(label))
        };
        let (mut start, mut previous, mut rest) = (whole, None, whole);
        for _ in 0..self.room {
            let (first, second) = match core.theory.view(rest) {
                Tm::And(first, second) => (first, Some(second)),
                Tm::Top => break,
                _ => (rest, None),
            };
            if label(first).is_none() || label(first) < previous {
                start = rest;
            }
            previous = label(first);
            let Some(second) = second else { break };
            rest = second;
        }
        start
    }

    /// The members at the end share a pair of braces, and the `⊤` that ends them is left out.
    fn intersection(&mut self, whole: Term) -> Result<(String, Precedence)> {
        let (core, mut operands, mut members) = (self.core, Vec::new(), Vec::new());
        let braced = |members: Vec<String>| {
            (!members.is_empty()).then(|| format!("{{ {} }}", members.join("; ")))
        };
        let (mut rest, end, mut is_at_end) = (Some(whole), self.braced_end(whole), false);
        while let Some(mut part) = rest.take() {
            if !is_at_end {
                operands.extend(braced(std::mem::take(&mut members)));
                is_at_end = part == end;
            }
            if let Tm::And(first, second) = core.theory.view(part)
                && (part == whole || self.abbreviation(part).is_none())
            {
                (part, rest) = (
                    first,
                    Some(second).filter(|_| second != core.top || core.label(first).is_none()),
                );
            }
            if self.room == 0 || self.room < 4 && rest.is_some() {
                members.push("…".into());
                break;
            } else if core.label(part).is_some()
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
        let core = self.core;
        match core.theory.view(member) {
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
                let is_ignored = parameter == core.top && !shown.is_used;
                Ok(
                    match core
                        .terms()
                        .hint(member)
                        .and_then(|hint| core.terms().as_text(hint))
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
        for (sign, bound, trivial) in [(">:", lower, self.core.bot), ("<:", upper, self.core.top)] {
            if bound != trivial {
                text += &format!(" {sign} {}", self.of_type(bound, Precedence::Arrow)?);
            }
        }
        Ok(text)
    }

    fn parameter(&mut self, shown: &Shown, of_type: Term) -> Result<String> {
        Ok(match (shown.meaning, self.core.theory.view(of_type)) {
            (Meaning::TypeParameter, Tm::Typ(_, lower, upper)) => {
                format!("[{}{}]", shown.name, self.bounds(lower, upper)?)
            }
            (Meaning::TypeParameter, Tm::Rec(body)) => {
                let Tm::Typ(_, lower, upper) = self.core.theory.view(body) else {
                    return Err(Diagnostic::internal("a type parameter has no bounds"));
                };
                let (_, bounds) =
                    self.under_name(shown.clone(), |printer| printer.bounds(lower, upper))?;
                format!("[{}{bounds}]", shown.name)
            }
            _ => format!(
                "({}: {})",
                shown.name,
                self.of_type(of_type, Precedence::Arrow)?
            ),
        })
    }
}
