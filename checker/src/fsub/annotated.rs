//! A checked file as a resolved and fully annotated tree, for translations.
//!
//! The tree is the core program, read off its derivation: abbreviations are expanded, `succ`, `iszero`,
//! `letrec`, sequences and packages are encoded, record fields are in the order of their labels, and
//! every use of subsumption is a node. Equal types are one shared node, so a walk over a type must
//! bound its output. Recursions over the tree go through `Session::nested`.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::core::{Core, unexpected};
use super::file::{Effect, File};
use super::print::quoted;
use super::theory::{Rule, Tm};
use crate::driver;
use crate::shared::{Diagnostic, Operator, Result, Session, Span};

/// Term variables and type variables are numbered together. [`Names`] turns either form into a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// Bound by an item or by a term: its position among those binders, from the outermost.
    Level(u32),
    /// Bound inside the same type: its position among that type's binders, from the innermost.
    Index(u32),
}

/// `None` stands for `Bot` and for `Top`, whether written or not.
#[derive(Clone, Copy)]
pub struct Bounds<'s> {
    pub lower: Option<&'s Type<'s>>,
    pub upper: Option<&'s Type<'s>>,
}

pub enum Type<'s> {
    Top,
    Bot,
    Int,
    Bool,
    Unit,
    String,
    Float,
    /// A name that the file never declares.
    Base(&'s str),
    /// `X`, or `x.Type` in the D calculi.
    Variable(Variable),
    /// Not in the D calculi.
    Arrow(&'s Type<'s>, &'s Type<'s>),
    All(&'s str, Bounds<'s>, &'s Type<'s>),
    /// Every function type of the D calculi. It binds a variable, used or not.
    Pi(&'s str, &'s Type<'s>, &'s Type<'s>),
    /// `{Type : S..U}`.
    Holds(&'s Type<'s>, &'s Type<'s>),
    Record(&'s [(&'s str, &'s Type<'s>)]),
    Ref(&'s Type<'s>),
}

pub struct Expr<'s> {
    pub kind: Kind<'s>,
    pub of_type: &'s Type<'s>,
}

/// The name of a binder is the user's, and may be `_` or shadow another.
pub enum Kind<'s> {
    Variable(Variable),
    /// A literal as it is written, which its type tells apart. A negative number is in parentheses.
    Constant(&'s str),
    Lambda(&'s str, &'s Type<'s>, &'s Expr<'s>),
    /// The argument has exactly the function's domain for its type.
    Apply(&'s Expr<'s>, &'s Expr<'s>),
    TypeLambda(&'s str, Bounds<'s>, &'s Expr<'s>),
    TypeApply(&'s Expr<'s>, &'s Type<'s>),
    /// `{Type = T}`.
    TypeValue(&'s Type<'s>),
    /// The inner term, at a supertype of its own.
    Subsume(&'s Expr<'s>),
    Let(&'s str, &'s Expr<'s>, &'s Expr<'s>),
    Fix(&'s Expr<'s>),
    If(&'s Expr<'s>, &'s Expr<'s>, &'s Expr<'s>),
    Binary(Operator, &'s Expr<'s>, &'s Expr<'s>),
    /// Takes 1 from every integer but 0.
    Pred(&'s Expr<'s>),
    TimesFloat(&'s Expr<'s>, &'s Expr<'s>),
    Record(&'s [(&'s str, &'s Expr<'s>)]),
    Project(&'s Expr<'s>, &'s str),
    /// A reference operation, `raise` or `try`, which no translation covers.
    Effect,
}

/// `Define`, `Assume` and `AssumeType` each bind the next level.
pub enum ItemKind<'s> {
    Define(&'s str, &'s Expr<'s>),
    Assume(&'s str, &'s Type<'s>),
    AssumeType(&'s str, Bounds<'s>),
    Assert(&'s Expr<'s>),
    AssertSubtype(&'s Type<'s>, &'s Type<'s>),
    Expression(&'s Expr<'s>),
}

pub struct Item<'s> {
    pub span: Span,
    pub kind: ItemKind<'s>,
}

/// Checks the session's source, which is in a calculus of this family, and gives its items.
pub fn annotate(session: &Session) -> Result<Vec<Item<'_>>> {
    let mut file = File::new(session, driver::empty_proof(session)?)?;
    driver::check_items(session, &mut file)?;
    let (core, names) = (&file.elaborator.core, &file.elaborator.names);
    let mut reader = Reader {
        core,
        types: HashMap::new(),
    };
    let mut read = |context: Term, effect| {
        let last_name = || names[core.length(context) as usize - 1];
        let typing =
            |code: super::file::Code| code.typing.ok_or_else(|| unexpected("a checked file"));
        Ok(match effect {
            Effect::Define(code) => ItemKind::Define(last_name(), reader.expr(typing(code)?)?),
            Effect::Evaluate(code) => ItemKind::Expression(reader.expr(typing(code)?)?),
            Effect::Assert(typing) => ItemKind::Assert(reader.expr(typing)?),
            Effect::AssertSubtype(it) => ItemKind::AssertSubtype(
                reader.of_type(core.argument(it, 1))?,
                reader.of_type(core.argument(it, 2))?,
            ),
            Effect::Assume => match core.view(core.child(context, 1)) {
                Tm::Ranges(head) => ItemKind::AssumeType(last_name(), reader.bounds(head)?),
                _ => ItemKind::Assume(
                    last_name(),
                    reader.of_type(core.child(core.child(context, 1), 0))?,
                ),
            },
            Effect::Unpack(_) => {
                return Err(Diagnostic::usage(
                    "a package that is opened for the rest of the file has no translation",
                )
                .help("open it with `let {X, x} = … in …`"));
            }
        })
    };
    let item = |it: &super::file::Accepted| match read(it.context, it.effect) {
        Ok(kind) => Ok(Item {
            span: it.span,
            kind,
        }),
        Err(error) => Err(error.or_at(it.span)),
    };
    file.items.iter().map(item).collect()
}

