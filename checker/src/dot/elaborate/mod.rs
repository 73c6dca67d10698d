//! From the surface syntax to core terms with their typing derivations, bidirectionally.

mod calls;
mod erase;
mod explain;
mod objects;
mod show;
mod signatures;
mod terms;
mod types;

use std::ops::{Deref, DerefMut};

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

use super::derive::{Core, Level};
use super::solve::Solver;
use super::syntax::{Member, Object, Role};
use super::theory::{APPLY, TYPE_ARGUMENT, Tm};
use crate::shared::{Result, Scope, Span};

/// A variable of the context, as the source knows it.
#[derive(Clone, Copy)]
pub struct Variable<'s> {
    pub name: &'s str,
    pub role: Role,
    /// For a self variable, the members that are written beside it.
    pub members: Option<&'s [Member<'s>]>,
}

#[derive(Clone, Copy)]
pub struct Typed {
    pub theorem: Theorem,
    /// Set if the source is a variable, which has more types than the supertypes of one.
    variable: Option<Level>,
}

impl From<Theorem> for Typed {
    fn from(theorem: Theorem) -> Self {
        Self {
            theorem,
            variable: None,
        }
    }
}

pub struct Checker<'s> {
    pub solver: Solver<'s>,
    values: Scope<'s, Level>,
    /// Abbreviations and type parameters.
    types: Scope<'s, Term>,
    variables: Vec<Variable<'s>>,
    /// The objects around the current term, whether their self variables are in the context or not.
    objects: Vec<&'s Object<'s>>,
    abbreviations: HashMap<Term, &'s str>,
    /// The result types that were inferred, by the method's label and the length of its context.
    inferred: HashMap<(Span, u32), Term>,
    /// How many methods around the current term are having their result types inferred.
    inferring: u32,
    warned: HashSet<Span>,
    apply: Term,
    type_argument: Term,
}

impl<'s> Checker<'s> {
    pub fn new(mut core: Core<'s>) -> Result<Self> {
        let (mut types, (values, variables, objects, abbreviations, inferred, inferring, warned)) =
            (Scope::default(), Default::default());
        for (name, form) in [
            ("Any", Tm::Top),
            ("Nothing", Tm::Bot),
            ("Int", Tm::Int),
            ("Bool", Tm::Bool),
        ] {
            types.push(name, core.make(form)?);
        }
        let (apply, type_argument, solver) = (
            core.text(APPLY)?,
            core.text(TYPE_ARGUMENT)?,
            Solver::new(core),
        );
        Ok(Self {
            solver,
            values,
            types,
            variables,
            objects,
            abbreviations,
            inferred,
            inferring,
            warned,
            apply,
            type_argument,
        })
    }

    /// Brings the next variable of the context into scope.
    pub fn declare(&mut self, variable: Variable<'s>) -> Result<Term> {
        let level = Level(self.variables.len() as u32);
        let (path, label) = (self.variable(level)?, self.type_argument);
        self.variables.push(variable);
        self.values.push(variable.name, level);
        if variable.role == Role::TypeParameter {
            let selection = self.make(Tm::Sel(path, label))?;
            self.types.push(variable.name, selection);
        }
        Ok(path)
    }

    /// Runs `inside` with the next variable in scope, and gives it that variable.
    fn with_variable<T>(
        &mut self,
        variable: Variable<'s>,
        inside: impl FnOnce(&mut Self, Term) -> Result<T>,
    ) -> Result<T> {
        let (values, types) = (self.values.depth(), self.types.depth());
        let path = self.declare(variable)?;
        let result = inside(self, path);
        self.variables.pop();
        self.values.truncate(values);
        self.types.truncate(types);
        result
    }

    pub fn abbreviate(&mut self, name: &'s str, of_type: Term) -> Result<()> {
        self.types.push(name, of_type);
        if !matches!(
            self.view(of_type),
            Tm::Top | Tm::Bot | Tm::Int | Tm::Bool | Tm::Sel(..)
        ) && name != "_"
        {
            self.abbreviations.entry(of_type).or_insert(name);
            self.solver.abbreviate(of_type, name)?;
        }
        Ok(())
    }

    fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok(if name == "_" {
            None
        } else {
            Some(self.text(name)?)
        })
    }
}

impl<'s> Variable<'s> {
    pub fn new(name: &'s str, role: Role) -> Self {
        Self {
            name,
            role,
            members: None,
        }
    }
}

impl<'s> Deref for Checker<'s> {
    type Target = Solver<'s>;

    fn deref(&self) -> &Solver<'s> {
        &self.solver
    }
}

impl DerefMut for Checker<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.solver
    }
}
