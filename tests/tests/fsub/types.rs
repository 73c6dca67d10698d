//! Random types, with random subtypes and supertypes. Each is inhabited wherever it is in scope.

use std::rc::Rc;

use fastrand::Rng;

pub const LABELS: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Bool,
    Unit,
    Top,
    Variable(usize),
    Arrow(Rc<Type>, Rc<Type>),
    /// `All X. X -> T`: wherever `X` is in scope, so is a term of that type.
    Generic(Rc<Parameter>, Rc<Type>),
    Record(Vec<(&'static str, Type)>),
    Ref(Rc<Type>),
}

/// The lower bound is below the upper one.
#[derive(Clone, PartialEq)]
pub struct Parameter {
    pub number: usize,
    pub lower: Option<Type>,
    pub upper: Type,
}

impl Type {
    /// Replaces each part that equals `old`.
    pub fn replace(&self, old: &Type, new: &Type) -> Type {
        let part = |part: &Type| part.replace(old, new);
        match self {
            _ if self == old => new.clone(),
            Type::Arrow(domain, codomain) => {
                Type::Arrow(part(domain).into(), part(codomain).into())
            }
            Type::Generic(parameter, _) if *old == Type::Variable(parameter.number) => self.clone(),
            // Hiding a type in one bound could take the other out from under it.
            Type::Generic(parameter, body) if !matches!(old, Type::Variable(_)) => {
                Type::Generic(parameter.clone(), part(body).into())
            }
            Type::Generic(parameter, body) => {
                let (lower, upper) = (parameter.lower.as_ref().map(part), part(&parameter.upper));
                Type::Generic(
                    Parameter {
                        lower,
                        upper,
                        ..**parameter
                    }
                    .into(),
                    part(body).into(),
                )
            }
            Type::Record(fields) => Type::Record(
                fields
                    .iter()
                    .map(|(label, it)| (*label, part(it)))
                    .collect(),
            ),
            Type::Ref(content) => Type::Ref(part(content).into()),
            _ => self.clone(),
        }
    }
}

pub struct Generator {
    pub rng: Rng,
    pub calculus: &'static str,
    /// Whether to use references and exceptions.
    pub has_effects: bool,
    pub parameters: Vec<Parameter>,
    pub variables: Vec<(String, Type)>,
    count: usize,
}

impl Generator {
    pub fn new(calculus: &'static str, seed: u64, has_effects: bool) -> Self {
        let (parameters, variables, count) = Default::default();
        Self {
            rng: Rng::with_seed(seed),
            calculus,
            has_effects,
            parameters,
            variables,
            count,
        }
    }

    pub fn is_dependent(&self) -> bool {
        self.calculus.starts_with('d')
    }

    pub fn has_subtyping(&self) -> bool {
        !["stlc", "f"].contains(&self.calculus)
    }

    pub fn has_lower_bounds(&self) -> bool {
        self.calculus.ends_with("sup")
    }

    pub fn fresh(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    pub fn one_in(&mut self, cases: u8) -> bool {
        self.rng.u8(..cases) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        self.rng.choice(choices).cloned()
    }

    pub fn within<T>(&mut self, parameter: &Parameter, body: impl FnOnce(&mut Self) -> T) -> T {
        self.parameters.push(parameter.clone());
        (body(self), self.parameters.pop()).0
    }

    /// A new parameter whose bounds this type meets.
    pub fn parameter_for(&mut self, witness: &Type) -> Parameter {
        let lower =
            (self.has_lower_bounds() && self.one_in(2)).then(|| self.related(witness, false));
        let upper = if self.calculus.contains("sub") {
            self.related(witness, true)
        } else {
            Type::Top
        };
        Parameter {
            number: self.fresh(),
            lower,
            upper,
        }
    }

    pub fn any_type(&mut self, depth: u32) -> Type {
        match self.rng.u8(if depth == 0 { 0..7 } else { 3..15 }) {
            0 => Type::Unit,
            1 if self.has_subtyping() => Type::Top,
            2 => Type::Bool,
            4..=6 => self
                .pick(&self.parameters.clone())
                .map_or(Type::Int, |it| Type::Variable(it.number)),
            7..=9 => Type::Arrow(
                self.any_type(depth - 1).into(),
                self.any_type(depth - 1).into(),
            ),
            10 | 11 if self.calculus != "stlc" => {
                let witness = self.any_type(depth - 1);
                let parameter = self.parameter_for(&witness);
                let body = self.within(&parameter, |this| this.any_type(depth - 1));
                Type::Generic(parameter.into(), body.into())
            }
            12 if self.has_effects => Type::Ref(self.any_type(depth - 1).into()),
            12..=14 => {
                let field = |label| self.rng.bool().then(|| (label, self.any_type(depth - 1)));
                Type::Record(LABELS.into_iter().filter_map(field).collect())
            }
            _ => Type::Int,
        }
    }

    /// A supertype if `is_above`, and a subtype if not.
    pub fn related(&mut self, of_type: &Type, is_above: bool) -> Type {
        if !self.has_subtyping() {
            return of_type.clone();
        }
        let mut neighbours = Vec::new();
        for Parameter {
            number,
            lower,
            upper,
        } in &self.parameters
        {
            let variable = Type::Variable(*number);
            let steps = lower
                .iter()
                .map(|lower| (lower, &variable))
                .chain([(&variable, upper)]);
            let steps = steps.map(|(below, above)| {
                if is_above {
                    (below, above)
                } else {
                    (above, below)
                }
            });
            neighbours.extend(
                steps
                    .filter(|step| step.0 == of_type)
                    .map(|step| step.1.clone()),
            );
        }
        match (self.pick(&neighbours), of_type) {
            (Some(neighbour), _) if !self.one_in(3) => neighbour,
            _ if is_above && self.one_in(8) => Type::Top,
            (_, Type::Top) if !is_above => self.any_type(1),
            (_, Type::Arrow(domain, codomain)) => Type::Arrow(
                self.related(domain, !is_above).into(),
                self.related(codomain, is_above).into(),
            ),
            (_, Type::Generic(parameter, body)) => {
                let mut changed = Parameter::clone(parameter);
                if self.calculus.contains("sub") && (!is_above || changed.lower.is_none()) {
                    changed.upper = self.related(&changed.upper, !is_above);
                    changed.lower = changed.lower.map(|lower| self.related(&lower, false));
                }
                Type::Generic(
                    changed.into(),
                    self.within(parameter, |this| this.related(body, is_above))
                        .into(),
                )
            }
            (_, Type::Record(fields)) => {
                let field = |label| match fields.iter().find(|field| field.0 == label) {
                    Some((_, field)) => (!is_above || !self.one_in(3))
                        .then(|| (label, self.related(field, is_above))),
                    None => (!is_above && self.one_in(3)).then(|| (label, self.any_type(0))),
                };
                Type::Record(LABELS.into_iter().filter_map(field).collect())
            }
            _ => of_type.clone(),
        }
    }

    pub fn show(&self, of_type: &Type) -> String {
        match of_type {
            Type::Int => "Int".into(),
            Type::Bool => "Bool".into(),
            Type::Unit => "Unit".into(),
            Type::Top => "Top".into(),
            Type::Variable(number) => format!(
                "X{number}{}",
                if self.is_dependent() { ".Type" } else { "" }
            ),
            Type::Arrow(domain, codomain) => {
                format!("({} -> {})", self.show(domain), self.show(codomain))
            }
            Type::Generic(parameter, body) => {
                let body = self.show(&Type::Arrow(
                    Type::Variable(parameter.number).into(),
                    body.clone(),
                ));
                let binder = self.binder(parameter);
                if self.is_dependent() {
                    format!("(({binder}) -> {body})")
                } else {
                    format!("(All {binder}. {body})")
                }
            }
            Type::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|(label, it)| format!("{label} : {}", self.show(it)))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            Type::Ref(content) => format!("(Ref {})", self.show(content)),
        }
    }

    /// `X >: S <: U`, or `X : {Type >: S <: U}`.
    pub fn binder(
        &self,
        Parameter {
            number,
            lower,
            upper,
        }: &Parameter,
    ) -> String {
        let lower = lower
            .as_ref()
            .map(|lower| format!(" >: {}", self.show(lower)));
        let upper = (*upper != Type::Top).then(|| format!(" <: {}", self.show(upper)));
        let bounds = lower.unwrap_or_default() + &upper.unwrap_or_default();
        if self.is_dependent() {
            format!("X{number} : {{Type{bounds}}}")
        } else {
            format!("X{number}{bounds}")
        }
    }
}
