//! Hriţcu 2007, sections 2.3.1 and 3.4.2: a procedure is an object. Its argument is the field `arg`, which an
//! application updates before it invokes the method `eval`.

use std::collections::BTreeSet;

use super::annotated::{Bounds, Expr, Item, ItemKind, Kind, Names, Type, Variable, annotate};
use super::require_short;
use crate::obj::KEYWORDS;
use crate::shared::{Diagnostic, Result, Session};

/// The self variable of an object that encodes `fix` or `pred`. No variable of the program takes this name.
const ITSELF: &str = "self";

struct Translator<'s> {
    session: &'s Session,
    names: Names,
    /// The items have bound this many levels. Any later term variable is the argument of an object.
    declared: u32,
    base_types: BTreeSet<String>,
    output: String,
}

/// A piece of the output.
#[derive(Clone, Copy)]
enum Piece<'p> {
    Text(&'p str),
    Type(&'p Type<'p>),
    Term(&'p Expr<'p>),
    /// A term, in parentheses unless it can be invoked as it is.
    Operand(&'p Expr<'p>),
}

use Piece::{Operand, Term, Text};

pub fn from_fsub(session: &Session) -> Result<String> {
    let items = annotate(session)?;
    // Undeclared base types are known only after a first pass. They are assumed, and no variable may hide one.
    let first = Translator::file(session, &items, &BTreeSet::new())?;
    if first.base_types.is_empty() {
        return Ok(first.output);
    }
    Ok(Translator::file(session, &items, &first.base_types)?.output)
}

fn lacks<T>(what: &str) -> Result<T> {
    Err(Diagnostic::usage(format!(
        "this has no translation, since obj has no {what}"
    )))
}

/// A tuple's labels are numbers, which are no names here. Any keyword may be a label.
fn label(text: &str) -> String {
    let needs_escape = text.starts_with(|c: char| c == '_' || c.is_ascii_digit());
    format!("{}{text}", if needs_escape { "_" } else { "" })
}

/// The term inside a subsumption that its place implies.
fn implied<'e>(expr: &'e Expr<'e>) -> &'e Expr<'e> {
    match expr.kind {
        Kind::Subsume(inner) => inner,
        _ => expr,
    }
}

impl<'s> Translator<'s> {
    fn file(session: &'s Session, items: &[Item], base_types: &BTreeSet<String>) -> Result<Self> {
        let mut reserved = Vec::from_iter(KEYWORDS.split(' '));
        reserved.push(ITSELF);
        reserved.extend(base_types.iter().map(String::as_str));
        let mut translator = Self {
            session,
            names: Names::new(&reserved),
            declared: 0,
            base_types: BTreeSet::new(),
            output: "#lang obj\n".into(),
        };
        for name in base_types {
            translator.output += &format!("assume {name};\n");
        }
        for item in items {
            let written = translator.item(&item.kind);
            written.map_err(|error| error.or_at(item.span))?;
            translator.output += ";\n";
        }
        Ok(translator)
    }

    fn write(&mut self, pieces: &[Piece]) -> Result<()> {
        require_short(&self.output)?;
        for &piece in pieces {
            match piece {
                Text(text) => self.output += text,
                Piece::Type(of_type) => self.session.nested(|| self.of_type(of_type))?,
                Term(expr) => self.session.nested(|| self.term(expr))?,
                Operand(expr) => match expr.kind {
                    Kind::TypeLambda(..)
                    | Kind::TypeApply(..)
                    | Kind::If(..)
                    | Kind::Binary(..) => {
                        self.write(&[Text("("), Term(expr), Text(")")])?;
                    }
                    _ => self.write(&[Term(expr)])?,
                },
            }
        }
        Ok(())
    }

    /// Writes a new name between `start` and `rest`, which are outside its scope. Then enters that scope.
    fn declare(&mut self, start: &[Piece], wish: &str, rest: &[Piece]) -> Result<()> {
        let name = self.names.push(wish);
        self.names.pop();
        self.write(start)?;
        self.output += &name;
        self.write(rest)?;
        self.names.push(wish);
        Ok(())
    }

