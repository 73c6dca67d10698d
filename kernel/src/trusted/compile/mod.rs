//! Checks the sorts and binders of a rule, and turns it into a flat program.
//!
//! The program matches the cited statements against the premises, then does each side condition
//! once its inputs are known, and last builds the conclusion.

mod conditions;
mod patterns;
mod tasks;

use super::rule::{Binding, Instruction, Program, Register};
use super::{Constructor, Meta, Pattern, Premise, Primitive, Rule, Shape, Signature, Sort};
use tasks::Task;

/// Why a rule is refused.
pub enum Flaw<'r> {
    /// Nothing determines the metavariable.
    Unbound(Meta),
    OutsideBinder(Meta),
    Sort {
        pattern: &'r Pattern,
        expected: Sort,
        found: Sort,
    },
    /// A `given` or `fresh` line gives it the second sort, and it has the first.
    TwoSorts(Meta, Sort, Sort),
    NoContext(&'r Pattern, Sort),
    NoLiteral(&'r Pattern),
    /// The constructor is that of a bound variable or a literal.
    Unwritable(Constructor),
    /// It is declared fresh twice, or is not a variable of its context's namespace.
    NotFresh(Meta),
    /// It is used before its context is known.
    FreshTooEarly(Meta),
    Arguments(Primitive),
}

type Checked<'r, T> = Result<T, Flaw<'r>>;

/// The part of a rule that is being compiled.
#[derive(Clone, Copy)]
pub enum Part {
    Given,
    Premise(usize),
    Conclusion,
}

struct Compiler<'r> {
    signature: &'r Signature,
    rule: &'r Rule,
    part: Part,
    program: Program,
    registers_used: usize,
    /// By metavariable, once it is determined.
    bindings: Vec<Option<Binding>>,
    /// By metavariable: the context for which it is fresh, once its `fresh` line is done.
    fresh_in: Vec<Option<Register>>,
    waiting: Vec<(Task<'r>, Part)>,
}

impl Rule {
    pub(crate) fn compile<'r>(
        &'r self,
        signature: &'r Signature,
    ) -> Result<Program, (Part, Flaw<'r>)> {
        let mut compiler = Compiler {
            signature,
            rule: self,
            part: Part::Given,
            program: Program::default(),
            registers_used: 0,
            bindings: vec![None; self.metavariables.len()],
            fresh_in: vec![None; self.metavariables.len()],
            waiting: Vec::new(),
        };
        match compiler.run() {
            Ok(()) => Ok(compiler.program),
            Err(flaw) => Err((compiler.part, flaw)),
        }
    }
}

impl<'r> Compiler<'r> {
    fn run(&mut self) -> Checked<'r, ()> {
        self.match_inputs()?;
        self.do_waiting_tasks()?;
        self.build_conclusion()?;
        for meta in 0..self.bindings.len() {
            let binding = self.binding(Meta(meta))?;
            self.program.metavariables.push(binding);
        }
        Ok(())
    }

    /// Matches what a step starts with: the arguments of the cited statements, and the given terms.
    fn match_inputs(&mut self) -> Checked<'r, ()> {
        let mut arguments = Vec::new();
        for (position, premise) in self.rule.premises.iter().enumerate() {
            self.part = Part::Premise(position);
            match premise {
                Premise::Formula(formula) => {
                    self.program.cited.push((formula.judgment, position));
                    let sorts = &self.signature.judgments[formula.judgment];
                    for (pattern, &sort) in formula.arguments.iter().zip(sorts) {
                        arguments.push((self.part, pattern, self.new_register(), sort));
                    }
                }
                Premise::Condition(primitive, rest) => {
                    self.defer(Task::Condition(*primitive, rest))
                }
                Premise::Fresh(meta, head, context) => {
                    self.defer(Task::Fresh(*meta, *head, context))
                }
            }
        }
        self.part = Part::Given;
        let given = &self.rule.given;
        let registers: Vec<Register> = given.iter().map(|_| self.new_register()).collect();
        for ((meta, shape), register) in given.iter().zip(registers) {
            self.bind(*meta, register, shape)?;
        }
        for (part, pattern, register, sort) in arguments {
            self.part = part;
            self.take_apart(pattern, register, &sort.into())?;
        }
        Ok(())
    }

    fn build_conclusion(&mut self) -> Checked<'r, ()> {
        self.part = Part::Conclusion;
        let conclusion = &self.rule.conclusion;
        let sorts = &self.signature.judgments[conclusion.judgment];
        for (pattern, &sort) in conclusion.arguments.iter().zip(sorts) {
            let register = self.build_as(pattern, &sort.into())?;
            self.program.conclusion.push(register);
        }
        Ok(())
    }

    fn binding(&self, meta: Meta) -> Checked<'r, Binding> {
        self.bindings[meta.0].clone().ok_or(Flaw::Unbound(meta))
    }

    fn new_register(&mut self) -> Register {
        self.registers_used += 1;
        Register(self.registers_used - 1)
    }

    /// Appends an instruction. The caller takes a new register for each of its results.
    fn emit(&mut self, instruction: Instruction) {
        let premise = match self.part {
            Part::Given => 0,
            Part::Premise(position) => position,
            Part::Conclusion => self.rule.premises.len(),
        };
        self.program.instructions.push((instruction, premise));
    }

    /// Appends an instruction that has one result.
    fn compute(&mut self, instruction: Instruction) -> Register {
        self.emit(instruction);
        self.new_register()
    }
}
