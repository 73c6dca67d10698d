//! A file as the next entry.

use std::path::Path;

use super::{Reply, Spelling, Transcript};
use crate::analysis::{Analysis, analyse};
use crate::shared::{Diagnostic, Source, directives, is_pierce_file};

impl Transcript {
    /// What to show, and the transcript with the file's items if any are kept.
    pub fn with_file(mut self, file: Source) -> (Reply, Option<Self>) {
        let mut entry = &*file.text;
        for directive in directives(&file.text) {
            entry = &file.text[directive.span.range().end..];
            if directive.name != "lang"
                && let Err(error) = self.direct(file.slice(directive.span))
            {
                return (Reply::about(file, vec![error.or_at(directive.span)]), None);
            }
        }
        if self.is_blank(entry) {
            return (self.errors_alone(&file), None);
        }
        let entry = entry.trim_matches('\n');
        let mut checked = self.check(entry);
        if checked.result.is_none() && is_pierce_file(Path::new(&file.name)) {
            self.spelling = Spelling::Pierce;
            checked = self.check(entry);
        }
        let (start, length) = (self.before().len() as u32, self.items.len());
        let mut reply = if checked.result.is_some() {
            self.enter(entry)
        } else {
            // Errors that owe nothing to the earlier entries are shown with the file's own name and lines.
            let alone = self.errors_alone(&file);
            if messages(&alone.diagnostics).eq(messages(&checked.diagnostics)) {
                return (alone, None);
            }
            Reply::about(checked.source, checked.diagnostics)
        };
        let skipped = file.span_of(entry).unwrap_or_default().start;
        let place =
            |it: Diagnostic| match it.details().span.map(|span| span.start.checked_sub(start)) {
                Some(Some(offset)) => it.note(format!(
                    "this is line {} of {}",
                    file.line(skipped + offset),
                    file.name
                )),
                Some(None) => it.note(format!(
                    "this was entered earlier, and is read as one program with {}",
                    file.name
                )),
                None => it,
            };
        reply.diagnostics = reply.diagnostics.into_iter().map(place).collect();
        (reply, (self.items.len() > length).then_some(self))
    }

    fn check(&self, entry: &str) -> Analysis<()> {
        self.analyse(entry, self.settings.clone(), |_, _, _| Ok(()))
    }

    fn errors_alone(&self, file: &Source) -> Reply {
        let source = Source::new(&file.name, file.text.clone());
        let analysis = analyse(source, self.settings.clone(), None, |_, _, _| Ok(()));
        Reply::about(analysis.source, analysis.diagnostics)
    }
}

fn messages(diagnostics: &[Diagnostic]) -> impl Iterator<Item = &String> {
    diagnostics.iter().map(|it| &it.details().message)
}
