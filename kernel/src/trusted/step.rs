//! Checks one step. This is the only place where a [`Theorem`] is made.

use std::num::NonZeroU32;
use std::sync::Arc;

use super::fault::{reserve, same_count};
use super::rule::{Instruction, Register};
use super::*;

/// A judgment that a [`Kernel`] has derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Theorem(NonZeroU32);

impl Theorem {
    /// Theorems are numbered densely from 0, in the order of their steps.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A judgment with its arguments, all locally closed if it was derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement<'k> {
    pub judgment: Judgment,
    pub arguments: &'k [Term],
}

/// Why a step is wrong, and at which of the rule's premises if that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub premise: Option<usize>,
    pub fault: Fault,
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self {
            premise: None,
            fault,
        }
    }
}

struct Fact {
    judgment: Judgment,
    arity: u16,
    start: u32,
}

pub struct Kernel {
    rules: Arc<Rules>,
    terms: Terms,
    facts: Vec<Fact>,
    arguments: Vec<Term>,
    registers: Vec<Term>,
}

impl Kernel {
    pub fn new(rules: Arc<Rules>, most_terms: u32) -> Self {
        let terms = Terms::new(Arc::clone(&rules.signature), most_terms);
        Self {
            rules,
            terms,
            facts: Vec::new(),
            arguments: Vec::new(),
            registers: Vec::new(),
        }
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Terms can be added, but those that exist never change.
    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    #[inline]
    pub fn statement(&self, theorem: Theorem) -> Statement<'_> {
        let Fact {
            judgment,
            arity,
            start,
        } = self.facts[theorem.index()];
        Statement {
            judgment,
            arguments: &self.arguments[start as usize..][..arity.into()],
        }
    }

