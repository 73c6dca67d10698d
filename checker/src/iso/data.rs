//! `data` declarations, by the Scott encoding of the thesis's section 3.2.1:
//!
//! ```text
//! D  = μD. λparameters. (r : ⋆) → (fields₁ → r) → … → (fieldsₙ → r) → r
//! Cᵢ = λparameters. λfields. cast↑ⁿ [D parameters] (λr. λc₁ … cₙ. cᵢ fields)
//! ```

use kernel::trusted::{Namespace, Term, Theorem};

use super::ast::{Constructor, Data};
use super::elaborate::Elaborator;
use super::theory::{Rule, Tm};
use super::typing::{Binding, Context, Typed};
use crate::shared::{Diagnostic, Name, Result, sort_by_label};

#[derive(Clone, Copy)]
pub struct DataType<'s> {
    pub name: &'s str,
    pub parameters: usize,
    /// Each constructor's name and number of fields.
    pub constructors: &'s [(&'s str, usize)],
    /// The steps from an instance of the type to the product that encodes it.
    pub casts: usize,
}

/// A name that a declaration defines. A record's dependent field has no accessor.
pub type Declared<'s> = (Name<'s>, Option<Typed>);

impl<'s> Elaborator<'s> {
    /// The data type of which this type is an instance.
    pub fn as_data(&self, of_type: Term) -> Option<&'s DataType<'s>> {
        let (head, arguments) = self.core.spine(of_type);
        self.data_types.get(&head).copied().filter(|data| data.parameters == arguments.len())
    }

    /// The type, its constructors and its accessors.
    pub fn declare_data(&mut self, context: Context, data: &Data<'s>) -> Result<Vec<Declared<'s>>> {
        expect_distinct_names(data)?;
        let (encoding, is_tagged) = self.scoped(|this| this.encode(context, data))?;
        self.core.define(encoding);
        let (arena, parameters) = (&self.core.session.arena, data.parameters.len());
        let constructors =
            arena.alloc_slice_fill_iter(data.constructors.iter().map(|it| (it.name.text, it.fields.len())));
        let casts = 1 + usize::from(is_tagged) + parameters;
        let data_type = &*arena.alloc(DataType { name: data.name.text, parameters, constructors, casts });
        self.data_types.insert(encoding.term, data_type);

        let names = data.parameters.iter().map(|parameter| parameter.name.text);
        let (parameters, inner) = self.telescope(context, encoding.of_type, names)?;
        let encoding_inside = self.core.weaken(inner, encoding)?;
        let instance = self.apply_to_variables(inner, encoding_inside, &parameters)?;
        let steps = self.core.reductions(instance.term, casts)?;
        let mut declared = vec![(data.name, Some(encoding))];
        for (position, constructor) in data.constructors.iter().enumerate() {
            let value = self.constructor(inner, &steps, data, position)?;
            declared.push((constructor.name, Some(value)));
            for (field, &(name, _)) in constructor.fields.iter().enumerate().filter(|_| constructor.is_record)
            {
                declared.push((name, self.accessor(inner, instance, data_type, position, field)?));
            }
        }
        for (_, value) in &mut declared[1..] {
            *value = value.map(|value| self.core.abstractions(&parameters, value)).transpose()?;
        }
        Ok(declared)
    }

    /// The type's encoding, and whether it needed a tag to differ from an earlier one.
    fn encode(&mut self, context: Context, data: &Data<'s>) -> Result<(Typed, bool)> {
        let kind = self.scoped(|this| {
            let (parameters, inner) = this.parameters(context, data)?;
            let star = this.core.star(inner)?;
            this.products(&parameters, star)
        })?;
        let itself = self.introduce(context, data.name.text, kind)?;
        let names = || data.parameters.iter().map(|parameter| parameter.name.text);
        let (parameters, inner) = self.telescope(itself.inner, kind.term, names())?;
        names().zip(&parameters).for_each(|(name, &parameter)| self.name_variable(name, parameter));

        let (star, hint) = (self.core.star(inner)?, self.hint("r")?);
        let mut bindings = vec![self.core.bind(inner, star, hint)?];
        let (result, mut inner) = (bindings[0].variable, bindings[0].inner);
        for constructor in &data.constructors {
            let handler = self.scoped(|this| this.handler_type(inner, constructor, result))?;
            let hint = self.hint(&constructor.name.text.to_lowercase())?;
            let binding = self.core.bind(inner, handler, hint)?;
            bindings.push(binding);
            inner = binding.inner;
        }
        let result = self.core.derive(inner, result)?;
        let body = self.products(&bindings, result)?;
        let body = self.core.abstractions(&parameters, body)?;
        let plain = self.core.fixpoint(itself, body)?;
        if !self.data_types.contains_key(&plain.term) {
            return Ok((plain, false));
        }
        let tagged = self.tag(itself.inner, body)?;
        Ok((self.core.fixpoint(itself, tagged)?, true))
    }

    /// `(λ_ : Int. body) n`, with a number that no other data type has.
    fn tag(&mut self, context: Context, body: Typed) -> Result<Typed> {
        let int = self.core.constant(context, Rule::TInt)?;
        let ignored = self.core.bind(context, int, None)?;
        let body = self.core.weaken(ignored.inner, body)?;
        let function = self.core.abstraction(ignored, body)?;
        let number = self.core.number(context, self.data_types.len() as i64)?;
        self.core.application(function, number)
    }

    fn parameters(&mut self, mut context: Context, data: &Data<'s>) -> Result<(Vec<Binding>, Context)> {
        let mut bindings = Vec::new();
        for parameter in &data.parameters {
            let kind = match parameter.annotation {
                Some(annotation) => self.as_type(context, annotation)?,
                None => self.core.star(context)?,
            };
            let binding = self.introduce(context, parameter.name.text, kind)?;
            bindings.push(binding);
            context = binding.inner;
        }
        Ok((bindings, context))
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
            let of_type = self.as_type(context, of_type)?;
            let binding = self.introduce(context, name.text, of_type)?;
            bindings.push(binding);
            context = binding.inner;
        }
        let result = self.core.derive(context, result)?;
        self.products(&bindings, result)
    }

