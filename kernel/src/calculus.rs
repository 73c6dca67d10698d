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
use crate::{Digest, Error, format};

const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/rules.rs"));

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
    /// The newest version of the built-in rule set of this name.
    pub fn built_in(name: &str) -> Result<Arc<Self>, Error> {
        let known = || Self::built_in_names().join(", ");
        Self::versions(name).next().ok_or_else(|| {
            invalid(format!(
                "no rule set is named {}: there are {}",
                tame(name),
                known()
            ))
        })?
    }

    /// Rule sets are the files directly in `rules/v1`, `rules/v2` and so on.
    pub fn built_in_names() -> Vec<&'static str> {
        let names = BUILT_IN
            .iter()
            .filter_map(|(path, _)| Some(path.split_once('/')?.1));
        std::collections::BTreeSet::from_iter(names.filter(|name| !name.contains('/')))
            .into_iter()
            .collect()
    }

    /// Every built-in version of a rule set, newest first.
    pub(crate) fn versions(name: &str) -> impl Iterator<Item = Result<Arc<Self>, Error>> {
        let is_named = move |path: &str| {
            !name.contains('/') && path.split_once('/').is_some_and(|(_, rest)| rest == name)
        };
        BUILT_IN
            .iter()
            .rev()
            .filter(move |file| is_named(file.0))
            .map(|(path, text)| Self::parse(path, text, None))
    }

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
        Ok(Arc::new(Self {
            rules,
            notations,
            title,
            text: read.text,
            name,
            digest,
        }))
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
                match (BUILT_IN.iter().find(|(path, _)| *path == name), beside) {
                    (Some((_, text)), _) => self.read(name, text, None)?,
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
