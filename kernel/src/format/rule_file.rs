//! Reads the declarations of a rule file, for the core to check. `docs/rule-files.md` gives the grammar.

use std::sync::Arc;

use sexp::{Atom, Sexp};

use crate::trusted::*;

const PRIMITIVES: [(&str, Primitive); 12] = [
    ("lookup", Primitive::Lookup),
    ("cut", Primitive::Cut),
    ("length", Primitive::Length),
    ("prefix", Primitive::Prefix),
    ("scoped", Primitive::Scoped),
    ("independent", Primitive::Independent),
    ("less", Primitive::Less),
    ("at-most", Primitive::AtMost),
    ("distinct", Primitive::Distinct),
    ("add", Primitive::Add),
    ("subtract", Primitive::Subtract),
    ("multiply", Primitive::Multiply),
];
const NAMESPACES: [(&str, Namespace); 2] = [
    ("concrete", Namespace::Concrete),
    ("abstract", Namespace::Abstract),
];

pub fn symbol(form: &Sexp) -> Result<&str, String> {
    if let Sexp::Atom(Atom::S(name)) = form {
        Ok(name)
    } else {
        Err(format!("expected a name, found {form}"))
    }
}

/// The head and the rest of a list. A bare name is a list with no rest.
pub fn list(form: &Sexp) -> Result<(&str, &[Sexp]), String> {
    match form {
        Sexp::List(items) if !items.is_empty() => Ok((symbol(&items[0])?, &items[1..])),
        _ => Ok((symbol(form)?, &[])),
    }
}

fn one_of<T: Copy>(choices: &[(&str, T)], word: &str) -> Result<T, String> {
    let words = || {
        choices
            .iter()
            .map(|choice| choice.0)
            .collect::<Vec<_>>()
            .join(", ")
    };
    let chosen = choices.iter().find(|choice| choice.0 == word);
    chosen
        .map(|choice| choice.1)
        .ok_or_else(|| format!("expected one of {}, found `{word}`", words()))
}

/// A name being declared. It must be one token in a certificate, and not a word of this language.
fn new_name(form: &Sexp) -> Result<&str, String> {
    let name = symbol(form)?;
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(super::text::is_in_word);
    let reserved = PRIMITIVES.iter().any(|it| it.0 == name)
        || ["open", "fresh", "given", "bind"].contains(&name);
    if plain && !reserved {
        Ok(name)
    } else {
        Err(format!("`{name}` cannot be declared as a name"))
    }
}

fn find<Id: Copy + From<u16> + Into<usize>, T>(
    table: &Table<Id, T>,
    kind: &str,
    name: &str,
) -> Result<Id, String> {
    table
        .find(name)
        .ok_or_else(|| format!("unknown {kind} `{name}`"))
}

/// An error comes with the position of its form.
pub fn load(forms: &[&Sexp]) -> Result<Rules, (usize, String)> {
    let (mut signature, mut rules) = (Signature::new().map_err(|error| (0, error))?, Table::new());
    for (position, form) in forms.iter().enumerate() {
        let declared = list(form).and_then(|parts| match parts {
            ("rule", [name, origin, lines @ ..]) => rules
                .declare(new_name(name)?, rule(&signature, origin, lines)?)
                .map(|_: RuleId| ()),
            (keyword, rest) => declare(&mut signature, keyword, rest),
        });
        declared.map_err(|error| (position, error))?;
    }
    Ok(Rules {
        signature: Arc::new(signature),
        rules,
    })
}

