//! Edits to the source text, which write out the casts that were inferred.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::Elaborator;
use crate::iso::core::Variant;
use crate::iso::derive::Casts;
use crate::iso::syntax::{Binder, Expr, Kind};
use crate::shared::{Name, Result, Span};

/// Text around an expression.
struct Wrapping {
    span: Span,
    before: String,
    after: String,
}

#[derive(Default)]
pub struct Script {
    /// Inner ones come first.
    wrappings: Vec<Wrapping>,
    /// A deletion takes with it the edits inside it.
    deletions: Vec<Span>,
    /// The expressions that stand where only an atom may.
    arguments: HashSet<Span>,
    /// The uses of each variable, by the span of its binder.
    uses: HashMap<Span, Vec<Span>>,
    /// The variables that a cast has to mention where they are shadowed or have no name.
    hidden: Vec<Span>,
}

pub(super) fn counted(cast: &str, count: usize) -> String {
    if count == 1 {
        cast.to_owned()
    } else {
        format!("{cast}^{count}")
    }
}

/// Whether an expression with this text can be an argument as it stands.
pub(super) fn is_atomic(expr: Expr, text: &str) -> bool {
    use Kind::*;
    let depths = text.chars().scan(0, |depth, c| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some(*depth)
    });
    match expr.kind {
        Name(_) | Integer(0..) | Boolean(_) | Star | Top => true,
        Record(_) | RecordType(_) | Select(..) | First(_) | Second(_) => true,
        _ => {
            text.starts_with('(')
                && depths.take_while(|&depth| depth > 0).count() + 1 == text.chars().count()
        }
    }
}

impl Script {
    pub fn delete(&mut self, span: Span) {
        self.deletions.push(span);
    }

    /// The text with a new name for each hidden variable, if there are any.
    pub fn renamed(&self, text: &str) -> Option<String> {
        let mut hidden = self.hidden.clone();
        hidden.sort_by_key(|binder| binder.start);
        hidden.dedup();
        let (mut edits, mut numbers) = (Vec::new(), 1..);
        for binder in hidden {
            let stem = Some(&text[binder.range()])
                .filter(|&name| name != "_")
                .unwrap_or("x");
            let name = numbers
                .by_ref()
                .map(|number| format!("{stem}'{number}"))
                .find(|name| !text.contains(name))?;
            for &span in self
                .uses
                .get(&binder)
                .into_iter()
                .flatten()
                .chain([&binder])
            {
                // The span of a name includes any parentheses around it.
                let is_bare = text[span.range()] == text[binder.range()];
                edits.push((
                    span,
                    if is_bare {
                        name.clone()
                    } else {
                        format!("({name})")
                    },
                ));
            }
        }
        edits.sort_by_key(|(span, _)| span.start);
        (!edits.is_empty()).then(|| {
            splice(
                text,
                edits.iter().map(|(span, name)| (*span, name.as_str())),
            )
        })
    }

    /// The text with its casts.
    pub fn edited(&self, text: &str) -> String {
        let at = |offset| Span {
            start: offset,
            end: offset,
        };
        let closings = self
            .wrappings
            .iter()
            .map(|it| (at(it.span.end), it.after.as_str()));
        let openings = self
            .wrappings
            .iter()
            .rev()
            .map(|it| (at(it.span.start), it.before.as_str()));
        let mut edits: Vec<_> = closings
            .chain(openings)
            .chain(self.deletions.iter().map(|&span| (span, "")))
            .collect();
        edits.sort_by_key(|(span, _)| span.start);
        splice(text, edits.into_iter())
    }
}

/// Applies replacements, given in the order of their starts. One that starts inside another is dropped.
fn splice<'e>(text: &str, edits: impl Iterator<Item = (Span, &'e str)>) -> String {
    let (mut edited, mut done) = (String::new(), 0);
    for (span, replacement) in edits {
        if let Some(kept) = text.get(done..span.start as usize) {
            edited.extend([kept, replacement]);
            done = span.end as usize;
        }
    }
    edited + &text[done..]
}