    /// Applies a rule. `hint` names the variable of any binder or context entry that it builds.
    pub fn step(
        &mut self,
        rule: RuleId,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<Theorem, Refusal> {
        self.execute(rule, cited, given, hint)?;
        let Rule {
            conclusion,
            program,
            ..
        } = &self.rules.rules[rule];
        let number = u32::try_from(self.facts.len() + 1).and_then(NonZeroU32::try_from);
        let (Ok(number), Ok(start)) = (number, self.arguments.len().try_into()) else {
            return Err(Fault::TooManyTerms.into());
        };
        reserve(&mut self.facts, 1)?;
        reserve(&mut self.arguments, program.conclusion.len())?;
        self.arguments.extend(
            program
                .conclusion
                .iter()
                .map(|register| self.registers[register.0]),
        );
        self.facts.push(Fact {
            judgment: conclusion.judgment,
            arity: program.conclusion.len() as u16,
            start,
        });
        Ok(Theorem(number))
    }

    /// The value of each metavariable of the rule in such a step.
    pub fn instantiation(
        &mut self,
        rule: RuleId,
        cited: &[Theorem],
        given: &[Term],
    ) -> Result<Vec<Term>, Refusal> {
        self.execute(rule, cited, given, None)?;
        Ok(self.rules.rules[rule]
            .program
            .metavariables
            .iter()
            .map(|meta| self.registers[meta.register.0])
            .collect())
    }

    fn execute(
        &mut self,
        rule: RuleId,
        cited: &[Theorem],
        given: &[Term],
        hint: Option<Term>,
    ) -> Result<(), Refusal> {
        let rule = &self.rules.rules[rule];
        let terms = &mut self.terms;
        let registers = &mut self.registers;
        same_count(rule.program.cited.len(), cited.len())?;
        same_count(rule.given.len(), given.len())?;
        registers.clear();
        for (&(expected, premise), theorem) in rule.program.cited.iter().zip(cited) {
            let Fact {
                judgment: found,
                arity,
                start,
            } = self.facts[theorem.index()];
            if found != expected {
                return Err(Refusal {
                    premise: Some(premise),
                    fault: Fault::Judgment { expected, found },
                });
            }
            registers.extend(
                self.arguments[start as usize..][..arity.into()]
                    .iter()
                    .copied(),
            );
        }
        for ((_, shape), &term) in rule.given.iter().zip(given) {
            terms.expect_sort(shape.sort, term)?;
            terms.expect_closed(term, shape.binders.len() as u32)?;
            registers.push(term);
        }
        for (instruction, premise) in &rule.program.instructions {
            perform(instruction, terms, registers, hint).map_err(|fault| Refusal {
                premise: Some(*premise),
                fault,
            })?;
        }
        Ok(())
    }
}

#[inline]
fn perform(
    instruction: &Instruction,
    terms: &mut Terms,
    registers: &mut Vec<Term>,
    hint: Option<Term>,
) -> Result<(), Fault> {
    let at = |register: &Register| registers[register.0];
    let result = match instruction {
        Instruction::Unpack(head, term) if terms.head(at(term)) == *head => {
            registers.extend(terms.children(at(term)).iter().copied());
            return Ok(());
        }
        Instruction::Unpack(head, term) => {
            return Err(Fault::Constructor {
                expected: *head,
                found: at(term),
            });
        }
        Instruction::Same { expected, found } if at(expected) == at(found) => return Ok(()),
        Instruction::Same { expected, found } => {
            return Err(Fault::Term {
                expected: at(expected),
                found: at(found),
            });
        }
        Instruction::Int(value) => terms.int(*value)?,
        Instruction::Text(value) => terms.text(value)?,
        Instruction::Make {
            head,
            children,
            named,
        } => {
            // The children are gathered just past the last register, to spare an allocation.
            let end = registers.len();
            children
                .iter()
                .for_each(|child| registers.push(registers[child.0]));
            let term = terms.intern(*head, &registers[end..], hint.filter(|_| *named))?;
            registers.truncate(end);
            term
        }
        Instruction::Open { body, index, value } => terms.open(at(body), *index, at(value))?,
        Instruction::Close {
            term,
            index,
            variable,
            context,
        } => terms
            .close(at(term), *index, at(variable))?
            .ok_or(Fault::Scope {
                context: at(context),
                found: at(term),
            })?,
        Instruction::Condition(primitive, left, right) => {
            match condition(*primitive, terms, at(left), at(right))? {
                Some(result) => result,
                None => return Ok(()),
            }
        }
    };
    registers.push(result);
    Ok(())
}

/// Tests a side condition, and gives its result if it has one.
fn condition(
    primitive: Primitive,
    terms: &mut Terms,
    left: Term,
    right: Term,
) -> Result<Option<Term>, Fault> {
    let fault = Fault::Condition(left, right);
    let require = |holds: bool| if holds { Ok(None) } else { Err(fault) };
    let order = || {
        (terms.as_int(left), terms.as_text(left)).cmp(&(terms.as_int(right), terms.as_text(right)))
    };
    let through = || {
        terms.prefix(
            left,
            u32::try_from(terms.as_int(right)?).ok()?.checked_add(1)?,
        )
    };
    let arithmetic = |operation: fn(i64, i64) -> Option<i64>| {
        operation(terms.as_int(left)?, terms.as_int(right)?)
    };
    let number = match primitive {
        Primitive::Lookup => {
            return through()
                .map(|context| Some(terms.children(context)[1]))
                .ok_or(fault);
        }
        Primitive::Cut => return through().map(Some).ok_or(fault),
        Primitive::Prefix => return require(terms.prefix(right, terms.length(left)) == Some(left)),
        Primitive::Scoped => {
            let declared = terms.signature.sorts[terms.sort(left)].context;
            let scoped = declared
                .is_some_and(|context| terms.scope(right, context.namespace) <= terms.length(left));
            return if scoped {
                Ok(None)
            } else {
                Err(Fault::Scope {
                    context: left,
                    found: right,
                })
            };
        }
        Primitive::Independent => return terms.expect_closed(left, 0).map(|()| None),
        Primitive::Less => return require(order().is_lt()),
        Primitive::AtMost => return require(order().is_le()),
        Primitive::Distinct => return require(left != right),
        Primitive::Length => Some(terms.length(left).into()),
        Primitive::Add => arithmetic(i64::checked_add),
        Primitive::Subtract => arithmetic(i64::checked_sub),
        Primitive::Multiply => arithmetic(i64::checked_mul),
    };
    terms.int(number.ok_or(fault)?).map(Some)
}
