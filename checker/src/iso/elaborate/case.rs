//! `case`, which applies a Scott-encoded value to its result type and to one handler per constructor.
//!
//! Under call-by-value each handler is suspended, and the result type is `Int → R`. A branch that is not
//! taken is then not evaluated, and the result type is a value whatever `R` is.

use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::{DataType, Tm};
use crate::iso::derive::{Binding, Casts, Context, Shape, Typed};
use crate::iso::syntax::{Branch, Expr};
use crate::shared::{Diagnostic, Name, Result, Span};

impl<'s> Elaborator<'s> {
    pub fn case(
        &mut self,
        context: Context,
        span: Span,
        scrutinee: Expr,
        branches: &[Branch],
        expected: Option<Term>,
    ) -> Result<Typed> {
        let typed = self.inspect(context, scrutinee, Shape::Data)?;
        let Some(data) = self.as_data(typed.of_type) else {
            return Err(self.wrong_shape(context, scrutinee, typed.of_type, Shape::Data));
        };
        if let Some(cases) = &mut self.cases {
            let declaration = self.deriver.session.source.span_of(data.name);
            cases.extend(declaration.map(|declaration| (span, declaration)));
        }
        self.expect_evaluated_parameters(scrutinee, typed.of_type)?;
        let mut branches = positions(data, branches)?;
        branches.sort_by_key(|(_, branch)| self.needs_its_type(branch.body));
        let (opened, shapes) = self.open_data(context, typed, data)?;
        let (mut handlers, mut default, mut result) = (vec![None; shapes.len()], None, expected);
        for (position, branch) in branches {
            let body = match position {
                None => *default.insert(self.elaborate(context, branch.body, result)?),
                Some(position) => {
                    let (handler, body) =
                        self.scoped(|this| this.branch(context, branch, shapes[position], result))?;
                    handlers[position] = Some(handler);
                    body
                }
            };
            result = Some(body.of_type);
        }
        let missing: Vec<usize> = (0..handlers.len())
            .filter(|&position| handlers[position].is_none())
            .collect();
        if let Some(default) = default {
            for position in missing {
                let ignored = std::iter::repeat_n("_", data.constructors[position].1);
                let (fields, inner) = self.telescope(context, shapes[position], ignored)?;
                let body = self.deriver.weaken(inner, default)?;
                handlers[position] = Some(self.handler(&fields, inner, body)?);
            }
        } else if !missing.is_empty() {
            let names: Vec<String> = missing
                .iter()
                .map(|&position| format!("`{}`", data.constructors[position].0))
                .collect();
            let warning = Diagnostic::warning(
                span,
                format!("this `case` has no branch for {}", names.join(", ")),
            );
            self.deriver
                .session
                .report(&warning.note("a run that takes a missing branch ends in `error`"));
        }
        let result = result.ok_or_else(|| Diagnostic::internal("a `case` has no branch"))?;
        self.eliminate(context, opened, result, &handlers)
    }

    /// Casts a value down to its encoding. Also gives each handler's type, of which only the fields matter.
    pub fn open_data(
        &mut self,
        context: Context,
        mut scrutinee: Typed,
        data: &DataType,
    ) -> Result<(Typed, Vec<Term>)> {
        if data.is_suspended {
            scrutinee = self.deriver.apply_to_number(context, scrutinee, 0)?;
        }
        let down = self
            .deriver
            .head_steps(context, scrutinee.of_type, data.casts)?;
        let opened = self.deriver.cast_along(
            context,
            scrutinee,
            &Casts {
                down,
                up: Vec::new(),
            },
        )?;
        let any = self.deriver.theory.make(Tm::Int)?;
        Ok((opened, self.handler_types(opened.of_type, any)?))
    }

    /// A missing handler is `error`.
    pub fn eliminate(
        &mut self,
        context: Context,
        opened: Typed,
        result: Term,
        handlers: &[Option<Typed>],
    ) -> Result<Typed> {
        let is_suspended = self.deriver.variant.is_strict();
        let result = if is_suspended {
            self.suspended_type(result)?
        } else {
            result
        };
        let result = self.deriver.derive_type(context, result)?;
        let function = self.deriver.application(opened, result)?;
        let applied = handlers.iter().try_fold(function, |function, &handler| {
            let handler = match (handler, self.deriver.theory.view(function.of_type)) {
                (Some(handler), _) => handler,
                (None, Tm::Pi(wanted, _)) => self
                    .deriver
                    .error(context, self.deriver.theory.entry(wanted).1)?,
                (None, _) => {
                    return Err(Diagnostic::internal("a data type takes too few handlers"));
                }
            };
            self.deriver.application(function, handler)
        })?;
        if is_suspended {
            self.deriver.apply_to_number(context, applied, 0)
        } else {
            Ok(applied)
        }
    }

