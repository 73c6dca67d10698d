//! Making and opening packages, whose types are encoded with quantifiers.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Construct, Rule, Tm, unexpected};
use crate::fsub::syntax::ast::{Expr, Type, Unpacking};
use crate::shared::{Diagnostic, Result};

impl Elaborator<'_> {
    /// `let v = content in ΛR. λk : (∀X. T → R). k [witness] v`.
    pub(super) fn pack(
        &mut self,
        context: Term,
        witness: Type,
        content: Expr,
        annotation: Type,
    ) -> Result<Theorem> {
        let (hidden, of_type) = (
            self.resolve(context, witness)?,
            self.resolve(context, annotation)?,
        );
        let Some((_, of_content)) = self.core.as_package(context, of_type)? else {
            return Err(Diagnostic::type_error(
                annotation.span,
                "this is not the type of a package",
            )
            .label(format!(
                "expected `{{Some X, …}}`, found `{}`",
                self.show(context, of_type)
            )));
        };
        let of_content = self.core.theory.proof.open(of_content, hidden)?;
        let (value, level) = (
            self.check(context, content, of_content)?,
            self.core.length(context),
        );
        let core = &mut self.core;
        let hints = [
            core.theory.proof.text("k")?,
            core.theory.proof.text("R")?,
            core.theory.proof.text("v")?,
        ]
        .map(Some);
        let (any, body, result) = (
            core.child(of_type, 0),
            core.child(of_type, 1),
            core.binder_variable(level + 1)?,
        );
        let of_client = core
            .theory
            .proof
            .open(body, result)
            .map(|opened| core.child(opened, 0))?;
        let mut entries = [Tm::Has(of_content), Tm::Ranges(any), Tm::Has(of_client)]
            .into_iter()
            .zip(hints.iter().rev());
        let inner = entries.try_fold(context, |context, (entry, &hint)| {
            core.extend(context, entry, hint)
        })?;
        let (client, held) = (
            core.variable(inner, level + 2)?,
            core.variable(inner, level)?,
        );
        let client = self.instantiate(client, hidden, witness.span)?;
        let call = self.core.theory.by(Rule::TApp, &[client, held], &[])?;
        let function = self
            .core
            .theory
            .by_named(Rule::TAbs, &[call], &[], hints[0])?;
        let package = self
            .core
            .theory
            .by_named(Rule::TTAbs, &[function], &[], hints[1])?;
        self.core
            .theory
            .by_named(Rule::TLet, &[value, package], &[], hints[2])
    }

    pub(super) fn unpack(
        &mut self,
        context: Term,
        unpacking: &Unpacking,
        body: Expr,
        expected: Option<Term>,
    ) -> Result<Theorem> {
        self.open_package(context, unpacking, |this, inner| {
            let typing = this.check(inner, body, expected)?;
            let result = this.core.type_of(typing);
            if this.core.scope(result) <= this.core.length(context) {
                return Ok(typing);
            }
            let hidden = unpacking.type_name;
            Err(Diagnostic::type_error(
                body.span,
                format!("the hidden type `{}` would leave its scope", hidden.text),
            )
            .label(format!("this has type `{}`", this.show(inner, result)))
            .related(hidden.span, "known only inside this `let`"))
        })
    }

    /// `package [R] (ΛX. λx : T. body)`, where `R` is the type of the body.
    fn open_package(
        &mut self,
        context: Term,
        unpacking: &Unpacking,
        body: impl FnOnce(&mut Self, Term) -> Result<Theorem>,
    ) -> Result<Theorem> {
        self.core
            .dialect
            .require(Construct::TypeAbstraction, unpacking.type_name.span)?;
        let package = self.infer_shape(context, unpacking.package, Shape::Package)?;
        let parts = self.core.as_package(context, self.core.type_of(package))?;
        let (head, content) = parts.ok_or_else(|| unexpected("a package"))?;
        let hidden = self.core.binder_variable(self.core.length(context))?;
        let (content, [type_name, name]) = (
            self.core.theory.proof.open(content, hidden)?,
            [unpacking.type_name, unpacking.name].map(|name| self.keep(name)),
        );
        let ((body, hint), type_hint) =
            self.under(context, type_name, Tm::Ranges(head), |this, inner| {
                this.under(inner, name, Tm::Has(content), body)
            })?;
        let function = self.core.theory.by_named(Rule::TAbs, &[body], &[], hint)?;
        let client = self
            .core
            .theory
            .by_named(Rule::TTAbs, &[function], &[], type_hint)?;
        let package = self.instantiate(package, self.core.type_of(body), unpacking.package.span)?;
        self.core.theory.by(Rule::TApp, &[package, client], &[])
    }

    /// For the item `{X, x} = t`: the premises of F-Unpack after the file, and the term to run. That term
    /// opens the package only to give `λu : Unit. unit`, whose closure holds the bindings of `X` and `x`.
    pub fn unpack_item(
        &mut self,
        context: Term,
        unpacking: &Unpacking,
    ) -> Result<([Theorem; 2], Theorem)> {
        let opening = self.open_package(context, unpacking, |this, inner| {
            let core = &mut this.core;
            let innermost = core
                .theory
                .make(Tm::Unit)
                .and_then(|unit| core.extend(inner, Tm::Has(unit), None))?;
            let unit = core.constant(core.unit)?;
            let body = core.theory.by(Rule::TConst, &[unit], &[innermost])?;
            core.theory.by(Rule::TAbs, &[body], &[])
        })?;
        let probe = self.probe(context, unpacking, opening)?;
        let (trivial, result) = (
            self.core.theory.by(Rule::Trivial, &[], &[])?,
            self.core.binder_variable(self.core.length(context))?,
        );
        let (generic, _) = self.under(
            context,
            "_",
            Tm::Ranges(self.core.theory.argument(trivial, 0)),
            |this, inner| {
                let package = this.infer_shape(inner, unpacking.package, Shape::Package)?;
                this.instantiate(package, result, unpacking.package.span)
            },
        )?;
        Ok(([trivial, generic], probe))
    }

    /// The term of the rule Opens: `opening`, but with its package under a `let`, as F-Unpack has it under `R`.
    fn probe(&mut self, context: Term, unpacking: &Unpacking, opening: Theorem) -> Result<Theorem> {
        if !self.core.session.settings.certify_run {
            return Ok(opening);
        }
        let (result, client) = (self.core.type_of(opening), self.core.premise(opening, 1));
        let unit = self.core.constant(self.core.unit)?;
        let unit = self.core.theory.by(Rule::TConst, &[unit], &[context])?;
        let entry = Tm::Has(self.core.type_of(unit));
        let (package, hint) = self.under(context, "_", entry, |this, inner| {
            let package = this.infer_shape(inner, unpacking.package, Shape::Package)?;
            this.instantiate(package, result, unpacking.package.span)
        })?;
        let package = self
            .core
            .theory
            .by_named(Rule::TLet, &[unit, package], &[], hint)?;
        self.core.theory.by(Rule::TApp, &[package, client], &[])
    }
}
