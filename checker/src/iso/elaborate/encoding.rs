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
        data: &Data,
        is_suspended: bool,
    ) -> Result<(Typed, usize)> {
        // No other data type has this number.
        let number = self.deriver.data_types.encodings() as i64;
        let kind = self.scoped(|this| this.kind(context, data, is_suspended))?;
        let hint = self.hint(data.name.text)?;
        let itself = self.deriver.bind(context, kind, hint)?;
        let mut names: Vec<&str> = data
            .parameters
            .iter()
            .map(|parameter| parameter.name.text)
            .collect();
        if is_suspended {
            let generator = self.deriver.derive(itself.inner, itself.variable)?;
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
        let body = self.deriver.abstractions(&parameters, body)?;
        let (plain, steps) = (self.deriver.fixpoint(itself, body)?, 1 + parameters.len());
        if is_suspended {
            return Ok((self.suspension(context, plain, number)?, steps));
        }
        let erased = self.deriver.erase(plain.term)?;
        if !self.deriver.data_types.is_encoding(erased) {
            return Ok((plain, steps));
        }
        let (tagged, more) = self.tag(itself, body, number)?;
        Ok((self.deriver.fixpoint(itself, tagged)?, steps + more))
    }

    fn kind(&mut self, mut context: Context, data: &Data, is_suspended: bool) -> Result<Typed> {
        let mut parameters = Vec::from_iter(
            is_suspended
                .then(|| self.deriver.bind_dummy(context))
                .transpose()?,
        );
        for parameter in &data.parameters {
            let binding = self.introduce(
                context,
                parameter,
                parameter.is_bare().then_some(self.deriver.star),
            )?;
            parameters.push(binding);
            context = binding.inner;
        }
        let star = self
            .deriver
            .star(parameters.last().map_or(context, |last| last.inner))?;
        self.deriver.products(&parameters, star)
    }

    /// `Int → generator number`.
    fn suspension(&mut self, context: Context, generator: Typed, number: i64) -> Result<Typed> {
        let dummy = self.deriver.bind_dummy(context)?;
        let generator = self.deriver.weaken(dummy.inner, generator)?;
        self.deriver
            .apply_to_number(dummy.inner, generator, number)
            .and_then(|it| self.deriver.product(dummy, it))
    }

    /// A term that holds the number and reduces to `body`, and the number of steps that this takes.
    fn tag(&mut self, itself: Binding, body: Typed, number: i64) -> Result<(Typed, usize)> {
        let context = itself.inner;
        if self
            .deriver
            .has_products(self.deriver.star, itself.domain.of_type)
        {
            let function = self.deriver.suspend(context, body)?;
            return Ok((self.deriver.apply_to_number(context, function, number)?, 1));
        }
        let number = self.deriver.number(context, number)?;
        let condition = self.deriver.binary(Operator::Equals, number, number)?;
        Ok((self.deriver.conditional(condition, body, body)?, 2))
    }

    /// `(r : ⋆) → (fields₁ → r) → … → (fieldsₙ → r) → r`.
    fn alternatives(&mut self, context: Context, data: &Data) -> Result<Typed> {
        let (star, hint) = (self.deriver.star(context)?, self.hint("r")?);
        let mut bindings = vec![self.deriver.bind(context, star, hint)?];
        let (result, mut inner) = (bindings[0].variable, bindings[0].inner);
        for constructor in &data.constructors {
            let handler = self.scoped(|this| this.handler_type(inner, constructor, result))?;
            let hint = self.hint(&constructor.name.text.to_lowercase())?;
            let binding = self.deriver.bind(inner, handler, hint)?;
            bindings.push(binding);
            inner = binding.inner;
        }
        let result = self.deriver.derive(inner, result)?;
        self.deriver.products(&bindings, result)
    }

    /// `fields → result`.
    fn handler_type(
        &mut self,
        mut context: Context,
        constructor: &Constructor,
        result: Term,
    ) -> Result<Typed> {
        let mut bindings = Vec::new();
        for &(name, of_type) in &constructor.fields {
            self.note_argument(of_type);
            let (of_type, hint) = (self.as_type(context, of_type)?, self.hint(name.text)?);
            let binding = self.deriver.bind(context, of_type, hint)?;
            self.name_variable(name, binding);
            bindings.push(binding);
            context = binding.inner;
        }
        let result = self.deriver.derive(context, result)?;
        self.deriver.products(&bindings, result)
    }
}
