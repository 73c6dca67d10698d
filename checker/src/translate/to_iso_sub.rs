//! Pure F<: in iso-sub, by the thesis's Figure 5.9. Subsumption becomes an ascription where it is not
//! implied, so that each term keeps exactly the translation of its type.

use std::collections::BTreeSet;

use super::annotated::{Bounds, Expr, Item, ItemKind, Kind, Names, Type, annotate};
use super::require_short;
use crate::driver::{check_text, silent};
use crate::iso::{ISO_SUB, ISO_SUB_FULL, KEYWORDS, checked, respelled};
use crate::shared::{Diagnostic, Result, Session};

/// The variable that `fix f`, which is `mu x. f x`, binds.
const ITSELF: &str = "fixed";

/// Gives `iso-sub-full` only if the program compares bounds that differ.
pub fn to_iso_sub(session: &Session) -> Result<String> {
    let items = items(session)?;
    let text = format!("#lang {}\n{items}", ISO_SUB.name);
    match check_text(session, &ISO_SUB, text.clone(), silent(session)) {
        Ok(_) => Ok(text),
        Err(_) => checked(
            session,
            &ISO_SUB_FULL,
            format!("#lang {}\n{items}", ISO_SUB_FULL.name),
        ),
    }
}

pub fn to_iso_sub_full(session: &Session) -> Result<String> {
    checked(
        session,
        &ISO_SUB_FULL,
        format!("#lang {}\n{}", ISO_SUB_FULL.name, items(session)?),
    )
}

fn items(session: &Session) -> Result<String> {
    let items = annotate(session)?;
    let translate = |base_types: BTreeSet<String>| {
        let reserved: Vec<&str> = KEYWORDS
            .split(' ')
            .chain([ITSELF])
            .chain(base_types.iter().map(String::as_str))
            .collect();
        let text = base_types
            .iter()
            .map(|name| format!("assume {name} : *;\n"))
            .collect();
        let mut translator = Translator {
            session,
            names: Names::new(&reserved),
            base_types: BTreeSet::new(),
            text,
        };
        items.iter().try_for_each(|item| {
            translator
                .item(item)
                .map_err(|error| error.or_at(item.span))
        })?;
        Result::Ok((translator.text, translator.base_types))
    };
    // Undeclared base types are known only after a first pass. They are assumed, and no variable may hide one.
    match translate(BTreeSet::new())? {
        (text, base_types) if base_types.is_empty() => Ok(text),
        (_, base_types) => Ok(translate(base_types)?.0),
    }
}

struct Translator<'s> {
    session: &'s Session,
    names: Names,
    base_types: BTreeSet<String>,
    text: String,
}

fn impure(what: &str) -> Diagnostic {
    Diagnostic::usage(format!(
        "only pure F<: translates to iso-sub, which has no {what}"
    ))
}

/// The term inside a subsumption that its place implies.
fn implied<'s>(expr: &'s Expr<'s>) -> &'s Expr<'s> {
    if let Kind::Subsume(inner) = expr.kind {
        inner
    } else {
        expr
    }
}

/// A tuple's labels are numbers.
fn label(label: &str) -> String {
    if label.starts_with(|c: char| c.is_ascii_digit()) {
        format!("_{label}")
    } else {
        respelled(label)
    }
}

impl<'s> Translator<'s> {
    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn deeper(
        &mut self,
        is_bracketed: bool,
        write: impl FnOnce(&mut Self) -> Result<&mut Self>,
    ) -> Result<&mut Self> {
        require_short(&self.text)?;
        let (session, [opening, closing]) = (
            self.session,
            if is_bracketed { ["(", ")"] } else { ["", ""] },
        );
        session.nested(|| write(self.put(opening)).map(drop))?;
        Ok(self.put(closing))
    }

    /// Writes a new name and then what `describe` says of it, outside its scope. Then enters that scope.
    fn declare(
        &mut self,
        name: &str,
        describe: impl FnOnce(&mut Self) -> Result<&mut Self>,
    ) -> Result<&mut Self> {
        let name = self.names.push(name);
        self.names.pop();
        describe(self.put(&name))?.names.push(&name);
        Ok(self)
    }

    fn leave(&mut self) -> &mut Self {
        self.names.pop();
        self
    }

    fn type_variable(&mut self, name: &str, bounds: Bounds<'s>) -> Result<&mut Self> {
        self.declare(name, |this| match bounds {
            Bounds { lower: Some(_), .. } => Err(impure("lower bounds")),
            Bounds {
                upper: Some(upper), ..
            } => Ok(this.put(" <: ").of_type(upper, false)?.put(" : *")),
            _ => Ok(this.put(" : *")),
        })
    }

    fn item(&mut self, item: &Item<'s>) -> Result<()> {
        match item.kind {
            ItemKind::Define(name, value) => self
                .put("def ")
                .declare(name, |this| this.put(" = ").term(value, false)),
            ItemKind::Assume(name, of_type) => self
                .put("assume ")
                .declare(name, |this| this.put(" : ").of_type(of_type, false)),
            ItemKind::AssumeType(name, bounds) => self.put("assume ").type_variable(name, bounds),
            ItemKind::Assert(expr) => self
                .put("assert ")
                .term(implied(expr), true)?
                .put(" : ")
                .of_type(expr.of_type, false),
            ItemKind::AssertSubtype(lower, upper) => self
                .put("assert ")
                .of_type(lower, true)?
                .put(" <: ")
                .of_type(upper, true),
            ItemKind::Expression(expr) => self.term(expr, false),
        }
        .map(|this| _ = this.put(";\n"))
    }

