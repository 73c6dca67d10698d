//! Checks the sorts and binders of a rule, and turns it into a flat program.

use super::rule::{Instruction, Program, Register};
use super::signature::ConstructorDeclaration;
use super::*;

/// What cannot be checked until some metavariables are known.
enum Task<'r> {
    Fresh(Meta, Constructor, &'r Pattern),
    Condition(Primitive, &'r [Pattern]),
    /// An `open` in a premise, and the term found in its place.
    Open(&'r Pattern, Register, Shape),
}

struct Compiler<'r> {
    signature: &'r Signature,
    rule: &'r Rule,
    program: Program,
    registers: usize,
    known: Vec<Option<(Register, Shape)>>,
    /// For each fresh variable that is known, its context.
    fresh_in: Vec<Option<Register>>,
    tasks: Vec<(Task<'r>, usize)>,
    premise: usize,
}

impl Rule {
    pub(crate) fn compile(self, signature: &Signature) -> Result<Self, String> {
        let (known, fresh_in) = (
            vec![None; self.metavariables.len()],
            vec![None; self.metavariables.len()],
        );
        let (program, registers, tasks, premise) = Default::default();
        let program = Compiler {
            signature,
            rule: &self,
            program,
            registers,
            known,
            fresh_in,
            tasks,
            premise,
        }
        .run()?;
        Ok(Self { program, ..self })
    }
}

impl<'r> Compiler<'r> {
    fn run(mut self) -> Result<Program, String> {
        let mut arguments = Vec::new();
        for (position, premise) in self.rule.premises.iter().enumerate() {
            match premise {
                Premise::Formula(formula) => {
                    self.program.cited.push((formula.judgment, position));
                    let sorts = &self.signature.judgments[formula.judgment];
                    arguments.extend(
                        formula
                            .arguments
                            .iter()
                            .zip(sorts)
                            .map(|argument| (argument, position)),
                    );
                }
                Premise::Condition(primitive, rest) => self
                    .tasks
                    .push((Task::Condition(*primitive, rest), position)),
                Premise::Fresh(meta, head, context) => self
                    .tasks
                    .push((Task::Fresh(*meta, *head, context), position)),
            }
        }
        self.registers = arguments.len() + self.rule.given.len();
        for (position, (meta, shape)) in self.rule.given.iter().enumerate() {
            self.bind(*meta, Register(arguments.len() + position), shape.clone())?;
        }
        for (register, ((pattern, &sort), premise)) in arguments.into_iter().enumerate() {
            self.premise = premise;
            self.take_apart(pattern, Register(register), sort.into())?;
        }
        while !self.tasks.is_empty() {
            // If none is ready, running the first one names the metavariable that is missing.
            let task;
            (task, self.premise) = self.tasks.remove(
                self.tasks
                    .iter()
                    .position(|t| self.is_ready(&t.0))
                    .unwrap_or(0),
            );
            self.perform(task)?;
        }
        self.premise = self.rule.premises.len();
        let Formula {
            judgment,
            arguments,
        } = &self.rule.conclusion;
        for (pattern, &sort) in arguments.iter().zip(&self.signature.judgments[*judgment]) {
            let register = self.build_as(pattern, &sort.into())?;
            self.program.conclusion.push(register);
        }
        self.program.metavariables = (0..self.known.len())
            .map(|meta| self.value(Meta(meta)))
            .collect::<Result<_, _>>()?;
        Ok(self.program)
    }

    fn emit(&mut self, instruction: Instruction, results: usize) -> Register {
        self.program.instructions.push((instruction, self.premise));
        self.registers += results;
        Register(self.registers - results)
    }

    fn value(&self, meta: Meta) -> Result<(Register, Shape), String> {
        let name = &self.rule.metavariables[meta.0];
        self.known[meta.0]
            .clone()
            .ok_or_else(|| format!("?{name} is not bound by a premise or by `given`"))
    }

    /// The metavariable and its context, if the rule declares `pattern` to be a fresh variable.
    fn as_fresh(&self, pattern: &Pattern) -> Option<(Meta, Option<Register>)> {
        self.rule.premises.iter().find_map(|premise| match premise {
            Premise::Fresh(meta, ..) if *pattern == Pattern::Meta(*meta) => {
                Some((*meta, self.fresh_in[meta.0]))
            }
            _ => None,
        })
    }

    fn is_known(&self, pattern: &Pattern) -> bool {
        match pattern {
            Pattern::Meta(meta) => {
                self.known[meta.0].is_some() && !matches!(self.as_fresh(pattern), Some((_, None)))
            }
            Pattern::Int(_) | Pattern::Text(_) => true,
            Pattern::Apply(_, children) => children.iter().all(|child| self.is_known(child)),
            Pattern::Open(body, value) => self.is_known(body) && self.is_known(value),
        }
    }

    fn is_ready(&self, task: &Task) -> bool {
        match task {
            Task::Open(Pattern::Open(_, value), ..) if self.as_fresh(value).is_some() => {
                self.is_known(value)
            }
            Task::Open(pattern, ..) | Task::Fresh(_, _, pattern) => self.is_known(pattern),
            Task::Condition(Primitive::Length, rest) => {
                rest.iter().take(1).all(|input| self.is_known(input))
            }
            Task::Condition(_, rest) => rest.iter().take(2).all(|input| self.is_known(input)),
        }
    }

    fn perform(&mut self, task: Task<'r>) -> Result<(), String> {
        match task {
            Task::Condition(primitive, arguments) => self.condition(primitive, arguments),
            Task::Fresh(meta, head, context) => {
                let ((context, _, declared), variable) =
                    (self.context(context)?, &self.signature.constructors[head]);
                if variable.role != Role::Free(declared.namespace)
                    || self.fresh_in[meta.0].replace(context).is_some()
                {
                    return Err("`fresh` needs a new metavariable and a variable of the context's namespace".into());
                }
                let level = self.emit(
                    Instruction::Condition(Primitive::Length, context, context),
                    1,
                );
                let register = self.emit(
                    Instruction::Make {
                        head,
                        children: vec![level],
                        named: false,
                    },
                    1,
                );
                self.bind(meta, register, variable.sort.into())
            }
            Task::Open(pattern, term, shape) => {
                if let Pattern::Open(body, value) = pattern
                    && let Some((meta, Some(context))) = self.as_fresh(value)
                {
                    let ((variable, bound), index) =
                        (self.value(meta)?, shape.binders.len() as u32);
                    let closed = self.emit(
                        Instruction::Close {
                            term,
                            index,
                            variable,
                            context,
                        },
                        1,
                    );
                    let binders = [&[bound.sort], &shape.binders[..]].concat();
                    return self.take_apart(body, closed, Shape { binders, ..shape });
                }
                self.compare(pattern, term, &shape)
            }
        }
    }

    fn condition(&mut self, primitive: Primitive, arguments: &'r [Pattern]) -> Result<(), String> {
        use Primitive::*;
        let int = Shape::from(Sort::INT);
        let (left, right, result) = match (primitive, arguments) {
            (Lookup | Cut, [context, level, result]) => {
                let (context, sort, declared) = self.context(context)?;
                let sort = if primitive == Cut {
                    sort
                } else {
                    declared.entry
                };
                (context, self.build_as(level, &int)?, Some((result, sort)))
            }
            (Length, [context, result]) => self
                .context(context)
                .map(|(c, ..)| (c, c, Some((result, Sort::INT))))?,
            (Prefix, [shorter, longer]) => {
                let (shorter, sort, _) = self.context(shorter)?;
                (shorter, self.build_as(longer, &sort.into())?, None)
            }
            (Scoped, [context, Pattern::Meta(meta)]) => {
                (self.context(context)?.0, self.value(*meta)?.0, None)
            }
            (Independent, [Pattern::Meta(meta)]) => {
                let (body, shape) = self.value(*meta)?;
                self.known[meta.0] = Some((body, shape.sort.into()));
                (body, body, None)
            }
            (Less | AtMost | Distinct, [left, right]) => match self.build(left, &[])? {
                (left, sort) if sort <= Sort::TEXT => {
                    (left, self.build_as(right, &sort.into())?, None)
                }
                _ => return Err("only integers and texts are compared".into()),
            },
            (Add | Subtract | Multiply, [left, right, result]) => (
                self.build_as(left, &int)?,
                self.build_as(right, &int)?,
                Some((result, Sort::INT)),
            ),
            _ => {
                return Err(format!(
                    "wrong arguments for the side condition {primitive:?}"
                ));
            }
        };
        let register = self.emit(
            Instruction::Condition(primitive, left, right),
            result.iter().count(),
        );
        result.map_or(Ok(()), |(pattern, sort)| {
            self.take_apart(pattern, register, sort.into())
        })
    }

    fn context(&mut self, pattern: &Pattern) -> Result<(Register, Sort, Context), String> {
        let (register, sort) = self.build(pattern, &[])?;
        let name = self.signature.sorts.name(sort);
        Ok((
            register,
            sort,
            self.signature.sorts[sort]
                .context
                .ok_or_else(|| format!("`{name}` is no context"))?,
        ))
    }

    /// Emits the matching of `pattern` against the term in `found`, which has this `shape`.
    fn take_apart(
        &mut self,
        pattern: &'r Pattern,
        found: Register,
        shape: Shape,
    ) -> Result<(), String> {
        match pattern {
            Pattern::Meta(meta) => return self.bind(*meta, found, shape),
            Pattern::Int(_) | Pattern::Text(_) => return self.compare(pattern, found, &shape),
            Pattern::Open(..) => self
                .tasks
                .push((Task::Open(pattern, found, shape), self.premise)),
            Pattern::Apply(head, children) => {
                let declared = self.constructor(*head)?;
                self.same_sort(shape.sort, declared.sort)?;
                let Register(first) = self.emit(Instruction::Unpack(*head, found), children.len());
                for (position, (child, field)) in children.iter().zip(&declared.fields).enumerate()
                {
                    self.take_apart(
                        child,
                        Register(first + position),
                        within(&shape.binders, field),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, meta: Meta, found: Register, shape: Shape) -> Result<(), String> {
        if self.known[meta.0].is_some() {
            return self.compare(&Pattern::Meta(meta), found, &shape);
        }
        self.known[meta.0] = Some((found, shape));
        Ok(())
    }

    fn compare(&mut self, pattern: &Pattern, found: Register, shape: &Shape) -> Result<(), String> {
        let expected = self.build_as(pattern, shape)?;
        self.emit(Instruction::Same { expected, found }, 0);
        Ok(())
    }

    fn build_as(&mut self, pattern: &Pattern, shape: &Shape) -> Result<Register, String> {
        let (register, sort) = self.build(pattern, &shape.binders)?;
        self.same_sort(shape.sort, sort).map(|()| register)
    }

    /// Emits the construction of `pattern` under `binders`.
    fn build(&mut self, pattern: &Pattern, binders: &[Sort]) -> Result<(Register, Sort), String> {
        let (instruction, sort) = match pattern {
            Pattern::Meta(meta) => {
                let ((register, shape), name) =
                    (self.value(*meta)?, &self.rule.metavariables[meta.0]);
                let fits = shape.binders.is_empty() || shape.binders == binders;
                return if fits {
                    Ok((register, shape.sort))
                } else {
                    Err(format!("?{name} is used outside its binder"))
                };
            }
            Pattern::Int(value) => (Instruction::Int(*value), Sort::INT),
            Pattern::Text(value) => (Instruction::Text(value.clone()), Sort::TEXT),
            Pattern::Apply(head, children) => {
                let declared = self.constructor(*head)?;
                let named = declared.role == Role::Extend
                    || declared.fields.iter().any(|f| !f.binders.is_empty());
                let fields = children.iter().zip(&declared.fields);
                let children =
                    fields.map(|(child, field)| self.build_as(child, &within(binders, field)));
                (
                    Instruction::Make {
                        head: *head,
                        children: children.collect::<Result<_, _>>()?,
                        named,
                    },
                    declared.sort,
                )
            }
            Pattern::Open(body, replacement) => {
                let (value, bound) = self.build(replacement, &[])?;
                let (body, sort) = self.build(body, &[&[bound], binders].concat())?;
                if let Some((_, context)) = self.as_fresh(replacement) {
                    let context =
                        context.ok_or("a fresh variable is used before its context is known")?;
                    self.emit(Instruction::Condition(Primitive::Scoped, context, body), 0);
                }
                (
                    Instruction::Open {
                        body,
                        index: binders.len() as u32,
                        value,
                    },
                    sort,
                )
            }
        };
        Ok((self.emit(instruction, 1), sort))
    }

    /// An index in a pattern could escape its binder.
    fn constructor(&self, head: Constructor) -> Result<&'r ConstructorDeclaration, String> {
        let (name, declared) = (
            self.signature.constructors.name(head),
            &self.signature.constructors[head],
        );
        let is_allowed = !matches!(declared.role, Role::Bound | Role::Literal);
        if is_allowed {
            Ok(declared)
        } else {
            Err(format!("`{name}` cannot be written in a pattern"))
        }
    }

    fn same_sort(&self, expected: Sort, found: Sort) -> Result<(), String> {
        let [wanted, given] = [expected, found].map(|sort| self.signature.sorts.name(sort));
        if expected == found {
            Ok(())
        } else {
            Err(format!("expected a `{wanted}`, found a `{given}`"))
        }
    }
}

/// The shape of a field of a term that stands under `binders`. Literals hold no variables.
fn within(binders: &[Sort], field: &Shape) -> Shape {
    let binders = if field.sort <= Sort::TEXT {
        Vec::new()
    } else {
        [binders, &field.binders].concat()
    };
    Shape {
        sort: field.sort,
        binders,
    }
}
