//! The notation of terms and values.

use kernel::print::tame;
use kernel::trusted::Term;

use super::{ARGUMENT, ATOM, LOOSEST, Place, Precedence, Printer};
use crate::fsub::core::{Tm, Value, decimal};

const APPLICATION: Precedence = ARGUMENT - 1;

/// A string literal that reads back as this text.
pub fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        _ if c.is_control() => format!("\\{:03}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

impl Printer<'_, '_> {
    pub(super) fn term(&mut self, term: Term, place: Place, wanted: Precedence) {
        let core = self.core;
        let mut form = |own, parts: &[(&str, Term, Precedence)]| {
            self.bracketed(own, wanted, |this| this.parts(place, parts))
        };
        match core.theory.view(term) {
            Tm::App(function, argument) => form(
                APPLICATION,
                &[("", function, APPLICATION), (" ", argument, ARGUMENT)],
            ),
            Tm::Fix(operand) => form(APPLICATION, &[("fix ", operand, ARGUMENT)]),
            Tm::Pred(operand) => form(APPLICATION, &[("pred ", operand, ARGUMENT)]),
            Tm::NewRef(operand) => form(APPLICATION, &[("ref ", operand, ARGUMENT)]),
            Tm::Deref(operand) => form(APPLICATION, &[("!", operand, ARGUMENT)]),
            Tm::TimesFloat(left, right) => form(
                APPLICATION,
                &[("timesfloat ", left, ARGUMENT), (" ", right, ARGUMENT)],
            ),
            Tm::Assign(reference, content) => form(1, &[("", reference, 2), (" := ", content, 1)]),
            Tm::If(condition, yes, no) => form(
                LOOSEST,
                &[
                    ("if ", condition, LOOSEST),
                    (" then ", yes, LOOSEST),
                    (" else ", no, LOOSEST),
                ],
            ),
            Tm::Try(body, handler) => form(
                LOOSEST,
                &[("try ", body, LOOSEST), (" catch ", handler, LOOSEST)],
            ),
            Tm::Binary(operator, left, right) => {
                let Ok(operator) = core.operator(operator) else {
                    return;
                };
                let (own, sign) = (operator.precedence(), format!(" {} ", operator.sign()));
                form(own, &[("", left, own), (&sign, right, own + 1)])
            }
            Tm::TApp(function, argument) => self.bracketed(APPLICATION, wanted, |this| {
                this.part(function, place, APPLICATION);
                this.enclosed(" [", argument, "]", place);
            }),
            Tm::Lam(domain, body) => self.bracketed(LOOSEST, wanted, |this| {
                let head = |this: &mut Self| this.parts(place, &[(" : ", domain, LOOSEST + 1)]);
                this.binder("\\", term, head, |this| {
                    this.parts(place, &[(". ", body, LOOSEST)])
                })
            }),
            Tm::Let(value, body) => self.bracketed(LOOSEST, wanted, |this| {
                let head = |this: &mut Self| this.parts(place, &[(" = ", value, LOOSEST)]);
                this.binder("let ", term, head, |this| {
                    this.parts(place, &[(" in ", body, LOOSEST)])
                })
            }),
            Tm::TLam(head, body) => self.quantifier("/\\", term, [head, body], place, wanted),
            Tm::TypeValue(held) => self.enclosed("{Type = ", held, "}", place),
            Tm::Record(inits) => {
                self.fields(core.labelled(inits).collect(), " = ", |this, field| {
                    this.part(field, place, LOOSEST)
                })
            }
            Tm::Project(record, label) => {
                self.part(record, place, ATOM);
                self.write(&format!(".{}", core.spelling(label)));
            }
            Tm::Number(value) => self.value(&Value::Int(core.number(value)), wanted),
            Tm::True => self.write("true"),
            Tm::False => self.write("false"),
            Tm::UnitValue => self.write("unit"),
            Tm::Raise => self.write("raise"),
            Tm::Text(text) => self.write(&tame(&quoted(core.spelling(text)))),
            Tm::Decimal(digits) => self.write(core.spelling(digits)),
            _ => self.write("?"),
        }
    }

    pub(super) fn value(&mut self, value: &Value, wanted: Precedence) {
        let place = |environment| Place {
            environment,
            outer_names: self.bound.len(),
        };
        match *value {
            _ if self.is_full() => {}
            Value::Int(value) if value < 0 && wanted >= ARGUMENT && !self.text.is_empty() => {
                self.write(&format!("({value})"))
            }
            Value::Int(value) => self.write(&value.to_string()),
            Value::Bool(value) => self.write(&value.to_string()),
            Value::Float(value) => self.write(&decimal(value)),
            Value::Constant(term) => self.part(term, Place::TOP, wanted),
            Value::Closure(ref environment, term) => self.closed(environment, term, wanted),
            Value::Type(ref environment, held) => {
                self.enclosed("{Type = ", held, "}", place(environment))
            }
            Value::Record(ref record) => self.nested(|this| {
                this.fields(record.fields.clone(), " = ", |this, field| {
                    this.value(&field, LOOSEST)
                })
            }),
            Value::Location(ref cell) => self.write(&format!("<loc #{}>", cell.location)),
            Value::Recursive(ref environment, function) => {
                let place = place(environment);
                self.bracketed(APPLICATION, wanted, |this| {
                    this.parts(place, &[("fix ", function, ARGUMENT)])
                })
            }
            Value::Assumed => self.write("?"),
        }
    }
}
