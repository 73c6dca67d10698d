//! The `file` claim as a program, an item to a line, with the results from the `run` claim.

use crate::Certificate;
use crate::print::Printer;
use crate::trusted::{Constructor, Formula, Pattern, Premise, Role, Rule, Term, Terms};

/// Its arguments are those of the `file` claim, and then the results.
const RUN_JUDGMENT: &str = "run";
/// The cell for an item that has no result.
const NO_RESULT: &str = "then-passed";
/// The items that hold a term. Beside a run, one that was only typed could pass for one that was run.
const WITH_A_TERM: [&str; 3] = ["then-typed", "then-related", "then-defined"];
/// A result that starts with one of these needs no arrow before it.
const ARROWS: [char; 5] = ['⇓', '⇒', '↪', '→', '⟶'];

pub(super) struct Listing {
    /// The context, if it holds more than the items declare.
    pub setting: Option<String>,
    pub lines: Vec<String>,
    pub run: Option<Reach>,
}

/// How far a run came.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Start,
    End,
}

/// A list that grows at its end: the first field of each cell is the list before it.
struct List {
    empty: Term,
    cells: Vec<Term>,
}

impl List {
    /// `None` unless the list starts from a constant.
    fn read(terms: &Terms, mut list: Term) -> Option<Self> {
        let (sort, mut cells) = (terms.sort(list), Vec::new());
        while let Some(&earlier) = terms.children(list).first() {
            if terms.sort(earlier) != sort {
                return None;
            }
            cells.push(list);
            list = earlier;
        }
        cells.reverse();
        (!sort.is_literal()).then_some(Self { empty: list, cells })
    }
}

pub(super) struct Program<'c> {
    certificate: &'c Certificate,
    context: Term,
    items: List,
    results: Option<List>,
}

impl<'c> Program<'c> {
    /// `None` unless the certificate claims a `file` of a context and a list.
    pub fn claimed_by(certificate: &'c Certificate) -> Option<Self> {
        let (kernel, signature) = (&certificate.kernel, certificate.calculus.signature());
        let terms = kernel.terms();
        let &[context, items] = kernel
            .statement(certificate.file_claim()?.theorem)
            .arguments
        else {
            return None;
        };
        signature.sorts[terms.sort(context)].context?;
        let run = signature.judgments.find(RUN_JUDGMENT);
        let runs = certificate
            .claims
            .iter()
            .filter(|it| Some(it.judgment) == run);
        let mut results = runs.filter_map(|run| match *kernel.statement(run.theorem).arguments {
            [of_context, of_items, results] if (of_context, of_items) == (context, items) => {
                List::read(terms, results)
            }
            _ => None,
        });
        let items = List::read(terms, items)?;
        let results = results.find(|results| results.cells.len() <= items.cells.len());
        Some(Self {
            certificate,
            context,
            items,
            results,
        })
    }

    /// Past `most` items, those in the middle are left out, but never the one where the run stopped.
    pub fn list(&self, printer: &mut Printer, most: usize) -> Listing {
        let terms = self.certificate.kernel.terms();
        let count = self.items.cells.len();
        let taken = self.results.as_ref().map(|results| results.cells.len());
        let is_shown = |position: usize| {
            let is_at_the_stop =
                taken.is_some_and(|it| it < count && (position..=position + 1).contains(&it));
            position < most / 2 || count - position <= most.div_ceil(2) || is_at_the_stop
        };
        let (mut lines, mut declared, mut skipped) = (Vec::new(), 0, 0);
        for (position, &item) in self.items.cells.iter().enumerate() {
            let before = declared;
            declared = self.declared_after(item, before);
            if !is_shown(position) {
                skipped += 1;
                continue;
            }
            lines.extend(gap(std::mem::take(&mut skipped)));
            if taken == Some(position) {
                lines.push("-- the run stops here".into());
            }
            let mut line = printer.cell(item, self.items.empty, self.context).text;
            line += &self.result(printer, position).unwrap_or_default();
            line += &self.unstated_entries(printer, item, before + 1..=declared);
            lines.push(line);
        }
        lines.extend(gap(skipped));
        let setting = match terms.prefix(self.context, 0) {
            Some(start) if declared == terms.length(self.context) => {
                Some(start).filter(|&start| !terms.children(start).is_empty())
            }
            _ => Some(self.context),
        };
        Listing {
            setting: setting.map(|context| printer.term(context, None).text),
            lines,
            run: taken.map(|it| if it < count { Reach::Start } else { Reach::End }),
        }
    }

