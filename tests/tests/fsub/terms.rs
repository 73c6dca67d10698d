//! Random well-typed programs.

use std::fmt::Write;

use super::types::{Generator, LABELS, Parameter, Type};

const ITEMS: usize = 6;
const DEPTH: u32 = 3;

impl Generator {
    /// Definitions and expressions in turn.
    pub fn program(mut self) -> String {
        let mut program = format!("#lang {}\n", self.calculus);
        for item in 0..ITEMS {
            let of_type = if item == ITEMS - 1 {
                Type::Int
            } else {
                self.any_type(2)
            };
            let term = self.term(&of_type, DEPTH);
            if item % 2 == 0 {
                write!(program, "def top{item} = ").unwrap();
                self.variables.push((format!("top{item}"), of_type));
            }
            writeln!(program, "{term};").unwrap();
        }
        program
    }

    /// An atom of exactly this type.
    fn term(&mut self, of_type: &Type, depth: u32) -> String {
        let term = match depth.checked_sub(1).map(|depth| (depth, self.rng.u8(..18))) {
            Some((depth, 0..=2)) => {
                let narrower = self.related(of_type, false);
                self.term(&narrower, depth)
            }
            Some((depth, 3)) => {
                let domain = self.any_type(2);
                let function = self.term(
                    &Type::Arrow(domain.clone().into(), of_type.clone().into()),
                    depth,
                );
                format!("{function} {}", self.term(&domain, depth))
            }
            Some((depth, 4..=6)) if self.calculus != "stlc" => {
                self.type_application(of_type, depth)
            }
            Some((depth, 7..=10)) => self.elimination(of_type, depth),
            Some((depth, 11)) => {
                let [yes, no] = [(); 2].map(|()| self.term(of_type, depth));
                format!("if {} then {yes} else {no}", self.term(&Type::Bool, depth))
            }
            Some((depth, 12)) => {
                let label = self.pick(&LABELS).unwrap();
                let record = self.related(&Type::Record(vec![(label, of_type.clone())]), false);
                format!("{}.{label}", self.term(&record, depth))
            }
            Some((depth, 13)) => self.recursion(of_type, depth),
            Some((depth, 14)) if self.has_effects => {
                let handler = self.term(of_type, depth);
                let (value, shown) = (self.term(of_type, depth), self.show(of_type));
                format!(
                    "try if {} then (\\r : {shown}. r) raise else {value} catch {handler}",
                    self.term(&Type::Bool, depth)
                )
            }
            Some((depth, 15)) if self.has_lower_bounds() => self.bad_bounds(of_type, depth),
            Some((depth, 16)) if self.calculus.starts_with('f') => self.package(of_type, depth),
            _ => self.introduction(of_type, depth),
        };
        format!("({term} : {})", self.show(of_type))
    }

    /// A new variable, and a term in its scope.
    fn binding(&mut self, bound: &Type, of_type: &Type, depth: u32) -> (String, String) {
        let name = format!("x{}", self.fresh());
        self.variables.push((name.clone(), bound.clone()));
        (name, (self.term(of_type, depth), self.variables.pop()).0)
    }

    fn type_abstraction(&mut self, parameter: &Parameter, body: &str) -> String {
        format!(
            "{}\\{}. {body}",
            if self.is_dependent() { "" } else { "/" },
            self.binder(parameter)
        )
    }

    fn introduction(&mut self, of_type: &Type, depth: u32) -> String {
        let fitting: Vec<_> = self
            .variables
            .iter()
            .filter(|it| it.1 == *of_type)
            .map(|it| it.0.clone())
            .collect();
        let smaller = depth.saturating_sub(1);
        match (self.pick(&fitting), of_type) {
            (Some(name), _) if matches!(of_type, Type::Variable(_)) || !self.one_in(3) => name,
            (_, Type::Int) if depth > 0 => {
                format!(
                    "{} - pred {}",
                    self.term(of_type, smaller),
                    self.term(of_type, smaller)
                )
            }
            (_, Type::Int) => self.rng.i8(-3..9).to_string(),
            (_, Type::Bool) => format!("{} < 3", self.term(&Type::Int, smaller)),
            (_, Type::Unit | Type::Top | Type::Variable(_)) => "unit".into(),
            (_, Type::Arrow(domain, codomain)) => {
                let (name, body) = self.binding(domain, codomain, depth);
                format!("\\{name} : {}. {body}", self.show(domain))
            }
            (_, Type::Generic(parameter, body)) => {
                // The type may be in the scope of a copy of itself.
                let renamed = Parameter {
                    number: self.fresh(),
                    ..Parameter::clone(parameter)
                };
                let variable = Type::Variable(renamed.number);
                let body = body.replace(&Type::Variable(parameter.number), &variable);
                let (name, body) =
                    self.within(&renamed, |this| this.binding(&variable, &body, depth));
                self.type_abstraction(
                    &renamed,
                    &format!("\\{name} : {}. {body}", self.show(&variable)),
                )
            }
            (_, Type::Record(fields)) => {
                let mut fields: Vec<_> = fields
                    .iter()
                    .map(|(label, it)| format!("{label} = {}", self.term(it, smaller)))
                    .collect();
                self.rng.shuffle(&mut fields);
                format!("{{{}}}", fields.join(", "))
            }
            (_, Type::Ref(content)) => format!("ref {}", self.term(content, smaller)),
        }
    }

