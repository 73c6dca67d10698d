//! Random types, and random subtypes of them, made without asking the checker.
//!
//! Quantifiers come with a term of their variable's type, so that few types have only endless terms.

use std::fmt;

use fastrand::Rng;

pub const LABELS: [&str; 5] = ["a", "b", "c", "d", "e"];

#[derive(Clone, Copy, PartialEq)]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

pub type Member = (&'static str, Variance, Type);

#[derive(Clone, PartialEq)]
pub enum Type {
    Top,
    Int,
    Bool,
    Variable(u32),
    Arrow(Box<Type>, Box<Type>),
    Object(Vec<Member>),
    /// `mu X. [next :+ X, item :+ A]`
    Stream(Box<Type>),
    /// `All X <: bound. X -> body`
    All(u32, Box<Type>, Box<Type>),
    /// `Some X <: bound. [it :+ X, rest :+ body]`
    Exists(u32, Box<Type>, Box<Type>),
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Top => write!(out, "Top"),
            Self::Int => write!(out, "Int"),
            Self::Bool => write!(out, "Bool"),
            Self::Variable(number) => write!(out, "X{number}"),
            Self::Arrow(parameter, result) => write!(out, "({parameter} -> {result})"),
            Self::Object(members) => {
                let show = |(label, variance, of_type): &Member| {
                    format!(
                        "{label} {} {of_type}",
                        [":", ":+", ":-"][*variance as usize]
                    )
                };
                write!(
                    out,
                    "[{}]",
                    members.iter().map(show).collect::<Vec<_>>().join(", ")
                )
            }
            Self::Stream(item) => write!(out, "(mu S. [next :+ S, item :+ {item}])"),
            Self::All(number, bound, body) => {
                write!(out, "(All X{number} <: {bound}. X{number} -> {body})")
            }
            Self::Exists(number, bound, body) => {
                write!(
                    out,
                    "(Some X{number} <: {bound}. [it :+ X{number}, rest :+ {body}])"
                )
            }
        }
    }
}

impl Type {
    pub fn replace(&self, variable: u32, with: &Self) -> Self {
        let inside = |part: &Self| Box::new(part.replace(variable, with));
        match self {
            Self::Variable(number) if *number == variable => with.clone(),
            Self::Top | Self::Int | Self::Bool | Self::Variable(_) => self.clone(),
            Self::Arrow(parameter, result) => Self::Arrow(inside(parameter), inside(result)),
            Self::Object(members) => Self::Object(
                members
                    .iter()
                    .map(|it| (it.0, it.1, *inside(&it.2)))
                    .collect(),
            ),
            Self::Stream(item) => Self::Stream(inside(item)),
            Self::All(number, bound, body) | Self::Exists(number, bound, body) => {
                let body = if *number == variable {
                    body.clone()
                } else {
                    inside(body)
                };
                let quantifier = if matches!(self, Self::All(..)) {
                    Self::All
                } else {
                    Self::Exists
                };
                quantifier(*number, inside(bound), body)
            }
        }
    }
}

pub struct Types {
    pub rng: Rng,
    /// The type variables in scope, with their bounds.
    pub variables: Vec<(u32, Type)>,
    names: u32,
}

impl Types {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            variables: Vec::new(),
            names: 0,
        }
    }

    pub fn fresh(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    fn under<T>(&mut self, variable: u32, bound: &Type, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.variables.push((variable, bound.clone()));
        let result = inner(self);
        self.variables.pop();
        result
    }

    pub fn any(&mut self, depth: u32) -> Type {
        match self.rng.u8(..if depth == 0 { 5 } else { 12 }) {
            0 => Type::Top,
            1 => Type::Bool,
            2 | 3 => self
                .rng
                .choice(&self.variables)
                .map_or(Type::Int, |it| Type::Variable(it.0)),
            4 => Type::Int,
            5 => Type::Arrow(self.any(depth - 1).into(), self.any(depth - 1).into()),
            6 => Type::Stream(self.any(depth - 1).into()),
            choice @ (7 | 8) => {
                let (variable, bound) = (self.fresh(), self.any(depth - 1));
                let body = self.under(variable, &bound, |this| this.any(depth - 1));
                (if choice == 7 { Type::All } else { Type::Exists })(
                    variable,
                    bound.into(),
                    body.into(),
                )
            }
            _ => Type::Object(self.widened(Vec::new(), depth - 1)),
        }
    }

    /// Adds some members, and shuffles them all.
    pub fn widened(&mut self, mut members: Vec<Member>, depth: u32) -> Vec<Member> {
        use Variance::*;
        for label in LABELS {
            if self.rng.u8(..3) == 0 && members.iter().all(|member| member.0 != label) {
                let variance =
                    [Invariant, Invariant, Covariant, Contravariant][self.rng.usize(..4)];
                members.push((label, variance, self.any(depth)));
            }
        }
        self.rng.shuffle(&mut members);
        members
    }

    pub fn below(&mut self, of_type: &Type) -> Type {
        self.related(of_type, true)
    }

    pub fn above(&mut self, of_type: &Type) -> Type {
        self.related(of_type, false)
    }

    fn related(&mut self, of_type: &Type, is_below: bool) -> Type {
        match of_type {
            Type::Top if is_below => self.any(1),
            _ if !is_below && self.rng.u8(..8) == 0 => Type::Top,
            Type::Variable(number) if !is_below && self.rng.bool() => self
                .variables
                .iter()
                .rfind(|it| it.0 == *number)
                .expect("it is in scope")
                .1
                .clone(),
            Type::Top | Type::Int | Type::Bool | Type::Variable(_) => of_type.clone(),
            Type::Arrow(parameter, result) => Type::Arrow(
                self.related(parameter, !is_below).into(),
                self.related(result, is_below).into(),
            ),
            Type::Object(members) => self.related_object(members, is_below),
            Type::Stream(item) => Type::Stream(self.related(item, is_below).into()),
            // The bodies are compared under the tighter bound, where whatever the old one gave still holds.
            Type::All(variable, bound, body) | Type::Exists(variable, bound, body) => {
                let is_universal = matches!(of_type, Type::All(..));
                let new_bound = self.related(bound, is_below != is_universal);
                let new_body = self.under(*variable, bound, |this| this.related(body, is_below));
                (if is_universal {
                    Type::All
                } else {
                    Type::Exists
                })(*variable, new_bound.into(), new_body.into())
            }
        }
    }

    fn related_object(&mut self, members: &[Member], is_below: bool) -> Type {
        use Variance::*;
        let mut related = Vec::new();
        for (label, variance, of_type) in members {
            let new_variance = match (variance, is_below, self.rng.u8(..4)) {
                (_, false, 0) => continue,
                (Invariant, false, 1) => Covariant,
                (Invariant, false, 2) => Contravariant,
                (_, true, 0 | 1) => Invariant,
                _ => *variance,
            };
            let of_type = match if is_below { *variance } else { new_variance } {
                Invariant => of_type.clone(),
                Covariant => self.related(of_type, is_below),
                Contravariant => self.related(of_type, !is_below),
            };
            related.push((*label, new_variance, of_type));
        }
        Type::Object(if is_below {
            self.widened(related, 0)
        } else {
            related
        })
    }
}
