//! The items of a file: each is checked, claimed, and added to the `file` judgment.

use kernel::trusted::{Term, Theorem};

use super::names::{Meaning, TypeMeaning};
use super::{Elaborator, Typed};
use crate::obj::core::{Checked, Expression, FileItem, Rule};
use crate::obj::derive::Binding;
use crate::obj::syntax::{Binder, Expr, Item, Type};
use crate::shared::{Diagnostic, Result, Span};

impl<'s> Elaborator<'s> {
    /// Checks the item that begins at `start`. An abbreviation adds nothing to the file.
    pub fn item(&mut self, start: Span, item: Item<'s>) -> Result<Option<FileItem<'s>>> {
        let checked = match item {
            Item::Define(binder, value) => self.define(binder, value)?,
            Item::Alias(name, written) => return self.alias(name.text, written).map(|()| None),
            Item::Assume(name, written) => self.assume(name.text, written)?,
            Item::AssumeType(binder) => self.assume_type(binder)?,
            Item::Assert(expr, written) => {
                let typed = self.annotated(self.file, expr, Some(written))?;
                self.claim_typed(start, Rule::FTyped, typed)?;
                Checked::TypeAssertion
            }
            Item::AssertSubtype(sub, sup) => self.assert_subtype(start, sub, sup)?,
            Item::Expression(expr) => self.expression(start, expr)?,
        };
        let file = self.so_far;
        Ok(Some(FileItem { checked, file }))
    }

    /// Only the rules for runs tell an expression from an assertion.
    fn expression(&mut self, start: Span, expr: Expr<'s>) -> Result<Checked<'s>> {
        let typed = self.infer(self.file, expr)?;
        let rule = if self.deriver.theory.has_rule(Rule::FExpression) {
            Rule::FExpression
        } else {
            Rule::FTyped
        };
        self.claim_typed(start, rule, typed)?;
        let session = self.deriver.session;
        let mut shown_type = "";
        if session.settings.run {
            shown_type = session.arena.alloc_str(&self.printer().show(typed.of_type));
        }
        Ok(Checked::Expression(Expression {
            span: expr.span,
            term: self.deriver.theory.argument(typed.theorem, 1),
            shown_type,
        }))
    }

    fn define(&mut self, binder: Binder<'s>, value: Expr<'s>) -> Result<Checked<'s>> {
        let name = binder.name.text;
        let typed = self.annotated(self.file, value, binder.annotation)?;
        self.list(name, ":", typed.of_type);
        self.note_declaration(name, typed.of_type);
        self.deriver.theory.proof.claim(name, typed.theorem)?;
        let binding = self.deriver.bind(self.file, typed.of_type, None)?;
        self.term_names.push(name, Meaning::Variable(binding.level));
        self.declare(name, binding, Rule::FDef, typed.theorem)?;
        let value = self.deriver.theory.argument(typed.theorem, 1);
        Ok(Checked::Definition(name, value))
    }

    fn alias(&mut self, name: &'s str, written: Type<'s>) -> Result<()> {
        let of_type = self.resolve(self.file, written)?;
        self.list(name, "=", of_type);
        self.type_names.abbreviate(name, of_type);
        let is_type = self.deriver.is_type(self.file, of_type)?;
        self.deriver.theory.proof.claim(name, is_type)?;
        self.deriver.theory.name_term(of_type, name)?;
        Ok(())
    }

    fn assume(&mut self, name: &'s str, written: Type<'s>) -> Result<Checked<'s>> {
        let of_type = self.resolve(self.file, written)?;
        self.list(name, ":", of_type);
        self.note_declaration(name, of_type);
        let is_type = self.deriver.is_type(self.file, of_type)?;
        let binding = self.deriver.bind(self.file, of_type, None)?;
        self.term_names.push(name, Meaning::Variable(binding.level));
        self.declare(name, binding, Rule::FAssume, is_type)?;
        Ok(Checked::Assumption(name))
    }

    fn assume_type(&mut self, binder: Binder<'s>) -> Result<Checked<'s>> {
        let name = binder.name.text;
        let bound = self.annotation(self.file, &binder)?;
        let bound = bound.unwrap_or(self.deriver.top);
        self.list(name, "<:", bound);
        let is_type = self.deriver.is_type(self.file, bound)?;
        let binding = self.deriver.bind_type(self.file, bound, None)?;
        self.type_names
            .push(name, TypeMeaning::Variable(binding.level));
        self.declare(name, binding, Rule::FAssumeType, is_type)?;
        Ok(Checked::TypeAssumption(name))
    }

    /// Adds a variable to the file, by a rule with this premise.
    fn declare(
        &mut self,
        name: &str,
        binding: Binding,
        rule: Rule,
        premise: Theorem,
    ) -> Result<()> {
        let theory = &mut self.deriver.theory;
        self.file = binding.inner;
        theory.proof.rename(binding.inner.term, name)?;
        self.so_far = theory.by(rule, &[self.so_far, premise], &[])?;
        Ok(())
    }

    fn assert_subtype(&mut self, item: Span, sub: Type<'s>, sup: Type<'s>) -> Result<Checked<'s>> {
        let span = sub.span.to(sup.span);
        let sub = self.resolve(self.file, sub)?;
        let sup = self.resolve(self.file, sup)?;
        let error = Diagnostic::type_error(span, "this subtyping does not hold");
        let below = self
            .require_subtype(self.file, sub, sup, error)
            .map_err(|error| error.or_at(span))?;
        let name = self.claim(item, Rule::FSubtype, below)?;
        if self.deriver.session.settings.list_types {
            let sub = self.printer().show(sub);
            self.list(&format!("{name} : {sub}"), "<:", sup);
        }
        Ok(Checked::SubtypeAssertion)
    }

    fn claim_typed(&mut self, item: Span, rule: Rule, typed: Typed) -> Result<()> {
        let name = self.claim(item, rule, typed.theorem)?;
        self.list(&name, ":", typed.of_type);
        Ok(())
    }

    /// Adds an item that has no name to the file, and gives the name of its claim.
    fn claim(&mut self, item: Span, rule: Rule, theorem: Theorem) -> Result<String> {
        let name = self.deriver.session.source.claim_name(item);
        let theory = &mut self.deriver.theory;
        self.so_far = theory.by(rule, &[self.so_far, theorem], &[])?;
        theory.proof.claim(&name, theorem)?;
        Ok(name)
    }

    fn list(&self, subject: &str, relation: &str, of_type: Term) {
        let session = self.deriver.session;
        if session.settings.list_types {
            let of_type = self.printer().show(of_type);
            session.list(&format!("{subject} {relation} {of_type}"));
        }
    }
}
