//! What a compiler must learn from types before it erases them: the data type of each `case`, and how
//! each result is printed.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::{Elaborator, Items, grammar};
use crate::driver::empty_proof;
use crate::iso::core::{Tm, Variant};
use crate::iso::derive::Context;
use crate::iso::syntax::{self, Item};
use crate::shared::{Parser, Result, Session, Span, Token};

/// A nested data type has instances without end.
const MOST_LAYOUTS_PER_RESULT: usize = 64;

/// A data type, by the place of its name in its declaration.
pub type Declaration = Span;

pub struct Survey<'s> {
    pub is_strict: bool,
    pub items: Vec<SurveyedItem<'s>>,
    /// By the span of the `case`.
    pub cases: HashMap<Span, Declaration>,
    /// The binder of each `mu` that a run takes for `error`.
    pub written_errors: HashSet<Span>,
    pub layouts: Vec<DataLayout>,
}

pub struct SurveyedItem<'s> {
    pub item: Item<'s>,
    pub span: Span,
    /// For an expression whose value can be printed without its term: how, and its type.
    pub result: Option<(Layout, String)>,
}

#[derive(Clone, Copy)]
pub enum Layout {
    /// An integer or a boolean.
    Scalar,
    /// A position in [`Survey::layouts`].
    Data(usize),
}

/// An instance of a data type.
pub struct DataLayout {
    pub data: Declaration,
    /// As they are printed after a constructor.
    pub parameters: String,
    /// For each constructor.
    pub fields: Vec<Vec<Layout>>,
}

/// The layouts so far. A type that is met but not yet laid out is only in `types`.
#[derive(Default)]
struct Layouts {
    types: Vec<Term>,
    done: Vec<DataLayout>,
}

/// The program must be well typed. Gives nothing for a calculus other than Fun's three.
pub fn survey(session: &Session) -> Result<Option<Survey<'_>>> {
    let variant = match session.language.name {
        "fun" => Variant::ByName,
        "fun-cbv" => Variant::ByValue,
        "fun-full" => Variant::Full,
        _ => return Ok(None),
    };
    let mut file = Items::new(session, variant, empty_proof(session)?)?;
    let says_infer = session.directives.iter().any(|line| line.name == "infer");
    file.elaborator.infers_casts = session.settings.infer_casts || says_infer;
    file.elaborator.cases = Some(HashMap::new());
    file.elaborator.written_errors = Some(HashSet::new());
    let mut parser = Parser::new(session);
    let mut checked = Vec::new();
    loop {
        while parser.eat(Token::Semicolon) {}
        if parser.at(Token::End) {
            break;
        }
        let start = parser.span();
        let item = syntax::item(&mut parser, grammar(variant))?;
        let context = file.elaborator.file_context;
        let typed = file.elaborate(&item)?;
        file.record(&item, start, typed)?;
        checked.push((item, parser.since(start), context, typed));
    }
    // A run prints with the names of the whole file.
    file.finish()?;
    let elaborator = &mut file.elaborator;
    let mut layouts = Layouts::default();
    let mut without = HashSet::new();
    let mut items = Vec::new();
    for (item, span, context, typed) in checked {
        let mut result = None;
        if let (Item::Expression(_), Some(typed)) = (&item, typed)
            && elaborator.deriver.theory.reach(typed.term) == 0
            && !(variant.is_strict() && elaborator.has_lazy_recursion(typed.term, &mut without))
            && let Some(layout) = layouts.of_result(elaborator, context, typed.of_type)?
        {
            result = Some((layout, elaborator.show_result(typed.of_type)));
        }
        items.push(SurveyedItem { item, span, result });
    }
    Ok(Some(Survey {
        is_strict: variant.is_strict(),
        items,
        cases: elaborator.cases.take().unwrap_or_default(),
        written_errors: elaborator.written_errors.take().unwrap_or_default(),
        layouts: layouts.done,
    }))
}

impl Layouts {
    fn of_result(
        &mut self,
        elaborator: &mut Elaborator,
        context: Context,
        of_type: Term,
    ) -> Result<Option<Layout>> {
        let known = self.done.len();
        let layout = self.meet(elaborator, of_type);
        while let Some(&instance) = self.types.get(self.done.len()) {
            match self.lay_out(elaborator, context, instance)? {
                Some(done) if self.done.len() - known < MOST_LAYOUTS_PER_RESULT => {
                    self.done.push(done);
                }
                _ => {
                    self.types.truncate(known);
                    self.done.truncate(known);
                    return Ok(None);
                }
            }
        }
        Ok(layout)
    }