    /// Applies a generic function to a type and a term. In the D calculi, the type may go by a variable.
    fn instance(&mut self, function: &str, witness: &Type, depth: u32) -> String {
        let (shown, argument) = (self.show(witness), self.term(witness, depth));
        match self.is_dependent() {
            false => format!("{function} [{shown}] {argument}"),
            true if self.rng.bool() => format!("{function} {{Type = {shown}}} {argument}"),
            true => format!("(let held = {{Type = {shown}}} in {function} held {argument})"),
        }
    }

    /// Makes the type an instance of a generic one, by hiding a part of it.
    fn type_application(&mut self, of_type: &Type, depth: u32) -> String {
        let mut witness = of_type.clone();
        while self.rng.bool() {
            witness = match witness {
                Type::Arrow(domain, codomain) => {
                    Type::clone(&self.pick(&[domain, codomain]).unwrap())
                }
                Type::Record(fields) if !fields.is_empty() => self.pick(&fields).unwrap().1,
                Type::Ref(content) => Type::clone(&content),
                other => other,
            };
        }
        let parameter = self.parameter_for(&witness);
        let body = of_type.replace(&witness, &Type::Variable(parameter.number));
        let function = self.term(&Type::Generic(parameter.into(), body.into()), depth);
        self.instance(&function, &witness, depth)
    }

    /// Uses a variable in scope or a new term, and goes on with the result.
    fn elimination(&mut self, of_type: &Type, depth: u32) -> String {
        let (subject, mut used) = self
            .pick(&self.variables.clone())
            .filter(|_| !self.one_in(4))
            .unwrap_or_else(|| {
                let used = self.any_type(2);
                (self.term(&used, depth), used)
            });
        while let (Type::Variable(number), true) = (&used, self.has_subtyping()) {
            used = self
                .parameters
                .iter()
                .rfind(|it| it.number == *number)
                .unwrap()
                .upper
                .clone();
        }
        let (result, bound) = match used {
            Type::Arrow(domain, codomain) => (
                format!("{subject} {}", self.term(&domain, depth)),
                Type::clone(&codomain),
            ),
            Type::Generic(parameter, body) => {
                let witness = match &parameter.lower {
                    Some(lower) => lower.clone(),
                    None if self.has_subtyping() => self.related(&parameter.upper, false),
                    None => self.any_type(1),
                };
                (
                    self.instance(&subject, &witness, depth),
                    body.replace(&Type::Variable(parameter.number), &witness),
                )
            }
            Type::Record(fields) if !fields.is_empty() => {
                let (label, field) = self.pick(&fields).unwrap();
                (format!("{subject}.{label}"), field)
            }
            Type::Ref(content) if self.rng.bool() => (format!("!{subject}"), Type::clone(&content)),
            Type::Ref(content) => (
                format!("{subject} := {}", self.term(&content, depth)),
                Type::Unit,
            ),
            other => (subject, other),
        };
        let (name, body) = self.binding(&bound, of_type, depth);
        format!("let {name} : {} = {result} in {body}", self.show(&bound))
    }

    /// A loop that passes a value round, by `letrec` or through a store that refers to itself.
    fn recursion(&mut self, of_type: &Type, depth: u32) -> String {
        let ((name, step), start) = (
            self.binding(of_type, of_type, depth),
            self.term(of_type, depth),
        );
        let shown = self.show(of_type);
        let body = |again: &str| {
            format!(
                "\\n : Int. \\{name} : {shown}. if iszero n then {name} else {again} (pred n) {step}"
            )
        };
        if self.has_effects && self.rng.bool() {
            let first = format!("\\n : Int. \\x : {shown}. x");
            format!(
                "let knot = ref ({first}) in (knot := {}; (!knot) 2 {start})",
                body("(!knot)")
            )
        } else {
            format!(
                "letrec go : Int -> {shown} -> {shown} = {} in go 2 {start}",
                body("go")
            )
        }
    }

    /// A function that would confuse two types if it could be called. It is made, and passed on.
    fn bad_bounds(&mut self, of_type: &Type, depth: u32) -> String {
        let parameter = Parameter {
            number: self.fresh(),
            lower: Some(Type::Int),
            upper: Type::Bool,
        };
        let function = self.type_abstraction(&parameter, "\\n : Int. if n then n else 0");
        let binder = self.binder(&parameter);
        let wider = if self.is_dependent() {
            format!("({binder}) ->")
        } else {
            format!("All {binder}.")
        };
        let rest = self.term(of_type, depth);
        format!("let never = (({function} : {wider} Int -> Int) : {wider} Int -> Bool) in {rest}")
    }

    fn package(&mut self, of_type: &Type, depth: u32) -> String {
        let witness = self.any_type(1);
        let parameter = self.parameter_for(&witness);
        let hidden = Type::Variable(parameter.number);
        let content = Type::Record(vec![
            ("a", hidden.clone()),
            (
                "b",
                Type::Arrow(hidden.clone().into(), of_type.clone().into()),
            ),
        ]);
        let packed = self.term(&content.replace(&hidden, &witness), depth);
        let (binder, number) = (self.binder(&parameter), parameter.number);
        format!(
            "let {{X{number}, p}} = {{*{}, {packed}}} as {{Some {binder}, {}}} in p.b p.a",
            self.show(&witness),
            self.show(&content)
        )
    }
}
