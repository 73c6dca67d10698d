//! Figure 2.1 and section 3.6.1: values, reduction contexts and single steps of erased terms.

use std::cmp::Ordering;

use kernel::trusted::{Term, Theorem};

use super::values::Values;
use crate::obj::core::{Rule, Theory, Tm};
use crate::obj::print::Printer;
use crate::shared::{Diagnostic, Integers, Result, Session};

/// A theorem if the run is certified, and nothing otherwise.
pub type Derived = Option<Theorem>;

/// What becomes of a term whose operand is a value.
pub enum Contraction {
    Step(Term, Derived),
    /// It is `pack v`.
    Value,
    Stuck,
    Overflow,
}

pub struct Reducer<'r> {
    pub session: &'r Session,
    pub theory: &'r mut Theory,
    pub integers: &'r Integers,
    pub values: &'r mut Values,
}

impl Reducer<'_> {
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.session, self.theory)
    }

    pub fn derive(&mut self, rule: Rule, cited: &[Derived], given: &[Term]) -> Result<Derived> {
        if !self.session.settings.certify_run {
            return Ok(None);
        }
        self.theory
            .by(
                rule,
                &Vec::from_iter(cited.iter().flatten().copied()),
                given,
            )
            .map(Some)
    }

    /// The `a` of a term `C[a]`, for one layer `C` of a reduction context.
    pub fn operand(&self, term: Term) -> Option<Term> {
        use Tm::*;
        match self.theory.view(term) {
            Binary(_, left, right) if matches!(self.theory.view(left), Number(_)) => Some(right),
            Invoke(operand, _)
            | BareUpdate(operand, ..)
            | BareTApp(operand)
            | BarePack(operand) => Some(operand),
            BareUnpack(operand, _) | App(operand, _) | Binary(_, operand, _) | If(operand, ..) => {
                Some(operand)
            }
            _ => None,
        }
    }

    /// Turns `C[a]` into `C[operand]`, with the derivation of `fills`.
    pub fn fill(&mut self, term: Term, operand: Term) -> Result<(Term, Derived)> {
        use Tm::*;
        let (filled, rule, given): (_, _, &[Term]) = match self.theory.view(term) {
            Invoke(_, label) => (Invoke(operand, label), Rule::CtxInv, &[operand, label]),
            BareUpdate(_, label, body) => (
                BareUpdate(operand, label, body),
                Rule::CtxUpd,
                &[operand, label, body],
            ),
            BareTApp(_) => (BareTApp(operand), Rule::CtxTApp, &[operand]),
            BarePack(_) => (BarePack(operand), Rule::CtxPack, &[operand]),
            BareUnpack(_, body) => (BareUnpack(operand, body), Rule::CtxOpen, &[operand, body]),
            App(_, argument) => (App(operand, argument), Rule::CtxApp, &[operand, argument]),
            Binary(operator, left, right) => match self.theory.view(left) {
                Number(value) => (
                    Binary(operator, left, operand),
                    Rule::CtxRight,
                    &[operator, value, operand],
                ),
                _ => (
                    Binary(operator, operand, right),
                    Rule::CtxLeft,
                    &[operator, operand, right],
                ),
            },
            If(_, yes, no) => (If(operand, yes, no), Rule::CtxIf, &[operand, yes, no]),
            other => {
                return Err(Diagnostic::internal(format!(
                    "{other:?} is no reduction context"
                )));
            }
        };
        let hint = self.theory.proof.terms().hint(term);
        Ok((
            self.theory.make_named(filled, hint)?,
            self.derive(rule, &[], given)?,
        ))
    }

    /// Reduces `term`, whose operand is the value `value`.
    pub fn contract(&mut self, term: Term, value: Term) -> Result<Contraction> {
        use Contraction::{Step, Stuck};
        Ok(match (self.theory.view(term), self.theory.view(value)) {
            (Tm::Invoke(_, label), Tm::Object(methods)) => match self.find(methods, label)? {
                Some((body, finds)) => {
                    let premises = [self.is_value(value)?, finds];
                    self.substitute(Rule::RedInv, &premises, &[], body, value)?
                }
                None => Stuck,
            },
            (Tm::BareUpdate(_, label, body), Tm::Object(methods)) => {
                let hint = self.theory.proof.terms().hint(term);
                let method = self.theory.make_named(Tm::BareMethod(label, body), hint)?;
                match self.replace(methods, method, label, body)? {
                    Some((methods, replaces)) => {
                        let premises = [self.is_value(value)?, replaces];
                        let step = self.derive(Rule::RedUpd, &premises, &[])?;
                        Step(self.theory.make(Tm::Object(methods))?, step)
                    }
                    None => Stuck,
                }
            }
            (Tm::BareTApp(_), Tm::BareTAbs(body)) => {
                Step(body, self.derive(Rule::RedTApp, &[], &[body])?)
            }
            (Tm::BarePack(_), _) => {
                self.pack(term, value)?;
                Contraction::Value
            }
            (Tm::BareUnpack(_, body), Tm::BarePack(content)) => {
                let is_value = self.is_value(content)?;
                self.substitute(Rule::RedOpen, &[is_value], &[body], body, content)?
            }
            (Tm::App(_, argument), Tm::BareLam(body)) => {
                self.substitute(Rule::RedApp, &[], &[body, argument], body, argument)?
            }
            (Tm::If(_, yes, no), Tm::True) => {
                Step(yes, self.derive(Rule::RedIfTrue, &[], &[yes, no])?)
            }
            (Tm::If(_, yes, no), Tm::False) => {
                Step(no, self.derive(Rule::RedIfFalse, &[], &[yes, no])?)
            }
            (Tm::Binary(operator, left, right), _) => self.operate(operator, left, right)?,
            _ => Stuck,
        })
    }

    fn substitute(
        &mut self,
        rule: Rule,
        cited: &[Derived],
        given: &[Term],
        body: Term,
        value: Term,
    ) -> Result<Contraction> {
        let step = self.derive(rule, cited, given)?;
        let reduct = match step {
            Some(step) => self.theory.argument(step, 1),
            None => self.theory.proof.open(body, value)?,
        };
        Ok(Contraction::Step(reduct, step))
    }

    fn operate(&mut self, operator: Term, left: Term, right: Term) -> Result<Contraction> {
        let (integers, proof) = (self.integers, &mut self.theory.proof);
        let [left, right] = [left, right].map(|operand| integers.as_number(proof.terms(), operand));
        let (Some(operator), Some(left), Some(right)) =
            (integers.as_operator(proof.terms(), operator), left, right)
        else {
            return Ok(Contraction::Stuck);
        };
        let Some(result) = operator.apply(left, right) else {
            return Ok(Contraction::Overflow);
        };
        let result = integers.scalar(proof, result)?;
        let computes = if self.session.settings.certify_run {
            integers.computes(proof, operator, left, right)?
        } else {
            None
        };
        Ok(Contraction::Step(
            result,
            self.derive(Rule::RedOp, &[computes], &[])?,
        ))
    }

    /// The body of the method with this label, and the derivation of `finds`.
    fn find(&mut self, methods: Term, label: Term) -> Result<Option<(Term, Derived)>> {
        let Some((left, root, right)) = self.theory.node(methods) else {
            return Ok(None);
        };
        let Tm::BareMethod(here, body) = self.theory.view(root) else {
            return Ok(None);
        };
        let (rule, searched, other) = match self.theory.side(label, root) {
            Ordering::Less => (Rule::FindLeft, left, right),
            Ordering::Equal => {
                return Ok(Some((
                    body,
                    self.derive(Rule::FindHere, &[], &[left, label, body, right])?,
                )));
            }
            Ordering::Greater => (Rule::FindRight, right, left),
        };
        let Some((found, finds)) = self.find(searched, label)? else {
            return Ok(None);
        };
        Ok(Some((
            found,
            self.derive(rule, &[finds], &[here, body, other])?,
        )))
    }

    /// The methods with `method`, which is `label = ς(x) body`, put in, and the derivation of `replaces`.
    fn replace(
        &mut self,
        methods: Term,
        method: Term,
        label: Term,
        body: Term,
    ) -> Result<Option<(Term, Derived)>> {
        let Some((left, root, right)) = self.theory.node(methods) else {
            return Ok(None);
        };
        let Tm::BareMethod(here, old) = self.theory.view(root) else {
            return Ok(None);
        };
        let side = self.theory.side(label, root);
        let (node, replaces) = if side.is_eq() {
            (
                Tm::Methods(left, method, right),
                self.derive(Rule::ReplaceHere, &[], &[left, label, old, right, body])?,
            )
        } else {
            let searched = if side.is_lt() { left } else { right };
            let Some((new, replaces)) = self.replace(searched, method, label, body)? else {
                return Ok(None);
            };
            if side.is_lt() {
                (
                    Tm::Methods(new, root, right),
                    self.derive(Rule::ReplaceLeft, &[replaces], &[here, old, right])?,
                )
            } else {
                (
                    Tm::Methods(left, root, new),
                    self.derive(Rule::ReplaceRight, &[replaces], &[here, old, left])?,
                )
            }
        };
        Ok(Some((self.theory.make(node)?, replaces)))
    }

    /// Why `term`, whose operand is a value if it has one, does not reduce.
    pub fn why_stuck(&self, scope: Term, term: Term) -> String {
        let Some(operand) = self.operand(term) else {
            return "it is only assumed, so it has no value".into();
        };
        let wanted = match (self.theory.view(term), self.theory.view(operand)) {
            (Tm::Invoke(_, label) | Tm::BareUpdate(_, label, _), Tm::Object(_)) => {
                return format!("the object has no method `{}`", self.theory.spelling(label));
            }
            (Tm::Invoke(..) | Tm::BareUpdate(..), _) => "an object",
            (Tm::BareTApp(_), _) => "a type abstraction",
            (Tm::BareUnpack(..), _) => "a package",
            (Tm::App(..), _) => "a procedure",
            (Tm::If(..), _) => "a boolean",
            _ => "an integer",
        };
        format!("`{}` is not {wanted}", self.printer().show(scope, operand))
    }
}