    /// An item declares an entry of the context by holding its variable as a field.
    fn declared_after(&self, item: Term, mut declared: u32) -> u32 {
        let (terms, signature) = (
            self.certificate.kernel.terms(),
            self.certificate.calculus.signature(),
        );
        let Some(context) = signature.sorts[terms.sort(self.context)].context else {
            return declared;
        };
        for &field in &terms.children(item)[1..] {
            let is_variable =
                signature.constructors[terms.head(field)].role == Role::Free(context.namespace);
            let is_next = terms.scope(field, context.namespace) == declared + 1;
            declared += u32::from(is_variable && is_next && declared < terms.length(self.context));
        }
        declared
    }

    fn constructor(&self, term: Term) -> &str {
        let head = self.certificate.kernel.terms().head(term);
        self.certificate
            .calculus
            .signature()
            .constructors
            .name(head)
    }

    fn result(&self, printer: &mut Printer, position: usize) -> Option<String> {
        let results = self.results.as_ref()?;
        let cell = *results.cells.get(position)?;
        if self.constructor(cell) == NO_RESULT {
            let (terms, item) = (self.certificate.kernel.terms(), self.items.cells[position]);
            let is_only_typed = WITH_A_TERM.contains(&self.constructor(item))
                && self.passes_for_free(terms.head(item), terms.head(cell));
            return is_only_typed.then(|| "  -- not run".into());
        }
        let text = printer.cell(cell, results.empty, self.context).text;
        let arrow = if text.starts_with(ARROWS) { "" } else { "⇓ " };
        Some(format!("  {arrow}{text}"))
    }

    /// Whether the rules that give such an item no result ask only about the file, and so run nothing.
    /// Some calculi evaluate a definition, and others substitute it.
    fn passes_for_free(&self, item: Constructor, no_result: Constructor) -> bool {
        let calculus = &self.certificate.calculus;
        let items = self.certificate.kernel.terms().sort(self.items.empty);
        let builds = |formula: &Formula, wanted: Constructor| {
            let is_it = |it: &Pattern| matches!(it, Pattern::Apply(head, _) if *head == wanted);
            formula.arguments.iter().any(is_it)
        };
        let passes =
            |rule: &&Rule| builds(&rule.conclusion, item) && builds(&rule.conclusion, no_result);
        let is_about_items = |premise: &Premise| match premise {
            Premise::Formula(it) => calculus.signature().judgments[it.judgment].contains(&items),
            Premise::Condition(..) | Premise::Fresh(..) => true,
        };
        let rules = &calculus.rules.rules;
        let mut passing = rules.ids().map(|id| &rules[id]).filter(passes).peekable();
        passing.peek().is_some() && passing.all(|rule| rule.premises.iter().all(is_about_items))
    }

    /// The entries that end the prefixes of these lengths, but for those that the item shows itself.
    fn unstated_entries(
        &self,
        printer: &mut Printer,
        item: Term,
        lengths: impl Iterator<Item = u32>,
    ) -> String {
        let terms = self.certificate.kernel.terms();
        let constructors = &self.certificate.calculus.signature().constructors;
        // In `{X, x} = t` the field `X` does not state that `x` has the type `X`.
        let is_variable = |term: Term| matches!(constructors[terms.head(term)].role, Role::Free(_));
        let is_field = |term: &Term| {
            terms.children(item).contains(term)
                && (!is_variable(*term) || terms.children(item).last() == Some(term))
        };
        let is_stated = |entry: Term| {
            is_field(&entry) || matches!(terms.children(entry), [only] if is_field(only))
        };
        let entries: Vec<String> = lengths
            .filter_map(|length| terms.prefix(self.context, length))
            .filter(|&prefix| !is_stated(terms.children(prefix)[1]))
            .map(|prefix| printer.last_entry(prefix).text)
            .collect();
        if entries.is_empty() {
            return String::new();
        }
        format!("  -- {}", entries.join(", "))
    }
}

fn gap(skipped: usize) -> Option<String> {
    let items = if skipped == 1 { "item" } else { "items" };
    (skipped > 0).then(|| format!("… {skipped} more {items}: raise --max-items"))
}
