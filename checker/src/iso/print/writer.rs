//! Writes each form of term, with no more brackets than it needs.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::Printer;
use crate::iso::core::{Tm, Variant};
use crate::shared::{Diagnostic, Name, NamesInUse, Operator, Result, may_use};

/// Sharing can make a term exponentially longer than its program.
const LONGEST_SOURCE: usize = 16 << 20;

/// How tightly a form binds, as in the rule files.
type Precedence = u8;
pub(super) const BINDER: Precedence = 0;
pub(super) const ANNOTATION: Precedence = 1;
const ARROW: Precedence = 2;
const APPLICATION: Precedence = 6;
pub(super) const ARGUMENT: Precedence = 7;

pub(super) struct Writer<'w, 's> {
    pub(super) printer: Printer<'w, 's>,
    /// The calculus whose syntax is written.
    pub(super) variant: Variant,
    pub(super) is_for_parsing: bool,
    limit: usize,
    pub(super) text: String,
    pub(super) bound: Vec<String>,
    /// Those of `bound` that are labels of type members.
    pub(super) labels: Vec<String>,
    /// The names of the free variables so far.
    pub(super) free: HashMap<Term, String>,
    pub(super) taken: NamesInUse,
    pub(super) hidden: Vec<Name<'s>>,
}

fn unexpected_form() -> Diagnostic {
    Diagnostic::internal("a core term has an unexpected form")
}

impl<'w, 's> Writer<'w, 's> {
    pub(super) fn new(printer: Printer<'w, 's>, variant: Variant, is_for_parsing: bool) -> Self {
        let limit = if is_for_parsing {
            LONGEST_SOURCE
        } else {
            printer.session.settings.max_print
        };
        let (text, bound, labels, free, taken, hidden) = Default::default();
        Self {
            printer,
            variant,
            is_for_parsing,
            limit,
            text,
            bound,
            labels,
            free,
            taken,
            hidden,
        }
    }

    pub(super) fn view(&self, term: Term) -> Tm {
        self.printer.theory.view(term)
    }

    pub(super) fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn operator(&self, operator: Term) -> Option<Operator> {
        let terms = self.printer.theory.proof.terms();
        self.printer.integers.as_operator(terms, operator)
    }

    fn word(&mut self, name: &str) -> &mut Self {
        self.put(&self.respelled(name))
    }

    pub(super) fn label(&mut self, label: Term) -> &mut Self {
        self.word(self.printer.theory.text_of(label))
    }

    pub(super) fn term(&mut self, term: Term, place: Precedence) -> Result<()> {
        if self.text.len() > self.limit {
            return Err(Diagnostic::gave_up(format!(
                "written out, a term here takes more than {} bytes",
                self.limit
            )));
        }
        if let Some(name) = self
            .printer
            .names
            .name_of(term)
            .filter(|_| !self.printer.theory.is_atom(term))
            .filter(|&name| self.labels.iter().all(|label| label != name))
        {
            self.taken.mention(name);
            self.word(name);
            return Ok(());
        }
        let (session, is_bracketed) = (self.printer.session, self.precedence(term) < place);
        self.put(if is_bracketed { "(" } else { "" });
        session.nested(|| {
            if self.sugar(term)? {
                Ok(())
            } else {
                self.form(term)
            }
        })?;
        self.put(if is_bracketed { ")" } else { "" });
        Ok(())
    }

    fn precedence(&self, term: Term) -> Precedence {
        match self.view(term) {
            _ if self.is_sugared_atom(term) => ARGUMENT + 1,
            Tm::Pi(..) if self.weak_sum(term).is_none() => ARROW,
            Tm::Pi(..)
            | Tm::Lam(..)
            | Tm::Mu(..)
            | Tm::Sigma(..)
            | Tm::If(..)
            | Tm::Pair(..)
            | Tm::Open(..) => BINDER,
            Tm::Binary(operator, ..) => {
                self.operator(operator).map_or(BINDER, |it| it.precedence())
            }
            Tm::App(..) | Tm::CastUp(..) | Tm::CastDn(_) | Tm::CastDnTo(..) | Tm::BareCastUp(_) => {
                APPLICATION
            }
            Tm::Number(value) if self.printer.theory.int_of(value) < 0 => APPLICATION,
            _ => ARGUMENT + 1,
        }
    }

