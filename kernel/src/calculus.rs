//! Loads a rule set from its files, and names it by its digest.

use std::path::Path;
use std::sync::Arc;

use sexp::Sexp;

use crate::digest::FormHasher;
use crate::format::RuleFileError;
use crate::format::mistake::{Blame, Checked};
use crate::format::patterns::{list, symbol};
use crate::format::rule_file::{declare, malformed};
use crate::format::sources::{Sources, Taken, read_rule_file};
use crate::print::Notations;
use crate::trusted::{Rules, Signature, Table};
use crate::{Digest, Error, Version};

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
        Ok(Arc::new(Self::diagnose(file, text, folder)?))
    }

    /// As `parse`, but an error also says which bytes of `text` are to blame.
    #[doc(hidden)]
    pub fn diagnose(file: &str, text: &str, folder: Option<&Path>) -> Result<Self, RuleFileError> {
        let refuse = |message: &str| RuleFileError::in_all_of(file, message);
        let mut signature = Signature::new().map_err(|error| refuse(&error))?;
        let (mut heading, mut rules, mut hasher) = (None, Table::new(), FormHasher::default());
        let mut sources = Sources::read(file, text, folder, &mut |form| {
            hasher.add(form);
            match list(form)?.0 {
                // A notation may come before what it prints.
                "notation" => return Ok(Taken::Later),
                "calculus" => read_heading(form, &mut heading)?,
                _ => declare(&mut signature, &mut rules, form)?,
            }
            Ok(Taken::Now)
        })?;
        let (name, title) = heading.ok_or_else(|| refuse(ONE_HEADING))?;
        let mut notations = Notations::new(&signature);
        sources.take_postponed(|form| notations.declare(&signature, form))?;
        let digest = hasher.digest();
        let signature = Arc::new(signature);
        Ok(Self {
            rules: Arc::new(Rules { signature, rules }),
            notations,
            title,
            text: sources.flattened,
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

const ONE_HEADING: &str = "a rule set has exactly one (calculus NAME \"title\")";

/// Reads the name and the title.
fn read_heading<'f>(form: &'f Sexp, heading: &mut Option<(String, String)>) -> Checked<'f, ()> {
    let (_, [name, title]) = list(form)? else {
        return malformed("calculus", form);
    };
    match heading.replace((symbol(name)?.into(), symbol(title)?.into())) {
        None => Ok(()),
        Some(_) => form.refuse(format!("{ONE_HEADING}, and this is a second")),
    }
}
