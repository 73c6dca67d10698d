//! Figure 3: call-by-value reduction by substitution, extended to the data that has no effects.
//!
//! The evaluation context is kept from one step to the next, so a step does not search for its redex.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::machine::{Answer, assumed, predecessor};
use crate::fsub::core::{Core, Environment, Tm, Value};
use crate::fsub::print::{Printer, SourceNames};
use crate::shared::{Diagnostic, Ending, Result, Scalar};

pub struct Reducer<'r, 's> {
    pub core: &'r mut Core<'s>,
    pub context: Term,
    pub names: &'r SourceNames<'s>,
    /// A definition's value is a closure with no environment: a term.
    pub globals: &'r [Value],
    pub records: &'r mut Records,
}

#[derive(Default)]
pub struct Records {
    /// The records and lists of fields that are known to be values.
    finished: HashSet<Term>,
    /// The fields by label, for each list that was projected from.
    fields: HashMap<Term, HashMap<Term, Term>>,
}

pub fn impure(what: &str) -> Diagnostic {
    Diagnostic::usage(format!(
        "--small-step is for pure programs, and this one {what}"
    ))
    .help("leave the flag out")
}

impl Reducer<'_, '_> {
    pub fn run(&mut self, mut focus: Term) -> Result<Answer<Value>> {
        let session = self.core.session;
        // Each term of the evaluation context, with the position of its hole.
        let (mut fuel, mut around) = (session.fuel(), Vec::<(Term, usize)>::new());
        self.trace("  ", &around, focus)?;
        loop {
            if let Some(position) = self.unfinished_operand(focus) {
                around.push((focus, position));
                focus = self.core.child(focus, position);
                continue;
            }
            if let Tm::Record(_) | Tm::Init(..) = self.core.theory.view(focus) {
                self.records.finished.insert(focus);
            }
            if self.is_value(focus) {
                match around.pop() {
                    Some(frame) => focus = self.plug(frame, focus)?,
                    None => return Ok(Ok(Value::Closure(Environment::default(), focus))),
                }
                continue;
            }
            match if fuel.take() {
                self.contract(focus)?
            } else {
                Err(Ending::Timeout)
            } {
                Ok(reduct) => focus = reduct,
                Err(ending) => return Ok(Err(ending)),
            }
            self.trace("→ ", &around, focus)?;
        }
    }

    fn is_value(&self, term: Term) -> bool {
        use Tm::*;
        match self.core.theory.view(term) {
            Lam(..) | TLam(..) | Number(_) | True | False | UnitValue | Text(_) | Decimal(_)
            | NoInits => true,
            Record(_) | Init(..) => self.records.finished.contains(&term),
            _ => false,
        }
    }

    /// The position of the leftmost subterm that must be a value, and is not yet.
    fn unfinished_operand(&self, term: Term) -> Option<usize> {
        use Tm::*;
        let strict = match self.core.theory.view(term) {
            App(..) | TimesFloat(..) => 0..2,
            Binary(..) | Init(..) => 1..3,
            TApp(..) | Let(..) | Fix(_) | If(..) | Pred(_) | Record(_) | Project(..) => 0..1,
            _ => 0..0,
        };
        strict
            .into_iter()
            .find(|&position| !self.is_value(self.core.child(term, position)))
    }

    fn plug(&mut self, (term, position): (Term, usize), filling: Term) -> Result<Term> {
        let terms = self.core.theory.proof.terms();
        let (head, hint, mut children) = (
            terms.head(term),
            terms.hint(term),
            terms.children(term).to_vec(),
        );
        children[position] = filling;
        Ok(self.core.theory.proof.term(head, &children, hint)?)
    }

    fn show(&self, term: Term) -> String {
        Printer::new(self.core, self.context, self.names).show(term)
    }

    fn trace(&mut self, prefix: &str, around: &[(Term, usize)], focus: Term) -> Result<()> {
        if !self.core.session.settings.trace {
            return Ok(());
        }
        let whole = around
            .iter()
            .rev()
            .try_fold(focus, |inner, &frame| self.plug(frame, inner))?;
        self.core
            .session
            .trace(&format!("{prefix}{}", self.show(whole)))
    }

    /// One step of a term whose operands are values.
    fn contract(&mut self, redex: Term) -> Result<Answer<Term>> {
        let core = &mut *self.core;
        let operand = |position| {
            core.theory
                .proof
                .terms()
                .children(redex)
                .get(position)
                .map_or(Tm::Other, |&it| core.theory.view(it))
        };
        let reduct = match (core.theory.view(redex), operand(0), operand(1), operand(2)) {
            (Tm::App(_, argument), Tm::Lam(_, body), ..)
            | (Tm::TApp(_, argument), Tm::TLam(_, body), ..) => {
                core.theory.proof.open(body, argument)?
            }
            (Tm::Var(level), ..) => match self.globals.get(core.number(level) as usize) {
                Some(&Value::Closure(_, value)) => value,
                _ => return Ok(Err(assumed(&self.show(redex)))),
            },
            (Tm::Let(value, body), ..) => core.theory.proof.open(body, value)?,
            (Tm::Fix(_), Tm::Lam(_, body), ..) => core.theory.proof.open(body, redex)?,
            (Tm::If(_, taken, _), Tm::True, ..) | (Tm::If(_, _, taken), Tm::False, ..) => taken,
            (Tm::Binary(operator, ..), _, Tm::Number(left), Tm::Number(right)) => {
                match core
                    .operator(operator)?
                    .apply(core.number(left), core.number(right))
                {
                    Some(scalar) => core.scalar(scalar)?,
                    None => return Ok(Err(Ending::Overflow)),
                }
            }
            (Tm::Pred(_), Tm::Number(number), ..) => match predecessor(core.number(number)) {
                Ok(number) => core.scalar(Scalar::Int(number))?,
                Err(ending) => return Ok(Err(ending)),
            },
            (Tm::TimesFloat(..), Tm::Decimal(left), Tm::Decimal(right), _) => {
                core.float_product(left, right)?
            }
            (Tm::Project(_, label), Tm::Record(inits), ..) => {
                let fields = self
                    .records
                    .fields
                    .entry(inits)
                    .or_insert_with(|| core.labelled(inits).collect());
                return Ok(fields.get(&label).copied().ok_or_else(|| self.stuck(redex)));
            }
            (Tm::NewRef(_) | Tm::Deref(_) | Tm::Assign(..), ..) => {
                return Err(impure("uses a reference"));
            }
            (Tm::Raise | Tm::Try(..), ..) => return Err(impure("uses exceptions")),
            _ => return Ok(Err(self.stuck(redex))),
        };
        Ok(Ok(reduct))
    }

    fn stuck(&self, redex: Term) -> Ending {
        Ending::Stuck(format!(
            "`{}` is no value, and takes no step",
            self.show(redex)
        ))
    }
}
