//! Writes code as Haskell.

use pretty::{Arena, DocAllocator, DocBuilder};

use super::code::{Code, Program};
use super::identifiers::{Identifier, Spelling};
use crate::shared::Operator;

pub const SPELLING: Spelling = Spelling {
    reserved: "_ case class data default deriving do else forall foreign if import in infix infixl \
        infixr instance let module newtype of then type where \
        main byValue maxPrint results integerOf arithmetic curried isSuspended \
        takeApart outcomeOf describe",
    prime: '\'',
    may_start_with_capital: false,
};

const WIDTH: usize = 100;
const INDENT: isize = 2;
/// Where the program goes in `Runtime.hs`.
const PLACE: &str = "-- PROGRAM\n";

type Text<'a> = DocBuilder<'a, Arena<'a>>;

/// How tightly a form holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Open,
    Infix,
    Call,
    Prefix,
    Atom,
}

#[derive(Clone, Copy)]
struct Writer<'a>(&'a Arena<'a>);

pub fn write(program: &Program) -> String {
    let arena = Arena::new();
    let writer = Writer(&arena);
    let results = arena.text("results =") + writer.hanging(writer.listed(&program.results));
    let definitions = writer.definitions(&program.definitions).chain([results]);
    let definitions = arena.intersperse(definitions, arena.hardline());
    let by_value = if program.is_strict { "True" } else { "False" };
    let body = format!(
        "{}\n\nbyValue = {by_value}\nmaxPrint = {} :: Integer\n",
        definitions.pretty(WIDTH),
        program.max_print
    );
    let whole = include_str!("Runtime.hs").replacen(PLACE, &body, 1);
    format!("-- {}\n{whole}", program.title)
}

impl<'a> Writer<'a> {
    fn at(self, needed: Level, code: &'a Code) -> Text<'a> {
        match self.code(code) {
            (level, text) if level < needed => text.parens(),
            (_, text) => text,
        }
    }

    fn code(self, code: &'a Code) -> (Level, Text<'a>) {
        let arena = self.0;
        let atom = |text| (Level::Atom, text);
        match code {
            Code::Name(name) => atom(arena.text(name.as_str())),
            Code::Integer(value @ 0..) => atom(arena.as_string(value)),
            Code::Integer(value) => (Level::Prefix, arena.text(format!("N ({value})"))),
            Code::Boolean(true) => (Level::Prefix, arena.text("B True")),
            Code::Boolean(false) => (Level::Prefix, arena.text("B False")),
            Code::Count(count) => atom(arena.as_string(count)),
            Code::Text(text) => atom(arena.text(quoted(text))),
            Code::Binary(operator, left, right) => {
                let right = arena.text(sign_of(*operator)) + self.at(Level::Call, right);
                (
                    Level::Infix,
                    self.at(Level::Call, left) + self.hanging(right),
                )
            }
            Code::Call(function, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|it| arena.text("# ") + self.at(Level::Prefix, it));
                (
                    Level::Call,
                    self.applied(self.at(Level::Call, function), arguments),
                )
            }
            Code::Runtime(helper, arguments) if arguments.is_empty() => {
                atom(arena.text(helper.name()))
            }
            Code::Runtime(helper, arguments) => {
                let arguments = arguments.iter().map(|it| self.at(Level::Atom, it));
                (
                    Level::Prefix,
                    self.applied(arena.text(helper.name()), arguments),
                )
            }
            Code::Lambda(parameters, body) => {
                let binders = parameters
                    .iter()
                    .map(|it| format!("F $ \\{} ->", it.as_str()));
                let body = self.hanging(self.at(Level::Open, body));
                (Level::Open, arena.intersperse(binders, " ") + body)
            }
            Code::Let(definitions, body) => {
                let separator = arena.text(";") + arena.line();
                let definitions = arena.intersperse(self.definitions(definitions), separator);
                let head = arena.text("let {") + self.hanging(definitions) + " } in";
                (
                    Level::Open,
                    (head + arena.line() + self.at(Level::Open, body)).group(),
                )
            }
            Code::Delayed(body) => self.code(body),
            Code::Branch(constructor, fields, body) => {
                let fields = arena.intersperse(fields.iter().map(Identifier::as_str), ", ");
                let head = arena.text(quoted(constructor)) + ", \\" + fields.brackets() + " ->";
                atom((head + self.hanging(self.at(Level::Open, body))).parens())
            }
            Code::Pair(first, second) => {
                atom((self.at(Level::Open, first) + ", " + self.at(Level::Open, second)).parens())
            }
            Code::List(parts) => atom(self.listed(parts)),
        }
    }

    /// After a space, or indented on the next line.
    fn hanging(self, text: Text<'a>) -> Text<'a> {
        (self.0.line() + text).nest(INDENT).group()
    }

    fn applied(self, head: Text<'a>, arguments: impl Iterator<Item = Text<'a>>) -> Text<'a> {
        head + self.hanging(self.0.intersperse(arguments, self.0.line()))
    }

    fn listed(self, parts: &'a [Code]) -> Text<'a> {
        let parts = parts.iter().map(|part| self.at(Level::Open, part));
        let parts = self.0.intersperse(parts, self.0.text(",") + self.0.line());
        parts.nest(1).group().brackets()
    }

    fn definitions(self, definitions: &'a [(Identifier, Code)]) -> impl Iterator<Item = Text<'a>> {
        definitions.iter().map(move |(name, value)| {
            self.0.text(name.as_str()) + " =" + self.hanging(self.at(Level::Open, value))
        })
    }
}

fn sign_of(operator: Operator) -> &'static str {
    match operator {
        Operator::Plus => "+ ",
        Operator::Minus => "- ",
        Operator::Times => "* ",
        Operator::Equals => ".== ",
        Operator::Below => ".< ",
    }
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        // `\&` ends the number.
        _ => format!("\\{}\\&", u32::from(c)),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