    fn declare_type(&mut self, start: &str, wish: &str, bounds: Bounds) -> Result<()> {
        match bounds.upper {
            None => self.declare(&[Text(start)], wish, &[]),
            Some(bound) => {
                let bound = [Text(" <: ("), Piece::Type(bound), Text(")")];
                self.declare(&[Text(start)], wish, &bound)
            }
        }
    }

    /// Writes the last of a scope, and leaves it.
    fn leave(&mut self, pieces: &[Piece]) -> Result<()> {
        self.write(pieces)?;
        self.names.pop();
        Ok(())
    }

    fn item(&mut self, item: &ItemKind) -> Result<()> {
        match *item {
            ItemKind::Define(name, value) => {
                let of_type = Piece::Type(value.of_type);
                let rest = [Text(" : "), of_type, Text(" = "), Term(implied(value))];
                self.declare(&[Text("def ")], name, &rest)?;
            }
            ItemKind::Assume(name, of_type) => {
                self.declare(
                    &[Text("assume ")],
                    name,
                    &[Text(" : "), Piece::Type(of_type)],
                )?;
            }
            ItemKind::AssumeType(name, bounds) => self.declare_type("assume ", name, bounds)?,
            ItemKind::Assert(expr) => {
                let (term, of_type) = (Operand(implied(expr)), Piece::Type(expr.of_type));
                return self.write(&[Text("assert "), term, Text(" : "), of_type]);
            }
            ItemKind::AssertSubtype(sub, sup) => {
                let (sub, sup) = (Piece::Type(sub), Piece::Type(sup));
                return self.write(&[Text("assert ("), sub, Text(") <: "), sup]);
            }
            ItemKind::Expression(expr) => return self.write(&[Term(expr)]),
        }
        self.declared += 1;
        Ok(())
    }

    fn of_type(&mut self, of_type: &Type) -> Result<()> {
        match *of_type {
            Type::Top => self.write(&[Text("Top")]),
            Type::Bot => self.write(&[Text("Bot")]),
            Type::Int => self.write(&[Text("Int")]),
            Type::Bool => self.write(&[Text("Bool")]),
            Type::Unit => self.write(&[Text("[]")]),
            Type::Base(name) => {
                let is_keyword = KEYWORDS
                    .split(' ')
                    .any(|word| word == name.trim_end_matches('_'));
                let name = format!("{name}{}", if is_keyword { "_" } else { "" });
                self.output += &name;
                self.base_types.insert(name);
                Ok(())
            }
            Type::Variable(variable) => {
                self.output += self.names.of(variable);
                Ok(())
            }
            Type::Arrow(domain, result) => {
                let (domain, result) = (Piece::Type(domain), Piece::Type(result));
                self.write(&[
                    Text("[arg :- "),
                    domain,
                    Text(", eval :+ "),
                    result,
                    Text("]"),
                ])
            }
            Type::All(name, bounds, body) => {
                self.declare_type("All ", name, bounds)?;
                self.leave(&[Text(". "), Piece::Type(body)])
            }
            Type::Record(fields) => {
                let members = fields
                    .iter()
                    .map(|&(text, field)| (text, Piece::Type(field)));
                self.object(" :+ ", members)
            }
            Type::String | Type::Float => lacks("strings and floats"),
            Type::Ref(_) => lacks("references"),
            Type::Pi(..) | Type::Holds(..) => lacks("first-class types"),
        }
    }