    fn form(&mut self, term: Term) -> Result<()> {
        match self.view(term) {
            Tm::App(function, argument) => self
                .then(function, APPLICATION, " ")?
                .term(argument, ARGUMENT),
            Tm::Lam(entry, body) => self.binder("\\", term, entry, body),
            Tm::Mu(annotation, body) => self.binder("mu ", term, annotation, body),
            Tm::Sigma(first, second) => self.binder("Sigma ", term, first, second),
            Tm::Pi(entry, codomain) => self.product(term, entry, codomain, &[]),
            Tm::CastUp(target, operand) => self
                .put("castup [")
                .then(target, BINDER, "] ")?
                .term(operand, ARGUMENT),
            Tm::CastDnTo(target, operand) => self
                .put("castdn [")
                .then(target, BINDER, "] ")?
                .term(operand, ARGUMENT),
            Tm::BareCastUp(operand) => self.put("castup ").term(operand, ARGUMENT),
            Tm::CastDn(operand) => match self.view(operand) {
                Tm::CastDn(inner) if self.variant.is_unified() => {
                    self.put("castdn^2 ").term(inner, ARGUMENT)
                }
                _ => self.put("castdn ").term(operand, ARGUMENT),
            },
            Tm::Binary(operator, left, right) => {
                let operator = self.operator(operator).ok_or_else(unexpected_form)?;
                self.then(left, operator.precedence(), " ")?
                    .put(operator.sign())
                    .put(" ");
                self.term(right, operator.precedence() + 1)
            }
            Tm::If(condition, yes, no) => self
                .put("if ")
                .then(condition, BINDER, " then ")?
                .then(yes, BINDER, " else ")?
                .term(no, BINDER),
            Tm::Pair(first, second, sum) => self
                .put("pack (")
                .then(first, BINDER, ", ")?
                .then(second, BINDER, ") as ")?
                .term(sum, BINDER),
            Tm::First(pair) => self.then(pair, ARGUMENT, ".1").map(drop),
            Tm::Second(pair) => self.then(pair, ARGUMENT, ".2").map(drop),
            Tm::Open(pair, body) => {
                let first = self.fresh(term, 0);
                let second = self.under(&[&first], |this| Ok(this.fresh(term, 1)))?;
                self.put("open ").then(
                    pair,
                    ANNOTATION,
                    &format!(" as ({first}, {second}) in "),
                )?;
                self.under(&[&first, &second], |this| this.term(body, BINDER))
            }
            Tm::RecordType(fields) => self.record(fields, " : ", "{}"),
            Tm::Record(fields) => self.record(
                fields,
                " = ",
                if self.is_for_parsing {
                    "({} : {})"
                } else {
                    "{}"
                },
            ),
            Tm::Select(record, label) => self
                .then(record, ARGUMENT, ".")
                .map(|this| _ = this.label(label)),
            _ => self.atom(term).map(|atom| _ = self.put(&atom)),
        }
    }

    /// Writes a term and the text that follows it.
    pub(super) fn then(&mut self, term: Term, place: Precedence, text: &str) -> Result<&mut Self> {
        self.term(term, place).map(|()| self.put(text))
    }

    fn atom(&mut self, term: Term) -> Result<String> {
        let terms = self.printer.theory.proof.terms();
        Ok(match self.view(term) {
            Tm::Bound(_) => self.bound_variable(terms.loose(term) as usize - 1),
            Tm::Var(level) => self.variable(term, level),
            Tm::Sort(sort) => self.atom(sort)?,
            Tm::NamedSort(name) => self.predefined(terms.as_text(name).unwrap_or_default()),
            Tm::Number(value) => terms.as_int(value).unwrap_or_default().to_string(),
            Tm::Star if self.variant == Variant::Sig => self.predefined("Type"),
            Tm::Star => "*".into(),
            Tm::Box => self.predefined("Box"),
            Tm::Top => "Top".into(),
            Tm::Int => self.predefined("Int"),
            Tm::Bool => self.predefined("Bool"),
            Tm::True => "true".into(),
            Tm::False => "false".into(),
            _ => return Err(unexpected_form()),
        })
    }

    /// A variable's bound, unless that is `Top`, and its type.
    pub(super) fn entry(&self, entry: Term) -> (Option<Term>, Term) {
        let (bound, of_type) = self.printer.theory.entry(entry);
        (bound.filter(|&bound| self.view(bound) != Tm::Top), of_type)
    }

    pub(super) fn declaration(&mut self, name: &str, entry: Term, place: Precedence) -> Result<()> {
        let (bound, of_type) = self.entry(entry);
        self.put(name);
        bound
            .into_iter()
            .try_for_each(|bound| self.put(" <: ").term(bound, ANNOTATION))?;
        self.put(" : ").term(of_type, place)
    }

    fn binder(&mut self, keyword: &str, term: Term, entry: Term, body: Term) -> Result<()> {
        let name = self.fresh(term, 0);
        self.put(keyword).declaration(&name, entry, ANNOTATION)?;
        self.put(". ")
            .under(&[&name], |this| this.term(body, BINDER))
    }

    /// The codomain stands under the product's variable, and then under one more for each of `suffixes`.
    pub(super) fn product(
        &mut self,
        term: Term,
        entry: Term,
        codomain: Term,
        suffixes: &[&str],
    ) -> Result<()> {
        let (name, (bound, domain)) = (self.fresh(term, 0), self.entry(entry));
        let is_named = bound.is_some() || may_use(&self.printer.theory.proof, codomain, 0);
        if is_named {
            self.put("(").declaration(&name, entry, BINDER)?;
            self.put(") -> ");
        } else {
            self.then(domain, ARROW + 1, " -> ")?;
        }
        let name = if is_named { name.as_str() } else { "_" };
        let others: Vec<String> = suffixes
            .iter()
            .map(|suffix| format!("{name}.{suffix}"))
            .collect();
        let names: Vec<&str> = [name]
            .into_iter()
            .chain(others.iter().map(String::as_str))
            .collect();
        self.under(&names, |this| this.term(codomain, ARROW))
    }

    fn record(&mut self, fields: Term, sign: &str, if_empty: &str) -> Result<()> {
        let fields = self.printer.theory.value_fields(fields);
        for (position, &(label, content)) in fields.iter().enumerate() {
            self.put(if position == 0 { "{ " } else { ", " })
                .label(label)
                .put(sign)
                .term(content, BINDER)?;
        }
        self.put(if fields.is_empty() { if_empty } else { " }" });
        Ok(())
    }
}
