//! Findings in the protocol's terms.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Command, DiagnosticRelatedInformation,
    DiagnosticSeverity, DocumentSymbol, Hover, HoverContents, Location, MarkupContent, MarkupKind,
    SymbolKind, TextEdit, WorkspaceEdit,
};
use serde_json::json;

use super::document::Document;
use super::{Findings, Tooltip};
use crate::shared::{Diagnostic, Fix, ItemKind, RecordedItem, Span};

pub const SHOW_DERIVATION: &str = "cert.showDerivation";
/// An outline shows so many characters of an item that has no name.
const EXCERPT_LENGTH: usize = 40;

/// A cursor at the end of a span counts as in it.
fn touches(span: Span, other: Span) -> bool {
    span.start <= other.end && other.start <= span.end
}

impl Findings {
    pub fn item_at(&self, offset: u32) -> Option<&RecordedItem> {
        let (start, end) = (offset, offset);
        self.items
            .iter()
            .rfind(|it| touches(it.span, Span { start, end }))
    }
}

impl Document {
    fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let details = diagnostic.details();
        let mut lines = vec![details.message.clone()];
        lines.extend(details.label.clone());
        lines.extend(details.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(details.helps.iter().map(|help| format!("help: {help}")));
        // The program may be well typed, so this must not look like a type error.
        if diagnostic.has_given_up() {
            lines[0].insert_str(0, "gave up: ");
        }
        let is_error = diagnostic.exit_code() != 0 && !diagnostic.has_given_up();
        let related = details
            .related
            .iter()
            .map(|(span, label)| DiagnosticRelatedInformation {
                location: self.location(*span),
                message: label.clone(),
            });
        lsp_types::Diagnostic {
            range: self.range(details.span.unwrap_or_default()),
            severity: Some(if is_error {
                DiagnosticSeverity::ERROR
            } else {
                DiagnosticSeverity::WARNING
            }),
            code: Some(lsp_types::NumberOrString::String(
                diagnostic.phrase().into(),
            )),
            source: Some("cert".into()),
            message: lines.join("\n"),
            related_information: Some(related.collect()),
            ..Default::default()
        }
    }

    pub fn definition(&self, findings: &Findings, cursor: Span) -> Option<Location> {
        let uses = findings.uses.iter().filter(|it| touches(it.span, cursor));
        let used = uses.max_by_key(|it| it.span.start)?;
        Some(self.location(used.definition))
    }

    #[allow(deprecated, reason = "the protocol's type has the field")]
    pub fn outline(&self, findings: &Findings) -> Vec<DocumentSymbol> {
        let symbol = |item: &RecordedItem| {
            let first_line = self
                .source
                .slice(item.span)
                .lines()
                .next()
                .unwrap_or_default();
            let excerpt: String = first_line.chars().take(EXCERPT_LENGTH).collect();
            let has_name = !item.name.starts_with("line-") || excerpt.trim().is_empty();
            DocumentSymbol {
                name: if has_name { item.name.clone() } else { excerpt },
                detail: None,
                kind: match item.kind {
                    ItemKind::Definition => SymbolKind::FUNCTION,
                    ItemKind::Abbreviation => SymbolKind::TYPE_PARAMETER,
                    ItemKind::Data => SymbolKind::ENUM,
                    ItemKind::Assumption => SymbolKind::CONSTANT,
                    ItemKind::Assertion => SymbolKind::PROPERTY,
                    ItemKind::Expression => SymbolKind::OBJECT,
                },
                tags: None,
                deprecated: None,
                range: self.range(item.span.to(item.name_span)),
                selection_range: self.range(item.name_span),
                children: None,
            }
        };
        findings.items.iter().map(symbol).collect()
    }

    pub fn actions(&self, findings: &Findings, selected: Span) -> Vec<CodeActionOrCommand> {
        let is_selected = |it: &&Diagnostic| {
            let details = it.details();
            let mut spans = details
                .span
                .into_iter()
                .chain(details.fixes.iter().map(|it| it.span));
            spans.any(|span| touches(span, selected))
        };
        let mut actions = Vec::new();
        for diagnostic in findings.diagnostics.iter().filter(is_selected) {
            let fixes = diagnostic.details().fixes.iter();
            actions.extend(fixes.map(|fix| self.quick_fix(diagnostic, fix).into()));
        }
        actions.extend(
            self.derivation_command(findings, selected.start)
                .map(Into::into),
        );
        actions
    }

    fn quick_fix(&self, diagnostic: &Diagnostic, fix: &Fix) -> CodeAction {
        let edit = TextEdit::new(self.range(fix.span), fix.replacement.clone());
        CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.diagnostic(diagnostic)]),
            edit: Some(WorkspaceEdit::new(HashMap::from([(
                self.uri.clone(),
                vec![edit],
            )]))),
            ..Default::default()
        }
    }

    fn derivation_command(&self, findings: &Findings, offset: u32) -> Option<Command> {
        let item = findings.item_at(offset).filter(|_| !self.is_rule_file())?;
        let comes_before =
            |it: &Diagnostic| it.details().span.is_none_or(|it| it.start <= item.span.end);
        let has_error = findings
            .diagnostics
            .iter()
            .any(|it| it.exit_code() != 0 && comes_before(it));
        if has_error || matches!(item.kind, ItemKind::Assumption | ItemKind::Abbreviation) {
            return None;
        }
        let position = self.range(item.name_span).start;
        let place = json!({ "textDocument": { "uri": self.uri }, "position": position });
        let title = format!("Show the derivation of {}", item.name);
        Some(Command::new(
            title,
            SHOW_DERIVATION.into(),
            Some(vec![place]),
        ))
    }

    /// The fence is longer than any in the text, so that all of it stays text.
    pub fn hover(&self, tooltip: &Tooltip) -> Hover {
        let fenced = |block: &String| {
            let longest = block.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            format!("{fence}\n{block}\n{fence}")
        };
        Hover {
            contents: HoverContents::Markup(MarkupContent {
                kind: MarkupKind::Markdown,
                value: Vec::from_iter(tooltip.blocks.iter().map(fenced)).join("\n"),
            }),
            range: Some(self.range(tooltip.span)),
        }
    }
}