    fn meet(&mut self, elaborator: &Elaborator, of_type: Term) -> Option<Layout> {
        if let Tm::Int | Tm::Bool = elaborator.deriver.theory.view(of_type) {
            return Some(Layout::Scalar);
        }
        elaborator.as_data(of_type)?;
        let position = self.types.iter().position(|&known| known == of_type);
        let position = position.unwrap_or_else(|| {
            self.types.push(of_type);
            self.types.len() - 1
        });
        Some(Layout::Data(position))
    }

    fn lay_out(
        &mut self,
        elaborator: &mut Elaborator,
        context: Context,
        instance: Term,
    ) -> Result<Option<DataLayout>> {
        let Some(data) = elaborator.as_data(instance) else {
            return Ok(None);
        };
        let deriver = &mut elaborator.deriver;
        let Some(declaration) = deriver.session.source.span_of(data.name) else {
            return Ok(None);
        };
        let folded = if data.is_suspended {
            deriver.theory.children(instance)[1]
        } else {
            instance
        };
        // By value, an instance whose parameters are no values does not unfold.
        let Ok(steps) = deriver.head_steps(context, folded, data.casts) else {
            return Ok(None);
        };
        let encoded = steps.last().map_or(folded, |step| step.to);
        let handlers = elaborator.handler_types(encoded, elaborator.deriver.star)?;
        if handlers.len() != data.constructors.len() {
            return Ok(None);
        }
        let mut fields = Vec::new();
        for (handler, &(_, count)) in handlers.into_iter().zip(data.constructors) {
            let Some(layouts) = self.fields(elaborator, handler, count) else {
                return Ok(None);
            };
            fields.push(layouts);
        }
        Ok(Some(DataLayout {
            data: declaration,
            parameters: elaborator.show_parameters(instance)?,
            fields,
        }))
    }

    fn fields(
        &mut self,
        elaborator: &Elaborator,
        mut handler: Term,
        count: usize,
    ) -> Option<Vec<Layout>> {
        let theory = &elaborator.deriver.theory;
        let mut layouts = Vec::new();
        while layouts.len() < count {
            match theory.view(handler) {
                Tm::Pi(field, later) if !theory.is_dependent(field) => {
                    layouts.push(self.meet(elaborator, field)?);
                    handler = later;
                }
                _ => return None,
            }
        }
        Some(layouts)
    }
}

impl Elaborator<'_> {
    /// Whether the term has a `μ` that is no function. By value that is a value until a cast unfolds it,
    /// so its casts cannot be erased. `without` has terms that are known to have none.
    fn has_lazy_recursion(&self, term: Term, without: &mut HashSet<Term>) -> bool {
        let theory = &self.deriver.theory;
        let is_function = |mut body| loop {
            match theory.view(body) {
                Tm::CastUp(_, operand) => body = operand,
                form => break matches!(form, Tm::Lam(..)),
            }
        };
        let mut seen = HashSet::new();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if without.contains(&term) || !seen.insert(term) {
                continue;
            }
            match theory.view(term) {
                _ if self.deriver.data_types.is_encoding(term) => {}
                // This is a function that fails when it is called.
                Tm::Mu(of_type, _)
                    if theory.is_error(term) && matches!(theory.view(of_type), Tm::Pi(..)) => {}
                Tm::Mu(_, body) if !is_function(body) => return true,
                Tm::Mu(_, inner) | Tm::Lam(_, inner) | Tm::CastUp(_, inner) => pending.push(inner),
                Tm::Pi(..) => {}
                _ => pending.extend(theory.children(term)),
            }
        }
        without.extend(seen);
        false
    }

    fn show_result(&self, term: Term) -> String {
        let [text] = self.printer().show([term]);
        text
    }

    fn show_parameters(&mut self, instance: Term) -> Result<String> {
        let instance = self.deriver.erase(instance)?;
        let (_, parameters) = self.deriver.theory.spine(instance);
        let as_argument = |parameter| match self.show_result(parameter) {
            text if text.contains([' ', '-']) => format!(" ({text})"),
            text => format!(" {text}"),
        };
        Ok(parameters.into_iter().map(as_argument).collect())
    }
}
