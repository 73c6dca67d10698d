//! The parts of a rule that must wait until some metavariables are known.

use super::*;
use crate::trusted::Role;

pub(super) enum Task<'r> {
    Fresh(Meta, Constructor, &'r Pattern),
    Condition(Primitive, &'r [Pattern]),
    /// A pattern `(open body value)` in a premise, and the term found in its place.
    Open {
        pattern: &'r Pattern,
        body: &'r Pattern,
        value: &'r Pattern,
        found: Register,
        shape: Shape,
    },
}

impl<'r> Compiler<'r> {
    pub(super) fn defer(&mut self, task: Task<'r>) {
        self.waiting.push((task, self.part));
    }

    pub(super) fn do_waiting_tasks(&mut self) -> Checked<'r, ()> {
        while !self.waiting.is_empty() {
            let ready = self
                .waiting
                .iter()
                .position(|(task, _)| self.is_ready(task));
            // If none is ready, doing the first one names the metavariable that is missing.
            let (task, part) = self.waiting.remove(ready.unwrap_or(0));
            self.part = part;
            self.perform(task)?;
        }
        Ok(())
    }

    fn is_ready(&self, task: &Task) -> bool {
        match *task {
            Task::Fresh(_, _, context) => self.is_known(context),
            Task::Condition(primitive, arguments) => {
                let inputs = if primitive == Primitive::Length { 1 } else { 2 };
                arguments.iter().take(inputs).all(|it| self.is_known(it))
            }
            // Closing finds the body.
            Task::Open { value, .. } if self.as_fresh(value).is_some() => self.is_known(value),
            Task::Open { pattern, .. } => self.is_known(pattern),
        }
    }

    fn is_known(&self, pattern: &Pattern) -> bool {
        if let Some(meta) = self.as_fresh(pattern) {
            return self.fresh_in[meta.0].is_some();
        }
        match pattern {
            Pattern::Meta(meta) => self.bindings[meta.0].is_some(),
            Pattern::Int(_) | Pattern::Text(_) => true,
            Pattern::Apply(_, children) => children.iter().all(|child| self.is_known(child)),
            Pattern::Open(body, value) => self.is_known(body) && self.is_known(value),
        }
    }

    /// The metavariable that `pattern` is, if the rule has a `fresh` line for it.
    pub(super) fn as_fresh(&self, pattern: &Pattern) -> Option<Meta> {
        self.rule.premises.iter().find_map(|premise| match premise {
            Premise::Fresh(meta, ..) if *pattern == Pattern::Meta(*meta) => Some(*meta),
            _ => None,
        })
    }

    fn perform(&mut self, task: Task<'r>) -> Checked<'r, ()> {
        match task {
            Task::Fresh(meta, head, context) => self.fresh(meta, head, context),
            Task::Condition(primitive, arguments) => self.condition(primitive, arguments),
            Task::Open {
                pattern,
                body,
                value,
                found,
                shape,
            } => {
                if let Some(meta) = self.as_fresh(value)
                    && let Some(context) = self.fresh_in[meta.0]
                {
                    self.close(body, meta, context, found, &shape)
                } else {
                    self.compare(pattern, found, &shape)
                }
            }
        }
    }

    /// Binds `meta` to the variable whose level is the length of `context`.
    fn fresh(&mut self, meta: Meta, head: Constructor, context: &'r Pattern) -> Checked<'r, ()> {
        let context = self.build_context(context)?;
        let declared = &self.signature.constructors[head];
        let is_variable = declared.role == Role::Free(context.declared.namespace);
        if !is_variable || self.fresh_in[meta.0].is_some() {
            return Err(Flaw::NotFresh(meta));
        }
        self.fresh_in[meta.0] = Some(context.register);
        let level = self.length(context.register);
        let variable = self.compute(Instruction::Make {
            head,
            children: vec![level],
            named: false,
        });
        self.bind(meta, variable, &declared.sort.into())
    }

    /// Matches `(open body fresh)` against `found`, by closing `found` and matching `body`.
    fn close(
        &mut self,
        body: &'r Pattern,
        fresh: Meta,
        context: Register,
        found: Register,
        shape: &Shape,
    ) -> Checked<'r, ()> {
        let variable = self.binding(fresh)?;
        let closed = self.compute(Instruction::Close {
            term: found,
            index: shape.binders.len() as u32,
            variable: variable.register,
            context,
        });
        let mut body_shape = shape.clone();
        body_shape.binders.insert(0, variable.shape.sort);
        self.take_apart(body, closed, &body_shape)
    }
}
