//! Random terms that are well typed by construction, and their mutants.

use fastrand::Rng;

use crate::types::{LABELS, Member, Type, Types, Variance};

pub struct Generator {
    pub types: Types,
    /// The terms that the binders around offer, with their types.
    offered: Vec<(String, Type)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            types: Types::new(seed),
            offered: Vec::new(),
        }
    }

    fn given(&mut self, offers: Vec<(String, Type)>, of_type: &Type, depth: u32) -> String {
        let before = self.offered.len();
        self.offered.extend(offers);
        let term = self.term(of_type, depth);
        self.offered.truncate(before);
        term
    }

    fn variable(&mut self) -> String {
        format!("x{}", self.types.fresh())
    }

    /// An atomic term whose minimal type is a subtype of `of_type`.
    pub fn term(&mut self, of_type: &Type, depth: u32) -> String {
        let fitting: Vec<_> = self
            .offered
            .iter()
            .filter(|offer| offer.1 == *of_type)
            .collect();
        let has_no_other = matches!(of_type, Type::Variable(_));
        if let Some((term, _)) = self.types.rng.choice(fitting)
            && (depth == 0 || has_no_other || self.types.rng.bool())
        {
            return term.clone();
        }
        if depth == 0 || self.types.rng.u8(..4) == 0 {
            return self.introduction(of_type, depth.saturating_sub(1));
        }
        format!("({})", self.elimination(of_type, depth - 1))
    }

    fn introduction(&mut self, of_type: &Type, depth: u32) -> String {
        let name = self.variable();
        match of_type {
            Type::Top => "[]".into(),
            Type::Int if depth > 0 => {
                format!(
                    "({} + {})",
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
            Type::Int => self.types.rng.u8(..10).to_string(),
            Type::Bool => self.types.rng.bool().to_string(),
            Type::Variable(_) => format!("[m = sigma({name} : [m : Bot]) {name}.m].m"),
            Type::Arrow(parameter, result) => {
                let body = self.given(vec![(name.clone(), (**parameter).clone())], result, depth);
                format!("(\\{name} : {parameter}. {body})")
            }
            Type::Object(members) => self.object(members, depth),
            Type::Stream(item) => {
                let (this, item) = (
                    format!("[next : {of_type}, item : {item}]"),
                    self.term(item, depth),
                );
                format!(
                    "(fold [{of_type}] [item = {item}, next = sigma({name} : {this}) fold [{of_type}] {name}])"
                )
            }
            Type::All(variable, bound, body) => {
                let (own, offers) = self.enter(bound, &name);
                let body = self.given(offers, &body.replace(*variable, &own), depth);
                self.types.variables.pop();
                format!("(/\\{own} <: {bound}. \\{name} : {own}. {body})")
            }
            Type::Exists(variable, bound, body) => {
                let witness = self.types.below(bound);
                let (it, rest) = (
                    self.term(&witness, depth),
                    self.term(&body.replace(*variable, &witness), depth),
                );
                let interface = format!("[it :+ X{variable}, rest :+ {body}]");
                format!(
                    "(pack X{variable} <: {bound} = {witness} in [it = {it}, rest = {rest}] : {interface})"
                )
            }
        }
    }

    /// Brings a new type variable into scope, of which `term` is to be a term.
    fn enter(&mut self, bound: &Type, term: &str) -> (Type, Vec<(String, Type)>) {
        let number = self.types.fresh();
        self.types.variables.push((number, bound.clone()));
        (
            Type::Variable(number),
            vec![
                (term.into(), Type::Variable(number)),
                (term.into(), bound.clone()),
            ],
        )
    }

    /// Each method may invoke the ones before it.
    fn object(&mut self, members: &[Member], depth: u32) -> String {
        let (this, of_type) = (self.variable(), Type::Object(members.to_vec()));
        let mut methods = Vec::new();
        for (position, (label, _, result)) in members.iter().enumerate() {
            let body = self.given(invocations(&this, &members[..position]), result, depth);
            methods.push(format!("{label} = sigma({this} : {of_type}) {body}"));
        }
        format!("[{}]", methods.join(", "))
    }

    fn elimination(&mut self, of_type: &Type, depth: u32) -> String {
        let (other, name, boxed) = (
            self.types.any(2),
            self.variable(),
            Box::new(of_type.clone()),
        );
        let label = LABELS[self.types.rng.usize(..LABELS.len())];
        match self.types.rng.u8(..9) {
            0 => {
                let narrower = self.types.below(of_type);
                format!("{} : {of_type}", self.term(&narrower, depth))
            }
            1 => {
                let function = self.term(&Type::Arrow(other.clone().into(), boxed), depth);
                format!("{function} {}", self.term(&other, depth))
            }
            2 => {
                let members = self
                    .types
                    .widened(vec![(label, Variance::Covariant, *boxed)], 1);
                format!("{}.{label}", self.term(&Type::Object(members), depth))
            }
            3 => {
                let mut members = self
                    .types
                    .widened(vec![(label, Variance::Invariant, other.clone())], 1);
                members.push(("result", Variance::Invariant, *boxed));
                let object = Type::Object(members);
                let (old, new) = (self.term(&object, depth), self.term(&other, depth));
                format!("({old}.{label} := sigma({name} : {object}) {new}).result")
            }
            4 => {
                let stream = Type::Stream(boxed);
                format!(
                    "(unfold [{stream}] (unfold [{stream}] {}).next).item",
                    self.term(&stream, depth)
                )
            }
            5 => {
                let (variable, bound) = (self.types.fresh(), self.types.above(of_type));
                let function = self.term(
                    &Type::All(variable, bound.into(), Type::Variable(variable).into()),
                    depth,
                );
                format!("{function} @{of_type} {}", self.term(of_type, depth))
            }
            6 => self.opening(Some(of_type), depth),
            7 => {
                let [condition, yes, no] =
                    [&Type::Bool, of_type, of_type].map(|part| self.term(part, depth));
                format!("if {condition} then {yes} else {no} : {of_type}")
            }
            _ => {
                let value = self.term(&other, depth);
                let mut offers = vec![(name.clone(), other.clone())];
                if let Type::Object(members) = &other {
                    offers.extend(invocations(&name, members));
                }
                format!(
                    "let {name} : {other} = {value} in {}",
                    self.given(offers, of_type, depth)
                )
            }
        }
    }

    /// Opens a package. Without a type for the result, the body has one that may mention the hidden type.
    pub fn opening(&mut self, result: Option<&Type>, depth: u32) -> String {
        let (bound, name) = (self.types.any(1), self.variable());
        let (hidden, mut offers) = self.enter(&bound, &format!("{name}.it"));
        let (rest, inner) = (self.types.any(2), self.types.any(3));
        offers.push((format!("{name}.rest"), rest.clone()));
        let body = self.given(offers, result.unwrap_or(&inner), depth);
        let (variable, _) = self.types.variables.pop().expect("it was entered");
        let interface = format!("[it :+ {hidden}, rest :+ {rest}]");
        let package = self.term(
            &Type::Exists(variable, bound.clone().into(), rest.into()),
            depth,
        );
        let result = result.map_or(String::new(), |result| format!(" : {result}"));
        format!("open {package} as {hidden} <: {bound}, {name} : {interface} in {body}{result}")
    }
}

fn invocations(object: &str, members: &[Member]) -> Vec<(String, Type)> {
    let invocable = members
        .iter()
        .filter(|member| member.1 != Variance::Contravariant);
    invocable
        .map(|(label, _, of_type)| (format!("{object}.{label}"), of_type.clone()))
        .collect()
}

/// Changes a label, variance, base type or literal for another, so that the program still parses. Half of
/// the mutants change it everywhere, which keeps their annotations in agreement.
pub fn mutant(program: &str, rng: &mut Rng) -> String {
    const KINDS: [&[&str]; 6] = [
        &[").a", ").b", ").c", "].a", "].b", "].c"],
        &["a :+", "a :-", "a : "],
        &["b :+", "b :-", "b : "],
        &[" Int", " Bool", " Top", " Bot", " []"],
        &[
            " true",
            " false",
            " 1 ",
            " 2 ",
            " 3 ",
            " 4 ",
            " (\\y : Int. y) ",
        ],
        &[".it)", ".rest)", ".item)", ".next)", ".result)"],
    ];
    let mut places = Vec::new();
    for kind in KINDS {
        for old in kind {
            let others = kind
                .iter()
                .filter(|new| *new != old && new[..1] == old[..1]);
            places.extend(
                others.flat_map(|new| program.match_indices(old).map(move |found| (found, new))),
            );
        }
    }
    match rng.choice(places) {
        Some(((_, old), new)) if rng.bool() => program.replace(old, new),
        Some(((start, old), new)) => {
            [&program[..start], new, &program[start + old.len()..]].concat()
        }
        None => format!("{program}.a"),
    }
}
