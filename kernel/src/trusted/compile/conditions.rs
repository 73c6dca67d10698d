//! Compiles the side conditions. `step.rs` tests them.

use super::*;
use crate::trusted::Context;

/// A pattern that was built and found to be a context.
pub(super) struct BuiltContext {
    pub register: Register,
    pub sort: Sort,
    pub declared: Context,
}

impl<'r> Compiler<'r> {
    pub(super) fn condition(
        &mut self,
        primitive: Primitive,
        arguments: &'r [Pattern],
    ) -> Checked<'r, ()> {
        use Primitive::*;
        let on = |left, right| Instruction::Condition(primitive, left, right);
        let int = Shape::from(Sort::INT);
        match (primitive, arguments) {
            (Lookup, [context, level, entry]) => {
                let context = self.build_context(context)?;
                let level = self.build_as(level, &int)?;
                let found = self.compute(on(context.register, level));
                self.take_apart(entry, found, &context.declared.entry.into())?;
            }
            (Cut, [context, level, prefix]) => {
                let context = self.build_context(context)?;
                let level = self.build_as(level, &int)?;
                let found = self.compute(on(context.register, level));
                self.take_apart(prefix, found, &context.sort.into())?;
            }
            (Length, [context, length]) => {
                let context = self.build_context(context)?;
                let found = self.length(context.register);
                self.take_apart(length, found, &int)?;
            }
            (Prefix, [shorter, longer]) => {
                let shorter = self.build_context(shorter)?;
                let longer = self.build_as(longer, &shorter.sort.into())?;
                self.emit(on(shorter.register, longer));
            }
            (Scoped, [context, Pattern::Meta(meta)]) => {
                let context = self.build_context(context)?;
                let term = self.binding(*meta)?;
                self.emit(on(context.register, term.register));
            }
            (Independent, [Pattern::Meta(meta)]) => {
                let mut body = self.binding(*meta)?;
                self.emit(on(body.register, body.register));
                // From here on it may stand outside its binders.
                body.shape.binders.clear();
                self.bindings[meta.0] = Some(body);
            }
            (Less | AtMost | Distinct, [left, right]) => {
                let (register, sort) = self.build(left, &[])?;
                if !sort.is_literal() {
                    return Err(Flaw::NoLiteral(left));
                }
                let right = self.build_as(right, &sort.into())?;
                self.emit(on(register, right));
            }
            (Add | Subtract | Multiply, [left, right, result]) => {
                let left = self.build_as(left, &int)?;
                let right = self.build_as(right, &int)?;
                let found = self.compute(on(left, right));
                self.take_apart(result, found, &int)?;
            }
            _ => return Err(Flaw::Arguments(primitive)),
        }
        Ok(())
    }

    pub(super) fn length(&mut self, context: Register) -> Register {
        self.compute(Instruction::Condition(Primitive::Length, context, context))
    }

    pub(super) fn build_context(&mut self, pattern: &'r Pattern) -> Checked<'r, BuiltContext> {
        let (register, sort) = self.build(pattern, &[])?;
        let Some(declared) = self.signature.sorts[sort].context else {
            return Err(Flaw::NoContext(pattern, sort));
        };
        Ok(BuiltContext {
            register,
            sort,
            declared,
        })
    }
}
