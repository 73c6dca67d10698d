//! Prints a value: a data value by its constructors, and a record with its fields evaluated.

use kernel::trusted::Term;

use super::machine::Machine;
use crate::iso::core::{DataType, Tm, Variant};
use crate::shared::{Ending, Result};

pub struct Presenter<'m, 's> {
    machine: Machine<'m, 's>,
    item: String,
    text: String,
}

struct Constructed<'s> {
    name: &'s str,
    parameters: Vec<Term>,
    /// With its type, where casts are erased and so cannot tell it.
    fields: Vec<(Term, Option<Term>)>,
}

impl<'m, 's> Presenter<'m, 's> {
    /// `item` names the claims about the runs of fields.
    pub fn present(
        machine: Machine<'m, 's>,
        item: String,
        value: Term,
        of_type: Option<Term>,
    ) -> Result<String> {
        let mut presenter = Self {
            machine,
            item,
            text: String::new(),
        };
        presenter
            .value(value, of_type, false)
            .map(|()| presenter.text)
    }

    /// Evaluates a field and claims its run. One that is a value already needs no claim.
    fn force(&mut self, term: Term) -> Result<std::result::Result<Term, Ending>> {
        let outcome = self.machine.evaluate(term)?;
        if let Ok(run) = outcome
            && run.value != term
            && let Some(theorem) = self.machine.evaluates(run)?
        {
            self.machine
                .deriver
                .theory
                .proof
                .claim(&format!("{}.field", self.item), theorem)?;
        }
        Ok(outcome.map(|run| run.value))
    }

    fn value(&mut self, value: Term, of_type: Option<Term>, is_argument: bool) -> Result<()> {
        if let Tm::Record(fields) = self.machine.deriver.theory.view(value) {
            return self.record(fields);
        }
        let Some(Constructed {
            name,
            parameters,
            fields,
        }) = self.as_constructed(value, of_type)?
        else {
            self.term(value, is_argument);
            return Ok(());
        };
        let is_bracketed = is_argument && parameters.len() + fields.len() > 0;
        self.text
            .extend([if is_bracketed { "(" } else { "" }, name]);
        for parameter in parameters {
            self.text.push(' ');
            self.term(parameter, true);
        }
        for (field, of_type) in fields {
            self.text.push(' ');
            self.field(field, of_type, true)?;
        }
        self.text.extend(is_bracketed.then_some(')'));
        Ok(())
    }

    fn record(&mut self, fields: Term) -> Result<()> {
        let fields = self.machine.deriver.theory.fields(fields);
        for (position, &(label, field)) in fields.iter().enumerate() {
            let deriver = &self.machine.deriver;
            self.text.push_str(if position == 0 { "{ " } else { ", " });
            if self.text.len() > deriver.session.settings.max_print {
                self.text.push('…');
                break;
            }
            self.text.extend([deriver.theory.text_of(label), " = "]);
            self.field(field, None, false)?;
        }
        self.text
            .push_str(if fields.is_empty() { "{}" } else { " }" });
        Ok(())
    }

    /// Fields are lazy, so one may be infinite or have no value although the whole has one.
    fn field(&mut self, field: Term, of_type: Option<Term>, is_argument: bool) -> Result<()> {
        let deriver = &self.machine.deriver;
        let session = deriver.session;
        if self.text.len() > session.settings.max_print {
            self.text.push('…');
        } else if deriver.data_types.is_encoding(deriver.theory.head(field)) {
            self.term(field, is_argument);
        } else {
            match self.force(field)? {
                Ok(value) => session.nested(|| self.value(value, of_type, is_argument))?,
                Err(Ending::Error) => self.text.push_str("<error>"),
                Err(Ending::Overflow) => self.text.push_str("<overflow>"),
                Err(Ending::Stuck(_)) => self.term(field, is_argument),
                Err(_) => self.text.push_str("<timeout>"),
            }
        }
        Ok(())
    }

    fn term(&mut self, term: Term, is_argument: bool) {
        let text = self.machine.show(term);
        let is_bracketed = text.contains(" : ") || is_argument && text.contains([' ', '-']);
        self.text.extend(if is_bracketed {
            ["(", &text, ")"]
        } else {
            ["", &text, ""]
        });
    }

