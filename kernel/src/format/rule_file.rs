//! Reads the declarations of a rule file, for the core to check. `docs/rule-files.md` gives the grammar.

use sexp::Sexp;

use super::flaws::{Refused, Written};
use super::mistake::{Blame, Checked};
use super::patterns::{Patterns, find, head, list, suggestion, symbol};
use crate::trusted::{
    Context, Namespace, Origin, Premise, Primitive, Role, Rule, RuleId, Shape, Signature, Sort,
    SortDeclaration, Table,
};

/// Each side condition, with its arguments.
const PRIMITIVES: [(&str, Primitive, &str); 12] = [
    ("lookup", Primitive::Lookup, "CONTEXT LEVEL ENTRY"),
    ("cut", Primitive::Cut, "CONTEXT LEVEL PREFIX"),
    ("length", Primitive::Length, "CONTEXT LENGTH"),
    ("prefix", Primitive::Prefix, "SHORTER LONGER"),
    ("scoped", Primitive::Scoped, "CONTEXT ?metavariable"),
    ("independent", Primitive::Independent, "?metavariable"),
    ("less", Primitive::Less, "LEFT RIGHT"),
    ("at-most", Primitive::AtMost, "LEFT RIGHT"),
    ("distinct", Primitive::Distinct, "LEFT RIGHT"),
    ("add", Primitive::Add, "LEFT RIGHT RESULT"),
    ("subtract", Primitive::Subtract, "LEFT RIGHT RESULT"),
    ("multiply", Primitive::Multiply, "LEFT RIGHT RESULT"),
];

/// Each kind of top-level form, with its arguments.
const DECLARATIONS: [(&str, &str); 9] = [
    ("calculus", "NAME \"title\""),
    ("include", "\"PATH\""),
    ("sort", "NAME ALIAS…"),
    ("term", "NAME SORT (FIELD…)"),
    ("variable", "NAME SORT KIND"),
    ("context", "NAME EXTEND ENTRY NAMESPACE KIND"),
    ("judgment", "NAME (SORT…)"),
    ("rule", "NAME (ORIGIN \"citation\") LINE… --- CONCLUSION"),
    ("notation", "PATTERN PRECEDENCE PIECE…"),
];

const NAMESPACES: [(&str, Namespace); 2] = [
    ("concrete", Namespace::Concrete),
    ("abstract", Namespace::Abstract),
];

const VARIABLE_KINDS: [(&str, Role); 3] = [
    ("bound", Role::Bound),
    ("concrete", Role::Free(Namespace::Concrete)),
    ("abstract", Role::Free(Namespace::Abstract)),
];

/// How a side condition is written.
pub(super) fn usage(primitive: Primitive) -> String {
    let entry = PRIMITIVES.iter().find(|entry| entry.1 == primitive);
    entry.map_or(String::new(), |(name, _, arguments)| {
        format!("({name} {arguments})")
    })
}

fn one_of<'f, T: Copy>(choices: &[(&str, T)], form: &'f Sexp) -> Checked<'f, T> {
    let word = symbol(form)?;
    if let Some(choice) = choices.iter().find(|choice| choice.0 == word) {
        return Ok(choice.1);
    }
    let words: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
    form.refuse(format!(
        "expected one of {}, found `{word}`",
        words.join(", ")
    ))
}

/// A name being declared. It must be one token in a certificate, and not a word of this language.
fn new_name(form: &Sexp) -> Checked<'_, &str> {
    let name = symbol(form)?;
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(super::tokens::is_in_word);
    let is_reserved = PRIMITIVES.iter().any(|it| it.0 == name)
        || ["open", "fresh", "given", "bind"].contains(&name);
    let cause = match (is_plain, is_reserved) {
        (true, false) => return Ok(name),
        (true, true) => "it is reserved",
        (false, _) => "a name is an ASCII letter followed by letters, digits, `-` and `_`",
    };
    form.refuse(format!("`{name}` cannot be declared as a name: {cause}"))
}

/// Blames a name for the core's refusal of its declaration.
fn declared<T>(name: &Sexp, result: Result<T, String>) -> Checked<'_, T> {
    result.or_else(|message| name.refuse(message))
}

/// Takes in one top-level form, other than `calculus`, `include` and `notation`.
pub fn declare<'f>(
    signature: &mut Signature,
    rules: &mut Table<RuleId, Rule>,
    form: &'f Sexp,
) -> Checked<'f, ()> {
    match list(form)? {
        ("rule", [name, origin, lines @ ..]) => {
            let (word, rule) = (new_name(name)?, rule(signature, origin, lines)?);
            declared(name, rules.declare(word, rule))?;
        }
        ("sort", [name, aliases @ ..]) => {
            let sort = new_sort(signature, name)?;
            for alias in aliases {
                declared(alias, signature.sorts.alias(new_name(alias)?, sort))?;
            }
        }
        ("term", [name, of_sort, Sexp::List(fields)]) => {
            let (word, sort) = (new_name(name)?, sort(signature, of_sort)?);
            let fields = fields
                .iter()
                .map(|it| field(signature, it))
                .collect::<Result<_, _>>()?;
            declared(
                name,
                signature.declare_constructor(word, sort, Role::Plain, fields),
            )?;
        }
        ("variable", [name, of_sort, kind]) => {
            let (word, sort) = (new_name(name)?, sort(signature, of_sort)?);
            declared(
                name,
                signature.declare_variable(word, sort, one_of(&VARIABLE_KINDS, kind)?),
            )?;
        }
        ("context", [name, extend, entry, variables, kind]) => {
            let own = new_sort(signature, name)?;
            let context = Context {
                entry: sort(signature, entry)?,
                namespace: one_of(&NAMESPACES, variables)?,
                hypotheses: one_of(&[("hypotheses", true), ("data", false)], kind)?,
            };
            declared(
                extend,
                signature.declare_context(new_name(extend)?, own, context),
            )?;
        }
        ("judgment", [name, Sexp::List(sorts)]) => {
            let sorts = sorts
                .iter()
                .map(|it| sort(signature, it))
                .collect::<Result<_, _>>()?;
            declared(name, signature.judgments.declare(new_name(name)?, sorts))?;
        }
        (keyword, _) => return malformed(keyword, form),
    }
    Ok(())
}

