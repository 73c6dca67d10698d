//! Derives that a term is a value.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::reduce::{Derived, Reducer};
use crate::obj::core::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

/// The derivations that would take more than one step to find again.
#[derive(Default)]
pub struct Values {
    /// `value`, for the terms `pack v`.
    packs: HashMap<Term, Theorem>,
    /// `method-labels`, by the methods and the label before them.
    labels: HashMap<(Term, Term), Theorem>,
}

impl Reducer<'_> {
    /// A term `pack v` must have been through [`Self::pack`].
    pub fn is_value(&mut self, value: Term) -> Result<Derived> {
        if !self.session.settings.certify_run {
            return Ok(None);
        }
        match self.theory.view(value) {
            Tm::Object(methods) => {
                let least = self.theory.proof.text("")?;
                let labels = self.method_labels(methods, least)?;
                self.derive(Rule::VObj, &[Some(labels)], &[])
            }
            Tm::BareTAbs(body) => self.derive(Rule::VTAbs, &[], &[body]),
            Tm::BareLam(body) => self.derive(Rule::VLam, &[], &[body]),
            Tm::Number(number) => self.derive(Rule::VNumber, &[], &[number]),
            Tm::True => self.derive(Rule::VTrue, &[], &[]),
            Tm::False => self.derive(Rule::VFalse, &[], &[]),
            _ => Ok(self.values.packs.get(&value).copied()),
        }
    }

    /// Derives that `package` is a value, since its content is one.
    pub fn pack(&mut self, package: Term, content: Term) -> Result<()> {
        let content = self.is_value(content)?;
        if let Some(is_value) = self.derive(Rule::VPack, &[content], &[])? {
            self.values.packs.insert(package, is_value);
        }
        Ok(())
    }

    /// An updated object shares all but one path of its tree, so only that path is derived anew.
    fn method_labels(&mut self, methods: Term, before: Term) -> Result<Theorem> {
        if let Some(&known) = self.values.labels.get(&(methods, before)) {
            return Ok(known);
        }
        let labels = match self.theory.node(methods) {
            None => self.theory.by(Rule::MethodsNone, &[], &[before])?,
            Some((left, root, right)) => {
                let Tm::BareMethod(label, body) = self.theory.view(root) else {
                    return Err(Diagnostic::internal("a method was not erased"));
                };
                let halves = [
                    self.method_labels(left, before)?,
                    self.method_labels(right, label)?,
                ];
                self.theory.by(Rule::MethodsNode, &halves, &[body])?
            }
        };
        self.values.labels.insert((methods, before), labels);
        Ok(labels)
    }
}