/// The variables in scope while a tree is printed, each under a name that no other has.
#[derive(Default)]
pub struct Names {
    stack: Vec<String>,
    /// The names in scope, and the reserved ones.
    taken: HashSet<String>,
}

impl Names {
    /// `reserved` are the words that the target calculus would misread as names.
    pub fn new(reserved: &[&str]) -> Self {
        Self {
            stack: Vec::new(),
            taken: reserved.iter().map(|&word| word.to_owned()).collect(),
        }
    }

    /// Enters a binder of an item, a term or a type, and gives the name to print for it.
    pub fn push(&mut self, wish: &str) -> String {
        let mut name = if wish == "_" { "x" } else { wish }.to_owned();
        while !self.taken.insert(name.clone()) {
            name = format!("{name}_{}", self.stack.len());
        }
        self.stack.push(name.clone());
        name
    }

    pub fn pop(&mut self) {
        self.stack.pop().map(|name| self.taken.remove(&name));
    }

    pub fn of(&self, variable: Variable) -> &str {
        match variable {
            Variable::Level(level) => &self.stack[level as usize],
            Variable::Index(index) => &self.stack[self.stack.len() - 1 - index as usize],
        }
    }
}

struct Reader<'c, 's> {
    core: &'c Core<'s>,
    types: HashMap<Term, &'s Type<'s>>,
}

