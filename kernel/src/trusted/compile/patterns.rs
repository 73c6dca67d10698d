//! Compiles a pattern in its two uses: to take a term apart, and to build one.

use super::*;
use crate::trusted::Role;
use crate::trusted::signature::ConstructorDeclaration;

impl<'r> Compiler<'r> {
    /// Emits the matching of `pattern` against the term in `found`, which has this `shape`.
    pub(super) fn take_apart(
        &mut self,
        pattern: &'r Pattern,
        found: Register,
        shape: &Shape,
    ) -> Checked<'r, ()> {
        match pattern {
            Pattern::Meta(meta) if self.bindings[meta.0].is_none() => {
                self.bind(*meta, found, shape)?;
            }
            Pattern::Meta(_) | Pattern::Int(_) | Pattern::Text(_) => {
                self.compare(pattern, found, shape)?;
            }
            Pattern::Open(body, value) => self.defer(Task::Open {
                pattern,
                body,
                value,
                found,
                shape: shape.clone(),
            }),
            Pattern::Apply(head, children) => {
                let declared = self.constructor(*head)?;
                same_sort(pattern, shape.sort, declared.sort)?;
                self.emit(Instruction::Unpack(*head, found));
                let registers: Vec<_> = children.iter().map(|_| self.new_register()).collect();
                for (position, field) in declared.fields.iter().enumerate() {
                    let shape = within(&shape.binders, field);
                    self.take_apart(&children[position], registers[position], &shape)?;
                }
            }
        }
        Ok(())
    }

    /// Gives `meta` the term in `found`. If it has a value already, the two must be equal.
    pub(super) fn bind(&mut self, meta: Meta, found: Register, shape: &Shape) -> Checked<'r, ()> {
        if self.bindings[meta.0].is_none() {
            self.bindings[meta.0] = Some(Binding {
                register: found,
                shape: shape.clone(),
            });
            return Ok(());
        }
        let (expected, sort) = self.use_meta(meta, &shape.binders)?;
        if sort != shape.sort {
            return Err(Flaw::TwoSorts(meta, sort, shape.sort));
        }
        self.emit(Instruction::Same { expected, found });
        Ok(())
    }

    /// Emits the test that `pattern`, all of which is known, is the term in `found`.
    pub(super) fn compare(
        &mut self,
        pattern: &'r Pattern,
        found: Register,
        shape: &Shape,
    ) -> Checked<'r, ()> {
        let expected = self.build_as(pattern, shape)?;
        self.emit(Instruction::Same { expected, found });
        Ok(())
    }

    pub(super) fn build_as(
        &mut self,
        pattern: &'r Pattern,
        shape: &Shape,
    ) -> Checked<'r, Register> {
        let (register, sort) = self.build(pattern, &shape.binders)?;
        same_sort(pattern, shape.sort, sort)?;
        Ok(register)
    }

    /// Emits the construction of `pattern` under `binders`.
    pub(super) fn build(
        &mut self,
        pattern: &'r Pattern,
        binders: &[Sort],
    ) -> Checked<'r, (Register, Sort)> {
        match pattern {
            Pattern::Meta(meta) => self.use_meta(*meta, binders),
            Pattern::Int(value) => Ok((self.compute(Instruction::Int(*value)), Sort::INT)),
            Pattern::Text(text) => Ok((self.compute(Instruction::Text(text.clone())), Sort::TEXT)),
            Pattern::Apply(head, children) => self.build_apply(*head, children, binders),
            Pattern::Open(body, value) => self.build_open(body, value, binders),
        }
    }

    /// A term that was found under binders may stand only under binders of the same sorts.
    fn use_meta(&self, meta: Meta, binders: &[Sort]) -> Checked<'r, (Register, Sort)> {
        let Binding { register, shape } = self.binding(meta)?;
        if shape.binders.is_empty() || shape.binders == binders {
            Ok((register, shape.sort))
        } else {
            Err(Flaw::OutsideBinder(meta))
        }
    }

    fn build_apply(
        &mut self,
        head: Constructor,
        patterns: &'r [Pattern],
        binders: &[Sort],
    ) -> Checked<'r, (Register, Sort)> {
        let declared = self.constructor(head)?;
        let mut children = Vec::new();
        for (pattern, field) in patterns.iter().zip(&declared.fields) {
            children.push(self.build_as(pattern, &within(binders, field))?);
        }
        let binds = declared.fields.iter().any(|it| !it.binders.is_empty());
        let register = self.compute(Instruction::Make {
            head,
            children,
            named: binds || declared.role == Role::Extend,
        });
        Ok((register, declared.sort))
    }

    fn build_open(
        &mut self,
        body: &'r Pattern,
        replacement: &'r Pattern,
        binders: &[Sort],
    ) -> Checked<'r, (Register, Sort)> {
        let (value, value_sort) = self.build(replacement, &[])?;
        let body_binders = [&[value_sort], binders].concat();
        let (body, sort) = self.build(body, &body_binders)?;
        // A variable is fresh only for a body that is scoped in its context.
        if let Some(meta) = self.as_fresh(replacement) {
            let context = self.fresh_in[meta.0].ok_or(Flaw::FreshTooEarly(meta))?;
            self.emit(Instruction::Condition(Primitive::Scoped, context, body));
        }
        let index = binders.len() as u32;
        Ok((self.compute(Instruction::Open { body, index, value }), sort))
    }

    /// An index in a pattern could escape its binder.
    fn constructor(&self, head: Constructor) -> Checked<'r, &'r ConstructorDeclaration> {
        let declared = &self.signature.constructors[head];
        match declared.role {
            Role::Bound | Role::Literal => Err(Flaw::Unwritable(head)),
            Role::Plain | Role::Free(_) | Role::Extend => Ok(declared),
        }
    }
}

fn same_sort(pattern: &Pattern, expected: Sort, found: Sort) -> Checked<'_, ()> {
    if expected == found {
        return Ok(());
    }
    Err(Flaw::Sort {
        pattern,
        expected,
        found,
    })
}

/// The shape of a field of a term that stands under `binders`. Literals hold no variables.
fn within(binders: &[Sort], field: &Shape) -> Shape {
    if field.sort.is_literal() {
        return field.sort.into();
    }
    Shape {
        sort: field.sort,
        binders: [binders, &field.binders].concat(),
    }
}
