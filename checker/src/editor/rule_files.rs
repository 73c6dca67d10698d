//! What the editor shows of a rule file.

use std::path::Path;

use hashbrown::HashMap;
use kernel::Calculus;

use super::{Findings, Tooltip};
use crate::shared::{Diagnostic, ItemKind, RecordedItem, Source, Span, Use, string_length};

/// A form at the top of the file, which may be unfinished.
struct Form {
    span: Span,
    /// Its words outside strings and comments.
    words: Vec<Span>,
}

impl Form {
    /// The names that it declares, and what they are.
    fn declared(&self, text: &str) -> Option<(&[Span], ItemKind)> {
        let (keyword, rest) = self.words.split_first()?;
        let (count, kind) = match &text[keyword.range()] {
            "sort" => (rest.len(), ItemKind::Data),
            "context" => (2, ItemKind::Data),
            "term" | "variable" => (1, ItemKind::Definition),
            "judgment" => (1, ItemKind::Assumption),
            "rule" => (1, ItemKind::Assertion),
            _ => return None,
        };
        Some((rest.get(..count)?, kind))
    }
}

/// Unlike the kernel's reader, this takes any text.
fn forms(text: &str) -> Vec<Form> {
    let mut forms = Vec::<Form>::new();
    let mut depth = 0usize;
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let ends_word = |c: char| c.is_whitespace() || "();".contains(c);
        let length = match first {
            ';' => rest.find('\n').unwrap_or(rest.len()),
            '"' => string_length(rest).unwrap_or(rest.len()),
            _ if ends_word(first) => first.len_utf8(),
            _ => rest.find(ends_word).unwrap_or(rest.len()),
        };
        let span = Span {
            start: start as u32,
            end: (start + length) as u32,
        };
        if first == '(' && depth == 0 {
            let words = Vec::new();
            forms.push(Form { span, words });
        }
        if let Some(form) = forms.last_mut().filter(|_| depth > 0) {
            form.span.end = span.end;
            form.words
                .extend((!ends_word(first) && first != '"').then_some(span));
        }
        depth = (depth + usize::from(first == '(')).saturating_sub(usize::from(first == ')'));
        start += length;
    }
    forms
}

pub fn findings(source: Source) -> Findings {
    let forms = forms(&source.text);
    let mut findings = Findings::default();
    let mut declarations = HashMap::new();
    for form in &forms {
        let Some((names, kind)) = form.declared(&source.text) else {
            continue;
        };
        for &name in names {
            declarations.entry(source.slice(name)).or_insert(name);
        }
        findings
            .items
            .extend(names.first().map(|&name_span| RecordedItem {
                name: source.slice(name_span).to_owned(),
                kind,
                span: form.span,
                name_span,
            }));
    }
    for &span in forms.iter().flat_map(|form| form.words.iter().skip(1)) {
        let definition = declarations.get(source.slice(span));
        findings
            .uses
            .extend(definition.map(|&definition| Use { span, definition }));
    }
    findings.diagnostics.extend(mistake(&source, &forms));
    findings
}

/// A file without a `calculus` form is a part of another, and cannot be checked alone.
fn mistake(source: &Source, forms: &[Form]) -> Option<Diagnostic> {
    let starts_with = |form: &Form, word| {
        form.words
            .first()
            .is_some_and(|it| source.slice(*it) == word)
    };
    forms.iter().find(|form| starts_with(form, "calculus"))?;
    let error = load(source).err()?;
    let span = Span {
        start: error.span.start as u32,
        end: error.span.end as u32,
    };
    Some(Diagnostic::syntax(span, error.message))
}

fn load(source: &Source) -> Result<Calculus, kernel::format::RuleFileError> {
    Calculus::diagnose(&source.name, &source.text, Path::new(&source.name).parent())
}

/// A rule as it would be printed, or the declarations of a name, which may be in an included file.
pub fn tooltip(source: Source, offset: u32) -> Option<Tooltip> {
    let words = forms(&source.text)
        .into_iter()
        .flat_map(|form| form.words.into_iter().skip(1));
    let span = words
        .into_iter()
        .find(|it| it.range().contains(&(offset as usize)))?;
    let name = source.slice(span);
    let calculus = load(&source).ok();
    if let Some(figure) = calculus
        .as_ref()
        .and_then(|it| certs::explain::rule(it, name))
    {
        let blocks = vec![figure];
        return Some(Tooltip { span, blocks });
    }
    let text = calculus.as_ref().map_or(&source.text, |it| &it.text);
    let declares_it = |form: &Form| {
        let names = form.declared(text).map_or(&[][..], |(names, _)| names);
        names.iter().any(|it| &text[it.range()] == name)
    };
    let declarations = forms(text).into_iter().filter(declares_it);
    let blocks: Vec<_> = declarations
        .map(|form| text[form.span.range()].to_owned())
        .collect();
    (!blocks.is_empty()).then_some(Tooltip { span, blocks })
}
