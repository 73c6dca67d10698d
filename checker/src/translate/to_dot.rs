//! Section 2: F<: and the D calculi in DOT. A function is an object with the method `apply`, and a type
//! argument or a type value is an object with the type member `A`.

use super::annotated::{Bounds, Expr, ItemKind, Kind, Names, Type, annotate};
use super::require_short;
use crate::shared::{Diagnostic, Result, Session};

use crate::dot::TYPE_ARGUMENT;

/// The words that DOT reads differently from the calculi that it translates.
const KEYWORDS: [&str; 6] = ["new", "val", "type", "Top", "Bot", "mul"];

struct Translator<'s> {
    session: &'s Session,
    names: Names,
    output: String,
}

/// Something that has a translation.
trait Part {
    fn write(&self, translator: &mut Translator) -> Result<()>;
}

/// Writes each part in turn.
macro_rules! emit {
    ($translator:expr, $($part:expr),+) => {{
        $($part.write($translator)?;)+
        Ok::<(), Diagnostic>(())
    }};
}

pub fn from_fsub(session: &Session) -> Result<String> {
    let translator = &mut Translator {
        session,
        names: Names::new(&KEYWORDS),
        output: "#lang dot\n".into(),
    };
    for item in annotate(session)? {
        let written = match item.kind {
            ItemKind::Define(name, value) => translator.declare("val ", name, " = ", value),
            ItemKind::Assume(name, of_type) => translator.declare("assume ", name, " : ", of_type),
            ItemKind::AssumeType(name, bounds) => {
                translator.declare("assume ", name, " : ", &bounds)
            }
            ItemKind::Assert(expr) => translator.joined("assert ", expr, " : ", expr.of_type),
            ItemKind::AssertSubtype(left, right) => {
                translator.joined("assert ", left, " <: ", right)
            }
            ItemKind::Expression(expr) => expr.write(translator),
        };
        written
            .and_then(|()| ";\n".write(translator))
            .map_err(|error| error.or_at(item.span))?;
    }
    Ok(std::mem::take(&mut translator.output))
}

fn lacks<T>(what: &str) -> Result<T> {
    Err(Diagnostic::usage(format!(
        "this has no translation, since dot has no {what}"
    )))
}

/// A tuple's labels are numbers, which are no names here.
fn label(text: &str) -> String {
    let needs_escape =
        text.starts_with(|c: char| c == '_' || c.is_ascii_digit()) || KEYWORDS.contains(&text);
    format!("{}{text}", if needs_escape { "_" } else { "" })
}

/// The term without the subsumption at its end.
fn unsubsumed<'e>(mut expr: &'e Expr<'e>) -> &'e Expr<'e> {
    while let Kind::Subsume(inner) = expr.kind {
        expr = inner;
    }
    expr
}

fn is_value(expr: &Expr) -> bool {
    use Kind::*;
    matches!(
        unsubsumed(expr).kind,
        Variable(_) | Constant(_) | Lambda(..) | TypeLambda(..) | TypeValue(_)
    )
}

impl Translator<'_> {
    fn joined(
        &mut self,
        start: &str,
        left: &impl Part,
        sign: &str,
        right: &impl Part,
    ) -> Result<()> {
        emit!(self, start, left, sign, right)
    }

    /// Writes `start name sign head`, and then brings the name into scope.
    fn declare(&mut self, start: &str, wish: &str, sign: &str, head: &impl Part) -> Result<()> {
        let name = self.names.push(wish);
        self.names.pop();
        emit!(self, start, name, sign, head)?;
        self.names.push(wish);
        Ok(())
    }

    /// Writes `start name sign head separator body`, with the name bound in the body.
    fn binder(
        &mut self,
        [start, sign, separator]: [&str; 3],
        name: &str,
        head: &impl Part,
        body: &impl Part,
    ) -> Result<()> {
        self.declare(start, name, sign, head)?;
        emit!(self, separator, body)?;
        self.names.pop();
        Ok(())
    }

    /// A field is a method, so one that is no value is first passed to a function, to be evaluated once.
    fn record(&mut self, fields: &[(&str, &Expr)]) -> Result<()> {
        if fields.iter().all(|field| is_value(field.1)) {
            "new {".write(self)?;
            fields.iter().try_for_each(|(text, value)| {
                emit!(self, " val ", label(text), " = ", value, ";")
            })?;
            return " }".write(self);
        }
        "(".write(self)?;
        let mut members = String::new();
        for (text, value) in fields {
            let name = self.names.push(&label(text));
            emit!(self, "\\", name, " : ", value.of_type, ". ")?;
            members += &format!(" val {} = {name};", label(text));
        }
        emit!(self, "new {", members, " })")?;
        fields.iter().for_each(|_| self.names.pop());
        fields
            .iter()
            .try_for_each(|field| emit!(self, "(", field.1, ")"))
    }

    /// An object's self variable ties the knot, under a function that delays it.
    fn fix(&mut self, function: &Expr, of_type: &Type) -> Result<()> {
        if !matches!(of_type, Type::Arrow(..) | Type::All(..) | Type::Pi(..)) {
            return lacks("`fix` but at the type of a function");
        }
        let [z, f, x] = ["z", "f", "x"].map(|wish| self.names.push(wish));
        emit!(
            self,
            "new { ",
            z,
            " => def fix(",
            f,
            ": ",
            function.of_type,
            "): ",
            of_type
        )?;
        emit!(self, format!(" = {f}(\\{x}. {z}.fix({f})({x})) }}.fix("))?;
        (0..3).for_each(|_| self.names.pop());
        emit!(self, function, ")")
    }
}