    /// `is_tight` says that only an atom may stand here.
    fn of_type(&mut self, of_type: &'s Type<'s>, is_tight: bool) -> Result<&mut Self> {
        self.deeper(
            is_tight && matches!(of_type, Type::Arrow(..) | Type::All(..)),
            |this| match *of_type {
                Type::Top => Ok(this.put("Top")),
                Type::Int => Ok(this.put("Int")),
                Type::Bool => Ok(this.put("Bool")),
                Type::Unit | Type::Record([]) => Ok(this.put("{}")),
                Type::Base(name) => {
                    this.base_types.insert(respelled(name));
                    Ok(this.put(&respelled(name)))
                }
                Type::Variable(variable) => {
                    this.text.push_str(this.names.of(variable));
                    Ok(this)
                }
                Type::Arrow(domain, codomain) => this
                    .of_type(domain, true)?
                    .put(" -> ")
                    .of_type(codomain, false),
                Type::All(name, bounds, body) => Ok(this
                    .put("(")
                    .type_variable(name, bounds)?
                    .put(") -> ")
                    .of_type(body, false)?
                    .leave()),
                Type::Record(fields) => this.record(fields, " : ", Self::of_type),
                Type::String | Type::Float => Err(impure("strings or decimal numbers")),
                Type::Ref(_) => Err(impure("references")),
                Type::Bot | Type::Pi(..) | Type::Holds(..) => Err(impure("such type")),
            },
        )
    }

    fn record<T: Copy>(
        &mut self,
        fields: &[(&str, T)],
        sign: &str,
        write: fn(&mut Self, T, bool) -> Result<&mut Self>,
    ) -> Result<&mut Self> {
        for (&(name, content), before) in fields
            .iter()
            .zip(std::iter::once("{ ").chain(std::iter::repeat(", ")))
        {
            write(self.put(before).put(&label(name)).put(sign), content, false)?;
        }
        Ok(self.put(" }"))
    }

    fn head(&mut self, function: &'s Expr<'s>) -> Result<&mut Self> {
        Ok(self
            .term(
                function,
                !matches!(function.kind, Kind::Apply(..) | Kind::TypeApply(..)),
            )?
            .put(" "))
    }

    fn term(&mut self, expr: &'s Expr<'s>, is_tight: bool) -> Result<&mut Self> {
        use Kind::*;
        let is_atom = matches!(
            expr.kind,
            Variable(_) | Constant(_) | Subsume(_) | Record(_) | Project(..)
        );
        self.deeper(is_tight && !is_atom, |this| {
            match (&expr.kind, expr.of_type) {
                (&Variable(variable), _) => {
                    this.text.push_str(this.names.of(variable));
                    Ok(this)
                }
                (Constant(text), Type::Int | Type::Bool) => Ok(this.put(text)),
                (Constant(_), Type::Unit) | (Record([]), _) => Ok(this.put("({} : {})")),
                (Constant(_) | TimesFloat(..), _) => Err(impure("strings or decimal numbers")),
                (Lambda(name, domain, body), _) => {
                    this.put("\\")
                        .declare(name, |this| this.put(" : ").of_type(domain, false))?;
                    Ok(this.put(". ").term(body, false)?.leave())
                }
                (&TypeLambda(name, bounds, body), _) => Ok(this
                    .put("\\")
                    .type_variable(name, bounds)?
                    .put(". ")
                    .term(body, false)?
                    .leave()),
                (Apply(function, argument), _) => {
                    this.head(function)?.term(implied(argument), true)
                }
                (TypeApply(function, argument), _) => this.head(function)?.of_type(argument, true),
                (Subsume(inner), wider) => Ok(this
                    .put("(")
                    .term(inner, true)?
                    .put(" : ")
                    .of_type(wider, false)?
                    .put(")")),
                (Let(name, value, body), _) => {
                    this.put("let ")
                        .declare(name, |this| this.put(" = ").term(value, false))?;
                    Ok(this.put(" in ").term(body, false)?.leave())
                }
                (Fix(function), of_type) => {
                    // The tree has no level for this variable, so its name is one that no variable can be given.
                    this.put(&format!("mu {ITSELF} : "))
                        .of_type(of_type, false)?
                        .put(". ");
                    Ok(this.head(function)?.put(ITSELF))
                }
                (If(condition, yes, no), _) => this
                    .put("if ")
                    .term(condition, false)?
                    .put(" then ")
                    .term(yes, false)?
                    .put(" else ")
                    .term(no, false),
                (Binary(operator, left, right), _) => this
                    .head(left)?
                    .put(operator.sign())
                    .put(" ")
                    .term(right, true),
                (Pred(operand), _) => this
                    .put("(\\n : Int. if n == 0 then 0 else n - 1) ")
                    .term(operand, true),
                (Record(fields), _) => this.record(fields, " = ", Self::term),
                (Project(record, name), _) => {
                    Ok(this.term(record, true)?.put(".").put(&label(name)))
                }
                (TypeValue(_) | Effect, _) => Err(impure("references or exceptions")),
            }
        })
    }
}