    /// The data type of a value, and what is inside the value's casts.
    fn uncast(
        &mut self,
        mut value: Term,
        of_type: Option<Term>,
    ) -> Result<Option<(&'s DataType<'s>, Term, Term)>> {
        let deriver = &mut *self.machine.deriver;
        let instance = match (deriver.theory.view(value), of_type) {
            (_, Some(of_type)) if deriver.variant == Variant::Full => {
                let instance = deriver.erase(of_type)?;
                return Ok(deriver
                    .data_types
                    .of_instance(&deriver.theory, instance)
                    .map(|data| (data, instance, value)));
            }
            (Tm::CastUp(instance, _), _) => instance,
            (Tm::Lam(dummy, body), _)
                if deriver.variant == Variant::ByValue && !deriver.theory.is_dependent(body) =>
            {
                let Tm::CastUp(folded, _) = deriver.theory.view(body) else {
                    return Ok(None);
                };
                value = body;
                deriver.theory.make(Tm::Pi(dummy, folded))?
            }
            _ => return Ok(None),
        };
        let Some(data) = deriver.data_types.of_instance(&deriver.theory, instance) else {
            return Ok(None);
        };
        for _ in 0..data.casts {
            let Tm::CastUp(_, operand) = self.machine.deriver.theory.view(value) else {
                return Ok(None);
            };
            let Ok(operand) = self.force(operand)? else {
                return Ok(None);
            };
            value = operand;
        }
        Ok(Some((data, instance, value)))
    }

    /// Takes apart `cast↑ⁿ [D parameters] (λr. λc₁ … cₙ. cᵢ fields)`.
    fn as_constructed(
        &mut self,
        value: Term,
        of_type: Option<Term>,
    ) -> Result<Option<Constructed<'s>>> {
        let Some((data, instance, mut body)) = self.uncast(value, of_type)? else {
            return Ok(None);
        };
        let deriver = &self.machine.deriver;
        let encoded = body;
        for _ in 0..=data.constructors.len() {
            let Tm::Lam(_, inner) = deriver.theory.view(body) else {
                return Ok(None);
            };
            body = inner;
        }
        let ((handler, fields), (_, parameters)) =
            (deriver.theory.spine(body), deriver.theory.spine(instance));
        let position = data
            .constructors
            .len()
            .checked_sub(deriver.theory.proof.terms().loose(handler) as usize);
        let is_plain = matches!(deriver.theory.view(handler), Tm::Bound(_))
            && fields
                .iter()
                .all(|&field| deriver.theory.proof.terms().loose(field) == 0);
        let Some(position) = position.filter(|_| is_plain) else {
            return Ok(None);
        };
        let types = if deriver.variant == Variant::Full {
            self.field_types(encoded, position, &fields)?
        } else {
            Vec::new()
        };
        let fields = fields
            .iter()
            .enumerate()
            .map(|(place, &field)| (field, types.get(place).copied()))
            .collect();
        Ok(Some(Constructed {
            name: data.constructors[position].0,
            parameters,
            fields,
        }))
    }

    /// Reads the types of the fields from the annotation of their handler in `λr. λc₁ … cₙ. cᵢ fields`.
    fn field_types(
        &mut self,
        mut encoded: Term,
        position: usize,
        fields: &[Term],
    ) -> Result<Vec<Term>> {
        let (deriver, mut types) = (&mut self.machine.deriver, Vec::new());
        for _ in 0..=position {
            encoded = deriver.theory.children(encoded)[1];
        }
        let (handler, any) = (deriver.theory.children(encoded)[0], deriver.star);
        let mut rest = deriver
            .theory
            .proof
            .open_at(handler, position as u32, any)?;
        for &field in fields {
            let Tm::Pi(of_type, later) = deriver.theory.view(rest) else {
                break;
            };
            types.push(of_type);
            rest = if deriver.theory.proof.terms().loose(later) <= 1 {
                deriver.theory.proof.open(later, field)?
            } else {
                break;
            };
        }
        Ok(types)
    }
}
