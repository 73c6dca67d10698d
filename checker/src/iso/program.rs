//! The item loop that joins the rooms: a file is parsed, checked, and then run.

use std::collections::VecDeque;

use bumpalo::Bump;
use certs::Proof;
use kernel::trusted::Term;

use super::core::{Tm, Variant};
use super::elaborate::{Elaborator, Items, Script, Unchecked, grammar};
use super::run::{self, Evaluation, Evaluator, Pending, Runner};
use super::syntax::{self, Item};
use crate::driver::{check_text, silent};
use crate::shared::{
    Diagnostic, Ending, Language, Outcome, Parser, Program, Rendering, Result, Session, Settings,
    Span,
};

/// The items so far, and the runs of their expressions.
struct Pass<'s> {
    items: Items<'s>,
    expressions: VecDeque<Pending>,
    evaluations: Vec<Evaluation>,
    evaluator: Evaluator,
}

struct File<'s> {
    pass: Pass<'s>,
    /// Sig's translation forgets the labels of type members. So each item is first checked here, in a
    /// translation that keeps them, which gives the errors, types and values that the user sees.
    labelled: Option<Pass<'s>>,
    /// Holds the tree of the current item.
    trees: Bump,
}

impl<'s> Pass<'s> {
    fn new(items: Items<'s>) -> Self {
        Self {
            items,
            evaluations: Vec::new(),
            expressions: VecDeque::new(),
            evaluator: Evaluator::default(),
        }
    }

    fn item(&mut self, item: &Item, start: Span) -> Result<()> {
        let (context, typed) = (
            self.items.elaborator.file_context,
            self.items.elaborate(item)?,
        );
        let elaborator = &self.items.elaborator;
        if let (Item::Expression(expr), Some(typed)) = (item, typed)
            && elaborator.deriver.session.settings.run
        {
            let [shown_type] = elaborator.printer().show([typed.of_type]);
            self.expressions.push_back(Pending {
                span: expr.span,
                context,
                typed,
                shown_type,
                scope_depth: elaborator.names.scope.depth(),
            });
        }
        self.items.record(item, start, typed)
    }

    fn run(&mut self, pending: Pending) -> Result<Ending> {
        let (span, elaborator) = (pending.span, &mut self.items.elaborator);
        elaborator.names.scope.revisit(pending.scope_depth);
        let runner = runner(elaborator, &mut self.evaluator);
        run::run(runner, pending, &mut self.evaluations).map_err(|error| error.or_at(span))
    }

    fn end_run(&mut self) -> Result<()> {
        let deriver = &mut self.items.elaborator.deriver;
        if !deriver.session.settings.certify_run {
            return Ok(());
        }
        run::claim_whole_run(deriver, self.items.so_far, &self.evaluations)
    }
}

fn runner<'r, 's>(
    elaborator: &'r mut Elaborator<'s>,
    evaluator: &'r mut Evaluator,
) -> Runner<'r, 's> {
    Runner {
        deriver: &mut elaborator.deriver,
        names: &elaborator.names,
        evaluator,
        is_repeat: elaborator.keeps_labels,
    }
}

pub fn start<'s>(
    session: &'s Session,
    variant: Variant,
    proof: Proof,
) -> Result<Box<dyn Program<'s> + 's>> {
    if session.settings.unchecked {
        return Ok(Box::new(UncheckedFile {
            terms: Unchecked::new(session, variant, proof)?,
            expressions: VecDeque::new(),
            evaluator: Evaluator::default(),
        }));
    }
    let (mut items, settings, mut labelled) = (
        Items::new(session, variant, proof)?,
        &session.settings,
        None,
    );
    if variant == Variant::Sig {
        let scratch = Proof::new(
            items.elaborator.deriver.theory.proof.calculus().clone(),
            settings.max_terms,
        );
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
        trees: Bump::new(),
    }))
}

