//! The item loop of a file of goals.

use std::collections::VecDeque;
use std::sync::Arc;

use certs::Proof;
use workbench::notation::{Read, Reader, Spelling, Style};
use workbench::testing::Property;
use workbench::{Growth, Limits, Query, Searcher, Theory, Wanted};

use super::errors;
use super::items::{self, Bytes, Item, span};
use super::runs::Run;
use crate::driver::{MOST_ERRORS, report_errors};
use crate::shared::{
    Diagnostic, Heading, ItemKind, Name, Outcome, Parser, Program, Result, Session, Span, interrupt,
};

/// The default of `--budget`, to which each byte of the file adds a few steps.
const BUDGET: u64 = 2_000_000;
const STEPS_PER_BYTE: u64 = 4;
/// A shorter abbreviation is not worth its name in a certificate.
const SHORTEST_NAMED: usize = 12;

pub struct Goals<'s> {
    pub(super) session: &'s Session,
    pub(super) searcher: Searcher,
    reader: Reader<'s>,
    pub(super) runs: VecDeque<Run>,
    pub(super) properties: Vec<(Name<'s>, Property)>,
    derives_assertions: bool,
}

impl<'s> Goals<'s> {
    /// Reads the file, and certifies each assertion.
    pub fn check(session: &'s Session) -> Result<Self> {
        Self::load(session, true)
    }

    /// Only reads it. A broken rule may break an assertion too, and its counterexample is wanted then.
    pub fn read(session: &'s Session) -> Result<Self> {
        Self::load(session, false)
    }

    fn load(session: &'s Session, derives_assertions: bool) -> Result<Self> {
        let calculus = super::calculus(session)?;
        let theory = Arc::new(Theory::new(Arc::clone(&calculus)).map_err(Diagnostic::gave_up)?);
        let mut goals = Self {
            session,
            reader: Reader::new(
                Arc::clone(&theory),
                &session.source.text,
                session.settings.max_depth,
            ),
            searcher: Searcher::new(theory, Proof::new(calculus, session.settings.max_terms)),
            runs: VecDeque::new(),
            properties: Vec::new(),
            derives_assertions,
        };
        goals.items().map(|()| goals)
    }

    fn items(&mut self) -> Result<()> {
        let (session, mut errors) = (self.session, Vec::new());
        let source = &session.source;
        let last_directive = session
            .directives
            .last()
            .map(|it| source.line(it.span.start));
        let start = last_directive.map_or(0, |line| source.line_span(line).end as usize);
        let items = items::split(&source.text, start, |text| self.reader.starts_comment(text));
        if items.is_empty() {
            return Err(Diagnostic::syntax(
                Span::default(),
                "the file has no items, so there is nothing to certify",
            ));
        }
        for lines in &items {
            let whole = span(&items::extent(lines));
            match items::parse(source, lines).and_then(|item| self.take(item, whole)) {
                Err(error) if !error.is_follow_on() => errors.push(error.or_at(whole)),
                _ => continue,
            }
            if errors.len() == MOST_ERRORS || errors.iter().any(|it| !it.is_mistake()) {
                break;
            }
        }
        // A name that no use supplies is the abbreviation's mistake, and not that of each use.
        for unknown in self.reader.unknown_names() {
            let place = span(&unknown.span);
            errors.retain(|it| it.details().related.iter().all(|it| it.0 != place));
            errors.push(errors::misread(session, &unknown));
        }
        errors.sort_by_key(|it| it.details().span.map(|it| it.start));
        errors.dedup_by_key(|it| it.details().span);
        report_errors(session, errors)
    }

    fn take(&mut self, item: Item, whole: Span) -> Result<()> {
        let session = self.session;
        let name = |bytes: &Bytes| Name {
            text: session.source.slice(span(bytes)),
            span: span(bytes),
        };
        let (kind, names) = match &item {
            Item::Def { name: own, .. } => (ItemKind::Abbreviation, vec![name(own)]),
            Item::Assert(_) => (ItemKind::Assertion, Vec::new()),
            Item::Run(_) => (ItemKind::Expression, Vec::new()),
            Item::Property { name: own, .. } => (ItemKind::Assertion, vec![name(own)]),
        };
        session.note_item(&Heading { kind, names }, whole, whole);
        match item {
            Item::Def { name, body } => {
                let defined = self
                    .reader
                    .define(self.searcher.proof_mut().terms_mut(), name, body);
                self.legible(defined)
            }
            Item::Assert(judgment) => {
                let (query, spelling) = self.query(&[judgment], 1)?;
                if self.derives_assertions {
                    self.assert(&query, spelling.style(0, &self.style()), whole)
                } else {
                    Ok(())
                }
            }
            Item::Run(judgment) => {
                let (query, _) = self.query(&[judgment], 1)?;
                let step = query.as_step(self.searcher.proof().terms());
                let (step, state) = step.map_err(|cause| errors::not_a_step(whole, cause))?;
                self.runs.push_back(Run {
                    span: whole,
                    step,
                    state,
                });
                Ok(())
            }
            Item::Property {
                name: own,
                judgments,
                premises,
            } => {
                let (query, spelling) = self.query(&judgments, premises)?;
                self.add_property(
                    name(&own),
                    Property::new(self.searcher.theory(), &query, premises, spelling),
                )
            }
        }
    }

