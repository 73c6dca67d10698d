//! Existential types, in Church's encoding: `{Some X <: U, T}` is `∀R. (∀X <: U. T → R) → R`.

use kernel::trusted::{Term, Theorem};

use super::Elaborator;
use super::mismatch::Shape;
use crate::fsub::core::{Bounds, Core, unexpected};
use crate::fsub::dialect::Construct;
use crate::fsub::syntax::ast::{Expr, Type, Unpacking};
use crate::fsub::theory::{Rule, Tm};
use crate::shared::{Diagnostic, Result};

impl Core<'_> {
    /// `content` stands under the binder of the hidden type, which `hint` names.
    pub(super) fn package_type(
        &mut self,
        head: Term,
        content: Term,
        hint: Option<Term>,
    ) -> Result<Term> {
        let (inner_result, result) = (self.numbered(Tm::TBound, 1)?, self.numbered(Tm::TBound, 0)?);
        let client = self
            .make(Tm::Arrow(content, inner_result))
            .and_then(|it| self.make_named(Tm::All(head, it), hint))?;
        let (any, body) = (
            self.quantifier_head(Bounds::default())?,
            self.make(Tm::Arrow(client, result))?,
        );
        let hint = self.text("R")?;
        self.make_named(Tm::All(any, body), Some(hint))
    }

    /// The inverse of `package_type`.
    pub(super) fn as_package(
        &mut self,
        context: Term,
        of_type: Term,
    ) -> Result<Option<(Term, Term)>> {
        let Tm::All(_, body) = self.view(of_type) else {
            return Ok(None);
        };
        let result = self.binder_variable(self.length(context))?;
        let opened = self.open(body, result)?;
        if let Tm::Arrow(client, _) = self.view(opened)
            && let Tm::All(head, inner) = self.view(client)
            && let Tm::Arrow(content, _) = self.view(inner)
        {
            return Ok(
                (self.package_type(head, content, None)? == of_type).then_some((head, content))
            );
        }
        Ok(None)
    }
}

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
        let of_content = self.core.open(of_content, hidden)?;
        let (value, level) = (
            self.check(context, content, of_content)?,
            self.core.length(context),
        );
        let core = &mut self.core;
        let hints = [core.text("k")?, core.text("R")?, core.text("v")?].map(Some);
        let (any, body, result) = (
            core.child(of_type, 0),
            core.child(of_type, 1),
            core.binder_variable(level + 1)?,
        );
        let of_client = core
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
        let call = self.core.by(Rule::TApp, &[client, held], &[])?;
        let function = self.core.by_named(Rule::TAbs, &[call], &[], hints[0])?;
        let package = self
            .core
            .by_named(Rule::TTAbs, &[function], &[], hints[1])?;
        self.core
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
            self.core.open(content, hidden)?,
            [unpacking.type_name, unpacking.name].map(|name| self.keep(name)),
        );
        let ((body, hint), type_hint) =
            self.under(context, type_name, Tm::Ranges(head), |this, inner| {
                this.under(inner, name, Tm::Has(content), body)
            })?;
        let function = self.core.by_named(Rule::TAbs, &[body], &[], hint)?;
        let client = self
            .core
            .by_named(Rule::TTAbs, &[function], &[], type_hint)?;
        let package = self.instantiate(package, self.core.type_of(body), unpacking.package.span)?;
        self.core.by(Rule::TApp, &[package, client], &[])
    }

    /// For the item `{X, x} = t`: the premises of F-Unpack after the file, and the term to run. That term
    /// opens the package only to give `λu : Unit. u`, whose closure holds the bindings of `X` and `x`.
    pub fn unpack_item(
        &mut self,
        context: Term,
        unpacking: &Unpacking,
    ) -> Result<([Theorem; 2], Theorem)> {
        let probe = self.open_package(context, unpacking, |this, inner| {
            let core = &mut this.core;
            let innermost = core
                .make(Tm::Unit)
                .and_then(|unit| core.extend(inner, Tm::Has(unit), None))?;
            core.variable(innermost, core.length(inner))
                .and_then(|body| core.by(Rule::TAbs, &[body], &[]))
        })?;
        let (trivial, result) = (
            self.core.by(Rule::Trivial, &[], &[])?,
            self.core.binder_variable(self.core.length(context))?,
        );
        let (generic, _) = self.under(
            context,
            "_",
            Tm::Ranges(self.core.argument(trivial, 0)),
            |this, inner| {
                let package = this.infer_shape(inner, unpacking.package, Shape::Package)?;
                this.instantiate(package, result, unpacking.package.span)
            },
        )?;
        Ok(([trivial, generic], probe))
    }
}
