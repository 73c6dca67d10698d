//! Derives that a term or a type of the file becomes another when locations replace its variables.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::heap::members;
use super::runtime::impossible;
use crate::dot::core::{Core, Level, Rule, Tm};
use crate::shared::Result;

/// The rule file's `σ`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assignment(pub Term);

/// Types are shared, so each is instantiated once, in the shortest assignment that it needs.
pub type TypeInstances = HashMap<(Assignment, Term), Theorem>;

pub struct Instances<'r, 's> {
    pub core: &'r mut Core<'s>,
    pub types: &'r mut TypeInstances,
}

impl Instances<'_, '_> {
    pub fn of_term(&mut self, values: Assignment, term: Term) -> Result<Theorem> {
        if self.core.scope(term) == 0 {
            return self.core.theory.by(Rule::ITerm, &[], &[values.0, term]);
        }
        let session = self.core.session;
        session.nested(|| self.of_open_term(values, term))
    }

    fn of_open_term(&mut self, values: Assignment, term: Term) -> Result<Theorem> {
        match self.core.theory.view(term) {
            Tm::Ref(path) => {
                let level = self.core.terms().children(path)[0];
                self.core.theory.by(Rule::IVar, &[], &[values.0, level])
            }
            Tm::New(definitions) => {
                let (inner, definitions) = self.under_binder(values, definitions)?;
                let definitions = self.of_definitions(inner, definitions)?;
                self.by_binder(Rule::INew, &[definitions], &[], term)
            }
            Tm::Call(receiver, label, argument) => {
                self.by_operands(Rule::ICall, values, &[receiver, argument], &[label])
            }
            Tm::Binary(operator, left, right) => {
                self.by_operands(Rule::IOp, values, &[left, right], &[operator])
            }
            Tm::If(condition, yes, no) => {
                self.by_operands(Rule::IIf, values, &[condition, yes, no], &[])
            }
            _ => Err(impossible("a literal has a variable")),
        }
    }

    fn by_operands(
        &mut self,
        rule: Rule,
        values: Assignment,
        operands: &[Term],
        given: &[Term],
    ) -> Result<Theorem> {
        let instances = operands.iter().map(|&term| self.of_term(values, term));
        let premises = instances.collect::<Result<Vec<_>>>()?;
        self.core.theory.by(rule, &premises, given)
    }

    fn of_definitions(&mut self, values: Assignment, definitions: Term) -> Result<Theorem> {
        let definitions = Vec::from_iter(members(self.core, definitions));
        let mut rest = self.core.theory.by(Rule::INoDefs, &[], &[values.0])?;
        for (label, definition) in definitions.into_iter().rev() {
            rest = match self.core.theory.view(definition) {
                Tm::Alias(alias) => {
                    let alias = self.of_type(values, alias)?;
                    let premises = [alias, rest];
                    self.core.theory.by(Rule::IAlias, &premises, &[label])?
                }
                Tm::Method(body) => {
                    let (inner, body) = self.under_binder(values, body)?;
                    let body = self.of_term(inner, body)?;
                    self.by_binder(Rule::IMethod, &[body, rest], &[label], definition)?
                }
                _ => return Err(impossible("a definition is of no known form")),
            };
        }
        Ok(rest)
    }

    pub fn of_type(&mut self, values: Assignment, of_type: Term) -> Result<Theorem> {
        let scope = self.core.scope(of_type);
        if scope == 0 {
            return self.core.theory.by(Rule::IType, &[], &[values.0, of_type]);
        }
        let needed = self.core.terms().prefix(values.0, scope);
        let needed = needed.map_or(values, Assignment);
        let instance = match self.types.get(&(needed, of_type)) {
            Some(&known) => known,
            None => {
                let session = self.core.session;
                let instance = session.nested(|| self.of_open_type(needed, of_type))?;
                self.types.insert((needed, of_type), instance);
                instance
            }
        };
        if needed == values {
            return Ok(instance);
        }
        self.core.theory.by(Rule::IWeaken, &[instance], &[values.0])
    }

    fn of_open_type(&mut self, values: Assignment, of_type: Term) -> Result<Theorem> {
        let form = self.core.theory.view(of_type);
        let mut by_halves = |rule, left, right, given: &[Term]| {
            let halves = [self.of_type(values, left)?, self.of_type(values, right)?];
            self.core.theory.by(rule, &halves, given)
        };
        match form {
            Tm::And(left, right) => by_halves(Rule::IAnd, left, right, &[]),
            Tm::Or(left, right) => by_halves(Rule::IOr, left, right, &[]),
            Tm::Typ(label, lower, upper) => by_halves(Rule::ITyp, lower, upper, &[label]),
            Tm::Sel(path, label) => {
                let given = [values.0, self.core.terms().children(path)[0], label];
                self.core.theory.by(Rule::ISel, &[], &given)
            }
            Tm::Fun(label, parameter, result) => {
                let parameter = self.of_type(values, parameter)?;
                let (inner, result) = self.under_binder(values, result)?;
                let result = self.of_type(inner, result)?;
                self.by_binder(Rule::IFun, &[parameter, result], &[label], of_type)
            }
            Tm::Rec(body) => {
                let (inner, body) = self.under_binder(values, body)?;
                let body = self.of_type(inner, body)?;
                self.by_binder(Rule::IRec, &[body], &[], of_type)
            }
            _ => Err(impossible("a base type has a variable")),
        }
    }

    /// Opens a body with the next variable, which stands for itself.
    fn under_binder(&mut self, values: Assignment, body: Term) -> Result<(Assignment, Term)> {
        let level = Level(self.core.terms().length(values.0));
        let variable = self.core.variable(level)?;
        let inner = self.core.theory.make(Tm::Assign(values.0, variable))?;
        let body = self.core.theory.proof.open(body, variable)?;
        Ok((Assignment(inner), body))
    }

    /// The new binder gets the name that `old` has for its variable.
    fn by_binder(
        &mut self,
        rule: Rule,
        premises: &[Theorem],
        given: &[Term],
        old: Term,
    ) -> Result<Theorem> {
        let hint = self.core.terms().hint(old);
        self.core.theory.by_named(rule, premises, given, hint)
    }
}
