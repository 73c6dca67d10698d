//! Random programs that are well typed by construction, and that do not recurse.

use std::fmt;

use fastrand::Rng;

const LABELS: [&str; 3] = ["a", "b", "c"];

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    Top,
    Function(Box<Type>, Box<Type>),
    Record(Vec<(&'static str, Type)>),
    Union(Box<Type>, Box<Type>),
    /// A value of a hidden type, and a method that takes it to this type.
    Package(Box<Type>),
    /// A value of a type member with this upper bound.
    Cell(Box<Type>),
    /// A type parameter, which has a variable in scope, and its upper bound.
    Parameter(String, Box<Type>),
    /// A selection, and what it is an alias of.
    Alias(String, Box<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int => write!(out, "Int"),
            Type::Bool => write!(out, "Bool"),
            Type::Top => write!(out, "Top"),
            Type::Function(domain, result) => write!(out, "({domain} -> {result})"),
            Type::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|(label, it)| format!("val {label}: {it}"))
                    .collect();
                write!(out, "{{ {} }}", fields.join("; "))
            }
            Type::Union(left, right) => write!(out, "({left} | {right})"),
            Type::Package(result) => {
                write!(
                    out,
                    "{{ z => type K; val key: z.K; def use(k: z.K): {result} }}"
                )
            }
            Type::Cell(bound) => write!(out, "{{ z => type E <: {bound}; val get: z.E }}"),
            Type::Parameter(name, _) | Type::Alias(name, _) => write!(out, "{name}"),
        }
    }
}

pub struct Generator {
    random: Rng,
    variables: Vec<(String, Type)>,
    named_types: Vec<Type>,
    names: usize,
}

