//! Writes the encodings of weak sums, and the translations of Sig's forms, as what they stand for.

use kernel::trusted::Term;

use super::writer::{ANNOTATION, ARGUMENT, BINDER, Writer};
use crate::iso::core::{Tm, Variant, WeakSum};
use crate::shared::{Result, may_use};

impl Writer<'_, '_> {
    pub(super) fn weak_sum(&self, term: Term) -> Option<WeakSum> {
        let sum = self.printer.theory.as_weak_sum(term)?;
        (!may_use(&self.printer.theory.proof, sum.first, 0)
            && !may_use(&self.printer.theory.proof, sum.second, 1))
        .then_some(sum)
    }

    /// A trait, a member of a named object, or an object variable.
    pub(super) fn is_sugared_atom(&self, term: Term) -> bool {
        self.variant == Variant::Sig
            && match self.view(term) {
                Tm::Sigma(..) | Tm::Open(..) => true,
                Tm::Pair(_, members, _) => !matches!(self.view(members), Tm::Record(_)),
                _ => false,
            }
    }

    /// Writes the term if it has a sweeter form, and says whether it does.
    pub(super) fn sugar(&mut self, term: Term) -> Result<bool> {
        if self.variant == Variant::Sig {
            return self.as_in_sig(term);
        }
        let Some(WeakSum {
            consumer,
            first,
            second,
        }) = self.weak_sum(term)
        else {
            return Ok(false);
        };
        let name = self.fresh(consumer, 0);
        self.under(&["_"], |this| {
            match this.entry(first) {
                (None, kind) if this.view(kind) == Tm::Star => _ = this.put("exists ").put(&name),
                _ => this.put("Sigma ").declaration(&name, first, ANNOTATION)?,
            }
            this.put(". ")
                .under(&[&name], |this| this.term(second, BINDER))
        })?;
        Ok(true)
    }

    fn as_in_sig(&mut self, term: Term) -> Result<bool> {
        let theory = self.printer.theory;
        match self.view(term) {
            Tm::Pi(sum, codomain) => {
                let Some((result, _)) = theory.as_opened(codomain, sum) else {
                    return Ok(false);
                };
                self.product(term, sum, result, &[theory.type_label(sum)])?;
            }
            Tm::Lam(domain, body) => {
                let name = self.fresh(term, 0);
                self.put("\\(").declaration(&name, domain, BINDER)?;
                self.put(") => ");
                match self.view(body) {
                    Tm::Open(object, body) if matches!(self.view(object), Tm::Bound(_)) => {
                        let member = format!("{name}.{}", theory.type_label(domain));
                        self.under(&[&name, &member, &name], |this| this.term(body, BINDER))?;
                    }
                    _ => self.under(&[&name], |this| this.term(body, BINDER))?,
                }
            }
            Tm::Open(object, selection) => {
                let Tm::Select(_, label) = self.view(selection) else {
                    return Ok(false);
                };
                self.then(object, ARGUMENT, ".")?.label(label);
            }
            Tm::CastDn(operand) => self.term(operand, BINDER)?,
            Tm::Sigma(kind, _) => {
                let label = theory.type_label(term);
                self.put("trait { type ").declaration(label, kind, BINDER)?;
                self.taken.mention(label);
                self.labels.push(label.to_owned());
                self.bound.push(label.to_owned());
                let members = self.members(theory.members_of(term), " : ");
                self.bound.pop();
                self.labels.pop();
                members?;
            }
            Tm::Pair(first, members, sum) => match self.view(members) {
                Tm::Record(fields) => {
                    self.put("obj { type ")
                        .put(theory.type_label(sum))
                        .put(" = ")
                        .term(first, BINDER)?;
                    self.members(fields, " = ")?;
                    self.put(" as ").term(sum, BINDER)?;
                }
                _ => self.term(members, BINDER)?,
            },
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn members(&mut self, fields: Term, sign: &str) -> Result<()> {
        for (label, content) in self.printer.theory.value_fields(fields) {
            self.put("; val ")
                .label(label)
                .put(sign)
                .term(content, BINDER)?;
        }
        self.put(" }");
        Ok(())
    }
}