    fn object<'p>(
        &mut self,
        sign: &str,
        members: impl Iterator<Item = (&'p str, Piece<'p>)>,
    ) -> Result<()> {
        self.output += "[";
        for (position, (text, member)) in members.enumerate() {
            let separator = if position == 0 { "" } else { ", " };
            self.write(&[Text(separator), Text(&label(text)), Text(sign), member])?;
        }
        self.write(&[Text("]")])
    }

    fn term(&mut self, expr: &Expr) -> Result<()> {
        let of_type = Piece::Type(expr.of_type);
        match expr.kind {
            Kind::Variable(variable) => {
                self.output += self.names.of(variable);
                let is_declared =
                    matches!(variable, Variable::Level(level) if level < self.declared);
                self.write(&[Text(if is_declared { "" } else { ".arg" })])
            }
            Kind::Constant(text) => match expr.of_type {
                Type::Int | Type::Bool => self.write(&[Text(text)]),
                Type::Unit => self.write(&[Text("[]")]),
                _ => lacks("strings and floats"),
            },
            Kind::Lambda(name, domain, body) => {
                let name_now = self.names.push(name);
                self.names.pop();
                let unset = format!("sigma({name_now}) {name_now}.arg");
                self.procedure(name, (Text(&unset), domain), body)
            }
            Kind::Apply(function, argument) => self.apply(function, Term(implied(argument))),
            Kind::Let(name, value, body) => {
                self.procedure(name, (Term(implied(value)), value.of_type), body)?;
                self.write(&[Text(".eval")])
            }
            Kind::TypeLambda(name, bounds, body) => {
                self.declare_type("/\\", name, bounds)?;
                self.leave(&[Text(". "), Term(body)])
            }
            Kind::TypeApply(function, argument) => self.write(&[
                Operand(function),
                Text(" @("),
                Piece::Type(argument),
                Text(")"),
            ]),
            Kind::Subsume(inner) => {
                self.write(&[Text("("), Term(inner), Text(" : "), of_type, Text(")")])
            }
            // Section 2.3.4.
            Kind::Fix(function) => {
                let start = format!("[rec = sigma({ITSELF} : [rec : ");
                self.write(&[Text(&start), of_type, Text("]) ")])?;
                self.apply(function, Text(&format!("{ITSELF}.rec")))?;
                self.write(&[Text("].rec")])
            }
            Kind::If(condition, yes, no) => self.conditional(condition, [yes, no], expr.of_type),
            Kind::Binary(operator, left, right) => {
                let sign = format!(" {} ", operator.sign());
                self.write(&[Operand(left), Text(&sign), Operand(right)])
            }
            Kind::Pred(operand) => {
                let this = format!("{ITSELF} : [arg : Int, eval : Int]");
                let body = format!("if {ITSELF}.arg == 0 then 0 else {ITSELF}.arg - 1");
                let rest = format!(", eval = sigma({this}) {body}].eval");
                self.write(&[Text("[arg = "), Term(operand), Text(&rest)])
            }
            Kind::Record(fields) => self.object(
                " = ",
                fields.iter().map(|&(text, field)| (text, Term(field))),
            ),
            Kind::Project(record, text) => {
                self.write(&[Operand(record), Text("."), Text(&label(text))])
            }
            Kind::TimesFloat(..) => lacks("strings and floats"),
            Kind::TypeValue(_) => lacks("first-class types"),
            Kind::Effect => lacks("references and exceptions"),
        }
    }

    /// Inside the object both members are invariant, so that `eval` can read `arg`.
    fn procedure(
        &mut self,
        name: &str,
        (argument, domain): (Piece, &Type),
        body: &Expr,
    ) -> Result<()> {
        let start = [Text("[arg = "), argument, Text(", eval = sigma(")];
        let (domain, result) = (Piece::Type(domain), Piece::Type(body.of_type));
        let this = [
            Text(" : [arg : "),
            domain,
            Text(", eval : "),
            result,
            Text("]) "),
        ];
        self.declare(&start, name, &this)?;
        self.leave(&[Term(implied(body)), Text("]")])
    }

    fn apply(&mut self, function: &Expr, argument: Piece) -> Result<()> {
        self.write(&[
            Text("("),
            Operand(function),
            Text(".arg := "),
            argument,
            Text(").eval"),
        ])
    }

    /// The join of two object types may be above the conditional's own type, so that is ascribed.
    fn conditional(
        &mut self,
        condition: &Expr,
        [yes, no]: [&Expr; 2],
        of_type: &Type,
    ) -> Result<()> {
        let (yes, no) = (Term(implied(yes)), Term(implied(no)));
        let choice = [
            Text("if "),
            Term(condition),
            Text(" then "),
            yes,
            Text(" else "),
            no,
        ];
        if matches!(of_type, Type::Int | Type::Bool) {
            return self.write(&choice);
        }
        self.write(&[Text("(")])?;
        self.write(&choice)?;
        self.write(&[Text(" : "), Piece::Type(of_type), Text(")")])
    }
}