impl Part for str {
    fn write(&self, translator: &mut Translator) -> Result<()> {
        require_short(&translator.output)?;
        translator.output.push_str(self);
        Ok(())
    }
}

impl Part for Bounds<'_> {
    fn write(&self, out: &mut Translator) -> Result<()> {
        emit!(out, "{ type ", TYPE_ARGUMENT)?;
        for (sign, bound) in [(" >: ", self.lower), (" <: ", self.upper)] {
            bound.iter().try_for_each(|bound| emit!(out, sign, bound))?;
        }
        " }".write(out)
    }
}

impl Part for Type<'_> {
    fn write(&self, out: &mut Translator) -> Result<()> {
        const ARROW: [&str; 3] = ["(", " : ", ") -> "];
        out.session.nested(|| match *self {
            Type::Top | Type::Unit => "Top".write(out),
            Type::Bot => "Bot".write(out),
            Type::Int => "Int".write(out),
            Type::Bool => "Bool".write(out),
            Type::Variable(variable) => {
                format!("{}.{TYPE_ARGUMENT}", out.names.of(variable)).write(out)
            }
            Type::Arrow(domain @ (Type::Arrow(..) | Type::All(..)), result) => {
                out.joined("(", domain, ") -> ", result)
            }
            Type::Arrow(domain, result) => out.joined("", domain, " -> ", result),
            Type::All(name, bounds, body) => out.binder(ARROW, name, &bounds, body),
            Type::Pi(name, domain, result) => out.binder(ARROW, name, domain, result),
            Type::Holds(lower, upper) if std::ptr::eq(lower, upper) => {
                emit!(out, "{ type ", TYPE_ARGUMENT, " = ", lower, " }")
            }
            Type::Holds(lower, upper) => {
                let lower = Some(lower).filter(|bound| !matches!(bound, Type::Bot));
                Bounds {
                    lower,
                    upper: Some(upper).filter(|bound| !matches!(bound, Type::Top)),
                }
                .write(out)
            }
            Type::Record(fields) => {
                "{".write(out)?;
                fields.iter().try_for_each(|(text, field)| {
                    emit!(out, " val ", label(text), ": ", field, ";")
                })?;
                " }".write(out)
            }
            Type::String | Type::Float => lacks("strings and floats"),
            Type::Base(name) => lacks(&format!(
                "base type `{name}`: declare it as a type variable"
            )),
            Type::Ref(_) => lacks("references"),
        })
    }
}

/// A term in parentheses, unless it can be a receiver as it is.
struct Operand<'e>(&'e Expr<'e>);

impl Part for Operand<'_> {
    fn write(&self, out: &mut Translator) -> Result<()> {
        match self.0.kind {
            Kind::Lambda(..) | Kind::TypeLambda(..) | Kind::If(..) | Kind::Binary(..) => {
                emit!(out, "(", self.0, ")")
            }
            _ => self.0.write(out),
        }
    }
}

impl Part for Expr<'_> {
    fn write(&self, out: &mut Translator) -> Result<()> {
        const LAMBDA: [&str; 3] = ["\\", " : ", ". "];
        out.session.nested(|| match self.kind {
            Kind::Variable(variable) => out.names.of(variable).to_owned().write(out),
            Kind::Constant(text) => match self.of_type {
                Type::Int | Type::Bool => text.write(out),
                Type::Unit => "new {}".write(out),
                _ => lacks("strings and floats"),
            },
            Kind::Lambda(name, domain, body) => out.binder(LAMBDA, name, domain, body),
            Kind::TypeLambda(name, bounds, body) => out.binder(LAMBDA, name, &bounds, body),
            // An ascription would hide a variable from a result type that depends on it.
            Kind::Apply(function, argument) => match unsubsumed(argument) {
                variable @ Expr {
                    kind: Kind::Variable(_),
                    ..
                } => {
                    emit!(out, Operand(function), "(", variable, ")")
                }
                _ => emit!(out, Operand(function), "(", argument, ")"),
            },
            Kind::TypeApply(function, argument) => {
                emit!(out, Operand(function), "[", argument, "]")
            }
            Kind::TypeValue(held) => emit!(out, "new { type ", TYPE_ARGUMENT, " = ", held, " }"),
            Kind::Subsume(inner) => emit!(out, "(", inner, " : ", self.of_type, ")"),
            Kind::Let(name, value, body) => {
                out.binder(["(let ", " = ", " in "], name, value, body)?;
                ")".write(out)
            }
            Kind::Fix(function) => out.fix(function, self.of_type),
            Kind::If(condition, yes, no) => {
                emit!(out, "if ", condition, " then ", yes, " else ", no)
            }
            Kind::Binary(operator, left, right) => {
                emit!(
                    out,
                    Operand(left),
                    " ",
                    operator.sign(),
                    " ",
                    Operand(right)
                )
            }
            Kind::Pred(operand) => emit!(
                out,
                "(\\n : Int. if n == 0 then 0 else n - 1)(",
                operand,
                ")"
            ),
            Kind::Record(fields) => out.record(fields),
            // Without the parentheses, an argument would go to the field and not to the function in it.
            Kind::Project(record, text) => emit!(out, "(", Operand(record), ".", label(text), ")"),
            Kind::TimesFloat(..) => lacks("strings and floats"),
            Kind::Effect => lacks("references and exceptions"),
        })
    }
}
