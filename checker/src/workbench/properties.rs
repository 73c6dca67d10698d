//! Tests each property, and reports its counterexample or what was tried.

use std::fmt::Write;
use std::time::{Duration, Instant};

use kernel::trusted::Theorem;
use workbench::Limits;
use workbench::notation::Style;
use workbench::testing::{Counterexample, Plan, Property, Report, Tally};

use super::Goals;
use crate::shared::{Diagnostic, Name, Result, Span, terminal};

/// The default of `--budget`, for the search for one conclusion of one case.
const BUDGET: u64 = 4000;
/// A derivation is shown as far as this many lines.
const MOST_LINES: usize = 40;

pub struct Testing {
    pub seed: u64,
    /// These two are for each property.
    pub cases: Option<u64>,
    pub time: Option<Duration>,
}

impl Goals<'_> {
    /// Claims the premises of each counterexample. Gives the properties that have one.
    pub fn test(&mut self, testing: &Testing) -> Result<Vec<Diagnostic>> {
        if self.properties.is_empty() {
            return Err(Diagnostic::syntax(
                Span::default(),
                "the file has no property, so there is nothing to test",
            ));
        }
        let mut failures = Vec::new();
        for (name, property) in std::mem::take(&mut self.properties) {
            let progress = |tally: &Tally| {
                terminal::show_progress(|| format!("testing {}: {} cases", name.text, tally.cases))
            };
            let plan = Plan {
                seed: testing.seed,
                cases: testing.cases,
                deadline: testing
                    .time
                    .and_then(|time| Instant::now().checked_add(time)),
                limits: Limits {
                    steps: self.session.budget(BUDGET).total(),
                    ..self.limits()
                },
                max_terms: self.session.settings.max_terms,
                progress: &progress,
            };
            progress(&Tally::default());
            let report = property.test(&mut self.searcher, &plan)?;
            let Some(found) = &report.counterexample else {
                self.report_none(name, &report)?;
                continue;
            };
            let cases = counted(report.tally.cases);
            self.session.print(&format!(
                "{}: counterexample after {cases}, with seed {}",
                name.text, testing.seed
            ))?;
            let description = self.describe(&property, found);
            self.session.print(description.trim_end())?;
            for (number, &theorem) in (1..).zip(&found.theorems) {
                self.searcher
                    .proof_mut()
                    .claim(&format!("{}.premise-{number}", name.text), theorem)?;
            }
            failures.push(
                Diagnostic::invalid(format!("the property `{}` has a counterexample", name.text))
                    .or_at(name.span),
            );
        }
        Ok(failures)
    }

    fn report_none(&self, name: Name, report: &Report) -> Result<()> {
        let Tally {
            cases,
            distinct,
            undecided,
        } = report.tally;
        let tried = counted(cases);
        self.session.print(&format!(
            "{}: no counterexample in {tried} ({distinct} distinct, {undecided} undecided)",
            name.text
        ))?;
        let unused: Vec<&str> = report
            .unused
            .iter()
            .map(|&it| self.searcher.theory().rule_name(it))
            .collect();
        match &unused[..] {
            [] => self.session.print("  every rule was used")?,
            _ => self
                .session
                .print(&format!("  rules that no case used: {}", unused.join(", ")))?,
        }
        if cases == undecided {
            let cause = match cases {
                0 => "no instance of its premises was found",
                _ => "no search for a conclusion ended",
            };
            self.session.report(&Diagnostic::warning(
                name.span,
                format!("this property was not tested: {cause}"),
            ));
        }
        Ok(())
    }

    fn describe(&mut self, property: &Property, found: &Counterexample) -> String {
        let (style, mut text) = (self.style(), String::new());
        for (name, term) in property.instance(&self.searcher, found, &style) {
            let _ = writeln!(text, "  ?{name} = {term}");
        }
        if let Some(name) = property.undeclared(&self.searcher, found, &style) {
            let _ = writeln!(
                text,
                "  (`{name}` is declared by no context: a rule probably lacks `(scoped ?Γ …)`)"
            );
        }
        for (premise, &theorem) in found.theorems.iter().enumerate() {
            text.push_str("  this premise holds:\n");
            self.derivation(theorem, property.style(premise, &style), &mut text);
        }
        for (judgment, conclusion) in (found.theorems.len()..).zip(&property.conclusions) {
            let style = property.style(judgment, &style);
            let stop = self.searcher.explain(conclusion, &found.terms, &style, 0);
            let lines = match stop.lines.len() {
                0 | 1 => self.searcher.show(conclusion, &found.terms, &style),
                _ => stop.lines,
            };
            text.push_str("  this conclusion has no derivation:\n");
            lines
                .iter()
                .for_each(|line| _ = writeln!(text, "    {line}"));
            stop.reasons
                .iter()
                .for_each(|reason| _ = writeln!(text, "    ({reason})"));
        }
        text
    }

    fn derivation(&self, theorem: Theorem, style: Style, text: &mut String) {
        let mut pending = vec![(theorem, style, 2)];
        for _ in 0..MOST_LINES {
            let Some((theorem, style, depth)) = pending.pop() else {
                return;
            };
            let (step, indent) = (
                self.searcher.proof().steps().get(theorem),
                "  ".repeat(depth),
            );
            let (statement, rule) = (
                self.searcher.show_theorem(theorem, &style),
                self.searcher.theory().rule_name(step.rule),
            );
            let _ = writeln!(text, "{indent}{statement}   by {rule}");
            for &premise in step.cited.iter().rev() {
                let style = self.searcher.style_above(theorem, premise, &style);
                pending.push((premise, style, depth + 1));
            }
        }
        if !pending.is_empty() {
            text.push_str("    … (--cert writes the whole derivation)\n");
        }
    }
}

fn counted(cases: u64) -> String {
    format!("{cases} case{}", if cases == 1 { "" } else { "s" })
}
