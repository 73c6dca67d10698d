//! The files of a rule set, with their includes followed.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use sexp::Sexp;

use super::USUAL_RULE_SET_BYTES;
use super::forms::{self, Form};
use super::mistake::{Checked, Located, Mistake, RuleFileError};
use super::patterns::{list, symbol};
use crate::Error;
use crate::error::invalid;
use crate::print::tame;
use crate::versions::built_in_file;

/// Includes are read recursively.
const MOST_INCLUDES: usize = 64;
const MOST_FILE_BYTES: u64 = 4 << 20;

struct File<'t> {
    name: String,
    text: Cow<'t, str>,
    /// The `include` in the first file that led to this one.
    reached_from: Option<Range<usize>>,
}

/// A position in `Sources::files`.
#[derive(Clone, Copy)]
struct FileId(usize);

/// What the taker of a form did with it.
#[derive(PartialEq)]
pub enum Taken {
    Now,
    /// It is to be offered again, by `Sources::take_postponed`.
    Later,
}

type Taker<'k> = &'k mut dyn FnMut(&Sexp) -> Checked<'_, Taken>;

/// Forms are taken as they are read, and few are kept: most of a small command's time is spent here.
#[derive(Default)]
pub struct Sources<'t> {
    files: Vec<File<'t>>,
    postponed: Vec<(Form, FileId)>,
    /// The forms as they were written, a line each, without the includes.
    pub flattened: String,
}

pub fn read_rule_file(path: &Path) -> Result<String, Error> {
    let place = tame(&path.to_string_lossy()).into_owned();
    let mut bytes = Vec::new();
    crate::open(path)?
        .take(MOST_FILE_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MOST_FILE_BYTES {
        return Err(
            Error::Limit(format!("a rule file has at most {MOST_FILE_BYTES} bytes")).at(place),
        );
    }
    super::decode(bytes).map_err(|error| invalid(error).at(place))
}

impl<'t> Sources<'t> {
    /// Gives each form to `take`, in order. `folder` holds the user's files that this one may include.
    pub fn read(
        name: &str,
        text: &'t str,
        folder: Option<&Path>,
        take: Taker,
    ) -> Result<Self, RuleFileError> {
        let mut sources = Self::default();
        sources.flattened.reserve(USUAL_RULE_SET_BYTES);
        let first = File {
            name: name.to_owned(),
            text: text.into(),
            reached_from: None,
        };
        sources.add(first, folder, take)?;
        Ok(sources)
    }

    fn add(
        &mut self,
        file: File<'t>,
        folder: Option<&Path>,
        take: Taker,
    ) -> Result<(), RuleFileError> {
        let (id, mut position) = (FileId(self.files.len()), 0);
        self.files.push(file);
        while let Some(form) = self.next_form(id, position)? {
            position = form.span.end;
            let blame = |mistake| self.blame(&form, id, mistake);
            if let Ok(("include", [name])) = list(&form.form) {
                let name = symbol(name).map_err(blame)?;
                self.include(name, id, form.span.clone(), folder, take)?;
                continue;
            }
            let taken = take(&form.form).map_err(blame)?;
            self.flattened
                .extend([&self.files[id.0].text[form.span.clone()], "\n"]);
            if taken == Taken::Later {
                self.postponed.push((form, id));
            }
        }
        Ok(())
    }

    fn next_form(&self, file: FileId, position: usize) -> Result<Option<Form>, RuleFileError> {
        let form = forms::next(&self.files[file.0].text, position);
        form.map_err(|(span, message)| self.refuse(file, span, &message))
    }

    fn include(
        &mut self,
        name: &str,
        from: FileId,
        span: Range<usize>,
        folder: Option<&Path>,
        take: Taker,
    ) -> Result<(), RuleFileError> {
        if self.files[1..].iter().any(|file| file.name == name) {
            return Ok(());
        }
        let reached_from = self.files[from.0]
            .reached_from
            .clone()
            .unwrap_or(span.clone());
        let file = |text| File {
            name: name.to_owned(),
            text,
            reached_from: Some(reached_from.clone()),
        };
        if let Some(text) = built_in_file(name) {
            return self.add(file(text.into()), None, take);
        }
        let cause = match folder {
            _ if name.contains(['/', '\\', ':']) => {
                "it is no built-in file, and one of yours must be in the same folder"
            }
            _ if self.files.len() > MOST_INCLUDES => "there are too many includes",
            None => "it is no built-in file",
            Some(beside) => {
                let text =
                    read_rule_file(&beside.join(format!("{name}.rules"))).map_err(|error| {
                        RuleFileError {
                            span: reached_from.clone(),
                            message: error.to_string(),
                            error,
                        }
                    })?;
                return self.add(file(text.into()), folder, take);
            }
        };
        Err(self.refuse(from, span, &format!("cannot include {name}: {cause}")))
    }

    pub fn take_postponed(
        &mut self,
        mut take: impl FnMut(&Sexp) -> Checked<'_, ()>,
    ) -> Result<(), RuleFileError> {
        for (form, file) in std::mem::take(&mut self.postponed) {
            take(&form.form).map_err(|mistake| self.blame(&form, file, mistake))?;
        }
        Ok(())
    }

    fn blame(&self, form: &Form, file: FileId, Mistake { at, message }: Mistake) -> RuleFileError {
        let message = match list(&form.form) {
            Ok(("rule", [name, ..])) => format!("rule {name}: {message}"),
            _ => message,
        };
        self.refuse(file, form.locate(at, &self.files[file.0].text), &message)
    }

    fn refuse(&self, file: FileId, span: Range<usize>, message: &str) -> RuleFileError {
        let File {
            name,
            text,
            reached_from,
        } = &self.files[file.0];
        let located = Located {
            file: name,
            text,
            span,
        };
        let placed = format!("{}: {}", located.place(), tame(message));
        let error = invalid(format!("{placed}\n{located}"));
        let (span, message) = match reached_from {
            Some(include) => (include.clone(), placed),
            None => (located.span, tame(message).into_owned()),
        };
        RuleFileError {
            span,
            message,
            error,
        }
    }
}
