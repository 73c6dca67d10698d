//! Runs an expression and prints its value, a data value by its constructors.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::data::DataType;
use super::elaborate::Elaborator;
use super::evaluate::{Evaluator, Machine};
use super::theory::Tm;
use super::typing::{Context, Typed};
use crate::shared::{Ending, Result, Span};

struct Presenter<'m, 's> {
    machine: Machine<'m, 's>,
    data_types: &'m HashMap<Term, &'s DataType<'s>>,
    item: String,
    text: String,
}

pub fn run(
    elaborator: &mut Elaborator,
    evaluator: &mut Evaluator,
    span: Span,
    context: Context,
    typed: Typed,
) -> Result<Ending> {
    let (session, data_types) = (elaborator.core.session, &elaborator.data_types);
    let machine = Machine { core: &mut elaborator.core, evaluator, context, fuel: session.fuel() };
    let mut presenter =
        Presenter { machine, data_types, item: session.source.claim_name(span), text: String::new() };
    match presenter.force(typed.term, "evaluates")? {
        Ok(value) => presenter.value(value, false)?,
        Err(ending) => return Ok(ending),
    }
    Ok(Ending::Value { of_type: Some(presenter.machine.show(typed.of_type)), value: presenter.text })
}

impl<'s> Presenter<'_, 's> {
    /// Evaluates a term and claims its run. A field that is a value already needs no claim.
    fn force(&mut self, term: Term, role: &str) -> Result<std::result::Result<Term, Ending>> {
        let outcome = self.machine.evaluate(term)?;
        if let Ok(run) = outcome
            && (role == "evaluates" || run.value != term)
            && let Some(theorem) = self.machine.evaluates(run)?
        {
            self.machine.core.claim(&format!("{}.{role}", self.item), theorem)?;
        }
        Ok(outcome.map(|run| run.value))
    }

    fn value(&mut self, value: Term, is_argument: bool) -> Result<()> {
        let Some((constructor, parameters, fields)) = self.as_constructed(value)? else {
            self.term(value, is_argument);
            return Ok(());
        };
        let is_bracketed = is_argument && parameters.len() + fields.len() > 0;
        self.text.extend([if is_bracketed { "(" } else { "" }, constructor]);
        for parameter in parameters {
            self.text.push(' ');
            self.term(parameter, true);
        }
        for field in fields {
            self.text.push(' ');
            self.machine.core.session.nested(|| self.field(field))?;
        }
        self.text.extend(is_bracketed.then_some(')'));
        Ok(())
    }

    /// Fields are lazy, so one may be infinite or have no value although the whole has one.
    fn field(&mut self, field: Term) -> Result<()> {
        if self.text.len() > self.machine.core.session.settings.max_print {
            self.text.push('…');
        } else if self.data_types.contains_key(&self.machine.core.spine(field).0) {
            self.term(field, true);
        } else {
            match self.force(field, "field")? {
                Ok(value) => self.value(value, true)?,
                Err(Ending::Error) => self.text.push_str("<error>"),
                Err(Ending::Overflow) => self.text.push_str("<overflow>"),
                Err(Ending::Stuck(_)) => self.term(field, true),
                Err(_) => self.text.push_str("<timeout>"),
            }
        }
        Ok(())
    }

    fn term(&mut self, term: Term, is_argument: bool) {
        let text = self.machine.show(term);
        let is_bracketed = text.contains(" : ") || is_argument && text.contains([' ', '-']);
        self.text.extend(if is_bracketed { ["(", &text, ")"] } else { ["", &text, ""] });
    }

    /// The constructor, parameters and fields of `cast↑ⁿ [D parameters] (λr. λc₁ … cₙ. cᵢ fields)`.
    fn as_constructed(&mut self, value: Term) -> Result<Option<Constructed<'s>>> {
        let core = &*self.machine.core;
        let Tm::CastUp(of_type, _) = core.view(value) else { return Ok(None) };
        let (head, parameters) = core.spine(of_type);
        let Some(&data) = self.data_types.get(&head) else { return Ok(None) };
        let mut body = value;
        for _ in 0..data.casts {
            let Tm::CastUp(_, operand) = self.machine.core.view(body) else { return Ok(None) };
            let Ok(operand) = self.force(operand, "field")? else { return Ok(None) };
            body = operand;
        }
        let core = &*self.machine.core;
        for _ in 0..=data.constructors.len() {
            let Tm::Lam(_, inner) = core.view(body) else { return Ok(None) };
            body = inner;
        }
        let (handler, fields) = core.spine(body);
        let position = data.constructors.len().checked_sub(core.terms().loose(handler) as usize);
        let is_plain = matches!(core.view(handler), Tm::Bound(_))
            && fields.iter().all(|&field| core.terms().loose(field) == 0);
        Ok(position.filter(|_| is_plain).map(|position| (data.constructors[position].0, parameters, fields)))
    }
}

type Constructed<'s> = (&'s str, Vec<Term>, Vec<Term>);