    /// `inner` is the context with the fields.
    pub fn handler(
        &mut self,
        fields: &[Binding],
        inner: Context,
        mut body: Typed,
    ) -> Result<Typed> {
        if self.deriver.variant.is_strict() {
            body = self.deriver.suspend(inner, body)?;
        }
        self.deriver.abstractions(fields, body)
    }

    /// The handler for a branch, and its body.
    fn branch(
        &mut self,
        context: Context,
        branch: &Branch,
        shape: Term,
        result: Option<Term>,
    ) -> Result<(Typed, Typed)> {
        let (fields, inner) = self.telescope(
            context,
            shape,
            branch.fields.iter().map(|field| field.name.text),
        )?;
        for (binder, &field) in branch.fields.iter().zip(&fields) {
            if let Some(annotation) = binder.annotation {
                let stated = self.as_type(field.outer, annotation)?;
                if stated.term != field.domain.term {
                    return Err(self.other_annotation(binder, field.domain.term, stated.term));
                }
            }
            self.note_declaration(binder.name, field.domain.term);
            self.name_variable(binder.name, field);
        }
        let body = self.elaborate(inner, branch.body, result)?;
        if self.deriver.theory.reach(body.of_type) > self.deriver.length(context) {
            let message = "the type of a branch cannot mention its pattern's variables";
            return Err(self.escaping(branch.body, body, message));
        }
        Ok((self.handler(&fields, inner, body)?, body))
    }

    /// Under call-by-value, the casts that unfold a data type would first evaluate its parameters.
    fn expect_evaluated_parameters(&mut self, scrutinee: Expr, of_type: Term) -> Result<()> {
        for parameter in self.deriver.theory.spine(of_type).1 {
            if self.deriver.variant.is_strict() && self.deriver.value(parameter)?.is_none() {
                let [of_type, parameter] = self.show([of_type, parameter]);
                return Err(Diagnostic::type_error(
                    scrutinee.span,
                    "the value restriction forbids this `case`",
                )
                .label(format!(
                    "this has type `{of_type}`, and `{parameter}` is not a value"
                ))
                .note(
                    "under call-by-value a data type unfolds only for parameters that are values",
                ));
            }
        }
        Ok(())
    }
}

/// Pairs each branch with the position of its constructor, or with none if it is the default.
fn positions<'b, 's>(
    data: &DataType,
    branches: &'b [Branch<'s>],
) -> Result<Vec<(Option<usize>, &'b Branch<'s>)>> {
    let (mut covered, mut default) = (vec![None; data.constructors.len()], None);
    let place = |branch: &'b Branch<'s>| {
        let Name { text, span } = branch.constructor;
        let position = (text != "_")
            .then(|| position_of(data, branch.constructor))
            .transpose()?;
        if let Some(earlier) = default.or(position.and_then(|position| covered[position])) {
            return Err(Diagnostic::type_error(span, "this branch is never taken")
                .related(earlier, "this one comes first"));
        }
        *position.map_or(&mut default, |position| &mut covered[position]) = Some(span);
        let (expected, found) = (
            position.map_or(0, |position| data.constructors[position].1),
            branch.fields.len(),
        );
        if expected != found {
            let plural = if expected == 1 { "" } else { "s" };
            let error = Diagnostic::type_error(
                span,
                format!("`{text}` has {expected} field{plural}, but this pattern binds {found}"),
            );
            let binds_parameters = position.is_some() && found == expected + data.parameters;
            return Err(error.maybe_help(
                binds_parameters.then(|| "leave the type's parameters out of a pattern".into()),
            ));
        }
        Ok((position, branch))
    };
    branches.iter().map(place).collect()
}

fn position_of(data: &DataType, Name { text, span }: Name) -> Result<usize> {
    let names = || data.constructors.iter().map(|constructor| constructor.0);
    names().position(|name| name == text).ok_or_else(|| {
        Diagnostic::type_error(
            span,
            format!("`{text}` is not a constructor of `{}`", data.name),
        )
        .note(format!(
            "its constructors are: {}",
            names().collect::<Vec<_>>().join(", ")
        ))
        .near_name(text, span, names())
    })
}
