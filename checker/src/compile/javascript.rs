//! Writes code as JavaScript.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::code::{Code, Program};
use super::identifiers::{Identifier, Spelling};
use crate::shared::Operator;

pub const SPELLING: Spelling = Spelling {
    reserved: "arguments async await break case catch class const continue debugger default delete do \
        else enum eval export extends false finally for function if implements import in instanceof \
        interface let new null package private protected public return static super switch this throw \
        true try typeof var void while with yield \
        call plus minus times equals below",
    prime: '$',
    may_start_with_capital: true,
};

const WIDTH: usize = 100;
const INDENT: isize = 2;

type Text<'a> = DocBuilder<'a, Arena<'a>>;

#[derive(Clone, Copy)]
struct Writer<'a>(&'a Arena<'a>);

pub fn write(program: &Program) -> String {
    let arena = Arena::new();
    let writer = Writer(&arena);
    let results = program.results.iter().map(|it| writer.code(it).append(";"));
    let body = writer.block(writer.definitions(&program.definitions).chain(results));
    format!(
        "// {}\n\"use strict\";\n\nfunction program() {}\n\nconst byValue = {};\nconst maxPrint = {};\n\n{}",
        program.title,
        body.pretty(WIDTH),
        program.is_strict,
        program.max_print,
        include_str!("runtime.js")
    )
}

impl<'a> Writer<'a> {
    fn code(self, code: &'a Code) -> Text<'a> {
        let arena = self.0;
        match code {
            Code::Name(name) => arena.text(name.as_str()),
            Code::Integer(value) => arena.text(format!("{value}n")),
            Code::Boolean(value) => arena.as_string(value),
            Code::Count(count) => arena.as_string(count),
            Code::Text(text) => self.quoted(text),
            Code::Binary(operator, left, right) => self.call(name_of(*operator), [&**left, right]),
            Code::Call(function, arguments) => {
                self.call("call", std::iter::once(&**function).chain(arguments))
            }
            Code::Runtime(helper, arguments) if arguments.is_empty() => arena.text(helper.name()),
            Code::Runtime(helper, arguments) => self.call(helper.name(), arguments),
            Code::Lambda(parameters, body) => {
                let parameters = parameters.iter().map(Identifier::as_str);
                self.arrow(arena.intersperse(parameters, " => "), body)
            }
            Code::Let(..) => self.arrow(arena.text("()"), code).parens().append("()"),
            Code::Delayed(body) => self.arrow(arena.text("()"), body),
            Code::Branch(constructor, fields, body) => {
                let fields = arena.intersperse(fields.iter().map(Identifier::as_str), ", ");
                let handler = self.arrow(fields.parens(), body);
                (self.quoted(constructor) + ", " + handler).brackets()
            }
            Code::Pair(first, second) => self.listed([&**first, second]).brackets(),
            Code::List(parts) => self.listed(parts).brackets(),
        }
    }

    fn quoted(self, text: &str) -> Text<'a> {
        self.0.as_string(serde_json::Value::from(text))
    }

    /// A last argument that is a function or a list starts on the line of the call.
    fn call(self, name: &'a str, arguments: impl IntoIterator<Item = &'a Code>) -> Text<'a> {
        let arguments: Vec<&Code> = arguments.into_iter().collect();
        let inside = match arguments.last() {
            Some(Code::Lambda(..) | Code::List(_) | Code::Delayed(_)) => {
                let arguments = arguments.into_iter().map(|it| self.code(it));
                self.0.intersperse(arguments, ", ")
            }
            _ => self.listed(arguments),
        };
        self.0.text(name) + inside.parens()
    }

    fn listed(self, parts: impl IntoIterator<Item = &'a Code>) -> Text<'a> {
        let arena = self.0;
        let parts = parts.into_iter().map(|part| self.code(part));
        let parts = arena.intersperse(parts, arena.text(",") + arena.line());
        ((arena.line_() + parts).nest(INDENT) + arena.line_()).group()
    }

    fn arrow(self, parameters: Text<'a>, body: &'a Code) -> Text<'a> {
        match body {
            Code::Let(definitions, result) => {
                let result = self.0.text("return ") + self.code(result) + ";";
                parameters + " => " + self.block(self.definitions(definitions).chain([result]))
            }
            _ => parameters + " =>" + (self.0.line() + self.code(body)).nest(INDENT).group(),
        }
    }

    fn definitions(self, definitions: &'a [(Identifier, Code)]) -> impl Iterator<Item = Text<'a>> {
        definitions.iter().map(move |(name, value)| {
            self.0.text("const ") + name.as_str() + " = " + self.code(value) + ";"
        })
    }

    fn block(self, statements: impl Iterator<Item = Text<'a>>) -> Text<'a> {
        let lines = self.0.concat(statements.map(|it| self.0.hardline() + it));
        (lines.nest(INDENT) + self.0.hardline()).braces()
    }
}

fn name_of(operator: Operator) -> &'static str {
    match operator {
        Operator::Plus => "plus",
        Operator::Minus => "minus",
        Operator::Times => "times",
        Operator::Equals => "equals",
        Operator::Below => "below",
    }
}