    fn products(&mut self, bindings: &[Binding], codomain: Typed) -> Result<Typed> {
        bindings.iter().try_rfold(codomain, |codomain, &binding| self.core.product(binding, codomain))
    }

    /// Binds the first variables of a product, one for each name, without bringing the names into scope.
    pub fn telescope<'n>(
        &mut self,
        mut context: Context,
        mut product: Term,
        names: impl Iterator<Item = &'n str>,
    ) -> Result<(Vec<Binding>, Context)> {
        let mut bindings = Vec::new();
        for name in names {
            let (hint, binding);
            hint = self.hint(name)?;
            (binding, product) = self.core.enter(context, product, hint)?;
            bindings.push(binding);
            context = binding.inner;
        }
        Ok((bindings, context))
    }

    fn apply_to_variables(
        &mut self,
        context: Context,
        function: Typed,
        bindings: &[Binding],
    ) -> Result<Typed> {
        bindings.iter().try_fold(function, |function, binding| {
            let argument = self.core.derive(context, binding.variable)?;
            self.core.application(function, argument)
        })
    }

    /// The types of the handlers that the encoded type takes, where the result type is `result`.
    pub fn handler_types(&mut self, encoded: Term, result: Term) -> Result<Vec<Term>> {
        let mut handlers = Vec::new();
        let Tm::Pi(_, body) = self.core.view(encoded) else { return Ok(handlers) };
        let mut rest = body;
        while let Tm::Pi(handler, later) = self.core.view(rest) {
            // No handler's type mentions an earlier handler, so only the result type is loose in it.
            let index = handlers.len() as u32;
            handlers.push(self.core.open_at(handler, index, result)?);
            rest = later;
        }
        Ok(handlers)
    }

    fn constructor(
        &mut self,
        context: Context,
        steps: &[Theorem],
        data: &Data,
        position: usize,
    ) -> Result<Typed> {
        let encoded = steps
            .last()
            .map(|&step| self.core.reduct(step))
            .ok_or_else(|| Diagnostic::internal("no encoding"))?;
        let any = self.core.make(Tm::Int)?;
        let handler = self.handler_types(encoded, any)?[position];
        let (fields, context) =
            self.telescope(context, handler, data.constructors[position].fields.iter().map(|it| it.0.text))?;
        let names: Vec<String> = data.constructors.iter().map(|it| it.name.text.to_lowercase()).collect();
        let (handlers, inner) =
            self.telescope(context, encoded, ["r"].into_iter().chain(names.iter().map(String::as_str)))?;
        let chosen = self.core.derive(inner, handlers[1 + position].variable)?;
        let call = self.apply_to_variables(inner, chosen, &fields)?;
        let value = self.core.abstractions(&handlers, call)?;
        let value = steps.iter().try_rfold(value, |value, &step| self.core.cast_up(context, step, value))?;
        self.core.abstractions(&fields, value)
    }

    fn accessor(
        &mut self,
        context: Context,
        instance: Typed,
        data: &DataType,
        position: usize,
        field: usize,
    ) -> Result<Option<Typed>> {
        let hint = self.hint("record")?;
        let record = self.core.bind(context, instance, hint)?;
        let scrutinee = self.core.derive(record.inner, record.variable)?;
        let (opened, handlers) = self.open_data(scrutinee, data)?;
        let (fields, inner) = self.telescope(
            record.inner,
            handlers[position],
            ["_"].into_iter().cycle().take(data.constructors[position].1),
        )?;
        let value = self.core.derive(inner, fields[field].variable)?;
        if self.core.terms().scope(value.of_type, Namespace::Concrete) > self.core.length(record.inner) {
            return Ok(None);
        }
        let mut branches = vec![None; handlers.len()];
        branches[position] = Some(self.core.abstractions(&fields, value)?);
        let body = self.eliminate(record.inner, opened, value.of_type, &branches)?;
        self.core.abstraction(record, body).map(Some)
    }
}

fn expect_distinct_names(data: &Data) -> Result<()> {
    let accessors = data
        .constructors
        .iter()
        .filter(|it| it.is_record)
        .flat_map(|it| it.fields.iter().map(|field| field.0));
    let names = data.constructors.iter().map(|it| it.name).chain(accessors).filter(|name| name.text != "_");
    sort_by_label(&mut names.collect::<Vec<_>>(), |&name| name)
}