impl<'s> Reader<'_, 's> {
    fn text(&self, text: Term) -> &'s str {
        self.core.session.arena.alloc_str(self.core.spelling(text))
    }

    fn name(&self, hint: Option<Term>) -> &'s str {
        hint.map_or("_", |hint| self.text(hint))
    }

    fn bounds(&mut self, head: Term) -> Result<Bounds<'s>> {
        let (core, bounds) = (self.core, self.core.bounds(head));
        let mut read = |bound: Option<Term>, trivial| {
            bound
                .filter(|&bound| core.view(bound) != trivial)
                .map(|bound| self.of_type(bound))
                .transpose()
        };
        Ok(Bounds {
            lower: read(bounds.lower, Tm::Bot)?,
            upper: read(bounds.upper, Tm::Top)?,
        })
    }

    fn of_type(&mut self, term: Term) -> Result<&'s Type<'s>> {
        if let Some(known) = self.types.get(&term) {
            return Ok(known);
        }
        let (core, session) = (self.core, self.core.session);
        let read = session.nested(|| {
            let hint = core.terms().hint(term);
            Ok(match core.view_selected(term) {
                Tm::Top => Type::Top,
                Tm::Bot => Type::Bot,
                Tm::Int => Type::Int,
                Tm::Bool => Type::Bool,
                Tm::Unit => Type::Unit,
                Tm::String => Type::String,
                Tm::Float => Type::Float,
                Tm::Base(name) => Type::Base(self.text(name)),
                Tm::Var(level) | Tm::TVar(level) => {
                    Type::Variable(Variable::Level(core.number(level) as u32))
                }
                Tm::Bound(index) | Tm::TBound(index) => {
                    Type::Variable(Variable::Index(core.number(index) as u32))
                }
                Tm::Arrow(domain, codomain) => {
                    Type::Arrow(self.of_type(domain)?, self.of_type(codomain)?)
                }
                Tm::All(head, body) => {
                    Type::All(self.name(hint), self.bounds(head)?, self.of_type(body)?)
                }
                Tm::Pi(domain, codomain) => Type::Pi(
                    self.name(hint),
                    self.of_type(domain)?,
                    self.of_type(codomain)?,
                ),
                Tm::Type(lower, upper) => Type::Holds(self.of_type(lower)?, self.of_type(upper)?),
                Tm::Ref(content) => Type::Ref(self.of_type(content)?),
                Tm::RecordType(fields) => {
                    let fields = core
                        .labelled(fields)
                        .map(|(label, field)| Ok((self.text(label), self.of_type(field)?)));
                    Type::Record(
                        session
                            .arena
                            .alloc_slice_copy(&fields.collect::<Result<Vec<_>>>()?),
                    )
                }
                _ => return Err(unexpected("a type")),
            })
        })?;
        Ok(self.types.entry(term).or_insert(session.arena.alloc(read)))
    }

    fn expr(&mut self, typing: Theorem) -> Result<&'s Expr<'s>> {
        let session = self.core.session;
        let kind = session.nested(|| self.kind(typing))?;
        Ok(session.arena.alloc(Expr {
            kind,
            of_type: self.of_type(self.core.type_of(typing))?,
        }))
    }

    fn kind(&mut self, typing: Theorem) -> Result<Kind<'s>> {
        let (core, term) = (self.core, self.core.term_of(typing));
        let (premises, name) = (core.premises(typing), self.name(core.steps().hint(typing)));
        let constant = |text: &str| Kind::Constant(core.session.arena.alloc_str(text));
        Ok(match core.view(term) {
            _ if core.last_rule(typing) == Some(Rule::TSub) => {
                Kind::Subsume(self.expr(premises[0])?)
            }
            Tm::Var(level) => Kind::Variable(Variable::Level(core.number(level) as u32)),
            Tm::Number(value) if core.number(value) < 0 => {
                constant(&format!("({})", core.number(value)))
            }
            Tm::Number(value) => constant(&core.number(value).to_string()),
            Tm::True => Kind::Constant("true"),
            Tm::False => Kind::Constant("false"),
            Tm::UnitValue => Kind::Constant("unit"),
            Tm::Text(text) => constant(&quoted(core.spelling(text))),
            Tm::Decimal(digits) => Kind::Constant(self.text(digits)),
            Tm::Lam(domain, _) => {
                Kind::Lambda(name, self.of_type(domain)?, self.expr(premises[0])?)
            }
            Tm::App(..) => Kind::Apply(self.expr(premises[0])?, self.expr(premises[1])?),
            Tm::TLam(head, _) => {
                Kind::TypeLambda(name, self.bounds(head)?, self.expr(premises[0])?)
            }
            Tm::TApp(_, argument) => {
                Kind::TypeApply(self.expr(premises[0])?, self.of_type(argument)?)
            }
            Tm::TypeValue(held) => Kind::TypeValue(self.of_type(held)?),
            Tm::Let(..) => Kind::Let(name, self.expr(premises[0])?, self.expr(premises[1])?),
            Tm::Fix(_) => Kind::Fix(self.expr(premises[0])?),
            Tm::If(..) => Kind::If(
                self.expr(premises[0])?,
                self.expr(premises[1])?,
                self.expr(premises[2])?,
            ),
            Tm::Binary(operator, ..) => Kind::Binary(
                core.operator(operator)?,
                self.expr(premises[1])?,
                self.expr(premises[2])?,
            ),
            Tm::Pred(_) => Kind::Pred(self.expr(premises[0])?),
            Tm::TimesFloat(..) => {
                Kind::TimesFloat(self.expr(premises[0])?, self.expr(premises[1])?)
            }
            Tm::Project(_, label) => Kind::Project(self.expr(premises[0])?, self.text(label)),
            Tm::Record(inits) => {
                let rests = std::iter::successors(Some(typing), |&rest| {
                    core.premises(rest).get(1).copied()
                });
                let fields = core.labelled(inits).zip(rests);
                let fields = fields.map(|((label, _), rest)| {
                    Ok((self.text(label), self.expr(core.premise(rest, 0))?))
                });
                Kind::Record(
                    core.session
                        .arena
                        .alloc_slice_copy(&fields.collect::<Result<Vec<_>>>()?),
                )
            }
            _ => Kind::Effect,
        })
    }
}
