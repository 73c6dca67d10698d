//! A file that is being checked, and then run.

use std::collections::VecDeque;

use certs::Proof;

use super::elaborate::Script;
use super::items::Items;
use super::listing;
use super::run::{self, Evaluator, Pending};
use super::syntax::{self, Item};
use super::theory::Tm;
use super::unchecked::Unchecked;
use super::variant::Variant;
use crate::shared::{Diagnostic, Ending, Outcome, Parser, Program, Result, Session, Span};

/// The items so far, and the runs of their expressions.
struct Pass<'s> {
    items: Items<'s>,
    expressions: VecDeque<Pending>,
    evaluator: Evaluator,
}

struct File<'s> {
    pass: Pass<'s>,
    /// Sig's translation forgets the labels of type members. So each item is first checked here, in a
    /// translation that keeps them, which gives the errors, types and values that the user sees.
    labelled: Option<Pass<'s>>,
}

impl<'s> Pass<'s> {
    fn new(items: Items<'s>) -> Self {
        Self {
            items,
            expressions: VecDeque::new(),
            evaluator: Evaluator::default(),
        }
    }

    fn item(&mut self, item: &Item<'s>, start: Span) -> Result<()> {
        let (context, typed) = (
            self.items.elaborator.file_context,
            self.items.elaborate(item)?,
        );
        if let (Item::Expression(expr), Some(typed)) = (item, typed) {
            self.expressions.push_back(Pending {
                span: expr.span,
                context,
                typed,
            });
        }
        self.items.record(item, start, typed)
    }

    fn run(&mut self, pending: Pending) -> Result<Ending> {
        run::run(&mut self.items.elaborator, &mut self.evaluator, pending)
            .map_err(|error| error.or_at(pending.span))
    }
}

pub fn start<'s>(
    session: &'s Session,
    variant: Variant,
    proof: Proof,
) -> Result<Box<dyn Program<'s> + 's>> {
    if session.settings.unchecked {
        return Ok(Box::new(Unchecked::new(session, variant, proof)?));
    }
    let (mut items, settings, mut labelled) = (
        Items::new(session, variant, proof)?,
        &session.settings,
        None,
    );
    if variant == Variant::Sig {
        let scratch = Proof::new(items.elaborator.core.calculus().clone(), settings.max_terms);
        labelled
            .insert(Items::new(session, variant, scratch)?)
            .elaborator
            .keeps_labels = true;
        items.lists_types = false;
        if settings.elaborated {
            session.list("#lang iso-sigma");
        }
    }
    let elaborator = &mut items.elaborator;
    elaborator.script = (settings.elaborated && labelled.is_none()).then(Script::default);
    elaborator.infers_casts = settings.infer_casts;
    for line in session
        .directives
        .iter()
        .filter(|line| line.name == "infer")
    {
        if line.words != ["casts"] {
            return Err(Diagnostic::syntax(line.span, "expected `#infer casts`"));
        }
        elaborator.infers_casts = true;
        let end = line.span.end
            + u32::from(session.source.text[line.span.end as usize..].starts_with('\n'));
        elaborator
            .script
            .iter_mut()
            .for_each(|script| script.delete(Span { end, ..line.span }));
    }
    Ok(Box::new(File {
        pass: Pass::new(items),
        labelled: labelled.map(Pass::new),
    }))
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let (start, item) = (
            parser.span(),
            syntax::item(parser, self.pass.items.elaborator.core.variant)?,
        );
        if let Some(labelled) = &mut self.labelled {
            labelled.item(&item, start)?;
            if parser.session.settings.elaborated {
                return listing::sig_item(&mut self.pass.items, &item, start);
            }
        }
        self.pass.item(&item, start)
    }

    fn finish(&mut self) -> Result<()> {
        let elaborator = &self.pass.items.elaborator;
        if let Some(script) = &elaborator.script {
            listing::list_elaborated(elaborator.core.session, script)?;
        }
        self.pass.items.finish()
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some(pending) = self.pass.expressions.pop_front() else {
            return Ok(None);
        };
        let mut ending = self.pass.run(pending)?;
        let is_scalar = matches!(
            self.pass.items.elaborator.core.view(pending.typed.of_type),
            Tm::Int | Tm::Bool
        );
        if let Some(labelled) = &mut self.labelled
            && let Some(pending) = labelled.expressions.pop_front()
            && !(is_scalar && matches!(ending, Ending::Value { .. }))
        {
            ending = labelled.run(pending)?;
        }
        Ok(Some(Outcome {
            span: pending.span,
            ending,
        }))
    }

    fn proof(&self) -> &Proof {
        &self.pass.items.elaborator.core
    }
}
