//! `cert lsp`: the Language Server Protocol on the standard streams.

mod answers;
mod captions;
mod document;
mod inbox;
mod programs;
mod rule_files;
mod server;

use crate::shared::{Diagnostic, RecordedItem, Result, Span, Use};

pub fn serve() -> Result<u8> {
    Ok(server::Server::new(inbox::Inbox::open()?).run()?)
}

/// What is known of one version of a document, in any of the three kinds of file.
#[derive(Default)]
struct Findings {
    diagnostics: Vec<Diagnostic>,
    items: Vec<RecordedItem>,
    uses: Vec<Use>,
}

/// What to show for a place, and the span to which it applies.
struct Tooltip {
    span: Span,
    blocks: Vec<String>,
}
