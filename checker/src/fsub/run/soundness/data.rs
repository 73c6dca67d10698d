//! The cases of the soundness theorem for numbers and records.

use kernel::trusted::{Term, Theorem};

use super::Side;
use super::evaluate::{Evaluator, Next, Run, Task};
use super::values::Typed;
use crate::fsub::core::{Rule, Tm, unexpected};
use crate::shared::{Result, Scalar};

impl Evaluator<'_, '_> {
    pub fn constant_of(&self, value: Typed) -> Term {
        self.lemmas.core.child(value.value(self.lemmas.core), 0)
    }

    pub fn arithmetic(&mut self, term: Term, runs: &[Run], operands: [Typed; 2]) -> Result<Next> {
        let [left, right] =
            operands.map(|operand| self.lemmas.core.child(self.constant_of(operand), 0));
        let core = &mut *self.lemmas.core;
        let (rule, computes, result) = match (core.theory.view(term), core.number(left)) {
            (Tm::Binary(operator, ..), left) => {
                let computes = core.computes(core.operator(operator)?, left, core.number(right))?;
                (
                    Rule::EOp,
                    computes,
                    core.theory
                        .argument(computes.ok_or_else(|| unexpected("no overflow"))?, 3),
                )
            }
            (_, 0) => (Rule::EPredZero, None, core.theory.make(Tm::Number(left))?),
            (_, number) => (
                Rule::EPred,
                None,
                core.scalar(Scalar::Int(number.saturating_sub(1)))?,
            ),
        };
        let value = self.lemmas.constant(result)?;
        self.finish(rule, runs, computes.as_slice(), &[], Some(value))
    }

    /// `timesfloat`, whose value is the product written out.
    pub fn product(&mut self, runs: &[Run], [left, right]: [Typed; 2]) -> Result<Next> {
        let factors = [self.real(left)?, self.real(right)?];
        let lemmas = &mut self.lemmas;
        let real = lemmas.core.theory.by(Rule::RealProduct, &factors, &[])?;
        let value = lemmas.introduce(Rule::VProduct, &[real], &[lemmas.no_locations])?;
        self.finish(Rule::ETimesFloat, runs, &[real], &[], Some(value))
    }

    fn real(&mut self, float: Typed) -> Result<Theorem> {
        let constant = self.constant_of(float);
        let core = &mut *self.lemmas.core;
        match core.theory.view(constant) {
            Tm::Decimal(digits) => core.theory.by(Rule::RealLiteral, &[], &[digits]),
            _ => Ok(core.premise(float.own, 0)),
        }
    }

    pub fn record(
        &mut self,
        Task {
            typing,
            environment,
            ..
        }: Task,
        runs: &[Run],
    ) -> Result<Next> {
        let (lemmas, mut parts) = (&mut self.lemmas, Vec::new());
        for (position, part) in runs.iter().filter_map(|run| run.value).enumerate() {
            let of_type = lemmas.core.type_of(lemmas.core.premise(typing, position));
            parts.push(lemmas.typing(
                part,
                self.world.store.typing,
                Side {
                    environment,
                    of_type,
                },
            )?);
        }
        let label = lemmas
            .core
            .child(lemmas.core.child(lemmas.core.term_of(typing), 0), 0);
        let (evaluation, typing_rule) = if runs.len() == 1 {
            (Rule::ELastField, Rule::VLastField)
        } else {
            (Rule::EField, Rule::VField)
        };
        let value = lemmas.introduce(typing_rule, &parts, &[label])?;
        self.finish(evaluation, runs, &[], &[label], Some(value))
    }

    pub fn project(&mut self, label: Term, runs: &[Run], record: Typed) -> Result<Next> {
        let core = &mut *self.lemmas.core;
        let found = core.find_label(
            core.child(record.value(core), 0),
            label,
            [Rule::SlotsAll, Rule::SlotsRest],
        )?;
        let (position, suffix) = found.ok_or_else(|| unexpected("the field"))?;
        if !self.world.records.contains_key(&record) {
            self.world
                .records
                .insert(record, self.lemmas.fields(record)?);
        }
        let field = self.world.records[&record]
            .get(position)
            .copied()
            .flatten()
            .ok_or_else(|| unexpected("a typed field"))?;
        self.finish(Rule::EProject, runs, &[suffix], &[], Some(field))
    }
}