impl Generator {
    /// A file of this many definitions, with an expression after each.
    pub fn program(seed: u64, items: usize) -> String {
        let (variables, named_types, names) = Default::default();
        let mut generator = Self {
            random: Rng::with_seed(seed),
            variables,
            named_types,
            names,
        };
        let mut text = "#lang dot\n".to_owned();
        for _ in 0..items {
            let (name, of_type, other) = (
                generator.name("g"),
                generator.any_type(2),
                generator.any_type(2),
            );
            text += &format!("val {name}: {of_type} = {};\n", generator.term(&of_type, 3));
            generator.variables.push((name, of_type));
            text += &format!("({} : {other});\n", generator.term(&other, 4));
        }
        text
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn any_type(&mut self, depth: u32) -> Type {
        let choice = self.random.u32(..if depth == 0 { 5 } else { 12 });
        let mut part = || Box::new(self.any_type(depth - 1));
        match choice {
            0 => Type::Bool,
            1 => Type::Top,
            5 | 6 => Type::Function(part(), part()),
            7 => Type::Record(LABELS[1..].iter().map(|&label| (label, *part())).collect()),
            8 => Type::Union(part(), part()),
            9 => Type::Package(part()),
            10 => Type::Cell(part()),
            2 | 3 => self
                .random
                .choice(&self.named_types)
                .cloned()
                .unwrap_or(Type::Int),
            _ => self
                .random
                .choice(&self.variables)
                .map_or(Type::Int, |variable| variable.1.clone()),
        }
    }

    fn subtype(&mut self, of_type: &Type) -> Type {
        let is_below = |it: &&Type| matches!(it, Type::Parameter(_, bound) | Type::Alias(_, bound) if **bound == *of_type);
        if let Some(named) = self
            .named_types
            .iter()
            .rfind(is_below)
            .filter(|_| self.random.bool())
        {
            return named.clone();
        }
        match of_type {
            Type::Top => self.any_type(1),
            Type::Function(domain, result) => {
                Type::Function(self.supertype(domain).into(), self.subtype(result).into())
            }
            Type::Record(fields) => {
                let mut fields: Vec<_> = fields
                    .iter()
                    .map(|(label, it)| (*label, self.subtype(it)))
                    .collect();
                let extra = LABELS
                    .into_iter()
                    .find(|label| fields.iter().all(|field| field.0 != *label));
                fields.extend(
                    extra
                        .filter(|_| self.random.bool())
                        .map(|label| (label, self.any_type(1))),
                );
                Type::Record(fields)
            }
            Type::Union(left, right) => match self.random.u8(..3) {
                0 => self.subtype(left),
                1 => self.subtype(right),
                _ => Type::Union(self.subtype(right).into(), self.subtype(left).into()),
            },
            Type::Package(result) => Type::Package(self.subtype(result).into()),
            Type::Cell(bound) => Type::Cell(self.subtype(bound).into()),
            Type::Alias(_, meaning) => self.subtype(meaning),
            Type::Int | Type::Bool | Type::Parameter(..) => of_type.clone(),
        }
    }

    fn supertype(&mut self, of_type: &Type) -> Type {
        match (self.random.u8(..4), of_type) {
            (0, _) => Type::Union(self.any_type(0).into(), of_type.clone().into()),
            (1, Type::Parameter(_, bound) | Type::Alias(_, bound)) => (**bound).clone(),
            (1, Type::Record(fields)) => Type::Record(fields[..1].to_vec()),
            (1, _) => Type::Top,
            _ => of_type.clone(),
        }
    }

    /// A term under one more variable, and that variable's name.
    fn under(&mut self, entry: &Type, of_type: &Type, depth: u32) -> (String, String) {
        let name = self.name("x");
        self.variables.push((name.clone(), entry.clone()));
        let body = self.term(of_type, depth);
        self.variables.pop();
        (name, body)
    }

    fn ascribed(&mut self, of_type: Type, depth: u32) -> String {
        format!("({} : {of_type})", self.term(&of_type, depth))
    }

    /// A term that can be checked against the type.
    fn term(&mut self, of_type: &Type, depth: u32) -> String {
        let fitting: Vec<_> = self
            .variables
            .iter()
            .filter(|variable| variable.1 == *of_type)
            .collect();
        let is_forced = depth == 0 && matches!(of_type, Type::Parameter(..));
        if let Some((name, _)) = self
            .random
            .choice(fitting)
            .filter(|_| is_forced || self.random.u32(..depth + 2) < 2)
        {
            return name.clone();
        }
        let Some(depth) = depth.checked_sub(1) else {
            return self.introduction(of_type, 0);
        };
        let (other, boxed) = (self.any_type(1), Box::new(of_type.clone()));
        match self.random.u8(..15) {
            0..=2 => {
                let below = self.subtype(of_type);
                self.ascribed(below, depth)
            }
            3 => {
                let (value, (name, body)) =
                    (self.term(&other, depth), self.under(&other, of_type, depth));
                format!("(let {name}: {other} = {value} in {body})")
            }
            4 => {
                let [condition, yes, no] =
                    [&Type::Bool, of_type, of_type].map(|it| self.term(it, depth));
                format!("(if {condition} then {yes} else {no})")
            }
            5 | 6 => {
                let function = self.ascribed(Type::Function(other.clone().into(), boxed), depth);
                format!("{function}({})", self.term(&other, depth))
            }
            7 => {
                let [left, right] = ["b", "c"].map(|label| {
                    Type::Record(vec![("a", self.subtype(of_type)), (label, other.clone())])
                });
                format!(
                    "{}.a",
                    self.ascribed(Type::Union(left.into(), right.into()), depth)
                )
            }
            8 => format!(
                "(let p = {} in p.use(p.key))",
                self.ascribed(Type::Package(boxed), depth)
            ),
            9 => format!("{}.get", self.ascribed(Type::Cell(boxed), depth)),
            10 => {
                let (name, below) = (self.name("X"), self.subtype(&other));
                let parameter = Type::Parameter(name.clone(), other.clone().into());
                let argument = self.term(&below, depth);
                self.named_types.push(parameter.clone());
                let (variable, body) = self.under(&parameter, of_type, depth);
                self.named_types.pop();
                format!(
                    "new {{ def go[{name} <: {other}]({variable}: {name}): {of_type} = {body} }}.go[{below}]({argument})"
                )
            }
            11 => {
                let name = self.name("m");
                let alias = Type::Alias(format!("{name}.L"), boxed);
                self.named_types.push(alias.clone());
                let body = self.ascribed(alias, depth);
                self.named_types.pop();
                format!("(let {name} = new {{ type L = {of_type} }} in {body})")
            }
            12 => format!(
                "new {{ def id[Y](y: Y) = y }}.id[{of_type}]({})",
                self.term(of_type, depth)
            ),
            _ => self.introduction(of_type, depth),
        }
    }

    fn introduction(&mut self, of_type: &Type, depth: u32) -> String {
        match of_type {
            Type::Int if depth > 0 => {
                format!(
                    "({} - {})",
                    self.term(of_type, depth),
                    self.term(of_type, depth)
                )
            }
            Type::Bool if depth > 0 => {
                format!(
                    "({} < {})",
                    self.term(&Type::Int, depth),
                    self.term(&Type::Int, depth)
                )
            }
            Type::Int | Type::Top => self.random.u8(..10).to_string(),
            Type::Bool => self.random.bool().to_string(),
            Type::Function(domain, result) => {
                let (name, body) = self.under(domain, result, depth);
                format!("(\\{name} : {domain}. {body})")
            }
            Type::Record(fields) => {
                let field = |(label, it): &(_, Type)| {
                    format!("val {label}: {it} = {}", self.term(it, depth))
                };
                format!(
                    "new {{ {} }}",
                    fields.iter().map(field).collect::<Vec<_>>().join("; ")
                )
            }
            Type::Union(left, right) => {
                let side = if self.random.bool() { left } else { right };
                self.ascribed((**side).clone(), depth)
            }
            Type::Package(result) => {
                let hidden = if depth == 0 {
                    Type::Int
                } else {
                    self.any_type(1)
                };
                let (key, (name, body)) = (
                    self.term(&hidden, depth),
                    self.under(&hidden, result, depth),
                );
                format!(
                    "new {{ s => type K = {hidden}; val key: s.K = {key}; def use({name}: s.K): {result} = {body} }}"
                )
            }
            Type::Cell(bound) => {
                let element = if depth == 0 {
                    (**bound).clone()
                } else {
                    self.subtype(bound)
                };
                format!(
                    "new {{ type E = {element}; val get = {} }}",
                    self.ascribed(element.clone(), depth)
                )
            }
            Type::Alias(_, meaning) => self.ascribed((**meaning).clone(), depth),
            Type::Parameter(..) => self.term(of_type, 0),
        }
    }
}