impl File<'_> {
    fn run_expression(&mut self) -> Result<Option<Outcome>> {
        let Some(pending) = self.pass.expressions.pop_front() else {
            return Ok(None);
        };
        let (span, of_type) = (pending.span, pending.typed.of_type);
        let mut ending = self.pass.run(pending)?;
        let theory = &self.pass.items.elaborator.deriver.theory;
        let is_scalar = matches!(theory.view(of_type), Tm::Int | Tm::Bool);
        if let Some(labelled) = &mut self.labelled
            && let Some(pending) = labelled.expressions.pop_front()
            && !(is_scalar && matches!(ending, Ending::Value { .. }))
        {
            ending = labelled.run(pending)?;
        }
        Ok(Some(Outcome { span, ending }))
    }
}

impl<'s> Program<'s> for File<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let start = parser.span();
        let grammar = grammar(self.pass.items.elaborator.deriver.variant);
        self.trees.reset();
        let item = parser.with_trees(&self.trees, |parser| syntax::item(parser, grammar))?;
        if let Some(labelled) = &mut self.labelled {
            labelled.item(&item, start)?;
            if parser.session.settings.elaborated {
                return self.pass.items.translate(&item, start);
            }
        }
        self.pass.item(&item, start)
    }

    fn finish(&mut self) -> Result<()> {
        let elaborator = &self.pass.items.elaborator;
        if let Some(script) = &elaborator.script {
            list_elaborated(elaborator.deriver.session, script)?;
        }
        self.pass.items.finish()
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let outcome = self.run_expression();
        let ending = outcome.as_ref().map(|it| it.as_ref().map(|it| &it.ending));
        if matches!(ending, Ok(Some(Ending::Value { .. }))) {
            return outcome;
        }
        let ended = self.pass.end_run();
        outcome.and_then(|outcome| ended.map(|()| outcome))
    }

    fn proof(&self) -> &Proof {
        &self.pass.items.elaborator.deriver.theory.proof
    }
}

/// A file that is run under `--unchecked`.
struct UncheckedFile<'s> {
    terms: Unchecked<'s>,
    /// Each with the depth of the scope at its place.
    expressions: VecDeque<(Span, Term, usize)>,
    evaluator: Evaluator,
}

impl<'s> Program<'s> for UncheckedFile<'s> {
    fn item(&mut self, parser: &mut Parser<'s>) -> Result<()> {
        let item = syntax::item(parser, grammar(self.terms.elaborator.deriver.variant))?;
        if let (Some(term), Item::Expression(expr)) = (self.terms.item(&item)?, item) {
            let scope_depth = self.terms.elaborator.names.scope.depth();
            self.expressions.push_back((expr.span, term, scope_depth));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        let Some((span, term, scope_depth)) = self.expressions.pop_front() else {
            return Ok(None);
        };
        self.terms.elaborator.names.scope.revisit(scope_depth);
        let context = self.terms.elaborator.file_context;
        let runner = runner(&mut self.terms.elaborator, &mut self.evaluator);
        let ending = run::unchecked(runner, context, term).map_err(|error| error.or_at(span))?;
        Ok(Some(Outcome { span, ending }))
    }

    fn proof(&self) -> &Proof {
        &self.terms.elaborator.deriver.theory.proof
    }
}

/// The error's place is in a text that the user has not seen.
fn unwritable(_: Diagnostic) -> Diagnostic {
    Diagnostic::gave_up("the program is well typed, but a type that it needs cannot be written where it is needed")
        .help("do not shadow `Int`, `Bool` or the name of a sort, and state the type of each `Top` and `castup`")
}

/// Gives back a program that was written out here, once it has been checked as it stands.
pub fn checked(session: &Session, language: &'static Language, text: String) -> Result<String> {
    check_text(session, language, text.clone(), silent(session))
        .map(|_| text)
        .map_err(unwritable)
}

/// Lists the program with its casts written out.
fn list_elaborated(session: &Session, script: &Script) -> Result<()> {
    let text = match script.renamed(&session.source.text) {
        // The casts are found again, now that each variable in them has a name of its own.
        Some(renamed) => {
            let settings = Settings {
                rendering: Rendering::Silent,
                ..session.settings.clone()
            };
            check_text(session, session.language, renamed, settings).map_err(unwritable)?
        }
        None => checked(
            session,
            session.language,
            script.edited(&session.source.text),
        )?,
    };
    session.list(text.trim_end());
    Ok(())
}
