//! Writes a certificate as a Coq file, so that Coq checks it again. `docs/export.md` describes the file.

mod clause;
mod derivation;
mod judgments;
mod module;
mod names;
mod sharing;
mod syntax;
mod terms;
mod vocabulary;

use std::sync::Arc;

use kernel::{Certificate, Error};

use crate::Verified;
use clause::Clause;
use derivation::Derivation;
use judgments::Judgments;
pub use module::{TermLemmas, export_coq_module};
pub use names::ModuleName;
use names::comment;
use terms::Definitions;
use vocabulary::{Style, Vocabulary};

/// The width of a claim in the comment above its theorem.
const COMMENT_WIDTH: usize = 240;

const HEADER: &str = "From Coq Require Import String ZArith.
Local Open Scope Z_scope.
Local Set Warnings \"-non-recursive,-non-full-mutual\".
";
const PRELUDE: &str = include_str!("prelude.v");

/// The file declares the rules itself, unless it is to `import` a module that does.
pub fn export_coq(mut verified: Verified, import: Option<&ModuleName>) -> Result<String, Error> {
    let mut out = comment(&verified.provenance().join("\n   ")) + "\n\n";
    let Verified {
        certificate, steps, ..
    } = &mut verified;
    let rules = Arc::clone(&certificate.calculus.rules);
    let style = import.map_or(Style::SelfContained, |_| Style::Module);
    let vocabulary = Vocabulary::new(&rules, style);
    let clauses = Clause::all(&vocabulary);
    out += &match import {
        Some(name) => module::import(name, &certificate.calculus, &vocabulary),
        None => declarations(&vocabulary, &clauses),
    };

    let Certificate {
        kernel,
        claims,
        abbreviations,
        theorems,
        ..
    } = certificate;
    let (mut names, terms) = (vocabulary.names.clone(), kernel.terms());
    let text = |name| terms.as_text(name).unwrap_or_default();
    let theorem_names: Vec<String> = claims
        .iter()
        .map(|claim| names.take(text(claim.name)))
        .collect();
    let mut named = Vec::from_iter(abbreviations.iter());
    named.sort_unstable();
    let named = named
        .into_iter()
        .map(|(&term, &name)| (term, names.take(&format!("{}_term", text(name)))));
    let definitions = Definitions::new(&vocabulary, named.collect());

    let mut derivation = Derivation::new(kernel, definitions);
    for &theorem in theorems.iter() {
        let step = steps.get(theorem);
        derivation
            .step(theorem, step, &clauses[usize::from(step.rule)])
            .map_err(|_| {
                Error::Limit("the export needs more distinct terms: raise --max-terms".into())
            })?;
    }
    let Derivation {
        definitions,
        long_winded,
        ..
    } = derivation;
    if !long_winded.is_empty() {
        out += &sharing::lemmas(
            &vocabulary,
            long_winded.iter().map(|&rule| &clauses[usize::from(rule)]),
        );
    }
    out.extend([
        "\n(** * The derivation *)\n\n",
        &definitions.text,
        "\n(** * The claims *)\n",
    ]);

    let mut printer = certificate.printer(COMMENT_WIDTH);
    for (claim, name) in certificate.claims.iter().zip(theorem_names) {
        let statement = certificate.kernel.statement(claim.theorem);
        let readable = comment(&printer.statement(statement).text);
        let stated = definitions.in_full(certificate.kernel.terms(), statement);
        let step = claim.theorem.index();
        out +=
            &format!("\n{readable}\nTheorem {name} :\n  {stated}.\nProof. exact s{step}. Qed.\n");
    }
    Ok(out)
}

/// The syntax and the rules, for a file that stands alone.
fn declarations(vocabulary: &Vocabulary, clauses: &[Clause]) -> String {
    let mut out = [HEADER, PRELUDE, &syntax::declarations(vocabulary)].concat();
    out += "\n(** * The rules *)\n";
    let judgments = Judgments::new(vocabulary, clauses.iter());
    for group in judgments.groups() {
        out += &judgments.declaration(&group);
    }
    out
}

/// One command that declares all of `parts`, or nothing if there are none.
fn mutual(command: &str, parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<String> = parts.collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("\n{command} {}.\n", parts.join("\n\nwith "))
    }
}

/// `head` applied to `arguments`, each of which is atomic or in parentheses.
fn applied(head: &str, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    arguments
        .into_iter()
        .fold(head.to_owned(), |text, argument| {
            text + " " + argument.as_ref()
        })
}

/// As [`applied`], fit to be an argument itself.
fn atom(head: &str, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let text = applied(head, arguments);
    if text.len() == head.len() {
        text
    } else {
        format!("({text})")
    }
}