fn declare(signature: &mut Signature, keyword: &str, rest: &[Sexp]) -> Result<(), String> {
    match (keyword, rest) {
        ("sort", [name, aliases @ ..]) => {
            let sort = signature
                .sorts
                .declare(new_name(name)?, SortDeclaration::default())?;
            aliases
                .iter()
                .try_for_each(|alias| signature.sorts.alias(new_name(alias)?, sort).map(drop))
        }
        ("term", [name, of_sort, Sexp::List(fields)]) => {
            let fields = fields
                .iter()
                .map(|field| shape(signature, field))
                .collect::<Result<_, _>>()?;
            signature
                .declare_constructor(
                    new_name(name)?,
                    sort(signature, of_sort)?,
                    Role::Plain,
                    fields,
                )
                .map(drop)
        }
        ("variable", [name, of_sort, kind]) => {
            let role = if symbol(kind)? == "bound" {
                Role::Bound
            } else {
                Role::Free(one_of(&NAMESPACES, symbol(kind)?)?)
            };
            signature.declare_variable(new_name(name)?, sort(signature, of_sort)?, role)
        }
        ("context", [name, extend, entry, variables, kind]) => {
            let own = signature
                .sorts
                .declare(new_name(name)?, SortDeclaration::default())?;
            let (entry, namespace) = (
                sort(signature, entry)?,
                one_of(&NAMESPACES, symbol(variables)?)?,
            );
            let hypotheses = one_of(&[("hypotheses", true), ("data", false)], symbol(kind)?)?;
            signature.declare_context(
                new_name(extend)?,
                own,
                Context {
                    entry,
                    namespace,
                    hypotheses,
                },
            )
        }
        ("judgment", [name, Sexp::List(sorts)]) => {
            let sorts = sorts
                .iter()
                .map(|name| sort(signature, name))
                .collect::<Result<_, _>>()?;
            signature
                .judgments
                .declare(new_name(name)?, sorts)
                .map(drop)
        }
        _ => Err(format!("this is not a well-formed `{keyword}` declaration")),
    }
}

fn sort(signature: &Signature, form: &Sexp) -> Result<Sort, String> {
    find(&signature.sorts, "sort", symbol(form)?)
}

fn shape(signature: &Signature, form: &Sexp) -> Result<Shape, String> {
    let ("bind", [binders @ .., body]) = list(form)? else {
        return Ok(sort(signature, form)?.into());
    };
    let binders = binders
        .iter()
        .map(|name| sort(signature, name))
        .collect::<Result<_, _>>()?;
    Ok(Shape {
        sort: sort(signature, body)?,
        binders,
    })
}

fn rule(signature: &Signature, origin: &Sexp, lines: &[Sexp]) -> Result<Rule, String> {
    let (origin, [citation]) = list(origin)? else {
        return Err("a rule starts with its origin, such as (paper \"Figure 1\")".into());
    };
    let origins = [
        Origin::Paper,
        Origin::Admissible,
        Origin::Extension,
        Origin::Assumption,
    ];
    let (origin, citation) = (
        one_of(&origins.map(|it| (it.name(), it)), origin)?,
        symbol(citation)?.to_owned(),
    );
    let (lines, conclusion) = match lines {
        [lines @ .., bar, conclusion] if symbol(bar) == Ok("---") => (lines, conclusion),
        _ => return Err("a rule ends with `---` and one conclusion".into()),
    };
    let (mut reader, mut given, mut premises) = (
        Patterns {
            signature,
            names: Vec::new(),
        },
        Vec::new(),
        Vec::new(),
    );
    for line in lines {
        match list(line)? {
            ("given", declarations) => {
                for declaration in declarations {
                    let (name, [of_shape]) = list(declaration)? else {
                        return Err("expected (?name SORT)".into());
                    };
                    given.push((reader.meta(name)?, shape(signature, of_shape)?));
                }
            }
            ("fresh", [name, head, context]) => {
                let head = find(&signature.constructors, "constructor", symbol(head)?)?;
                premises.push(Premise::Fresh(
                    reader.meta(symbol(name)?)?,
                    head,
                    reader.pattern(context)?,
                ));
            }
            (name, rest) => premises.push(match PRIMITIVES.iter().find(|it| it.0 == name) {
                Some(&(_, primitive)) => Premise::Condition(primitive, reader.patterns(rest)?),
                None => Premise::Formula(reader.formula(line)?),
            }),
        }
    }
    let (conclusion, metavariables) = (reader.formula(conclusion)?, reader.names);
    let mut rule = Rule {
        origin,
        citation,
        metavariables,
        given,
        premises,
        conclusion,
        program: Default::default(),
    };
    let compiled = rule.compile(signature);
    rule.program = compiled.map_err(|(_, flaw)| explain(signature, &rule, flaw))?;
    Ok(rule)
}