    fn add_property(&mut self, name: Name<'s>, property: Property) -> Result<()> {
        if let Some((earlier, _)) = self.properties.iter().find(|it| it.0.text == name.text) {
            let error = Diagnostic::syntax(
                name.span,
                format!("two properties are named `{}`", name.text),
            );
            return Err(error.related(earlier.span, "the first"));
        }
        self.properties.push((name, property));
        Ok(())
    }

    fn legible<T>(&self, read: Read<T>) -> Result<T> {
        read.map_err(|misreading| errors::misread(self.session, &misreading))
    }

    fn query(&mut self, judgments: &[Bytes], premises: usize) -> Result<(Query, Spelling)> {
        let terms = self.searcher.proof_mut().terms_mut();
        let read = self.reader.property(terms, judgments, premises);
        self.legible(read)
    }

    pub(super) fn style(&self) -> Style {
        Style {
            width: self.session.settings.max_print,
            ..Style::default()
        }
    }

    pub(super) fn limits(&self) -> Limits {
        let default = BUDGET + STEPS_PER_BYTE * self.session.source.text.len() as u64;
        Limits {
            steps: self.session.budget(default).total(),
            is_interrupted: interrupt::is_requested,
        }
    }

    fn assert(&mut self, query: &Query, mut style: Style, whole: Span) -> Result<()> {
        let session = self.session;
        for (_, name, term) in self.reader.uses() {
            style
                .abbreviations
                .extend(term.map(|it| (it, session.source.text[name].to_owned())));
        }
        let solution = match self
            .searcher
            .solve(query, &[], Wanted::Everything, self.limits())?
        {
            workbench::Outcome::Derived(solution) => solution,
            workbench::Outcome::GaveUp(growth) => return Err(self.gave_up(&growth, &style)),
            workbench::Outcome::Refuted => {
                let stop =
                    self.searcher
                        .explain(query, &[], &style, session.source.text.len() as u64);
                let place = self
                    .reader
                    .locate(self.searcher.proof_mut().terms_mut(), &stop.subjects);
                let place = place.filter(|_| stop.lines.len() > 1);
                return Err(errors::underivable(
                    place.as_ref().map_or(whole, span),
                    &stop,
                ));
            }
        };
        if session.settings.list_types {
            session.list(&self.searcher.show_solved(query, &solution, &style).concat());
        }
        session.note_statement(whole, || {
            self.searcher.show_solved(query, &solution, &style).concat()
        });
        let mut named: Vec<_> = style.abbreviations.into_iter().collect();
        named.sort();
        for (term, name) in named {
            let narrow = Style {
                width: SHORTEST_NAMED,
                ..Style::default()
            };
            if self.searcher.show_terms(&[term], &narrow).concat().len() >= SHORTEST_NAMED {
                self.searcher.proof_mut().abbreviate(term, &name)?;
            }
        }
        for &theorem in &solution.theorems {
            self.searcher
                .proof_mut()
                .claim(&session.source.claim_name(whole), theorem)?;
        }
        Ok(())
    }

    pub(super) fn gave_up(&mut self, growth: &Growth, style: &Style) -> Diagnostic {
        if growth.is_of_guesses {
            return errors::unsolved();
        }
        errors::endless(
            self.limits().steps,
            self.searcher.describe_growth(growth, style),
        )
    }
}

/// Its items are not made of the tokens of programs, so it has read them all by itself.
impl<'s> Program<'s> for Goals<'s> {
    fn item(&mut self, _: &mut Parser<'s>) -> Result<()> {
        Err(Diagnostic::usage("goals are read from a file"))
    }

    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    fn run_next(&mut self) -> Result<Option<Outcome>> {
        self.runs.pop_front().map(|run| self.run(run)).transpose()
    }

    fn proof(&self) -> &Proof {
        self.searcher.proof()
    }
}
