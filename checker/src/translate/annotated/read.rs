//! Reads the annotated tree off a file's derivations.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::{Bounds, Expr, Item, ItemKind, Kind, Type, Variable};
use crate::fsub::core::{Accepted, Code, Core, Effect, Rule, Tm, unexpected};
use crate::fsub::{self, Checked, quoted};
use crate::shared::{Diagnostic, Result, Session};

/// Checks the session's source, which is in a calculus of this family, and gives its items.
pub fn annotate(session: &Session) -> Result<Vec<Item<'_>>> {
    let Checked { core, names, items } = &fsub::check(session)?;
    let mut reader = Reader {
        core,
        types: HashMap::new(),
    };
    let mut read = |context: Term, effect| {
        let last_name = || portable(session, names[core.length(context) as usize - 1]);
        let typing = |code: Code| code.typing.ok_or_else(|| unexpected("a checked file"));
        Ok(match effect {
            Effect::Define(code) => ItemKind::Define(last_name(), reader.expr(typing(code)?)?),
            Effect::Evaluate(code) => ItemKind::Expression(reader.expr(typing(code)?)?),
            Effect::Assert(typing) => ItemKind::Assert(reader.expr(typing)?),
            Effect::AssertSubtype(it) => ItemKind::AssertSubtype(
                reader.of_type(core.theory.argument(it, 1))?,
                reader.of_type(core.theory.argument(it, 2))?,
            ),
            Effect::Assume => match core.theory.view(core.child(context, 1)) {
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
    let item = |it: &Accepted| match read(it.context, it.effect) {
        Ok(kind) => Ok(Item {
            span: it.span,
            kind,
        }),
        Err(error) => Err(error.or_at(it.span)),
    };
    items.iter().map(item).collect()
}

/// A name or a label, respelled if only a `.f` file can have it.
fn portable<'s>(session: &'s Session, name: &str) -> &'s str {
    let respelled = if name.starts_with(|c: char| c != '_' && c.is_ascii_punctuation()) {
        name.bytes()
            .fold("op".to_owned(), |text, sign| format!("{text}_{sign:x}"))
    } else if session.language.has_keyword(name) {
        format!("word_{name}")
    } else {
        name.to_owned()
    };
    session.arena.alloc_str(&respelled)
}

struct Reader<'c, 's> {
    core: &'c Core<'s>,
    types: HashMap<Term, &'s Type<'s>>,
}

impl<'s> Reader<'_, 's> {
    fn text(&self, text: Term) -> &'s str {
        portable(self.core.session, self.core.spelling(text))
    }

    fn name(&self, hint: Option<Term>) -> &'s str {
        hint.map_or("_", |hint| self.text(hint))
    }

    fn bounds(&mut self, head: Term) -> Result<Bounds<'s>> {
        let (core, bounds) = (self.core, self.core.bounds(head));
        let mut read = |bound: Option<Term>, trivial| {
            bound
                .filter(|&bound| core.theory.view(bound) != trivial)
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
            let hint = core.theory.proof.terms().hint(term);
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
        let (premises, name) = (
            core.premises(typing),
            self.name(core.theory.proof.steps().hint(typing)),
        );
        let constant = |text: &str| Kind::Constant(core.session.arena.alloc_str(text));
        Ok(match core.theory.view(term) {
            _ if core.theory.last_rule(typing) == Some(Rule::TSub) => {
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