fn explain(signature: &Signature, rule: &Rule, flaw: Flaw) -> String {
    let name = |meta: Meta| &rule.metavariables[meta.0];
    let sort = |sort| signature.sorts.name(sort);
    match flaw {
        Flaw::Unbound(meta) => format!("?{} is not bound by a premise or by `given`", name(meta)),
        Flaw::OutsideBinder(meta) => format!("?{} is used outside its binder", name(meta)),
        Flaw::Sort {
            expected, found, ..
        }
        | Flaw::TwoSorts(_, found, expected) => {
            format!("expected a `{}`, found a `{}`", sort(expected), sort(found))
        }
        Flaw::NoContext(_, found) => format!("`{}` is no context", sort(found)),
        Flaw::NoLiteral(_) => "only integers and texts are compared".into(),
        Flaw::Unwritable(head) => {
            let name = signature.constructors.name(head);
            format!("`{name}` cannot be written in a pattern")
        }
        Flaw::NotFresh(_) => {
            "`fresh` needs a new metavariable and a variable of the context's namespace".into()
        }
        Flaw::FreshTooEarly(_) => "a fresh variable is used before its context is known".into(),
        Flaw::Arguments(primitive) => {
            format!("wrong arguments for the side condition {primitive:?}")
        }
    }
}

/// Reads patterns, and numbers their metavariables in the order that they appear.
pub struct Patterns<'s> {
    pub signature: &'s Signature,
    pub names: Vec<String>,
}

impl Patterns<'_> {
    pub fn formula(&mut self, form: &Sexp) -> Result<Formula, String> {
        let (name, rest) = list(form)?;
        let judgment = find(&self.signature.judgments, "judgment", name)?;
        Ok(Formula {
            judgment,
            arguments: self.arguments(name, self.signature.judgments[judgment].len(), rest)?,
        })
    }

    fn arguments(
        &mut self,
        name: &str,
        expected: usize,
        forms: &[Sexp],
    ) -> Result<Vec<Pattern>, String> {
        let found = forms.len();
        if expected == found {
            self.patterns(forms)
        } else {
            Err(format!("`{name}` takes {expected} arguments, not {found}"))
        }
    }

    fn patterns(&mut self, forms: &[Sexp]) -> Result<Vec<Pattern>, String> {
        forms.iter().map(|form| self.pattern(form)).collect()
    }

    pub fn pattern(&mut self, form: &Sexp) -> Result<Pattern, String> {
        if let Sexp::Atom(Atom::I(value)) = form {
            return Ok(Pattern::Int(*value));
        }
        Ok(match list(form)? {
            (name, []) if name.starts_with('?') => Pattern::Meta(self.meta(name)?),
            ("text", [value]) => Pattern::Text(symbol(value)?.to_owned()),
            ("open", [body, value]) => {
                Pattern::Open(self.pattern(body)?.into(), self.pattern(value)?.into())
            }
            (name, rest) => {
                let head = find(&self.signature.constructors, "constructor", name)?;
                Pattern::Apply(
                    head,
                    self.arguments(name, self.signature.constructors[head].fields.len(), rest)?,
                )
            }
        })
    }

    fn meta(&mut self, name: &str) -> Result<Meta, String> {
        let name = name
            .strip_prefix('?')
            .ok_or_else(|| format!("expected a metavariable, found `{name}`"))?;
        Ok(Meta(
            self.names
                .iter()
                .position(|known| known == name)
                .unwrap_or_else(|| {
                    self.names.push(name.to_owned());
                    self.names.len() - 1
                }),
        ))
    }
}
