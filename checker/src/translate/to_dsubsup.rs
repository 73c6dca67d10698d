//! Section 5.2: System F and its variants in D<:>, with a type value for each type argument.

use super::annotated::{Bounds, Expr, ItemKind, Kind, Names, Type, annotate};
use crate::shared::{Diagnostic, Result, Session};

/// Abbreviations are expanded, so a short file can have an enormous translation.
const MOST_BYTES: usize = 64 << 20;
const RESERVED: [&str; 9] = [
    "Type", "Ref", "Bot", "Int", "Bool", "Unit", "String", "Float", "_",
];

struct Writer<'s> {
    session: &'s Session,
    names: Names,
    text: String,
}

/// The pieces of a line, in order.
enum Piece<'p, 's> {
    Text(&'p str),
    Type(&'s Type<'s>),
    /// In parentheses, if an arrow could not follow it.
    Domain(&'s Type<'s>),
    Holding(Bounds<'s>),
    Term(&'s Expr<'s>),
    /// In parentheses, unless it is an atom.
    Operand(&'s Expr<'s>),
}

pub fn to_dsubsup(session: &Session) -> Result<String> {
    use Piece::*;
    let mut out = Writer {
        session,
        names: Names::new(&RESERVED),
        text: "#lang dsubsup\n".into(),
    };
    for item in annotate(session)? {
        let written = match item.kind {
            ItemKind::Define(name, value) => out.declare("def ", name, &[Text(" = "), Term(value)]),
            ItemKind::Assume(name, of_type) => {
                out.declare("assume ", name, &[Text(" : "), Type(of_type)])
            }
            ItemKind::AssumeType(name, bounds) => {
                out.declare("assume ", name, &[Text(" : "), Holding(bounds)])
            }
            ItemKind::Assert(expr) => out.write(&[
                Text("assert "),
                Operand(expr),
                Text(" : "),
                Type(expr.of_type),
            ]),
            ItemKind::AssertSubtype(lower, upper) => {
                out.write(&[Text("assert "), Type(lower), Text(" <: "), Type(upper)])
            }
            ItemKind::Expression(expr) => out.write(&[Term(expr)]),
        };
        written.map_err(|error| error.or_at(item.span))?;
        out.text.push_str(";\n");
    }
    Ok(out.text)
}

fn untranslatable(what: &str) -> Diagnostic {
    Diagnostic::usage(format!(
        "this has no translation, since dsubsup has no {what}"
    ))
}

impl<'s> Writer<'s> {
    fn write(&mut self, pieces: &[Piece<'_, 's>]) -> Result<()> {
        use Piece::*;
        if self.text.len() > MOST_BYTES {
            return Err(Diagnostic::gave_up(format!(
                "the translation has more than {MOST_BYTES} bytes"
            )));
        }
        let session = self.session;
        pieces.iter().try_for_each(|piece| match *piece {
            Text(text) => {
                self.text.push_str(text);
                Ok(())
            }
            Domain(of_type @ (self::Type::Arrow(..) | self::Type::All(..))) => {
                self.write(&[Text("("), Type(of_type), Text(")")])
            }
            Type(of_type) | Domain(of_type) => session.nested(|| self.of_type(of_type)),
            Holding(Bounds {
                lower: None,
                upper: None,
            }) => self.write(&[Text("{Type}")]),
            Holding(Bounds {
                lower: None,
                upper: Some(upper),
            }) => self.write(&[Text("{Type <: "), Type(upper), Text("}")]),
            Holding(Bounds {
                lower: Some(lower),
                upper,
            }) => self.write(&[
                Text("{Type : "),
                Domain(lower),
                Text(".."),
                upper.map_or(Text("Top"), Domain),
                Text("}"),
            ]),
            Operand(expr) if !is_atom(expr) => self.write(&[Text("("), Term(expr), Text(")")]),
            Term(expr) | Operand(expr) => session.nested(|| self.term(expr)),
        })
    }

    /// Writes an opening, a new name and what precedes its scope, and then enters that scope.
    fn declare(&mut self, opening: &str, name: &str, head: &[Piece<'_, 's>]) -> Result<()> {
        let chosen = self.names.push(name);
        self.names.pop();
        self.write(&[Piece::Text(opening), Piece::Text(&chosen)])?;
        self.write(head).map(|()| _ = self.names.push(&chosen))
    }

    fn binder(
        &mut self,
        opening: &str,
        name: &str,
        head: &[Piece<'_, 's>],
        body: Piece<'_, 's>,
    ) -> Result<()> {
        self.declare(opening, name, head)?;
        self.write(&[body]).map(|()| self.names.pop())
    }

    fn fields<T>(
        &mut self,
        fields: &[(&str, T)],
        separator: &str,
        piece: fn(T) -> Piece<'static, 's>,
    ) -> Result<()>
    where
        T: Copy,
    {
        use Piece::Text;
        self.text.push('{');
        for (position, &(label, content)) in fields.iter().enumerate() {
            self.write(&[
                Text(if position > 0 { ", " } else { "" }),
                Text(label),
                Text(separator),
                piece(content),
            ])?;
        }
        self.write(&[Text("}")])
    }

    fn of_type(&mut self, of_type: &'s Type<'s>) -> Result<()> {
        use Piece::{Domain, Holding, Text};
        let word = match *of_type {
            Type::Top => "Top",
            Type::Bot => "Bot",
            Type::Int => "Int",
            Type::Bool => "Bool",
            Type::Unit => "Unit",
            Type::String => "String",
            Type::Float => "Float",
            Type::Base(name) => name,
            Type::Variable(variable) => &format!("{}.Type", self.names.of(variable)),
            Type::Arrow(domain, codomain) => {
                return self.write(&[Domain(domain), Text(" -> "), Piece::Type(codomain)]);
            }
            Type::All(name, bounds, body) => {
                return self.binder(
                    "(",
                    name,
                    &[Text(" : "), Holding(bounds), Text(") -> ")],
                    Piece::Type(body),
                );
            }
            Type::Record(fields) => return self.fields(fields, " : ", Piece::Type),
            Type::Ref(_) => return Err(untranslatable("references")),
            Type::Pi(..) | Type::Holds(..) => {
                return Err(Diagnostic::internal("the source is a D calculus already"));
            }
        };
        self.write(&[Text(word)])
    }

    fn term(&mut self, expr: &'s Expr<'s>) -> Result<()> {
        use Piece::{Holding, Operand, Term, Text};
        let callee = |function: &'s Expr<'s>| match function.kind {
            Kind::Apply(..) | Kind::TypeApply(..) => Term(function),
            _ => Operand(function),
        };
        match expr.kind {
            Kind::Variable(variable) => {
                self.text.push_str(self.names.of(variable));
                Ok(())
            }
            Kind::Constant(text) => self.write(&[Text(text)]),
            Kind::Lambda(name, domain, body) => self.binder(
                "\\",
                name,
                &[Text(" : "), Piece::Type(domain), Text(". ")],
                Term(body),
            ),
            Kind::Apply(function, argument) => {
                self.write(&[callee(function), Text(" "), Operand(argument)])
            }
            Kind::TypeLambda(name, bounds, body) => self.binder(
                "\\",
                name,
                &[Text(" : "), Holding(bounds), Text(". ")],
                Term(body),
            ),
            Kind::TypeApply(function, held) => self.write(&[
                callee(function),
                Text(" {Type = "),
                Piece::Type(held),
                Text("}"),
            ]),
            Kind::TypeValue(held) => self.write(&[Text("{Type = "), Piece::Type(held), Text("}")]),
            Kind::Subsume(inner) => self.write(&[
                Text("("),
                Operand(inner),
                Text(" : "),
                Piece::Type(expr.of_type),
                Text(")"),
            ]),
            Kind::Let(name, value, body) => self.binder(
                "let ",
                name,
                &[Text(" = "), Term(value), Text(" in ")],
                Term(body),
            ),
            Kind::Fix(function) => match expr.of_type {
                Type::Arrow(..) | Type::All(..) | Type::Record(_) => {
                    self.write(&[Text("fix "), Operand(function)])
                }
                _ => Err(untranslatable("recursion but for functions and records")),
            },
            Kind::If(condition, yes, no) => self.write(&[
                Text("if "),
                Term(condition),
                Text(" then "),
                Term(yes),
                Text(" else "),
                Term(no),
            ]),
            Kind::Binary(operator, left, right) => self.write(&[
                callee(left),
                Text(" "),
                Text(operator.sign()),
                Text(" "),
                callee(right),
            ]),
            Kind::Pred(operand) => self.write(&[Text("pred "), Operand(operand)]),
            Kind::TimesFloat(left, right) => self.write(&[
                Text("timesfloat "),
                Operand(left),
                Text(" "),
                Operand(right),
            ]),
            Kind::Record(fields) => self.fields(fields, " = ", Term),
            Kind::Project(record, label) => self.write(&[Operand(record), Text("."), Text(label)]),
            Kind::Effect => Err(untranslatable("references or exceptions")),
        }
    }
}

fn is_atom(expr: &Expr) -> bool {
    use Kind::*;
    matches!(
        expr.kind,
        Variable(_) | Constant(_) | TypeValue(_) | Subsume(_) | Record(_) | Project(..)
    )
}
