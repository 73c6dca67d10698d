//! From the surface syntax to core terms with their typing derivations, bidirectionally.

mod abbreviations;
mod arguments;
mod attempts;
mod calls;
mod constraints;
mod environment;
mod erase;
mod errors;
mod explain;
mod hidden_members;
mod missing_rules;
mod objects;
mod own_members;
mod signatures;
mod terms;
mod type_arguments;
mod types;

use hashbrown::{HashMap, HashSet};
use kernel::trusted::{Term, Theorem};

pub use environment::Environment;

use super::core::{Context, Core, FIELD, Level, NO_PARAMETER, Tm};
use super::derive::{Findings, Placeholders, Solver};
use super::print::{Declared, Meaning, Printer, SourceNames};
use super::syntax::{Binder, Member, Object, Role};
use crate::shared::{Result, Span};

/// A variable of the context, as the source knows it.
#[derive(Clone, Copy)]
pub struct Variable<'t> {
    pub name: &'t str,
    pub role: Role,
    /// For a self variable, the members that are written beside it.
    pub members: Option<Siblings<'t>>,
}

#[derive(Clone, Copy)]
pub struct Siblings<'t> {
    self_name: &'t str,
    members: &'t [Member<'t>],
    /// Whether the variable has no others, as one of a refinement has.
    are_all: bool,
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

/// Checks one item, whose tree lasts for `'t`.
pub struct Checker<'t, 's> {
    pub core: &'t mut Core<'s>,
    names: &'t mut SourceNames<'s>,
    findings: &'t mut Findings,
    findings_by_evidence: &'t mut Findings,
    placeholders: &'t mut Placeholders,
    holes: &'t mut HashMap<Span, Vec<Term>>,
    warned: &'t mut HashSet<Span>,
    apply: Term,
    type_argument: Term,
    /// The self variables of the context, outermost first, with the members that are written beside each.
    selves: Vec<(Level, Siblings<'t>)>,
    /// The objects around the current term, whether their self variables are in the context or not.
    objects: Vec<&'t Object<'t>>,
    /// The result types that were inferred, by the method's label and the length of its context.
    inferred: HashMap<(Span, u32), Term>,
    /// How many methods around the current term are having their result types inferred.
    inferring: u32,
    choices: attempts::Choices,
    /// Whether the item has been seen to name a member without its self variable.
    has_implicit_self: bool,
    /// The arguments that were typed to infer a type argument, with their contexts.
    arguments: HashMap<Span, (Context, Typed)>,
    /// How many arguments the attempt has typed more than once.
    second_tries: u32,
}

impl<'t, 's> Checker<'t, 's> {
    fn solver(&mut self) -> Solver<'_, 's> {
        Solver {
            core: self.core,
            findings: self.findings,
        }
    }

    fn printer(&self, source: Context) -> Printer<'_, 's> {
        Printer::new(self.core, self.names, source)
    }

    fn show(&self, context: Context, of_type: Term) -> Result<String> {
        self.printer(context).show(context, of_type)
    }

    /// The members that are written beside a variable, if it is a self variable.
    fn siblings(&self, variable: Level) -> Option<Siblings<'t>> {
        let position = self.selves.binary_search_by_key(&variable, |it| it.0);
        Some(self.selves[position.ok()?].1)
    }

    /// Brings the next variable of the context into scope.
    pub fn declare(&mut self, variable: Variable<'t>) -> Result<Term> {
        let level = Level(self.names.variables.len() as u32);
        let (path, label) = (self.core.variable(level)?, self.type_argument);
        let meaning = match variable.role {
            Role::TypeParameter => Meaning::TypeParameter,
            Role::Value | Role::Field | Role::NoParameter => Meaning::Value,
        };
        let name = self.core.session.keep(variable.name);
        let is_unnamed_self = name == "_" && variable.members.is_some();
        self.names.variables.push(Declared {
            name: if is_unnamed_self { "this" } else { name },
            meaning,
        });
        self.selves.extend(variable.members.map(|it| (level, it)));
        self.names.values.push(name, level);
        if variable.role == Role::TypeParameter {
            let selection = self.core.theory.make(Tm::Sel(path, label))?;
            self.names.types.push(name, selection);
        }
        Ok(path)
    }

    /// Runs `inside` with the next variable in scope, and gives it that variable.
    fn with_variable<T>(
        &mut self,
        variable: Variable<'t>,
        inside: impl FnOnce(&mut Self, Term) -> Result<T>,
    ) -> Result<T> {
        let (values, types) = (self.names.values.depth(), self.names.types.depth());
        let selves = self.selves.len();
        let path = self.declare(variable)?;
        let result = inside(self, path);
        self.names.variables.pop();
        self.selves.truncate(selves);
        self.names.values.truncate(values);
        self.names.types.truncate(types);
        result
    }

    fn hint(&mut self, name: &str) -> Result<Option<Term>> {
        Ok(if name == "_" {
            None
        } else {
            Some(self.core.theory.proof.text(name)?)
        })
    }
}

impl<'t> Variable<'t> {
    pub fn of(binder: Binder<'t>) -> Self {
        let name = match binder.role {
            Role::Field => FIELD,
            Role::NoParameter => NO_PARAMETER,
            Role::Value | Role::TypeParameter => binder.name.text,
        };
        Self::new(name, binder.role)
    }

    /// The self variable of these members and no others.
    fn self_of(name: &'t str, members: &'t [Member<'t>]) -> Self {
        Self {
            name,
            role: Role::Value,
            members: Some(Siblings {
                self_name: name,
                members,
                are_all: true,
            }),
        }
    }

    pub fn new(name: &'t str, role: Role) -> Self {
        Self {
            name,
            role,
            members: None,
        }
    }
}
