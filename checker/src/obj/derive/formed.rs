//! Figure 4.2: derives `Γ ⊢ A`. Ill-formed types are refused earlier, where they are written.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::{Context, Deriver};
use crate::obj::core::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

#[derive(Default)]
pub struct Formed {
    /// By context, and type or tree of members.
    types: HashMap<(Term, Term), Theorem>,
    /// By tree of members, and the label before it.
    labels: HashMap<(Term, Term), Theorem>,
}

impl Deriver<'_> {
    pub fn is_type(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        if self.theory.is_atom(of_type) {
            return self.is_type_by_shape(context, of_type);
        }
        let theorem = match self.known_type(context, of_type) {
            Some(theorem) => theorem,
            None => self
                .session
                .nested(|| self.is_type_here(self.shortest(context, &[of_type]), of_type))?,
        };
        self.weaken(Rule::WeakenType, theorem, context)
    }

    /// A derivation that is at hand, in `context` or a prefix of it.
    pub fn known_type(&self, context: Context, of_type: Term) -> Option<Theorem> {
        let within = |context: Context| self.formed.types.get(&(context.term, of_type)).copied();
        within(self.shortest(context, &[of_type])).or_else(|| within(context))
    }

    pub fn remember_type(&mut self, is_type: Theorem) {
        let key = (
            self.theory.argument(is_type, 0),
            self.theory.argument(is_type, 1),
        );
        self.formed.types.insert(key, is_type);
    }

    /// As `is_type`, but the last step is taken in `context` itself, from what is known there.
    pub fn is_type_here(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        self.is_type_by_shape(context, of_type)
            .inspect(|&theorem| self.remember_type(theorem))
    }

    fn is_type_by_shape(&mut self, context: Context, of_type: Term) -> Result<Theorem> {
        let (environment, hint) = (
            [context.well_formed],
            self.theory.proof.terms().hint(of_type),
        );
        match self.theory.view(of_type) {
            Tm::Top => self.theory.by(Rule::TypeTop, &environment, &[]),
            Tm::Bot => self.theory.by(Rule::TypeBot, &environment, &[]),
            Tm::Int => self.theory.by(Rule::TypeInt, &environment, &[]),
            Tm::Bool => self.theory.by(Rule::TypeBool, &environment, &[]),
            Tm::TVar(level) => self.theory.by(Rule::TypeVar, &environment, &[level]),
            Tm::Arrow(parameter, result) => {
                let parts = [
                    self.is_type(context, parameter)?,
                    self.is_type(context, result)?,
                ];
                self.theory.by(Rule::TypeProc, &parts, &[])
            }
            Tm::ObjectType(members) => {
                let parts = [self.are_types(context, members)?, self.labels(members)?];
                self.theory.by(Rule::TypeObj, &parts, &[])
            }
            Tm::Mu(body) => {
                let body = self.is_body(context, self.top, body, hint)?;
                let contractive = self.contractive(self.theory.argument(body, 1))?;
                self.theory
                    .by_named(Rule::TypeRec, &[body, contractive], &[], hint)
            }
            Tm::Forall(bound, body) => {
                let body = self.is_body(context, bound, body, hint)?;
                self.theory.by_named(Rule::TypeUniv, &[body], &[], hint)
            }
            Tm::Exists(bound, body) => {
                let body = self.is_body(context, bound, body, hint)?;
                self.theory.by_named(Rule::TypeExist, &[body], &[], hint)
            }
            other => Err(Diagnostic::internal(format!("{other:?} is no type"))),
        }
    }

    /// `Γ, X <: bound ⊢ body⟨X⟩`
    fn is_body(
        &mut self,
        context: Context,
        bound: Term,
        body: Term,
        hint: Option<Term>,
    ) -> Result<Theorem> {
        let binding = self.bind_type(context, bound, hint)?;
        let body = self.theory.proof.open(body, binding.variable)?;
        self.is_type(binding.inner, body)
    }

    fn are_types(&mut self, context: Context, members: Term) -> Result<Theorem> {
        let Some((left, root, right)) = self.theory.node(members) else {
            return self
                .theory
                .by(Rule::TypeObjNone, &[context.well_formed], &[]);
        };
        if let Some(&theorem) = self.formed.types.get(&(context.term, members)) {
            return Ok(theorem);
        }
        let member = self.theory.as_member(root);
        let parts = [
            self.are_types(context, left)?,
            self.is_type(context, member.of_type)?,
            self.are_types(context, right)?,
        ];
        let given = [member.label, self.theory.variance(member.variance)?];
        self.theory
            .by(Rule::TypeObjNode, &parts, &given)
            .inspect(|&theorem| self.remember_type(theorem))
    }

    /// Derives that the labels of a whole tree are in order, and the tree in balance.
    pub fn labels(&mut self, members: Term) -> Result<Theorem> {
        let least = self.theory.proof.text("")?;
        self.labels_after(members, least)
    }

    fn labels_after(&mut self, members: Term, before: Term) -> Result<Theorem> {
        let Some((left, root, right)) = self.theory.node(members) else {
            return self.theory.by(Rule::LabelsNone, &[], &[before]);
        };
        if let Some(&theorem) = self.formed.labels.get(&(members, before)) {
            return Ok(theorem);
        }
        let member = self.theory.as_member(root);
        let parts = [
            self.labels_after(left, before)?,
            self.labels_after(right, member.label)?,
        ];
        let given = [self.theory.variance(member.variance)?, member.of_type];
        let theorem = self.theory.by(Rule::LabelsNode, &parts, &given)?;
        self.formed.labels.insert((members, before), theorem);
        Ok(theorem)
    }

    pub fn contractive(&mut self, body: Term) -> Result<Theorem> {
        let hint = self.theory.proof.terms().hint(body);
        match self.theory.view(body) {
            Tm::Top => self.theory.by(Rule::ContrTop, &[], &[]),
            Tm::Bot => self.theory.by(Rule::ContrBot, &[], &[]),
            Tm::Int => self.theory.by(Rule::ContrInt, &[], &[]),
            Tm::Bool => self.theory.by(Rule::ContrBool, &[], &[]),
            Tm::Arrow(parameter, result) => {
                self.theory.by(Rule::ContrProc, &[], &[parameter, result])
            }
            Tm::ObjectType(members) => self.theory.by(Rule::ContrObj, &[], &[members]),
            Tm::Forall(bound, body) => {
                self.theory
                    .by_named(Rule::ContrUniv, &[], &[bound, body], hint)
            }
            Tm::Exists(bound, body) => {
                self.theory
                    .by_named(Rule::ContrExist, &[], &[bound, body], hint)
            }
            other => Err(Diagnostic::internal(format!(
                "{other:?} is not contractive"
            ))),
        }
    }
}
