//! Words the core's refusal of a rule, and finds the part of the rule's text that is to blame.

use sexp::Sexp;

use super::mistake::{Blame, Mistake, is_metavariable, parts};
use super::patterns::{head, list};
use crate::trusted::{Flaw, Meta, Part, Pattern, Premise, Rule, Signature, Sort};

/// The forms from which a rule was read.
pub struct Written<'f> {
    pub given: Vec<&'f Sexp>,
    pub premises: Vec<&'f Sexp>,
    pub conclusion: &'f Sexp,
}

pub struct Refused<'r, 'f> {
    pub signature: &'r Signature,
    pub rule: &'r Rule,
    pub written: &'r Written<'f>,
    pub part: Part,
}

impl<'f> Refused<'_, 'f> {
    pub fn explain(&self, flaw: Flaw) -> Mistake<'f> {
        let name = |meta: Meta| &self.rule.metavariables[meta.0];
        let sort = |sort: Sort| self.signature.sorts.name(sort);
        let subject = |pattern: &Pattern| match pattern {
            Pattern::Meta(meta) => format!("?{}", name(*meta)),
            _ => format!("`{}`", head(self.pattern(pattern))),
        };
        let (at, message) = match flaw {
            Flaw::Unbound(meta) => {
                let name = name(meta);
                let advice = format!("if a step is to supply it, add (given (?{name} SORT))");
                (
                    self.meta(meta),
                    format!("?{name} is not bound by a premise or by `given`: {advice}"),
                )
            }
            Flaw::OutsideBinder(meta) => {
                let name = name(meta);
                let advice =
                    format!("write (open ?{name} VALUE), or require (independent ?{name})");
                (
                    self.meta(meta),
                    format!("?{name} is used outside its binder: {advice}"),
                )
            }
            Flaw::Sort {
                pattern,
                expected,
                found,
            } => {
                let (expected, found, subject) = (sort(expected), sort(found), subject(pattern));
                (
                    self.pattern(pattern),
                    format!("expected a `{expected}`, found a `{found}`, namely {subject}"),
                )
            }
            Flaw::TwoSorts(meta, found, expected) => {
                let (expected, found, name) = (sort(expected), sort(found), name(meta));
                (
                    self.meta(meta),
                    format!("expected a `{expected}`, found a `{found}`, namely ?{name}"),
                )
            }
            Flaw::NoContext(pattern, found) => {
                let (found, subject) = (sort(found), subject(pattern));
                (
                    self.pattern(pattern),
                    format!("{subject} is a `{found}`, and `{found}` is no context"),
                )
            }
            Flaw::NoLiteral(pattern) => {
                let subject = subject(pattern);
                (
                    self.pattern(pattern),
                    format!("only integers and texts are compared, and {subject} is neither"),
                )
            }
            Flaw::Unwritable(constructor) => {
                let name = self.signature.constructors.name(constructor);
                let is_it = |part: &&Sexp| list(part).is_ok_and(|(word, _)| word == name);
                let at = parts(self.line()).find(is_it).unwrap_or(self.line());
                (at, format!("`{name}` cannot be written in a pattern"))
            }
            Flaw::NotFresh(meta) => {
                let needs =
                    "`fresh` needs a new metavariable and a variable of the context's namespace";
                (
                    self.line(),
                    format!("?{} cannot be fresh here: {needs}", name(meta)),
                )
            }
            Flaw::FreshTooEarly(meta) => {
                let name = name(meta);
                (
                    self.meta(meta),
                    format!("the fresh variable ?{name} is used before its context is known"),
                )
            }
            Flaw::Arguments(primitive) => {
                let usage = super::rule_file::usage(primitive);
                (
                    self.line(),
                    format!("wrong arguments for the side condition: expected {usage}"),
                )
            }
        };
        Mistake { at, message }
    }

    /// The line that was being compiled.
    fn line(&self) -> &'f Sexp {
        let written = self.written;
        match self.part {
            Part::Given => written.given.first().copied().unwrap_or(written.conclusion),
            Part::Premise(position) => written.premises[position],
            Part::Conclusion => written.conclusion,
        }
    }

    /// The metavariable in that line, or else in the first line that has it.
    fn meta(&self, meta: Meta) -> &'f Sexp {
        let name = &self.rule.metavariables[meta.0];
        let others = self
            .written
            .given
            .iter()
            .chain(&self.written.premises)
            .copied();
        let lines = std::iter::once(self.line()).chain(others);
        let mut uses = lines.map(|line| line.metavariable(name));
        uses.find(|it| is_metavariable(it, name))
            .unwrap_or(self.line())
    }

    fn pattern(&self, wanted: &Pattern) -> &'f Sexp {
        let patterns = match self.part {
            Part::Given => &[],
            Part::Conclusion => &self.rule.conclusion.arguments[..],
            Part::Premise(position) => match &self.rule.premises[position] {
                Premise::Formula(formula) => &formula.arguments[..],
                Premise::Condition(_, arguments) => arguments,
                Premise::Fresh(_, _, context) => std::slice::from_ref(context),
            },
        };
        source_of(wanted, patterns.iter().collect(), self.line()).unwrap_or(self.line())
    }
}

/// The form from which `wanted` was read. `patterns` were read from the last items of `form`.
fn source_of<'f>(wanted: &Pattern, patterns: Vec<&Pattern>, form: &'f Sexp) -> Option<&'f Sexp> {
    let (_, forms) = list(form).ok()?;
    let mut pairs = patterns.into_iter().rev().zip(forms.iter().rev());
    pairs.find_map(|(pattern, form)| match pattern {
        _ if std::ptr::eq(pattern, wanted) => Some(form),
        Pattern::Apply(_, children) => source_of(wanted, children.iter().collect(), form),
        Pattern::Open(body, value) => source_of(wanted, vec![body, value], form),
        Pattern::Meta(_) | Pattern::Int(_) | Pattern::Text(_) => None,
    })
}
