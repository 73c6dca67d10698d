//! The Scott encoding of a data type, from the thesis's section 3.2.1:
//!
//! ```text
//! D = μD. λparameters. (r : ⋆) → (fields₁ → r) → … → (fieldsₙ → r) → r
//! ```
//!
//! Under call-by-value a `μ` unfolds only when it is applied, so a type with no parameter takes a number,
//! as in section 4.2.2. It is then `Int → D n`, which is a value, and so can be a type argument.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::derive::{Binding, Context, Typed};
use crate::iso::syntax::{Constructor, Data};
use crate::shared::{Operator, Result};

impl<'s> Elaborator<'s> {
    /// The type's encoding, and the number of steps that unfold an instance of it.
    pub(super) fn encode(
        &mut self,
        context: Context,
        data: &Data<'s>,
        is_suspended: bool,
    ) -> Result<(Typed, usize)> {
        // No other data type has this number.
        let number = self.data_types.len() as i64;
        let kind = self.scoped(|this| this.kind(context, data, is_suspended))?;
        let hint = self.hint(data.name.text)?;
        let itself = self.core.bind(context, kind, hint)?;
        let mut names: Vec<&str> = data
            .parameters
            .iter()
            .map(|parameter| parameter.name.text)
            .collect();
        if is_suspended {
            let generator = self.core.derive(itself.inner, itself.variable)?;
            let of_type = self.suspension(itself.inner, generator, number)?;
            self.define(data.name.text, of_type);
            names.push("_");
        } else {
            self.name_variable(data.name, itself);
        }
        let (parameters, inner) = self.telescope(itself.inner, kind.term, names.into_iter())?;
        data.parameters
            .iter()
            .zip(&parameters)
            .for_each(|(it, &parameter)| self.name_variable(it.name, parameter));
        let body = self.alternatives(inner, data)?;
        let body = self.core.abstractions(&parameters, body)?;
        let (plain, steps) = (self.core.fixpoint(itself, body)?, 1 + parameters.len());
        if is_suspended {
            return Ok((self.suspension(context, plain, number)?, steps));
        }
        let erased = self.core.erase(plain.term)?;
        if !self.data_types.contains_key(&erased) {
            return Ok((plain, steps));
        }
        let (tagged, more) = self.tag(itself, body, number)?;
        Ok((self.core.fixpoint(itself, tagged)?, steps + more))
    }

    fn kind(&mut self, mut context: Context, data: &Data<'s>, is_suspended: bool) -> Result<Typed> {
        let mut parameters = Vec::from_iter(
            is_suspended
                .then(|| self.core.bind_dummy(context))
                .transpose()?,
        );
        for parameter in &data.parameters {
            let binding = self.introduce(
                context,
                parameter,
                parameter.is_bare().then_some(self.core.star),
            )?;
            parameters.push(binding);
            context = binding.inner;
        }
        let star = self
            .core
            .star(parameters.last().map_or(context, |last| last.inner))?;
        self.core.products(&parameters, star)
    }

    /// `Int → generator number`.
    fn suspension(&mut self, context: Context, generator: Typed, number: i64) -> Result<Typed> {
        let dummy = self.core.bind_dummy(context)?;
        let generator = self.core.weaken(dummy.inner, generator)?;
        self.core
            .apply_to_number(dummy.inner, generator, number)
            .and_then(|it| self.core.product(dummy, it))
    }

    /// A term that holds the number and reduces to `body`, and the number of steps that this takes.
    fn tag(&mut self, itself: Binding, body: Typed, number: i64) -> Result<(Typed, usize)> {
        let context = itself.inner;
        if self
            .core
            .has_products(self.core.star, itself.domain.of_type)
        {
            let function = self.core.suspend(context, body)?;
            return Ok((self.core.apply_to_number(context, function, number)?, 1));
        }
        let number = self.core.number(context, number)?;
        let condition = self.core.binary(Operator::Equals, number, number)?;
        Ok((self.core.conditional(condition, body, body)?, 2))
    }

    /// `(r : ⋆) → (fields₁ → r) → … → (fieldsₙ → r) → r`.
    fn alternatives(&mut self, context: Context, data: &Data<'s>) -> Result<Typed> {
        let (star, hint) = (self.core.star(context)?, self.hint("r")?);
        let mut bindings = vec![self.core.bind(context, star, hint)?];
        let (result, mut inner) = (bindings[0].variable, bindings[0].inner);
        for constructor in &data.constructors {
            let handler = self.scoped(|this| this.handler_type(inner, constructor, result))?;
            let hint = self.hint(&constructor.name.text.to_lowercase())?;
            let binding = self.core.bind(inner, handler, hint)?;
            bindings.push(binding);
            inner = binding.inner;
        }
        let result = self.core.derive(inner, result)?;
        self.core.products(&bindings, result)
    }

    /// `fields → result`.
    fn handler_type(
        &mut self,
        mut context: Context,
        constructor: &Constructor<'s>,
        result: Term,
    ) -> Result<Typed> {
        let mut bindings = Vec::new();
        for &(name, of_type) in &constructor.fields {
            self.note_argument(of_type);
            let (of_type, hint) = (self.as_type(context, of_type)?, self.hint(name.text)?);
            let binding = self.core.bind(context, of_type, hint)?;
            self.name_variable(name, binding);
            bindings.push(binding);
            context = binding.inner;
        }
        let result = self.core.derive(context, result)?;
        self.core.products(&bindings, result)
    }
}