pub fn malformed<'f, T>(keyword: &str, form: &'f Sexp) -> Checked<'f, T> {
    if let Some((_, arguments)) = DECLARATIONS.iter().find(|it| it.0 == keyword) {
        return form.refuse(format!(
            "this is not a well-formed `{keyword}` declaration: expected ({keyword} {arguments})"
        ));
    }
    let keywords = DECLARATIONS.map(|it| it.0);
    let mut advice = suggestion(keyword, keywords.into_iter());
    if advice.is_empty() {
        advice = format!(": there are {}", keywords.join(", "));
    }
    head(form).refuse(format!("unknown kind of declaration `{keyword}`{advice}"))
}

fn new_sort<'f>(signature: &mut Signature, name: &'f Sexp) -> Checked<'f, Sort> {
    declared(
        name,
        signature
            .sorts
            .declare(new_name(name)?, SortDeclaration::default()),
    )
}

fn sort<'f>(signature: &Signature, form: &'f Sexp) -> Checked<'f, Sort> {
    find(&signature.sorts, "sort", form)
}

fn shape<'f>(signature: &Signature, form: &'f Sexp) -> Checked<'f, Shape> {
    let ("bind", [binders @ .., body]) = list(form)? else {
        return Ok(sort(signature, form)?.into());
    };
    let binders = binders
        .iter()
        .map(|it| sort(signature, it))
        .collect::<Result<_, _>>()?;
    Ok(Shape {
        sort: sort(signature, body)?,
        binders,
    })
}

/// The core refuses a binder without a bound variable too, but cannot say which it is.
fn field<'f>(signature: &Signature, form: &'f Sexp) -> Checked<'f, Shape> {
    let shape = shape(signature, form)?;
    for (&sort, binder) in shape.binders.iter().zip(list(form)?.1) {
        if signature.sorts[sort].bound_variable.is_none() {
            return binder.refuse(format!(
                "a term binds only sorts that have a bound variable, and `{binder}` has none: \
                 declare (variable NAME {binder} bound) before this term"
            ));
        }
    }
    Ok(shape)
}

fn rule<'f>(signature: &Signature, start: &'f Sexp, lines: &'f [Sexp]) -> Checked<'f, Rule> {
    let (_, [citation]) = list(start)? else {
        return start.refuse("a rule starts with its origin, such as (paper \"Figure 1\")");
    };
    let origin = one_of(&Origin::ALL.map(|it| (it.name(), it)), head(start))?;
    let citation = symbol(citation)?.to_owned();
    let (lines, conclusion) = match lines {
        [lines @ .., bar, conclusion] if symbol(bar).ok() == Some("---") => (lines, conclusion),
        _ => {
            return lines
                .last()
                .unwrap_or(start)
                .refuse("a rule ends with `---` and one conclusion");
        }
    };
    let mut reader = Patterns::new(signature);
    let mut written = Written {
        given: Vec::new(),
        premises: Vec::new(),
        conclusion,
    };
    let (mut given, mut premises) = (Vec::new(), Vec::new());
    for line in lines {
        let ("given", declarations) = list(line)? else {
            premises.push(premise(signature, &mut reader, line)?);
            written.premises.push(line);
            continue;
        };
        for declaration in declarations {
            let (_, [of_shape]) = list(declaration)? else {
                return declaration.refuse("expected (?name SORT)");
            };
            given.push((reader.meta(head(declaration))?, shape(signature, of_shape)?));
        }
        written.given.push(line);
    }
    let conclusion = reader.formula(conclusion)?;
    let mut rule = Rule {
        origin,
        citation,
        metavariables: reader.names,
        given,
        premises,
        conclusion,
        program: Default::default(),
    };
    rule.program = rule.compile(signature).map_err(|(part, flaw)| {
        let (rule, written) = (&rule, &written);
        Refused {
            signature,
            rule,
            written,
            part,
        }
        .explain(flaw)
    })?;
    Ok(rule)
}

fn premise<'f>(
    signature: &Signature,
    reader: &mut Patterns,
    line: &'f Sexp,
) -> Checked<'f, Premise> {
    Ok(match list(line)? {
        ("fresh", [name, variable, context]) => {
            let variable = find(&signature.constructors, "constructor", variable)?;
            Premise::Fresh(reader.meta(name)?, variable, reader.pattern(context)?)
        }
        ("fresh", _) => return line.refuse("expected (fresh ?x VARIABLE CONTEXT)"),
        (name, rest) => match PRIMITIVES.iter().find(|it| it.0 == name) {
            Some(&(_, primitive, _)) => {
                Premise::Condition(primitive, reader.arguments(line, rest.len())?)
            }
            None => Premise::Formula(reader.formula(line)?),
        },
    })
}
