//! Finds rule files, follows their includes and names the result by its digest.

use std::io::Read;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use sexp::Sexp;

use crate::error::invalid;
use crate::format::forms::{self, Form};
use crate::format::rule_file::{list, load, symbol};
use crate::print::{Notations, tame};
use crate::trusted::{Rules, Signature};
use crate::versions::built_in_file;
use crate::{Digest, Error, Version, format};

/// Includes are read recursively.
const MOST_INCLUDES: usize = 64;
const MOST_FILE_BYTES: u64 = 4 << 20;

/// A loaded rule set.
pub struct Calculus {
    #[doc(hidden)]
    pub rules: Arc<Rules>,
    #[doc(hidden)]
    pub notations: Notations,
    #[doc(hidden)]
    pub title: String,
    /// One rule file with the same digest and no includes.
    #[doc(hidden)]
    pub text: String,
    /// Of a built-in rule set, or of a user's copy of a released one.
    #[doc(hidden)]
    pub version: Option<Version>,
    name: String,
    digest: Digest,
}

/// The top-level forms of a rule set, each with its file and line.
#[derive(Default)]
struct Forms {
    forms: Vec<(Sexp, Rc<str>, usize)>,
    included: Vec<String>,
    text: String,
}

impl Calculus {
    /// A user's rule file. It may include built-in files, and `.rules` files in its own folder.
    pub fn from_file(path: &Path) -> Result<Arc<Self>, Error> {
        Self::parse(
            &path.to_string_lossy(),
            &read_rule_file(path)?,
            path.parent(),
        )
    }

    #[doc(hidden)]
    pub fn parse(file: &str, text: &str, folder: Option<&Path>) -> Result<Arc<Self>, Error> {
        Self::load(file, text, folder).map(Arc::new)
    }

    pub(crate) fn load(file: &str, text: &str, folder: Option<&Path>) -> Result<Self, Error> {
        let mut read = Forms::default();
        read.read(file, text, folder)?;
        let of_kind = |wanted: fn(&str) -> bool| {
            read.forms
                .iter()
                .filter(move |(form, ..)| wanted(list(form).map_or("", |parts| parts.0)))
                .collect::<Vec<_>>()
        };
        let blame = |(form, file, line): &(Sexp, Rc<str>, usize), error: String| {
            let rule = if let Ok(("rule", [name, ..])) = list(form) {
                format!("rule {name}: ")
            } else {
                String::new()
            };
            invalid(tame(&format!("{file}:{line}: {rule}{error}")))
        };
        let (name, title) = match of_kind(|kind| kind == "calculus")
            .iter()
            .map(|form| list(&form.0))
            .collect::<Vec<_>>()[..]
        {
            [Ok((_, [name, title]))] => (
                symbol(name).map_err(invalid)?.into(),
                symbol(title).map_err(invalid)?.into(),
            ),
            _ => {
                return Err(
                    invalid("a rule set has exactly one (calculus NAME \"title\")").at(tame(file)),
                );
            }
        };
        let declarations = of_kind(|kind| kind != "calculus" && kind != "notation");
        let rules = load(&declarations.iter().map(|form| &form.0).collect::<Vec<_>>());
        let rules =
            Arc::new(rules.map_err(|(position, error)| blame(declarations[position], error))?);
        let mut notations = Notations::new(&rules.signature);
        for form in of_kind(|kind| kind == "notation") {
            notations
                .declare(&rules.signature, &form.0)
                .map_err(|error| blame(form, error))?;
        }
        let digest = Digest::of_forms(read.forms.iter().map(|form| &form.0));
        Ok(Self {
            rules,
            notations,
            title,
            text: read.text,
            version: Version::released(digest),
            name,
            digest,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Covers every form of the rule set, but not its comments, layout or division into files.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    #[doc(hidden)]
    pub fn signature(&self) -> &Signature {
        &self.rules.signature
    }
}

fn read_rule_file(path: &Path) -> Result<String, Error> {
    let (mut bytes, place) = (Vec::new(), tame(&path.to_string_lossy()).into_owned());
    if crate::open(path)?
        .take(MOST_FILE_BYTES + 1)
        .read_to_end(&mut bytes)? as u64
        > MOST_FILE_BYTES
    {
        return Err(
            Error::Limit(format!("a rule file has at most {MOST_FILE_BYTES} bytes")).at(place),
        );
    }
    format::decode(bytes).map_err(|error| invalid(error).at(place))
}

impl Forms {
    fn read(&mut self, file: &str, text: &str, folder: Option<&Path>) -> Result<(), Error> {
        let file: Rc<str> = tame(file).into();
        let place = |line: usize| format!("{file}:{line}");
        let forms = forms::read(text).map_err(|(line, error)| invalid(error).at(place(line)))?;
        for Form { form, source, line } in forms {
            let Ok(("include", [name])) = list(&form) else {
                self.text.extend([source, "\n"]);
                self.forms.push((form, Rc::clone(&file), line));
                continue;
            };
            let name = symbol(name).map_err(|error| invalid(tame(&error)).at(place(line)))?;
            if self.included.iter().all(|included| included != name) {
                self.included.push(name.to_owned());
                let beside = folder.filter(|_| {
                    !name.contains(['/', '\\', ':']) && self.included.len() <= MOST_INCLUDES
                });
                match (built_in_file(name), beside) {
                    (Some(text), _) => self.read(name, text, None)?,
                    (None, Some(beside)) => self.read(
                        name,
                        &read_rule_file(&beside.join(format!("{name}.rules")))?,
                        folder,
                    )?,
                    (None, None) => {
                        return Err(
                            invalid(format!("cannot include {}", tame(name))).at(place(line))
                        );
                    }
                }
            }
        }
        Ok(())
    }
}
