//! Reads the declarations of a rule file. `docs/rule-files.md` gives the grammar.

use std::sync::Arc;

use sexp::{Atom, Sexp};

use super::compile::compile;
use super::rule::Program;
use super::signature::{ConstructorDeclaration, SortDeclaration};
use super::*;

const MOST_FIELDS: usize = 16;

pub fn symbol(form: &Sexp) -> Result<&str, String> {
    match form {
        Sexp::Atom(Atom::S(name)) => Ok(name),
        _ => Err(format!("expected a name, found {form}")),
    }
}

/// The head and the rest of a list. A bare name is a list with no rest.
pub fn list(form: &Sexp) -> Result<(&str, &[Sexp]), String> {
    match form {
        Sexp::List(items) if !items.is_empty() => Ok((symbol(&items[0])?, &items[1..])),
        _ => Ok((symbol(form)?, &[])),
    }
}

/// A name being declared. It must be one token in a certificate, and not a word of this language.
fn new_name(form: &Sexp) -> Result<&str, String> {
    let name = symbol(form)?;
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let reserved = primitive(name).is_some() || ["open", "fresh", "given", "bind"].contains(&name);
    if plain && !reserved { Ok(name) } else { Err(format!("`{name}` cannot be declared as a name")) }
}

fn find<Id: Copy + From<u16> + Into<usize>, T>(
    table: &Table<Id, T>,
    kind: &str,
    name: &str,
) -> Result<Id, String> {
    table.find(name).ok_or_else(|| format!("unknown {kind} `{name}`"))
}

fn primitive(name: &str) -> Option<Primitive> {
    use Primitive::*;
    let contexts = [("lookup", Lookup), ("cut", Cut), ("length", Length), ("prefix", Prefix)];
    let scopes = [("scoped", Scoped), ("independent", Independent)];
    let orders = [("less", Less), ("at-most", AtMost), ("distinct", Distinct)];
    let numbers = [("add", Add), ("subtract", Subtract), ("multiply", Multiply)];
    [&contexts[..], &scopes, &orders, &numbers].into_iter().flatten().find(|p| p.0 == name).map(|p| p.1)
}

fn namespace(form: &Sexp) -> Result<Namespace, String> {
    match symbol(form)? {
        "concrete" => Ok(Namespace::Concrete),
        "abstract" => Ok(Namespace::Abstract),
        other => Err(format!("expected `concrete` or `abstract`, found `{other}`")),
    }
}

impl Rules {
    /// Checks `forms` and compiles their rules. An error comes with the position of its form.
    pub fn load(forms: &[&Sexp]) -> Result<Self, (usize, String)> {
        let mut signature =
            Signature { sorts: Table::new(), constructors: Table::new(), judgments: Table::new() };
        for name in ["int", "text"] {
            let sort =
                signature.sorts.declare(name, SortDeclaration::default()).map_err(|error| (0, error))?;
            signature
                .constructor(name, sort, Role::Literal, vec![sort.into()])
                .map_err(|error| (0, error))?;
        }
        let mut rules = Table::new();
        for (position, form) in forms.iter().enumerate() {
            let declared = list(form).and_then(|parts| match parts {
                ("rule", [name, origin, lines @ ..]) => {
                    rules.declare(new_name(name)?, signature.rule(origin, lines)?).map(|_: RuleId| ())
                }
                (keyword, rest) => signature.declare(keyword, rest),
            });
            declared.map_err(|error| (position, error))?;
        }
        Ok(Self { signature: Arc::new(signature), rules })
    }
}

impl Signature {
    fn declare(&mut self, keyword: &str, rest: &[Sexp]) -> Result<(), String> {
        match (keyword, rest) {
            ("sort", [name, aliases @ ..]) => {
                let sort = self.sorts.declare(new_name(name)?, SortDeclaration::default())?;
                aliases.iter().try_for_each(|alias| self.sorts.alias(new_name(alias)?, sort).map(drop))?;
            }
            ("term", [name, sort, Sexp::List(fields)]) if fields.len() <= MOST_FIELDS => {
                let fields = fields.iter().map(|field| self.shape(field)).collect::<Result<_, _>>()?;
                self.constructor(new_name(name)?, self.own_sort(sort)?, Role::Plain, fields)?;
            }
            ("variable", [name, sort, kind]) => {
                let sort = self.own_sort(sort)?;
                let role = if symbol(kind)? == "bound" { Role::Bound } else { Role::Free(namespace(kind)?) };
                let head = self.constructor(new_name(name)?, sort, role, vec![Sort::INT.into()])?;
                let declared = self.sorts.entry(sort);
                if declared.context.is_some()
                    || role == Role::Bound && declared.bound_variable.replace(head).is_some()
                {
                    return Err(
                        "a sort has at most one bound variable, and a context has no variables".into()
                    );
                }
            }
            ("context", [name, extend, entry, variables, kind])
                if ["hypotheses", "data"].contains(&symbol(kind)?) =>
            {
                let sort = self.sorts.declare(new_name(name)?, SortDeclaration::default())?;
                let (entry, namespace, hypotheses) =
                    (self.sort(entry)?, namespace(variables)?, symbol(kind)? != "data");
                self.sorts.entry(sort).context = Some(Context { entry, namespace, hypotheses });
                self.constructor(new_name(extend)?, sort, Role::Extend, vec![sort.into(), entry.into()])?;
            }
            ("judgment", [name, Sexp::List(sorts)]) if sorts.len() <= MOST_FIELDS => {
                let sorts = sorts.iter().map(|sort| self.sort(sort)).collect::<Result<_, _>>()?;
                self.judgments.declare(new_name(name)?, sorts)?;
            }
            _ => return Err(format!("this is not a well-formed `{keyword}` declaration")),
        }
        Ok(())
    }

