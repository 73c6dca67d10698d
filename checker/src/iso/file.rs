//! A file that is being checked, and then run.

use std::collections::VecDeque;

use certs::Proof;

use super::elaborate::Script;
use super::items::Items;
use super::run::{self, Evaluator, Pending};
use super::syntax::{self, Item};
use super::translate;
use super::variant::Variant;
use crate::shared::{Diagnostic, Outcome, Parser, Program, Result, Session, Span};

struct File<'s> {
    items: Items<'s>,
    /// Sig's translation forgets the labels of type members. So each item is first checked here, in a
    /// translation that keeps them, which gives the errors and the types that the user sees.
    labelled: Option<Items<'s>>,
    expressions: VecDeque<Pending>,
    evaluator: Evaluator,
}

pub fn start<'s>(session: &'s Session, variant: Variant, proof: Proof) -> Result<Box<dyn Program<'s> + 's>> {
    let (mut items, settings, mut labelled) = (Items::new(session, variant, proof)?, &session.settings, None);
    if variant == Variant::Sig {
        let scratch = Proof::new(items.elaborator.core.calculus().clone(), settings.max_terms);
        labelled.insert(Items::new(session, variant, scratch)?).elaborator.keeps_labels = true;
        items.lists_types = false;
        if settings.elaborated {
            session.list("#lang iso-sigma");
        }
    }
    let elaborator = &mut items.elaborator;
    elaborator.script = (settings.elaborated && labelled.is_none()).then(Script::default);
    elaborator.infers_casts = settings.infer_casts;
    for line in session.directives.iter().filter(|line| line.name == "infer") {
        if line.words != ["casts"] {
            return Err(Diagnostic::syntax(line.span, "expected `#infer casts`"));
        }
        elaborator.infers_casts = true;
        let end = line.span.end + u32::from(session.source.text[line.span.end as usize..].starts_with('\n'));
        elaborator.script.iter_mut().for_each(|script| script.delete(Span { end, ..line.span }));
    }
    Ok(Box::new(File { items, labelled, expressions: VecDeque::new(), evaluator: Evaluator::default() }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (start, context, session) = (parser.span(), self.items.elaborator.file_context, parser.session);
        let item = syntax::item(parser, self.items.elaborator.core.variant)?;
        let mut shown_type = None;
        if let Some(labelled) = &mut self.labelled {
            let typed = labelled.elaborate(&item)?;
            if let (Item::Expression(_), Some(typed), true) = (&item, typed, session.settings.run) {
                shown_type = Some(labelled.elaborator.show(context, [typed.of_type]).concat());
            }
            labelled.record(&item, start, typed)?;
        }
        let typed = self.items.elaborate(&item)?;
        if self.labelled.is_some() && session.settings.elaborated {
            return translate::sig_item(&mut self.items, &item, start, typed);
        }
        if let (Item::Expression(expr), Some(typed)) = (&item, typed) {
            self.expressions.push_back(Pending { span: expr.span, context, typed, shown_type });
        }
        self.items.record(&item, start, typed)
    }

    fn finish(&mut self) -> Result<()> {
        let elaborator = &mut self.items.elaborator;
        if let Some(script) = &elaborator.script {
            translate::list_elaborated(elaborator.core.session, script)?;
        }
        Ok(elaborator.core.claim_file(self.items.so_far)?)
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some(pending) = self.expressions.pop_front() else { return Ok(None) };
        let span = pending.span;
        let ending = run::run(&mut self.items.elaborator, &mut self.evaluator, pending);
        Ok(Some(Outcome { span, ending: ending.map_err(|error| error.or_at(span))? }))
    }

    fn proof(&self) -> &Proof {
        &self.items.elaborator.core
    }
}