impl Elaborator<'_> {
    pub(super) fn note_argument(&mut self, argument: Expr) {
        if let Some(script) = &mut self.script {
            script.arguments.insert(argument.span);
        }
    }

    /// `level` is an integer term.
    #[inline]
    pub(super) fn note_use(&mut self, level: Term, span: Span) {
        if let Some(script) = &mut self.script {
            let binder = self.names.variables[self.deriver.theory.int_of(level) as usize].span;
            script.uses.entry(binder).or_default().push(span);
        }
    }

    fn source_of(&mut self, term: Term) -> Result<String> {
        let (text, hidden) = self.printer().for_parsing(self.deriver.variant, term)?;
        self.script.iter_mut().for_each(|script| {
            script
                .hidden
                .extend(hidden.iter().map(|name: &Name| name.span))
        });
        Ok(text)
    }

    /// What to write before and after `expr` for these casts. `stated` is a type to ascribe to it.
    fn spelling(
        &mut self,
        expr: Expr,
        casts: &Casts,
        stated: Option<Term>,
    ) -> Result<(String, String)> {
        let Casts { down, up } = casts;
        let mut words = Vec::new();
        if self.deriver.variant == Variant::Full {
            for (cast, target) in up
                .iter()
                .map(|it| ("castup", it.from))
                .chain(down.iter().rev().map(|it| ("castdn", it.to)))
            {
                words.push(format!("{cast} [{}] ", self.source_of(target)?));
            }
        } else {
            if let Some(step) = up.first() {
                words.push(format!(
                    "{} [{}] ",
                    counted("castup", up.len()),
                    self.source_of(step.from)?
                ));
            }
            words.extend((!down.is_empty()).then(|| format!("{} ", counted("castdn", down.len()))));
        }
        // A full cast does not say what type its operand has.
        let is_checked =
            self.deriver.variant == Variant::Full && matches!(expr.kind, Kind::Lambda(..));
        let found = down
            .first()
            .map(|step| step.from)
            .or(up.last().map(|step| step.to));
        let ascription = found.filter(|_| is_checked).or(stated);
        let (opening, closing) = match ascription {
            Some(of_type) => ("(", format!(" : {})", self.source_of(of_type)?)),
            None if is_atomic(expr, self.deriver.session.source.slice(expr.span)) => {
                ("", String::new())
            }
            None => ("(", ")".into()),
        };
        Ok((
            words.join("(") + opening,
            closing + &")".repeat(words.len().saturating_sub(1)),
        ))
    }

    pub(super) fn note_casts(&mut self, expr: Expr, casts: &Casts) -> Result<()> {
        let Some(script) = self
            .script
            .as_ref()
            .filter(|_| casts.down.len() + casts.up.len() > 0)
        else {
            return Ok(());
        };
        let (mut span, is_argument) = (expr.span, script.arguments.contains(&expr.span));
        let (mut before, mut after) = self.spelling(expr, casts, None)?;
        if let Kind::Lambda(
            &Binder {
                continues_at: Some(start),
                ..
            },
            _,
        ) = expr.kind
        {
            let kept = self.deriver.session.source.text[..start as usize]
                .trim_end()
                .len() as u32;
            self.script.iter_mut().for_each(|script| {
                script.delete(Span {
                    start: kept,
                    end: start,
                })
            });
            (span.start, before) = (start, format!(". {before}\\"));
        } else if is_argument {
            (before, after) = (format!("({before}"), after + ")");
        }
        self.script.iter_mut().for_each(|it| {
            it.wrappings.push(Wrapping {
                span,
                before: before.clone(),
                after: after.clone(),
            })
        });
        Ok(())
    }

    /// Puts the casts in place of `head`, which is `cast [A]`.
    pub(super) fn note_conversion(
        &mut self,
        head: Span,
        operand: Expr,
        casts: &Casts,
        wanted: Term,
    ) -> Result<()> {
        if self.script.is_none() {
            return Ok(());
        }
        let is_trivial = casts.down.is_empty() && casts.up.is_empty();
        let (mut before, mut after) =
            self.spelling(operand, casts, is_trivial.then_some(wanted))?;
        if casts.up.is_empty() && casts.down.last().is_some_and(|step| step.to != wanted) {
            (before, after) = (
                format!("({before}"),
                format!("{after} : {})", self.source_of(wanted)?),
            );
        }
        if let Some(script) = &mut self.script {
            script.delete(Span {
                end: operand.span.start,
                ..head
            });
            script.wrappings.push(Wrapping {
                span: operand.span,
                before,
                after,
            });
        }
        Ok(())
    }
}