    fn constructor(
        &mut self,
        name: &str,
        sort: Sort,
        role: Role,
        fields: Vec<Shape>,
    ) -> Result<Constructor, String> {
        self.constructors.declare(name, ConstructorDeclaration { sort, role, fields })
    }

    fn sort(&self, form: &Sexp) -> Result<Sort, String> {
        find(&self.sorts, "sort", symbol(form)?)
    }

    fn own_sort(&self, form: &Sexp) -> Result<Sort, String> {
        Some(self.sort(form)?)
            .filter(|&sort| sort > Sort::TEXT)
            .ok_or("`int` and `text` hold only literals".into())
    }

    fn shape(&self, form: &Sexp) -> Result<Shape, String> {
        let ("bind", [binders @ .., body]) = list(form)? else { return Ok(self.sort(form)?.into()) };
        let binders: Vec<Sort> = binders.iter().map(|sort| self.sort(sort)).collect::<Result<_, _>>()?;
        if binders.len() > MOST_FIELDS
            || binders.iter().any(|&sort| self.sorts[sort].bound_variable.is_none())
        {
            return Err(format!("{form} binds too many variables, or a sort that has no bound variable"));
        }
        Ok(Shape { sort: self.sort(body)?, binders })
    }

    fn rule(&self, origin: &Sexp, lines: &[Sexp]) -> Result<Rule, String> {
        let (origin, citation) = match list(origin)? {
            ("paper", [citation]) => (Origin::Paper, citation),
            ("admissible", [citation]) => (Origin::Admissible, citation),
            ("extension", [citation]) => (Origin::Extension, citation),
            ("assumption", [citation]) => (Origin::Assumption, citation),
            _ => return Err("a rule starts with its origin, such as (paper \"Figure 1\")".into()),
        };
        let (lines, conclusion) = match lines {
            [lines @ .., bar, conclusion] if symbol(bar) == Ok("---") => (lines, conclusion),
            _ => return Err("a rule ends with `---` and one conclusion".into()),
        };
        let (mut metavariables, mut given, mut premises) = (Vec::new(), Vec::new(), Vec::new());
        let names = &mut metavariables;
        for line in lines {
            match list(line)? {
                ("given", declarations) => {
                    for declaration in declarations {
                        let (name, [shape]) = list(declaration)? else {
                            return Err("expected (?name SORT)".into());
                        };
                        given.push((meta(name, names)?, self.shape(shape)?));
                    }
                }
                ("fresh", [name, head, context]) => {
                    let head = find(&self.constructors, "constructor", symbol(head)?)?;
                    premises.push(Premise::Fresh(
                        meta(symbol(name)?, names)?,
                        head,
                        self.pattern(context, names)?,
                    ));
                }
                (name, rest) => premises.push(match primitive(name) {
                    Some(primitive) => Premise::Condition(primitive, self.patterns(rest, names)?),
                    None => Premise::Formula(self.formula(line, names)?),
                }),
            }
        }
        let (conclusion, citation) = (self.formula(conclusion, names)?, symbol(citation)?.to_owned());
        let rule = Rule {
            origin,
            citation,
            metavariables,
            given,
            premises,
            conclusion,
            program: Program::default(),
        };
        Ok(Rule { program: compile(self, &rule)?, ..rule })
    }

    /// Reads a judgment applied to patterns. New metavariables are added to `names`.
    pub fn formula(&self, form: &Sexp, names: &mut Vec<String>) -> Result<Formula, String> {
        let (name, rest) = list(form)?;
        let judgment = find(&self.judgments, "judgment", name)?;
        arity(name, self.judgments[judgment].len(), rest)?;
        Ok(Formula { judgment, arguments: self.patterns(rest, names)? })
    }

    fn patterns(&self, forms: &[Sexp], names: &mut Vec<String>) -> Result<Vec<Pattern>, String> {
        forms.iter().map(|form| self.pattern(form, names)).collect()
    }

    pub fn pattern(&self, form: &Sexp, names: &mut Vec<String>) -> Result<Pattern, String> {
        if let Sexp::Atom(Atom::I(value)) = form {
            return Ok(Pattern::Int(*value));
        }
        Ok(match list(form)? {
            (name, []) if name.starts_with('?') => Pattern::Meta(meta(name, names)?),
            ("text", [value]) => Pattern::Text(symbol(value)?.to_owned()),
            ("open", [body, value]) => {
                Pattern::Open(self.pattern(body, names)?.into(), self.pattern(value, names)?.into())
            }
            (name, rest) => {
                let head = find(&self.constructors, "constructor", name)?;
                if matches!(self.constructors[head].role, Role::Bound | Role::Literal) {
                    return Err(format!("`{name}` cannot be written in a pattern"));
                }
                arity(name, self.constructors[head].fields.len(), rest)?;
                Pattern::Apply(head, self.patterns(rest, names)?)
            }
        })
    }
}

fn arity(name: &str, expected: usize, found: &[Sexp]) -> Result<(), String> {
    let found = found.len();
    if expected == found { Ok(()) } else { Err(format!("`{name}` takes {expected} arguments, not {found}")) }
}

fn meta(name: &str, names: &mut Vec<String>) -> Result<Meta, String> {
    let name = name.strip_prefix('?').ok_or_else(|| format!("expected a metavariable, found `{name}`"))?;
    Ok(Meta(names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })))
}
