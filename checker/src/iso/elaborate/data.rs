//! `data` declarations: the type, its constructors and its accessors.
//!
//! ```text
//! Cᵢ = λparameters. λfields. cast↑ⁿ [D parameters] (λr. λc₁ … cₙ. cᵢ fields)
//! ```

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{DataType, Tm};
use crate::iso::derive::{Binding, Casts, Context, Typed};
use crate::iso::syntax::Data;
use crate::shared::{Diagnostic, Name, Result, sort_by_label};

/// A name that a declaration defines. A record's dependent field has no accessor.
pub type Declared<'t> = (Name<'t>, Option<Typed>);

impl<'s> Elaborator<'s> {
    pub(super) fn as_data(&self, of_type: Term) -> Option<&'s DataType<'s>> {
        self.deriver
            .data_types
            .of_instance(&self.deriver.theory, of_type)
    }

    /// The type, its constructors and its accessors.
    pub fn declare_data<'t>(
        &mut self,
        context: Context,
        data: &Data<'t>,
    ) -> Result<Vec<Declared<'t>>> {
        expect_distinct_names(data)?;
        let is_suspended = self.deriver.variant.is_strict() && data.parameters.is_empty();
        let (encoding, casts) = self.scoped(|this| this.encode(context, data, is_suspended))?;
        self.deriver.define(encoding)?;
        let session = self.deriver.session;
        let (arena, parameters) = (&session.arena, data.parameters.len());
        let constructors = arena.alloc_slice_fill_iter(
            data.constructors
                .iter()
                .map(|it| (session.keep(it.name.text), it.fields.len())),
        );
        let data_type = &*arena.alloc(DataType {
            name: session.keep(data.name.text),
            parameters,
            constructors,
            casts,
            is_suspended,
        });
        for term in [encoding.term, self.deriver.erase(encoding.term)?] {
            self.deriver.data_types.declare(term, data_type);
        }

        let names = data.parameters.iter().map(|parameter| parameter.name.text);
        let (parameters, inner) = self.telescope(context, encoding.of_type, names)?;
        let encoding_inside = self.deriver.weaken(inner, encoding)?;
        let instance = self.apply_to_variables(inner, encoding_inside, &parameters)?;
        let folded = if is_suspended {
            self.deriver.theory.children(instance.term)[1]
        } else {
            instance.term
        };
        let casts = Casts {
            up: self.deriver.head_steps(inner, folded, casts)?,
            down: Vec::new(),
        };
        let mut declared = vec![(data.name, Some(encoding))];
        for (position, constructor) in data.constructors.iter().enumerate() {
            let value = self.constructor(inner, &casts, data_type, data, position)?;
            declared.push((constructor.name, Some(value)));
            for (field, &(name, _)) in constructor
                .fields
                .iter()
                .enumerate()
                .filter(|_| constructor.is_record)
            {
                declared.push((
                    name,
                    self.accessor(inner, instance, data_type, position, field)?,
                ));
            }
        }
        for (_, value) in &mut declared[1..] {
            *value = value
                .map(|value| self.deriver.abstractions(&parameters, value))
                .transpose()?;
        }
        Ok(declared)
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
            (binding, product) = self.deriver.enter(context, product, hint)?;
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
            let argument = self.deriver.derive(context, binding.variable)?;
            self.deriver.application(function, argument)
        })
    }

    /// The types of the handlers that the encoded type takes, where the result type is `result`.
    pub fn handler_types(&mut self, encoded: Term, result: Term) -> Result<Vec<Term>> {
        let mut handlers = Vec::new();
        let Tm::Pi(_, body) = self.deriver.theory.view(encoded) else {
            return Ok(handlers);
        };
        let mut rest = body;
        while let Tm::Pi(handler, later) = self.deriver.theory.view(rest) {
            // No handler's type mentions an earlier handler, so only the result type is loose in it.
            let index = handlers.len() as u32;
            let (_, handler) = self.deriver.theory.entry(handler);
            handlers.push(self.deriver.theory.proof.open_at(handler, index, result)?);
            rest = later;
        }
        Ok(handlers)
    }

    fn constructor(
        &mut self,
        context: Context,
        casts: &Casts,
        data_type: &DataType,
        data: &Data,
        position: usize,
    ) -> Result<Typed> {
        let encoded = casts
            .up
            .last()
            .ok_or_else(|| Diagnostic::internal("no encoding"))?
            .to;
        let any = self.deriver.theory.make(Tm::Int)?;
        let handler = self.handler_types(encoded, any)?[position];
        let (fields, context) = self.telescope(
            context,
            handler,
            data.constructors[position]
                .fields
                .iter()
                .map(|it| it.0.text),
        )?;
        let names: Vec<String> = data
            .constructors
            .iter()
            .map(|it| it.name.text.to_lowercase())
            .collect();
        let (handlers, inner) = self.telescope(
            context,
            encoded,
            ["r"].into_iter().chain(names.iter().map(String::as_str)),
        )?;
        let chosen = self
            .deriver
            .derive(inner, handlers[1 + position].variable)?;
        let call = self.apply_to_variables(inner, chosen, &fields)?;
        let value = self.deriver.abstractions(&handlers, call)?;
        let value = self.deriver.cast_along(context, value, casts)?;
        let value = if data_type.is_suspended {
            self.deriver.suspend(context, value)?
        } else {
            value
        };
        self.deriver.abstractions(&fields, value)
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
        let record = self.deriver.bind(context, instance, hint)?;
        let scrutinee = self.deriver.derive(record.inner, record.variable)?;
        let (opened, handlers) = self.open_data(record.inner, scrutinee, data)?;
        let (fields, inner) = self.telescope(
            record.inner,
            handlers[position],
            ["_"]
                .into_iter()
                .cycle()
                .take(data.constructors[position].1),
        )?;
        let value = self.deriver.derive(inner, fields[field].variable)?;
        if self.deriver.theory.reach(value.of_type) > self.deriver.length(record.inner) {
            return Ok(None);
        }
        let mut branches = vec![None; handlers.len()];
        branches[position] = Some(self.handler(&fields, inner, value)?);
        let body = self.eliminate(record.inner, opened, value.of_type, &branches)?;
        self.deriver.abstraction(record, body).map(Some)
    }
}

fn expect_distinct_names(data: &Data) -> Result<()> {
    let accessors = data
        .constructors
        .iter()
        .filter(|it| it.is_record)
        .flat_map(|it| it.fields.iter().map(|field| field.0));
    let names = data
        .constructors
        .iter()
        .map(|it| it.name)
        .chain(accessors)
        .filter(|name| name.text != "_");
    sort_by_label(&mut names.collect::<Vec<_>>(), |&name| name)
}
